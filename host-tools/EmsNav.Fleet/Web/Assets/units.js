// The list of units, and one unit's panel.
import { call } from './api.js';
import { ask, h } from './dom.js';
import { clock, compass, secondsBetween, span, speed, statusText } from './format.js';
import { nameOf, progressText, refusalLine } from './hospitals.js';
import { openIncident } from './incidents.js';
import { reveal } from './map.js';
import { conversation } from './messages.js';
import { action, badge, control, empty, facts, ifWriter, panel, row } from './parts.js';
import { act, change, isSelected, select, state } from './state.js';
import { warningLines, warningName } from './warnings.js';

const maxRows = 150;
const availabilities = ['available', 'onBreak', 'offDuty', 'outOfService'];

export const isFlagged = unit => unit.warnings.length > 0 || unit.emergencyId != null;

export const can = (unit, ability) => unit.abilities.includes(ability);

const isOld = unit => unit.lastContactAt && unit.abilities.length === 0;
const flagsOf = unit => [...(unit.emergencyId == null ? [] : ['Emergency']), ...unit.warnings.map(warningName)];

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
    ...flagsOf(unit),
    summaryOf(unit),
  ];
  const units = board.units
    .filter(unit => wordsOf(unit).join(' ').toLowerCase().includes(unitFilter.trim().toLowerCase()))
    .sort((a, b) => isFlagged(b) - isFlagged(a));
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
        note: isFlagged(unit) ? h('span.bad', null, flagsOf(unit).join(' · ')) : summaryOf(unit),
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
  const { position, destination, availability, availabilitySince, availabilitySetBy } = unit;
  const incident = incidents.find(each => each.id === unit.incidentId);

  // A crew stays on a closed incident until it clears, and that is where it can be stood down.
  const link = incident
    ? h('button.link', { onclick: () => openIncident(incident) }, `${incident.reference}: ${incident.address}`)
    : h('button.link', { onclick: () => select({ type: 'incident', id: unit.incidentId }) }, 'A closed incident');
  const standDown = async () =>
    (await ask(`Stand ${callsign} down from the job that the server does not hold?`, 'Stand down')) &&
    act(() => call('POST', `units/${callsign}/cancel-unknown-job`));
  return panel(
    `unit ${callsign}`,
    callsign,
    badge(unit.status),
    warningLines(unit.warnings),
    unit.warnings.includes('unknownJob') && h('div.actions', { 'data-key': 'unknown' }, control('Stand down', standDown)),
    isOld(unit) &&
      h(
        'p.caution.lacks',
        { 'data-key': 'lacks' },
        'Firmware 0.1.0 takes jobs, but has no emergency button, messages, standby moves, categories or hospital news, ',
        'and does not show its duty. Use the radio.',
      ),
    refusalLine(destination),
    ifWriter(dutyButtons(unit)),
    facts(
      ['Vehicle', unit.vehicle === 'FRU' ? 'Fast response car (FRU)' : 'Ambulance (AEU)'],
      ['Incident', unit.incidentId && link],
      ['Going to', destination && `${nameOf(destination)}, ${progressText(destination)}`],
      [
        statusText(availability),
        availability !== 'available' &&
          availabilitySince &&
          `since ${clock(availabilitySince, now)}, set by ${availabilitySetBy}`,
      ],
      ['Last contact', contactOf(unit)],
      [
        'Position',
        position ? `${position.lat.toFixed(5)}, ${position.lon.toFixed(5)} at ${clock(position.at, now)}` : 'None yet',
      ],
      [
        'Speed',
        position?.metresPerSecond > 0 &&
          `${speed(position.metresPerSecond)}${position.heading == null ? '' : `, ${compass(position.heading)}`}`,
      ],
      ['Blue lights', position && (position.blueLights ? 'On' : 'Off')],
      ['Graph', graphOf(unit)],
      ['Firmware', unit.lastContactAt && !unit.isEncrypted && '0.1.0, which does not encrypt its jobs'],
      ['Backlog', unit.backlog > 1 && `${unit.backlog} records`],
    ),
    unit.status === 'free' && can(unit, 'messages') && standbyLine(),
    conversation(unit),
  );
}

const dutyButtons = ({ callsign, availability: present }) =>
  h(
    'div.segments.duty',
    { role: 'group', 'aria-label': 'Duty', 'data-key': 'duty' },
    availabilities.map(availability =>
      action(statusText(availability), () => call('PUT', `units/${callsign}/availability`, { availability }), {
        'aria-pressed': String(availability === present),
      }),
    ),
  );

function standbyLine() {
  const isChoosing = state.mode === 'standby';
  return h(
    'div.actions',
    { 'data-key': 'standby' },
    isChoosing && h('span.caution', null, 'Click the map, or search for the place.'),
    control('Move to standby', () => change({ mode: isChoosing ? 'incident' : 'standby' }), {
      'aria-pressed': String(isChoosing),
    }),
  );
}

/** The most telling thing about a unit that has no flag. */
function summaryOf(unit) {
  const { destination, availability, status } = unit;
  return (
    (destination && `${nameOf(destination)}, ${progressText(destination)}`) ||
    (availability !== 'available' && availability !== status && `${statusText(availability)} after this job`) ||
    `${isOld(unit) ? 'Firmware 0.1.0: jobs only · ' : ''}Graph ${graphOf(unit)}`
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
