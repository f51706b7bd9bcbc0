// The crews that have been sent to an incident.
import { call } from './api.js';
import { correctTime, setStatus } from './corrections.js';
import { ask, h } from './dom.js';
import { clock, distance, statusText, stopwatch } from './format.js';
import { nameOf, progressText, refusalLine } from './hospitals.js';
import { action, badge, control } from './parts.js';
import { cautions, chance, isUnreached } from './ranking.js';
import { openReplay } from './replay.js';
import { act, isUnderWay, state } from './state.js';
import { can, openUnit } from './units.js';
import { warningLines } from './warnings.js';

/** A crew that has yet to accept is flagged for that instead. */
export const hasUnreadNotes = job => isUnderWay(job) && job.acceptedAt && ['sending', 'unread'].includes(job.notes);

export function crew(incident, job) {
  const route = isUnderWay(job) && !job.atSceneAt && state.about.routes?.find(each => each.callsign === job.callsign);
  const unit = isUnderWay(job) && state.board.units.find(each => each.callsign === job.callsign);
  const status = job.divertedTo ? 'diverted' : job.status;
  const standDown = async () =>
    (await ask(`Stand ${job.callsign} down?`, 'Stand down')) && act(() => call('POST', `assignments/${job.id}/cancel`));
  const link = { class: 'link' };
  return h(
    'div.crew',
    { 'data-key': job.id },
    h(
      'div.line',
      { 'data-key': 'heading' },
      h('b', null, job.callsign),
      badge(status),
      h('span.eta', null, route && `${stopwatch(route.etaSeconds)} · ${distance(route.metres)}`),
      isUnderWay(job) && control('Stand down', standDown),
    ),
    route &&
      isUnreached(incident) &&
      h('p.note', null, chance(route), ` chance of arriving in time${route.isChanceAssumed ? ', on an assumed spread' : ''}`),
    route && cautions(route),
    !route && unit?.isInContact === false && h('p.caution', null, 'Out of contact.'),
    !route && unit && warningLines(unit.warnings),
    warningLines(job.warnings),
    isUnderWay(job) &&
      job.warnings.includes('unconfirmed') &&
      action('It is not done: send it again', () => call('POST', `assignments/${job.id}/confirm`)),
    hospitalLine(job, unit),
    notesLine(job),
    steps(job, status),
    h(
      'div.links',
      { 'data-key': 'links' },
      unit && can(unit, 'messages') && control('Message', () => openUnit(unit), link),
      isUnderWay(job) && control('Set status', () => setStatus(job), link),
      control('Correct a time', () => correctTime(job), link),
      h('button.link', { onclick: () => openReplay(incident, job) }, 'Replay'),
    ),
  );
}

function steps(job, status) {
  const step = ([name, time]) =>
    h('span', null, statusText(name), job.corrected.includes(name) && ' (set)', h('time', null, clock(time)));
  const all = [
    ['sent', job.assignedAt],
    ['accepted', job.acceptedAt],
    ['mobile', job.mobileAt],
    ['atScene', job.atSceneAt],
    ['toHospital', job.toHospitalAt],
    [status, job.cancelledAt ?? job.clearAt],
  ];
  return h('div.steps', { 'data-key': 'steps' }, all.filter(([, time]) => time).map(step));
}

function hospitalLine({ hospital }, unit) {
  const drive = unit?.destination?.isHospital && unit.destination;
  const progress = drive ? progressText(drive) : hospital?.arrivedAt && progressText(hospital);
  return (
    (drive || hospital) && [
      h('p.hospital', { 'data-key': 'hospital' }, `To ${nameOf(drive || hospital)}`, progress && `, ${progress}`),
      refusalLine(drive),
    ]
  );
}

function notesLine(job) {
  if (hasUnreadNotes(job)) {
    const text =
      job.notes === 'sending' ? 'The latest notes have not reached the unit.' : 'The crew has not read the latest notes.';
    return h('p.caution.notes', { 'data-key': 'notes' }, text);
  }
  const readAt = isUnderWay(job) && job.notesReadAt;
  return readAt && h('p.note.notes', { 'data-key': 'notes' }, `Notes read at ${clock(readAt)}`);
}
