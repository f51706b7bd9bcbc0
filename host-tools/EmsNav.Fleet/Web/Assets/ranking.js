// The units that could be sent to an incident, by ETA: free ones, and those on their way to a lesser call.
import { call } from './api.js';
import { shortName } from './categories.js';
import { h } from './dom.js';
import { distance, percent, stopwatch } from './format.js';
import { action } from './parts.js';
import { isUnderWay, readBoard, select, state } from './state.js';
import { warningText } from './warnings.js';

const offRouteMetres = 100;
const likely = 0.9;
const maxUnplaced = 8;

export const isUnreached = incident => incident?.responseSeconds == null;

/** No drive is certain, so it is never shown as 100%. */
export function chance({ chanceInTime: share }) {
  const text = share > 0.99 ? '>99%' : share > 0 && share < 0.01 ? '<1%' : percent(share);
  const tone = share != null && (share >= likely ? 'good' : share >= 0.5 ? 'warn' : 'bad');
  return h('b.chance', { class: tone, title: 'The chance of arriving within the target' }, text);
}

export function cautions({ callsign, isCutOff, isInContact, metresToRoad, metresLeft }, hasDeclined) {
  const { warnings = [], emergencyId } = state.board.units.find(unit => unit.callsign === callsign) ?? {};
  const text = [
    emergencyId != null && 'It has raised an emergency.',
    hasDeclined && 'Declined this job.',
    !isInContact && 'Out of contact.',
    ...warnings.map(warningText),
    metresToRoad > offRouteMetres && `It is ${distance(metresToRoad)} from a road, which its ETA leaves out.`,
    isCutOff
      ? `Closures stop it ${distance(metresLeft)} short.`
      : metresLeft > offRouteMetres && `Its road ends ${distance(metresLeft)} short.`,
  ]
    .filter(Boolean)
    .join(' ');
  return text && h('p.caution', null, text);
}

/** The units with their chances, while the target is still to be met. With an incident, each can be sent or diverted. */
export function ranking(incident) {
  const { ranking: found } = state.about;
  const { units } = state.board;
  const hasChances = isUnreached(incident);
  const hasCrew = incident?.assignments.some(isUnderWay);
  const unitOf = callsign => units.find(unit => unit.callsign === callsign);
  const isFree = callsign => unitOf(callsign)?.status === 'free';
  const isStillSo = ({ callsign, divertFrom }) =>
    divertFrom ? unitOf(callsign)?.incidentId === divertFrom.incidentId : isFree(callsign);
  const candidates = found?.units.filter(isStillSo) ?? [];
  const bestFree = candidates.find(unit => !unit.divertFrom);
  const listed = candidates.filter((unit, place) => !hasCrew || place < 3 || unit === bestFree);

  // A crew with no fix can still be sent, and so can any while the server cannot rank them.
  const unplaced = (found?.error ? units.map(unit => unit.callsign) : (found?.unplaced ?? [])).filter(isFree);
  return h(
    'div',
    { id: 'ranking', 'data-key': 'ranking' },
    h('h3', null, hasCrew ? 'Other units' : 'Units by ETA', hasChances && h('span', null, 'Chance in time')),
    listed.length
      ? listed.map((unit, place) => candidate(incident, unit, place === 0 && !hasCrew && hasChances))
      : h('p.note', null, !found ? 'Timing the units…' : (found.error ?? 'No free unit can be routed here.')),
    hasChances &&
      listed.some(unit => unit.isChanceAssumed) &&
      h('p.note.assumed', null, 'Chances use an assumed spread: none has been learned.'),
    unplaced.slice(0, maxUnplaced).map(callsign =>
      h(
        'div.candidate.line',
        { 'data-key': `unplaced ${callsign}` },
        h('b', null, callsign),
        h('span.note.eta', null, found.error ? 'No ETA' : 'Not on the map'),
        incident && sendButton(incident, { callsign }, false),
      ),
    ),
    unplaced.length > maxUnplaced && h('p.note', null, `And ${unplaced.length - maxUnplaced} more.`),
  );
}

function candidate(incident, unit, isFirstChoice) {
  const { callsign, divertFrom } = unit;
  return h(
    'div.candidate',
    { 'data-key': callsign },
    h(
      'div.line',
      null,
      h('b', null, callsign),
      h('span.note', null, `${unit.vehicle} · ${distance(unit.metres)}`),
      h('span.eta.timer', null, stopwatch(unit.etaSeconds)),
      isUnreached(incident) && chance(unit),
      incident && sendButton(incident, unit, isFirstChoice),
    ),
    divertFrom && h('p.divert', null, `On its way to incident ${divertFrom.reference}, a ${shortName(divertFrom.category)} call`),
    cautions(
      unit,
      incident?.assignments.some(job => job.callsign === callsign && job.status === 'declined'),
    ),
  );
}

function sendButton(incident, { callsign, divertFrom }, isFirstChoice) {
  const verb = divertFrom ? 'Divert' : 'Send';
  const send = () => call('POST', `incidents/${incident.id}/assignments`, { callsign });
  const divert = async () => {
    const { left } = await call('POST', `incidents/${incident.id}/divert`, { callsign });
    await readBoard();
    if (left.status === 'waiting') {
      await select({ type: 'incident', id: left.id, diverted: { callsign, reference: incident.reference } });
    }
  };
  return action(verb, divertFrom ? divert : send, { class: isFirstChoice && 'primary', 'aria-label': `${verb} ${callsign}` });
}
