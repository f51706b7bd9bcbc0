// Looking back: the response times, or a search of the closed incidents.
import { h } from './dom.js';
import { incidentRow } from './incidents.js';
import { choice, empty } from './parts.js';
import { change, closedLimit, readClosed, state } from './state.js';
import { timesPanel } from './times.js';

const pauseMilliseconds = 200;
let timer;

export function reviewPanel() {
  const { showsClosed } = state;
  const switchTo = isClosed => () => {
    change({ showsClosed: isClosed });
    readClosed();
  };
  return [
    h(
      'div.segments.switch',
      { role: 'group', 'aria-label': 'What to review', 'data-key': 'switch' },
      h('button', { 'aria-pressed': String(!showsClosed), onclick: switchTo(false) }, 'Times'),
      h('button', { 'aria-pressed': String(showsClosed), onclick: switchTo(true) }, 'Closed incidents'),
    ),
    showsClosed ? closedList() : timesPanel(),
  ];
}

function closedList() {
  const { closed, closedSearch, board } = state;
  const oninput = ({ target }) => {
    state.closedSearch = { ...state.closedSearch, [target.name]: target.value };
    clearTimeout(timer);
    timer = setTimeout(readClosed, pauseMilliseconds);
  };
  const categories = [['', 'Any category'], ...board.categories.map(({ name }) => [name, `Category ${name}`])];
  return [
    h(
      'div.finder',
      { 'data-key': 'finder', oninput },
      h('input', {
        name: 'q',
        type: 'search',
        value: closedSearch.q,
        maxlength: 200,
        placeholder: 'Reference, address, notes or call sign',
        'aria-label': 'Search closed incidents',
      }),
      choice({ name: 'category', 'aria-label': 'Category' }, categories, closedSearch.category),
      h('input', { name: 'day', type: 'date', value: closedSearch.day, 'aria-label': 'Day' }),
    ),
    closed.error ? empty(closed.error) : closed.map(incidentRow),
    closed.length === 0 && empty('No closed incident matches.'),
    closed.length === closedLimit && empty(`These are the latest ${closedLimit}. Search to find others.`),
  ];
}
