// Starts the console, and draws its header and the frame of its panels.
import { startAlarms } from './alarms.js';
import { closureDetail, closureList, pickRoad, siteDetail } from './closures.js';
import { drawCoverage, startCoverage } from './coverage.js';
import { find, h, show } from './dom.js';
import { draftDetail, pickPlace } from './draft.js';
import { clock, percent } from './format.js';
import { hospitalDetail, hospitalList } from './hospitals.js';
import { incidentDetail, incidentList } from './incidents.js';
import { startMap } from './map.js';
import { isUnanswered, messageList, pickStandby } from './messages.js';
import { drawOverlays } from './overlays.js';
import { control } from './parts.js';
import { replayDetail } from './replay.js';
import { reviewPanel } from './review.js';
import { startScreens } from './screens.js';
import { startSearch } from './search.js';
import { signIn } from './session.js';
import { change, readClosed, readTimes, select, startPolling, state, subscribe } from './state.js';
import { isFlagged, unitDetail, unitList } from './units.js';

const lists = {
  incidents: incidentList,
  units: unitList,
  messages: messageList,
  hospitals: hospitalList,
  closures: closureList,
  review: reviewPanel,
};
const details = {
  draft: draftDetail,
  incident: incidentDetail,
  replay: replayDetail,
  site: siteDetail,
  closure: closureDetail,
  unit: unitDetail,
  hospital: hospitalDetail,
};
const pickers = { incident: pickPlace, closure: pickRoad, standby: pickStandby };

function drawHeader() {
  const { board, times, hours } = state;
  const waiting = board.incidents.filter(incident => incident.status === 'waiting').length;
  const free = board.units.filter(unit => unit.status === 'free' && unit.isInContact).length;
  const silent = board.units.filter(unit => !unit.isInContact).length;
  const flagged = board.units.filter(isFlagged).length;
  const figure = (value, label, tone) => h('div.figure', { class: tone }, h('b', null, String(value)), h('span', null, label));
  show(
    find('#figures'),
    figure(waiting, 'waiting', waiting > 0 && 'bad'),
    figure(`${free}/${board.units.length}`, 'units free', free === 0 && 'bad'),
    silent > 0 && figure(silent, 'out of contact', 'warn'),
    flagged > 0 && figure(flagged, flagged === 1 ? 'unit flagged' : 'units flagged', 'bad'),
    state.etaCheck?.shouldCalibrate && figure('ETAs', 'need calibrating', 'warn'),
    figure(percent(times?.shareWithinTarget), `in time, last ${hours > 24 ? `${hours / 24} days` : `${hours} h`}`),
  );
  show(find('#clock'), clock(board.now));
  document.title = `${board.emergencies.length ? 'EMERGENCY · ' : ''}${waiting ? `(${waiting}) ` : ''}EmsNav dispatch`;
}

function drawPanels() {
  const { board, tab, mode, selection } = state;
  const tabButton = (name, label, count) =>
    h(
      'button',
      {
        id: `tab-${name}`,
        role: 'tab',
        'aria-selected': String(tab === name),
        onclick: () => {
          // A form that is being filled in stays.
          select(['draft', 'site'].includes(selection?.type) ? selection : null, { tab: name });
          readTimes();
          readClosed();
        },
      },
      label,
      count > 0 && h('small', null, String(count)),
    );
  show(
    find('#tabs'),
    tabButton('incidents', 'Incidents', board.incidents.length),
    tabButton('units', 'Units', board.units.length),
    tabButton('messages', 'Messages', board.messages.filter(isUnanswered).length),
    tabButton('hospitals', 'Hospitals', state.hospitals.filter(hospital => !hospital.isReceiving).length),
    tabButton('closures', 'Closures', board.closures.length),
    tabButton('review', 'Review'),
  );
  show(find('#list'), h('div', { 'data-key': tab }, lists[tab]()));
  show(find('#detail'), selection && details[selection.type](selection));

  const modeButton = (name, label) => control(label, () => change({ mode: name }), { 'aria-pressed': String(mode === name) });
  show(find('#modes'), modeButton('incident', 'New incident'), modeButton('closure', 'Close a road'));
}

const pick = place => !state.isReadOnly && pickers[state.mode](place);

state.isReadOnly = (await signIn()).isReadOnly;
find('#console').hidden = false;
[drawHeader, drawPanels, drawOverlays, drawCoverage].forEach(subscribe);
startAlarms();
startSearch(pick);
document.addEventListener('keydown', event => {
  if (event.key === 'Escape' && !find('dialog[open]')) {
    if (state.selection?.isTyped) {
      // Or the same press would cancel the question about discarding it.
      event.preventDefault();
    }
    select(null, { mode: 'incident' });
  }
});
await startScreens();
startMap(pick).then(startCoverage);
await startPolling();
