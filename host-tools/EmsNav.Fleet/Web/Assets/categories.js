// An incident's category: its coloured label, and the buttons that choose one.
import { h } from './dom.js';
import { stopwatch } from './format.js';
import { revise, state } from './state.js';

const toneOf = priority => ['waiting', 'assigned', 'free'][priority - 1] ?? 'planned';

export const categoryLabel = ({ category, priority }) =>
  category && h('span.category', { class: toneOf(priority), title: `Category ${category}` }, shortName(category));

/** A bare number would be taken for the incident's own. */
export const shortName = name => (/^\d+$/.test(name) ? `C${name}` : name);

export function categoryField(draft) {
  const { categories, targetSeconds } = state.board;
  const button = ({ name, priority, description, targetSeconds }) =>
    h(
      'button',
      {
        type: 'button',
        class: toneOf(priority),
        title: `${description ? `${description}. ` : ''}Target ${stopwatch(targetSeconds)}`,
        'aria-label': name ? `Category ${name}` : 'No category',
        'aria-pressed': String(name === (draft.category ?? null)),
        onclick: () => revise({ category: name }),
      },
      name ? shortName(name) : 'None',
    );
  return h(
    'div.categories',
    { role: 'group', 'aria-label': 'Category', 'data-key': 'category' },
    h('span.note', null, 'Category'),
    [...categories, { name: null, targetSeconds }].map(button),
  );
}
