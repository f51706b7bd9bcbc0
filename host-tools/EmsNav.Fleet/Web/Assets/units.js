// The list of units, and one unit's panel.
import { h } from './dom.js';
import { clock, compass, secondsBetween, span, statusText } from './format.js';
import { openIncident } from './incidents.js';
import { reveal } from './map.js';
import { badge, empty, facts, panel, row } from './parts.js';
import { change, isSelected, select, state } from './state.js';

const maxRows = 150;
const mphPerMetreASecond = 2.23694;

export function openUnit(unit) {
  reveal(unit.position ? [unit.position] : []);
  return select({ type: 'unit', callsign: unit.callsign });
}

export function unitList() {
  const { board, unitFilter } = state;
  if (board.units.length === 0) {
    return empty('No units yet. Enrol one on the server with “emsnav enroll”.');
  }
  const wordsOf = unit => [
    unit.callsign,
    unit.vehicle,
    statusText(unit.status),
    unit.graphVersion,
    unit.update,
    unit.isInContact ? '' : 'out of contact',
  ];
  const units = board.units.filter(unit => wordsOf(unit).join(' ').toLowerCase().includes(unitFilter.trim().toLowerCase()));
  return [
    h('input.filter', {
      type: 'search',
      value: unitFilter,
      placeholder: 'Filter by call sign, status or graph',
      'aria-label': 'Filter units',
      oninput: event => change({ unitFilter: event.target.value }),
    }),
    units.slice(0, maxRows).map(unit =>
      row({
        key: unit.callsign,
        isCurrent: isSelected('unit', 'callsign', unit.callsign),
        onclick: () => openUnit(unit),
        title: [unit.callsign, h('small', null, unit.vehicle)],
        note: `Graph ${graphOf(unit)}`,
        top: badge(unit.status),
        bottom: contactOf(unit),
      }),
    ),
    units.length > maxRows && empty(`And ${units.length - maxRows} more. Filter to see them.`),
    units.length === 0 && empty('No unit matches.'),
  ];
}

export function unitDetail({ callsign }) {
  const { units, incidents, now } = state.board;
  const unit = units.find(each => each.callsign === callsign);
  if (!unit) {
    return null;
  }
  const { position } = unit;
  const incident = incidents.find(each => each.id === unit.incidentId);

  // A crew stays on a closed incident until it clears, and that is where it can be stood down.
  const link = incident
    ? h('button.link', { onclick: () => openIncident(incident) }, `${incident.reference} ${incident.address}`)
    : h('button.link', { onclick: () => select({ type: 'incident', id: unit.incidentId }) }, 'A closed incident');
  const speed = position?.metresPerSecond;
  return panel(
    `unit ${callsign}`,
    callsign,
    badge(unit.status),
    facts(
      ['Vehicle', unit.vehicle === 'FRU' ? 'Fast response car (FRU)' : 'Ambulance (AEU)'],
      ['Incident', unit.incidentId && link],
      ['Last contact', contactOf(unit)],
      [
        'Position',
        position ? `${position.lat.toFixed(5)}, ${position.lon.toFixed(5)} at ${clock(position.at, now)}` : 'None yet',
      ],
      [
        'Speed',
        speed > 0 &&
          `${Math.round(speed * mphPerMetreASecond)} mph${position.heading == null ? '' : `, ${compass(position.heading)}`}`,
      ],
      ['Blue lights', position && (position.blueLights ? 'On' : 'Off')],
      ['Graph', graphOf(unit)],
      ['Backlog', unit.backlog > 1 && `${unit.backlog} records`],
    ),
  );
}

const graphOf = ({ graphVersion, update }) =>
  `${graphVersion ?? 'unknown'}${[null, 'none offered', 'current'].includes(update) ? '' : `, update ${update}`}`;

const contactOf = ({ lastContactAt, isInContact }) =>
  h(
    'span',
    { class: !isInContact && 'warn' },
    lastContactAt ? `${span(secondsBetween(lastContactAt, state.board.now))} ago` : 'No contact yet',
  );
