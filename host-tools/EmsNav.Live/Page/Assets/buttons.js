// The unit's three buttons.
import { ask } from './unit.js';

const buttons = [...document.querySelectorAll('#buttons button')];

/** When the picture on show was drawn, by the unit's clock; null while there is none. */
let pictureAt = null;

/** This browser's clock less the unit's. */
let clockOffsetMs = 0;

export function setUnitClock(offsetMs) {
  clockOffsetMs = offsetMs;
}

/** Gives the buttons a picture's labels, or with null takes them away. */
export function showLabels(picture) {
  pictureAt = picture?.drawnAt ?? null;
  buttons.forEach((button, index) => {
    const label = picture?.labels[index] ?? '';
    if (button.textContent !== label) {
      button.textContent = label;
    }
    button.setAttribute('aria-label', label || `${button.dataset.side} button, with no label`);
  });
}

buttons.forEach((button, index) => {
  const press = () => ask('press', { button: index, at: Date.now() - clockOffsetMs, pictureAt }).catch(() => {});

  // It acts at the touch, since in a moving vehicle a finger slides and makes no click. Keys and screen readers only click.
  let isTouched = false;
  button.addEventListener('pointerdown', event => {
    isTouched = event.button === 0;
    if (isTouched) {
      press();
    }
  });
  button.addEventListener('keydown', () => (isTouched = false));
  button.addEventListener('click', () => {
    if (!isTouched) {
      press();
    }
    isTouched = false;
  });
  button.addEventListener('contextmenu', event => event.preventDefault());
});
showLabels(null);
