// The queue of incidents, and one incident's panel.
import { call, get } from './api.js';
import { carriagewayText } from './carriageway.js';
import { categoryLabel } from './categories.js';
import { correctCallTime } from './corrections.js';
import { crew, hasUnreadNotes } from './crews.js';
import { ask, h } from './dom.js';
import { sameCallLine } from './draft.js';
import { clock, secondsBetween, stopwatch } from './format.js';
import { reveal } from './map.js';
import { badge, control, empty, panel, row } from './parts.js';
import { isUnreached, ranking } from './ranking.js';
import { act, isSelected, isUnderWay, select, selectedIncident, state } from './state.js';
import { warningName } from './warnings.js';

/** Time for the crew to reach the vehicle and press a button. */
const acceptSeconds = 60;
const urgency = ['waiting', 'assigned', 'enRoute', 'atScene', 'toHospital', 'attended'];

export function openIncident(incident) {
  reveal([incident]);
  return select({ type: 'incident', id: incident.id }, state.tab === 'review' ? {} : { tab: 'incidents' });
}

export function incidentList() {
  // An incident whose crew may not be coming is as urgent as one that has none.
  const isInDoubt = job => job.warnings.includes('unitRevoked') || job.warnings.includes('unconfirmed');
  const rank = ({ status, assignments }) => urgency.indexOf(assignments.some(isInDoubt) ? 'waiting' : status);
  const places = new Map(state.board.queue.map((id, place) => [id, place]));
  const queue = state.board.incidents.toSorted((a, b) => rank(a) - rank(b) || places.get(a.id) - places.get(b.id));
  return queue.length ? queue.map(incidentRow) : empty('No open incidents. Search for an address or click the map to raise one.');
}

export function incidentRow(incident) {
  const crews = incident.assignments
    .filter(isUnderWay)
    .map(job => job.callsign)
    .join(', ');
  const warning = !incident.closedAt && warningOf(incident, state.board.now);
  const standing = incident.closedAt ? clock(incident.raisedAt, state.board.now) : badge(incident.status);
  return row({
    key: incident.id,
    isCurrent: isSelected('incident', 'id', incident.id),
    onclick: () => openIncident(incident),
    title: [
      categoryLabel(incident),
      h('span.reference', null, incident.reference),
      incident.address || (incident.erasedAt ? 'Erased' : 'No address'),
    ],
    note: [crews && h('b', null, `${crews} `), incident.text],
    top: timer(incident),
    bottom: warning ? h('span.badge.waiting', null, warning) : standing,
  });
}

export function incidentDetail({ diverted }) {
  const incident = selectedIncident();
  if (!incident) {
    return null;
  }
  const { id, lat, lon, address, text, heading, category, assignments, closedAt, erasedAt } = incident;
  const edit = async () => {
    const { carriageways } = await get('addresses/nearest', { lat, lon }).catch(() => ({}));
    const draft = { type: 'draft', id, lat, lon, address, text, heading, category, carriageways, original: incident };
    select(draft, { mode: 'incident' });
  };
  const close = async () => {
    const isAwaited = isUnreached(incident) || assignments.some(job => isUnderWay(job) && !job.atSceneAt);
    if (
      !isAwaited ||
      (await ask(`Close incident ${incident.reference}? Any crew on its way will be stood down.`, 'Close incident'))
    ) {
      await act(() => call('POST', `incidents/${id}/close`).then(() => select(null)));
    }
  };
  const erase = async () =>
    (await ask(`Erase the address and notes of incident ${incident.reference}? They cannot be brought back.`, 'Erase')) &&
    act(() => call('POST', `incidents/${id}/erase`));
  const crews =
    assignments.length > 0 &&
    h('div', { id: 'crews', 'data-key': 'crews' }, h('h3', null, 'Crews'), assignments.map(job => crew(incident, job)));
  return panel(
    `incident ${id}`,
    [categoryLabel(incident), `Incident ${incident.reference}`],
    [badge(incident.status), timer(incident)],
    diverted &&
      incident.status === 'waiting' &&
      h(
        'p.requeued',
        { role: 'alert', 'data-key': 'requeued' },
        `${diverted.callsign} is diverted to incident ${diverted.reference}. This call is back in the queue, and needs a unit.`,
      ),
    h('p.address', null, address, carriagewayText(heading)),
    h('p.words', null, text),
    state.board.incidents.filter(other => incident.possibleDuplicateOf.includes(other.id)).map(sameCallLine),
    erasedAt && h('p.note', null, 'Its address and notes have been erased.'),
    // What is to be done next comes first.
    incident.status === 'waiting' ? [ranking(incident), crews] : [crews, !closedAt && ranking(incident)],
    h(
      'div.actions',
      { 'data-key': 'actions' },
      control(`Called at ${clock(incident.raisedAt, state.board.now)}`, () => correctCallTime(incident), {
        class: 'link note',
        title: 'Correct this time',
      }),
      !closedAt && [control('Edit', edit), control('Close incident', close)],
      closedAt && !erasedAt && !assignments.some(isUnderWay) && control('Erase details', erase),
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
function timer({ responseSeconds, raisedAt, closedAt, targetSeconds: ownTarget }) {
  const { now } = state.board;
  const targetSeconds = ownTarget ?? state.board.targetSeconds;
  const seconds = responseSeconds ?? (closedAt ? null : secondsBetween(raisedAt, now));
  const tone = seconds > targetSeconds ? 'bad' : responseSeconds != null ? 'good' : seconds > targetSeconds * 0.75 && 'warn';
  return h(
    'span.timer',
    { class: tone, title: `${responseSeconds == null ? 'Since the call' : 'Response time'}. Target ${stopwatch(targetSeconds)}` },
    stopwatch(seconds),
  );
}

export function warningOf({ status, assignments, possibleDuplicateOf }, now) {
  const isLate = job => ['sent', 'delivered'].includes(job.status) && secondsBetween(job.assignedAt, now) > acceptSeconds;
  // How a crew left matters in the queue only until another is sent.
  const left = ['waiting', 'attended'].includes(status) ? assignments.at(-1) : undefined;
  const warnings = assignments.filter(job => isUnderWay(job) || job === left).flatMap(job => job.warnings);
  const warning = warnings.find(each => each !== 'atSceneFarAway' && status !== 'attended');
  return (
    (status === 'waiting' && left?.divertedTo && 'Unit diverted') ||
    (warning && warningName(warning)) ||
    (status === 'waiting' && left?.status === 'declined' && 'Declined') ||
    (assignments.some(isLate) && 'Not accepted') ||
    (assignments.some(hasUnreadNotes) && 'Notes not read') ||
    (warnings.includes('atSceneFarAway') && warningName('atSceneFarAway')) ||
    (status === 'waiting' && possibleDuplicateOf.length > 0 && 'Second call?')
  );
}
