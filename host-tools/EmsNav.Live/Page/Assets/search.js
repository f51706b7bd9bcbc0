// Finding a place and setting off for it, on a unit that no server sends anywhere.
import { ask } from './unit.js';

const TYPING_MS = 250;

/** The first search waits for the unit to read its map. */
const PATIENCE_MS = 120000;

const dialog = document.querySelector('#search');
const field = dialog.querySelector('input');
const status = dialog.querySelector('p');
const list = dialog.querySelector('ul');
let typing;

async function search() {
  const text = field.value;
  status.textContent = text.trim() ? 'Searching…' : '';
  list.replaceChildren();
  if (!text.trim()) {
    return;
  }
  try {
    const places = await ask(`places?q=${encodeURIComponent(text)}`, undefined, PATIENCE_MS);
    if (text === field.value) {
      status.textContent = places.length ? 'Choose a place to set off for it.' : 'The map has no such place.';
      list.replaceChildren(...places.map(rowOf));
    }
  } catch (error) {
    status.textContent = error.message;
  }
}

function rowOf(place) {
  const [row, button, detail] = ['li', 'button', 'small'].map(tag => document.createElement(tag));
  detail.textContent = [place.detail, place.isExact ? '' : 'Not an exact match'].filter(Boolean).join(' · ');
  button.append(place.title, detail);
  button.addEventListener('click', () =>
    ask('trip', place).then(() => dialog.close(), error => (status.textContent = error.message)));
  row.append(button);
  return row;
}

document.querySelector('#find').addEventListener('click', () => {
  field.value = '';
  search();
  dialog.showModal();
});
field.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(search, TYPING_MS);
});
dialog.querySelector('form').addEventListener('submit', event => {
  event.preventDefault();
  field.blur();
});
dialog.querySelector('form button').addEventListener('click', () => dialog.close());
