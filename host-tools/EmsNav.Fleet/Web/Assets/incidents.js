// The queue of incidents, the form that raises one, and the panel that sends units to it.
import { call, get } from './api.js';
import { ask, find, h, submitting, toast } from './dom.js';
import { clock, distance, percent, secondsBetween, span, statusText, stopwatch } from './format.js';
import { reveal } from './map.js';
import { badge, empty, field, panel, row } from './parts.js';
import { act, isSelected, isUnderWay, readBoard, select, selectedIncident, state } from './state.js';

/** Two contacts for the job to arrive, and time for the crew to press a button. */
const acceptSeconds = 60;
const staleSeconds = 60;
const farFromRoadMetres = 50;
const likely = 0.9;
const urgency = ['waiting', 'assigned', 'enRoute', 'atScene', 'toHospital', 'attended'];
let picks = 0;

const isUnreached = incident => incident?.responseSeconds == null;

export function openIncident(incident) {
  reveal([incident]);
  return select({ type: 'incident', id: incident.id }, state.tab === 'times' ? {} : { tab: 'incidents' });
}

/** Starts a new incident at a place, or moves the one being written. */
export async function pickPlace({ lat, lon, address }) {
  const number = ++picks;
  try {
    const place = await get('addresses/nearest', { lat, lon });
    if (number === picks) {
      const { id, text } = state.selection?.type === 'draft' ? state.selection : {};
      select(
        { type: 'draft', id, text, lat, lon, address: address ?? place.address, roadMetres: place.roadMetres },
        { tab: 'incidents' },
      );
      find('#detail textarea').focus();
    }
  } catch (error) {
    toast(error.message);
  }
}

export function incidentList() {
  const queue = state.board.incidents.toSorted((a, b) => urgency.indexOf(a.status) - urgency.indexOf(b.status) || a.id - b.id);
  return queue.length ? queue.map(incidentRow) : empty('No open incidents. Search for an address or click the map to raise one.');
}

export function incidentRow(incident) {
  const crews = incident.assignments
    .filter(isUnderWay)
    .map(job => job.callsign)
    .join(', ');
  return row({
    key: incident.id,
    isCurrent: isSelected('incident', 'id', incident.id),
    onclick: () => openIncident(incident),
    title: [h('span.reference', null, incident.reference), incident.address || 'No address'],
    note: [crews && h('b', null, `${crews} `), incident.text],
    top: timer(incident),
    bottom: warningOf(incident) ? h('span.badge.waiting', null, warningOf(incident)) : badge(incident.status),
  });
}

export function draftDetail(draft) {
  const save = fields =>
    act(async () => {
      const body = { lat: draft.lat, lon: draft.lon, ...fields };
      const { id } = await (draft.id ? call('PATCH', `incidents/${draft.id}`, body) : call('POST', 'incidents', body));
      await readBoard();
      select({ type: 'incident', id });
    });
  return panel(
    `draft ${draft.id}`,
    draft.id ? 'Edit incident' : 'New incident',
    null,
    h(
      'form',
      { onsubmit: submitting(save) },
      field(
        'Address',
        h('input', { name: 'address', value: draft.address, maxlength: 200, 'data-key': `${draft.lat},${draft.lon}` }),
      ),
      field('What has happened', h('textarea', { name: 'text', rows: 2, maxlength: 1000 }, draft.text)),
      draft.roadMetres > farFromRoadMetres &&
        h('p.caution', null, `This is ${distance(draft.roadMetres)} from the nearest road.`),
      h(
        'div.actions',
        null,
        h('span.note', null, 'Click the map to move it.'),
        h('button.primary', null, draft.id ? 'Save' : 'Raise incident'),
      ),
    ),
    ranking(null),
  );
}

export function incidentDetail() {
  const incident = selectedIncident();
  if (!incident) {
    return null;
  }
  const { id, lat, lon, address, text, assignments, closedAt } = incident;
  const close = async () => {
    const isAwaited = isUnreached(incident) || assignments.some(job => isUnderWay(job) && !job.atSceneAt);
    if (
      !isAwaited ||
      (await ask(`Close incident ${incident.reference}? Any crew on its way will be stood down.`, 'Close incident'))
    ) {
      await act(() => call('POST', `incidents/${id}/close`).then(() => select(null)));
    }
  };
  return panel(
    `incident ${id}`,
    `Incident ${incident.reference}`,
    [badge(incident.status), timer(incident)],
    h('p.address', null, address),
    h('p.words', null, text),
    assignments.length > 0 && h('div', { id: 'crews', 'data-key': 'crews' }, h('h3', null, 'Crews'), assignments.map(crew)),
    !closedAt && (isUnreached(incident) || assignments.some(isUnderWay)) && ranking(incident),
    !closedAt &&
      h(
        'div.actions',
        { 'data-key': 'actions' },
        h('button', { onclick: () => select({ type: 'draft', id, lat, lon, address, text }, { mode: 'incident' }) }, 'Edit'),
        h('button', { onclick: close }, 'Close incident'),
      ),
    h(
      'div.log',
      { 'data-key': 'log' },
      state.about.log?.map(entry =>
        h('p', null, h('time', null, clock(entry.at, state.board.now)), `${entry.text} · ${entry.actor}`),
      ),
    ),
  );
}

/** Runs until the first crew is at the scene, and then shows the response time. */
function timer({ responseSeconds, raisedAt, closedAt }) {
  const { now, targetSeconds } = state.board;
  const seconds = responseSeconds ?? (closedAt ? null : secondsBetween(raisedAt, now));
  const tone = seconds > targetSeconds ? 'bad' : responseSeconds != null ? 'good' : seconds > targetSeconds * 0.75 && 'warn';
  return h(
    'span.timer',
    { class: tone, title: responseSeconds == null ? 'Since it was raised' : 'Response time' },
    stopwatch(seconds),
  );
}

function warningOf({ status, assignments }) {
  const isLate = job => isUnderWay(job) && secondsBetween(job.assignedAt, state.board.now) > acceptSeconds;
  return status === 'waiting' && assignments.at(-1)?.status === 'declined'
    ? 'Declined'
    : status === 'assigned' && assignments.some(isLate)
      ? 'Not accepted'
      : null;
}

function crew(job) {
  const route = isUnderWay(job) && !job.atSceneAt && state.about.routes?.find(each => each.callsign === job.callsign);
  const unit = state.board.units.find(each => each.callsign === job.callsign);
  const steps = [
    ['sent', job.assignedAt],
    ['accepted', job.acceptedAt],
    ['mobile', job.mobileAt],
    ['atScene', job.atSceneAt],
    ['toHospital', job.toHospitalAt],
    [job.status, job.cancelledAt ?? job.clearAt],
  ].filter(([, time]) => time);
  const standDown = async () =>
    (await ask(`Stand ${job.callsign} down?`, 'Stand down')) && act(() => call('POST', `assignments/${job.id}/cancel`));
  return h(
    'div.crew',
    { 'data-key': job.id },
    h(
      'div.line',
      null,
      h('b', null, job.callsign),
      badge(job.status),
      h('span.eta', null, route && `${stopwatch(route.etaSeconds)} · ${distance(route.metres)}`),
      isUnderWay(job) && h('button', { onclick: standDown }, 'Stand down'),
    ),
    route &&
      isUnreached(selectedIncident()) &&
      h('p.note', null, chance(route), ` chance of arriving in time${route.isChanceAssumed ? ', on an assumed spread' : ''}`),
    route && cautions(route),
    !route && isUnderWay(job) && unit?.isInContact === false && h('p.caution', null, 'Out of contact.'),
    h(
      'div.steps',
      null,
      steps.map(([status, time]) => h('span', null, statusText(status), h('time', null, clock(time)))),
    ),
  );
}

/** No drive is certain, so it is never shown as 100%. */
function chance({ chanceInTime: share }) {
  const text = share > 0.99 ? '>99%' : share > 0 && share < 0.01 ? '<1%' : percent(share);
  const tone = share != null && (share >= likely ? 'good' : share >= 0.5 ? 'warn' : 'bad');
  return h('b.chance', { class: tone, title: 'The chance of arriving within the target' }, text);
}

function cautions({ callsign, isCutOff, isInContact, metresLeft }, hasDeclined) {
  // A parked unit sends no positions, but a moving one that stops sending has lost its fix.
  const position = state.board.units.find(unit => unit.callsign === callsign)?.position;
  const age = position?.metresPerSecond > 0 ? secondsBetween(position.at, state.board.now) : 0;
  const text = [
    hasDeclined && 'Declined this job.',
    !isInContact && 'Out of contact.',
    age > staleSeconds && `Its position is ${span(age)} old.`,
    isCutOff
      ? `Closures stop it ${distance(metresLeft)} short.`
      : metresLeft > farFromRoadMetres * 2 && `Its road ends ${distance(metresLeft)} short.`,
  ]
    .filter(Boolean)
    .join(' ');
  return text && h('p.caution', null, text);
}

/** The free units by ETA, with their chances while the target is still to be met. With an incident, each can be sent. */
function ranking(incident) {
  const { ranking: found } = state.about;
  const { units } = state.board;
  const hasChances = isUnreached(incident);
  const hasCrew = incident?.assignments.some(isUnderWay);
  const candidates = found?.units
    .filter(({ callsign }) => units.find(unit => unit.callsign === callsign)?.status === 'free')
    .slice(0, hasCrew ? 3 : 5);
  const candidate = (unit, place) =>
    h(
      'div.candidate',
      { 'data-key': `${place} ${unit.callsign}` },
      h(
        'div.line',
        null,
        h('b', null, unit.callsign),
        h('span.note', null, `${unit.vehicle} · ${distance(unit.metres)}`),
        h('span.eta.timer', null, stopwatch(unit.etaSeconds)),
        hasChances && chance(unit),
        incident &&
          h(
            'button',
            {
              class: place === 0 && !hasCrew && 'primary',
              'aria-label': `Send ${unit.callsign}`,
              // The second half of a double click would land on the next unit.
              onclick: event =>
                event.detail < 2 && act(() => call('POST', `incidents/${incident.id}/assignments`, { callsign: unit.callsign })),
            },
            'Send',
          ),
      ),
      cautions(
        unit,
        incident?.assignments.some(job => job.callsign === unit.callsign && job.status === 'declined'),
      ),
    );
  return h(
    'div',
    { id: 'ranking', 'data-key': 'ranking' },
    h('h3', null, hasCrew ? 'Other free units' : 'Free units by ETA', hasChances && h('span', null, 'Chance in time')),
    candidates?.length
      ? candidates.map(candidate)
      : h('p.note', null, !found ? 'Timing the units…' : (found.error ?? 'No free unit can be routed here.')),
    hasChances &&
      candidates?.some(unit => unit.isChanceAssumed) &&
      h('p.note.assumed', null, 'Chances use an assumed spread: none has been learned.'),
    found?.unplaced.length > 0 &&
      h(
        'p.note',
        null,
        `Free, but not on the map: ${found.unplaced.slice(0, 8).join(', ')}${found.unplaced.length > 8 ? '…' : ''}`,
      ),
  );
}
