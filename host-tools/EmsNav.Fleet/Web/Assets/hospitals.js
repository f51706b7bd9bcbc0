// The hospitals: who is on the way to each, and whether it is receiving.
import { call } from './api.js';
import { h, submitting } from './dom.js';
import { clock, secondsBetween, stopwatch } from './format.js';
import { reveal } from './map.js';
import { action, empty, facts, field, ifWriter, panel, row } from './parts.js';
import { act, isSelected, select, state } from './state.js';
import { can } from './units.js';

export function openHospital(hospital) {
  reveal([hospital]);
  return select({ type: 'hospital', id: hospital.id }, { tab: 'hospitals' });
}

export function hospitalList() {
  const hospitals = state.hospitals.toSorted((a, b) => b.takesEmergencies - a.takesEmergencies || a.name.localeCompare(b.name));
  const hospitalRow = hospital =>
    row({
      key: hospital.id,
      isCurrent: isSelected('hospital', 'id', hospital.id),
      onclick: () => openHospital(hospital),
      title: nameOf(hospital),
      note: hospital.inbound.map(unit => `${unit.callsign} ${progressText(unit)}`).join(' · ') || hospital.note,
      top: receivingBadge(hospital),
      bottom: !hospital.takesEmergencies && 'No emergency department',
    });
  return hospitals.length ? hospitals.map(hospitalRow) : empty('The server knows of no hospitals.');
}

export function hospitalDetail({ id }) {
  const hospital = state.hospitals.find(each => each.id === id);
  if (!hospital) {
    return null;
  }
  const { isReceiving, note, changedAt, changedBy, inbound } = hospital;
  const mark = fields => call('PATCH', `hospitals/${id}`, fields);
  const unaware = state.board.units.filter(unit => unit.lastContactAt && !can(unit, 'hospitals')).length;
  return panel(
    `hospital ${id}`,
    nameOf(hospital),
    receivingBadge(hospital),
    facts(
      ['Why', !isReceiving && note],
      ['Marked', changedAt && `${clock(changedAt, state.board.now)} by ${changedBy}`],
      ...inbound.map(unit => [unit.callsign, progressText(unit)]),
    ),
    inbound.length === 0 && h('p.note', null, 'No crew is on its way here.'),
    !isReceiving &&
      unaware > 0 &&
      h('p.caution', null, `Old firmware cannot show this. Tell ${unaware === 1 ? 'one crew' : `${unaware} crews`} by radio.`),
    isReceiving
      ? ifWriter(
          h(
            'form',
            { onsubmit: submitting(({ note }) => act(() => mark({ isReceiving: false, note }))) },
            field('Why, if you stop it', h('input', { name: 'note', autocomplete: 'off' })),
            h('div.actions', null, h('button.danger', null, 'Mark as not receiving')),
          ),
        )
      : h('div.actions', { 'data-key': 'reopen' }, action('Mark as receiving', () => mark({ isReceiving: true, note: '' }))),
  );
}

/** How a drive to a hospital, a station or a standby point stands. */
export function progressText({ etaAt, arrivedAt }) {
  if (arrivedAt) {
    return `arrived ${clock(arrivedAt, state.board.now)}`;
  }
  return etaAt ? `due in ${stopwatch(secondsBetween(state.board.now, etaAt))}` : 'on its way';
}

/** A warning for a crew that is still heading for a hospital which is not receiving. */
export const refusalLine = destination =>
  destination &&
  !destination.arrivedAt &&
  state.hospitals.some(hospital => hospital.id === destination.hospitalId && !hospital.isReceiving) &&
  h('p.caution', { 'data-key': 'refusal' }, `${nameOf(destination)} is not receiving.`);

export const nameOf = place => place.name || (place.isHospital === false ? 'Standby point or station' : 'Unnamed hospital');

const receivingBadge = ({ isReceiving }) =>
  h('span.badge', { class: isReceiving ? 'good' : 'bad' }, isReceiving ? 'Receiving' : 'Not receiving');
