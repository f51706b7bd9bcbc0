// The unit's screen, which is shown only while it is known to be fresh. An old turn must never pass for the next one.
import { showLabels } from './buttons.js';
import { hush, playTune } from './sound.js';

/** The unit draws about once a second, whatever is happening. */
const FRESH_MS = 3000;

/** Three low notes, falling, which are none of the unit's own tunes. */
const LOST_TUNE = [880, 300, 0, 60, 660, 300, 0, 60, 440, 600];

const screen = document.querySelector('#screen');
const painter = screen.getContext('2d');
let expiry;

/** Shows a picture that was drawn at a time by this browser's clock, for as long as it is fresh. */
export async function showPicture(picture, drawnAt) {
  const bytes = Uint8Array.from(atob(picture.png), letter => letter.charCodeAt(0));
  const image = await createImageBitmap(new Blob([bytes], { type: 'image/png' }));
  const leftMs = FRESH_MS - Math.max(0, Date.now() - drawnAt);
  if (leftMs > 0) {
    painter.drawImage(image, 0, 0);
    screen.setAttribute('aria-label', picture.words);
    showLabels(picture);
    document.body.classList.remove('lost');
    clearTimeout(expiry);
    expiry = setTimeout(lose, leftMs);
  }
  image.close();
}

function lose() {
  cover();
  hush();
  playTune(LOST_TUNE);
}

function cover() {
  painter.clearRect(0, 0, screen.width, screen.height);
  screen.setAttribute('aria-label', '');
  showLabels(null);
  document.querySelector('#lost-title').textContent = 'No contact with the unit';
  document.body.classList.add('lost');
}

// A phone stops its timers while it sleeps, so what was on the screen before may be of any age.
document.addEventListener('visibilitychange', cover);
