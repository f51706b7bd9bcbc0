// What must not be missed: a crew's emergency, a lost server, and anything new that wants a dispatcher.
import { call, get, repeat } from './api.js';
import { find, h, notify, show } from './dom.js';
import { clock, secondsBetween, stopwatch } from './format.js';
import { warningOf } from './incidents.js';
import { action } from './parts.js';
import { isMuted, play } from './sound.js';
import { state, subscribe } from './state.js';
import { openUnit } from './units.js';

/** A board older than this is not to be trusted, whatever the reason. */
const staleMilliseconds = 6000;

/** How often each sound comes again while its cause lasts. */
const repeatMilliseconds = { emergency: 1500, offline: 15000, attention: 15000 };
const playedAt = {};
let lastBoard;
let lastBoardAt = performance.now();

export function startAlarms() {
  find('#test-sound').onclick = () => play('emergency');
  subscribe(drawEmergencies);
  subscribe(announceNews);
  repeat(500, async () => watch());
}

function watch() {
  if (state.fault?.status === 401) {
    location.reload();
  }
  const { board, fault } = state;
  const isSilent = performance.now() - lastBoardAt > staleMilliseconds;
  show(
    find('#alarm'),
    (fault || isSilent) && `Not live${board ? ` since ${clock(board.now)}` : ''}. ${fault?.message ?? ''} Trying again…`,
  );
  find('#muted').hidden = !isMuted();
  const lasting =
    (board?.emergencies.length > 0 && 'emergency') ||
    (isSilent && 'offline') ||
    (board?.incidents.some(incident => incident.status === 'waiting' && incident.priority === 1) && 'attention');
  if (lasting && !(performance.now() - playedAt[lasting] < repeatMilliseconds[lasting])) {
    sound(lasting);
  }
}

function sound(name) {
  playedAt[name] = performance.now();
  play(name);
}

function drawEmergencies() {
  const { emergencies, units, incidents, now } = state.board;
  const bar = ({ id, callsign, raisedAt }) => {
    const unit = units.find(each => each.callsign === callsign);
    const address = incidents.find(each => each.id === unit?.incidentId)?.address;
    const showUnit = () => unit && openUnit(unit);
    return h(
      'div.emergency',
      { 'data-key': id },
      h('b', { role: 'alert' }, `Emergency: ${callsign} needs help`),
      h('span', null, `Pressed ${stopwatch(secondsBetween(raisedAt, now))} ago${address ? `, on the job at ${address}` : ''}`),
      h('button', { onclick: showUnit }, 'Show'),
      action('Take it', () => call('POST', `emergencies/${id}/take`).then(showUnit), { 'aria-label': `Take ${callsign}` }),
    );
  };
  // The oldest is at the top, so that a new one does not slide under a pointer that is about to take another.
  show(find('#emergencies'), emergencies.toReversed().map(bar));
}

/** Compares each board with the one before. */
function announceNews() {
  const [before, board] = [lastBoard, state.board];
  if (board === before) {
    return;
  }
  [lastBoard, lastBoardAt] = [board, performance.now()];
  if (!before) {
    return;
  }
  const known = new Set(concernsOf(before));
  const unanswered = new Set(before.messages.filter(message => !message.answer).map(message => message.id));
  const answered = board.messages.filter(message => message.answer && unanswered.has(message.id));
  answered.forEach(({ callsign, answer }) => notify(`${callsign} answers: ${answer}`));
  before.emergencies.filter(old => !board.emergencies.some(each => each.id === old.id)).forEach(sayWhoTook);
  if (concernsOf(board).some(concern => !known.has(concern))) {
    sound('attention');
  } else if (answered.length > 0) {
    sound('answer');
  }
}

const concernsOf = ({ incidents, units, now }) => [
  ...incidents.filter(incident => incident.status === 'waiting').map(incident => `${incident.id} waiting`),
  ...incidents.filter(incident => warningOf(incident, now)).map(incident => `${incident.id} ${warningOf(incident, now)}`),
  ...units.flatMap(unit => unit.warnings.map(warning => `unit ${unit.callsign} ${warning}`)),
  ...units.filter(unit => unit.incidentId && !unit.isInContact).map(unit => `unit ${unit.callsign} silent`),
];

async function sayWhoTook({ id, callsign }) {
  const taken = (await get('emergencies', { taken: true, limit: 20 }).catch(() => [])).find(each => each.id === id);
  notify(`${taken?.takenBy ?? 'Someone'} has taken the emergency of ${callsign}.`);
}
