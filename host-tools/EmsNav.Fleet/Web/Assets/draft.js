// The form that raises an incident or edits one.
import { call, get } from './api.js';
import { carriagewayField } from './carriageway.js';
import { categoryField } from './categories.js';
import { find, h, submitting, toast } from './dom.js';
import { changesOf, clashText, saveEdit } from './edits.js';
import { distance, localTime } from './format.js';
import { keepInView, latLng } from './map.js';
import { field, panel } from './parts.js';
import { ranking } from './ranking.js';
import { act, change, readBoard, select, state } from './state.js';

const farFromRoadMetres = 50;

/** As the server has it, for an incident once raised. */
const samePlaceMetres = 100;
const halfDayMilliseconds = 12 * 3600 * 1000;
let picks = 0;

/** Starts a new incident at a place, or moves the one being written. */
export async function pickPlace({ lat, lon, address }) {
  const number = ++picks;
  try {
    const place = await get('addresses/nearest', { lat, lon });
    if (number === picks) {
      const draft = state.selection?.type === 'draft' && state.selection;
      select(
        { ...draft, ...place, type: 'draft', lat, lon, address: address ?? place.address, heading: null },
        { tab: 'incidents' },
      );
      keepInView({ lat, lon });
      find('#detail textarea').focus();
    }
  } catch (error) {
    toast(error.message);
  }
}

export function draftDetail(draft) {
  const save = ({ calledAt, ...fields }) =>
    act(async () => {
      const changes = changesOf(draft, fields);
      const merged = draft.id && (await saveEdit(draft, changes));
      if (merged) {
        return change({ selection: merged });
      }
      const id = draft.id ?? (await call('POST', 'incidents', { ...changes, raisedAt: calledAt ? dated(calledAt) : null })).id;
      change({ selection: { ...draft, isTyped: false } });
      await readBoard();
      select({ type: 'incident', id });
    });
  const earlier = state.board.incidents.filter(
    other => other.id !== draft.id && latLng(other).distanceTo(latLng(draft)) <= samePlaceMetres,
  );
  return panel(
    `draft ${draft.id} ${draft.original?.revision}`,
    draft.id ? 'Edit incident' : 'New incident',
    null,
    h(
      'form',
      { onsubmit: submitting(save), oninput: () => (draft.isTyped = true) },
      // With a maxlength the browser would cut what is pasted, and say nothing. The server refuses what is too long.
      field('Address', h('input', { name: 'address', value: draft.address, 'data-key': `${draft.lat},${draft.lon}` })),
      carriagewayField(draft),
      field('What has happened', h('textarea', { name: 'text', rows: draft.id ? 4 : 2 }, draft.text)),
      categoryField(draft),
      draft.clashes && h('p.caution', { role: 'alert', 'data-key': 'clash' }, clashText(draft)),
      !draft.id && earlier.map(sameCallLine),
      draft.roadMetres > farFromRoadMetres &&
        h('p.caution', null, `This is ${distance(draft.roadMetres)} from the nearest road.`),
      h(
        'div.actions',
        { 'data-key': 'actions' },
        draft.id
          ? h('span.note', null, 'Click the map to move it.')
          : h('label.called', null, 'Called at', h('input', { name: 'calledAt', type: 'time', step: 1, title: 'If not now' })),
        h('button.primary', null, draft.id ? 'Save' : 'Raise incident'),
      ),
    ),
    ranking(null),
  );
}

export const sameCallLine = ({ id, reference, address, text }) =>
  h(
    'p.caution.duplicate',
    { 'data-key': `same ${id}` },
    'Is this the same call as ',
    h('button.link', { type: 'button', onclick: () => select({ type: 'incident', id }) }, `incident ${reference}`),
    `? ${[address, text].filter(Boolean).join(': ')}`,
  );

/** A time of day as today's, or just after midnight as yesterday's. */
function dated(timeOfDay) {
  const time = new Date(`${localTime(state.board.now).slice(0, 10)}T${timeOfDay}`);
  if (time - new Date(state.board.now) > halfDayMilliseconds) {
    time.setDate(time.getDate() - 1);
  }
  return time;
}
