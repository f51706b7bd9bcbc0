// The queue of incidents, the form that raises one, and one incident's panel.
import { call, get } from './api.js';
import { crew, isUnreached, ranking } from './crews.js';
import { ask, find, h, submitting, toast } from './dom.js';
import { clock, distance, secondsBetween, stopwatch } from './format.js';
import { reveal } from './map.js';
import { badge, empty, field, panel, row } from './parts.js';
import { act, change, isSelected, isUnderWay, readBoard, select, selectedIncident, state } from './state.js';

/** Two contacts for the job to arrive, and time for the crew to press a button. */
const acceptSeconds = 60;
const farFromRoadMetres = 50;
const unitTextBytes = 255;
const urgency = ['waiting', 'assigned', 'enRoute', 'atScene', 'toHospital', 'attended'];
let picks = 0;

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
      const draft = state.selection?.type === 'draft' && state.selection;
      select(
        { ...draft, type: 'draft', lat, lon, address: address ?? place.address, roadMetres: place.roadMetres },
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
      // An edit sends only what it changes, so that it does not undo what another dispatcher has changed meanwhile.
      const { original } = draft;
      const body = {
        ...((draft.lat !== original?.lat || draft.lon !== original?.lon) && { lat: draft.lat, lon: draft.lon }),
        ...Object.fromEntries(Object.entries(fields).filter(([name, value]) => value !== original?.[name])),
      };
      const { id } = await (draft.id ? call('PATCH', `incidents/${draft.id}`, body) : call('POST', 'incidents', body));
      change({ selection: { ...draft, isTyped: false } });
      await readBoard();
      select({ type: 'incident', id });
    });
  return panel(
    `draft ${draft.id}`,
    draft.id ? 'Edit incident' : 'New incident',
    null,
    h(
      'form',
      { onsubmit: submitting(save), oninput: () => (draft.isTyped = true) },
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
  const edit = () => select({ type: 'draft', id, lat, lon, address, text, original: incident }, { mode: 'incident' });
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
    !closedAt &&
      new Blob([`${address}: ${text}`]).size > unitTextBytes &&
      h('p.caution', null, `Too long for a unit, which is sent at most ${unitTextBytes} characters of the address and text.`),
    assignments.length > 0 && h('div', { id: 'crews', 'data-key': 'crews' }, h('h3', null, 'Crews'), assignments.map(crew)),
    !closedAt && ranking(incident),
    !closedAt &&
      h(
        'div.actions',
        { 'data-key': 'actions' },
        h('button', { onclick: edit }, 'Edit'),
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
  const isLate = job =>
    ['sent', 'delivered'].includes(job.status) && secondsBetween(job.assignedAt, state.board.now) > acceptSeconds;
  return status === 'waiting' && assignments.at(-1)?.status === 'declined'
    ? 'Declined'
    : assignments.some(isLate)
      ? 'Not accepted'
      : null;
}
