// Pieces that the panels share.
import { h } from './dom.js';
import { statusText } from './format.js';
import { act, select, state } from './state.js';

export const badge = status => h('span.badge', { class: status }, statusText(status));

/** Leaves out, for a read-only sign-in, what the server would refuse. */
export const ifWriter = content => !state.isReadOnly && content;

/** A button that leads to a change. Its label is its key, so that it can never turn into another under a finger. */
export const control = (label, onclick, attributes) =>
  ifWriter(h('button', { type: 'button', 'data-key': label, onclick, ...attributes }, label));

/** A button that makes a change at once. The second half of a double click, which might land on another, is dropped. */
export const action = (label, request, attributes) => control(label, event => event.detail < 2 && act(request), attributes);

export const empty = text => h('p.empty', null, text);

/** A row of a list: two lines on the left, and two things on the right. */
export const row = ({ key, isCurrent, onclick, title, note, top, bottom }) =>
  h(
    'button.row',
    { 'data-key': key, 'aria-current': isCurrent && 'true', onclick },
    h('span.title', null, title),
    h('span.top', null, top),
    h('span.note', null, note),
    h('span.bottom', null, bottom),
  );

/** The frame of the selection's panel. What has been typed in it lasts as long as its key does. */
export const panel = (key, title, aside, ...body) =>
  h(
    'div',
    { 'data-key': key },
    h(
      'div.heading',
      null,
      h('h2', null, title),
      aside,
      h('button.dismiss', { 'aria-label': 'Dismiss', onclick: () => select(null) }, '×'),
    ),
    body,
  );

/** Pairs of a name and a value. Those with no value are left out. */
export const facts = (...pairs) =>
  h(
    'dl',
    null,
    pairs.filter(([, value]) => value).map(([name, value]) => [h('dt', null, name), h('dd', null, value)]),
  );

export const field = (label, control) => h('label', { 'data-key': label }, label, control);

/** A drop-down of pairs of a value and its text. */
export const choice = (attributes, options, chosen) =>
  h(
    'select',
    attributes,
    options.map(([value, text]) => h('option', { value, selected: value === chosen }, text)),
  );
