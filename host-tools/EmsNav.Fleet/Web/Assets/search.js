// The address box. Choosing a match does what a click on the map there would do.
import { get } from './api.js';
import { find, h, show } from './dom.js';
import { centre, goTo } from './map.js';

const pauseMilliseconds = 120;
const plainKinds = ['address', 'street', 'postcode', 'position', 'motorway junction'];

/** With the flat or the house number that the map lacks, which the crew still needs. */
function addressOf({ prefix, title, kind }) {
  const endsInHouseNumber = kind === 'street' && /(^|, )\d[\w/]*$/.test(prefix);
  return prefix ? `${prefix}${endsInHouseNumber ? ' ' : ', '}${title}` : title;
}

export function startSearch(pick) {
  const input = find('#search input');
  let matches = [];
  let current = 0;
  let problem = null;
  let timer;

  /** What the matches are for, so that Enter never takes those of an earlier text. */
  let searched = '';

  function draw() {
    const isOpen = searched !== '' && document.activeElement === input;
    input.setAttribute('aria-expanded', isOpen);
    input.setAttribute('aria-activedescendant', isOpen && matches.length ? `match-${current}` : '');
    show(
      find('#matches'),
      isOpen && [
        matches[0]?.isExact === false && h('p.caution', null, 'No exact match. The closest are:'),
        matches.map((match, i) =>
          h(
            'div.row',
            { id: `match-${i}`, role: 'option', 'aria-selected': String(i === current), onclick: () => choose(match) },
            h('span.title', null, match.isExact ? addressOf(match) : match.title),
            h('span.top.note', null, match.kind),
            h('span.note', null, match.detail),
          ),
        ),
        matches.length === 0 && h('p.empty', null, problem ?? 'Nothing on the map matches.'),
      ],
    );
  }

  async function search() {
    const q = input.value.trim();
    let found = [];
    problem = null;
    try {
      found = q ? await get('addresses', { q, limit: 8, ...centre() }) : [];
    } catch (error) {
      problem = error.message;
    }
    if (q === input.value.trim()) {
      [matches, current, searched] = [found, 0, q];
      draw();
    }
  }

  function choose(match) {
    const { detail, kind, lat, lon } = match;

    // The crew needs to know a hospital from its car park.
    const name = plainKinds.includes(kind) ? addressOf(match) : `${addressOf(match)} (${kind})`;
    [input.value, matches, searched] = ['', [], ''];
    draw();
    goTo({ lat, lon });
    pick({ lat, lon, address: [name, detail].filter(Boolean).join(', ').slice(0, 200) });
  }

  input.onfocus = input.onblur = draw;
  find('#matches').onmousedown = event => event.preventDefault();
  input.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(search, pauseMilliseconds);
  };
  input.onkeydown = event => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && matches.length) {
      event.preventDefault();
      current = (current + step + matches.length) % matches.length;
      draw();
    } else if (event.key === 'Enter' && matches.length && searched === input.value.trim()) {
      event.preventDefault();
      choose(matches[current]);
    } else if (event.key === 'Escape' && input.value) {
      event.stopPropagation();
    }
  };
  document.addEventListener('keydown', event => {
    if (event.key === '/' && !event.target.matches('input, textarea')) {
      event.preventDefault();
      input.focus();
    }
  });
}
