// Follows the unit for as long as the page is open.
import { setUnitClock } from './buttons.js';
import { showPicture } from './screen.js';
import './search.js';
import { play } from './sound.js';
import { ask } from './unit.js';

const RETRY_MS = 500;

/** A sound that took longer than this on the network is not played, since its turn may have passed. */
const MAX_NOISE_DELAY_MS = 1000;

const lights = document.querySelector('#lights');
const fill = document.querySelector('#fill');

/** Takes the unit's next news, and returns its edition. */
async function takeNews(after) {
  const askedAt = Date.now();
  const { bulletin, blueLights, canSearch } = await ask(after ? `news?after=${after}` : 'news');

  // The earliest that it can have been sent, so that no clocks need agree and every doubt makes it older.
  const sentAt = askedAt + bulletin.heldMilliseconds;
  if (Date.now() - sentAt <= MAX_NOISE_DELAY_MS) {
    bulletin.noises.forEach(play);
  }
  setUnitClock(sentAt - bulletin.now);
  lights.setAttribute('aria-checked', blueLights);
  document.querySelector('#find').hidden = !canSearch;
  if (bulletin.picture) {
    await showPicture(bulletin.picture, sentAt - (bulletin.now - bulletin.picture.drawnAt));
  }
  return bulletin.edition;
}

async function follow() {
  for (let edition; ; ) {
    edition = await takeNews(edition).catch(() => new Promise(retry => setTimeout(retry, RETRY_MS)));
  }
}

/** Browsers allow this only on HTTPS or localhost, and withdraw it whenever the page is hidden. */
function stayAwake() {
  navigator.wakeLock?.request('screen').catch(() => {});
}

function offerFullScreen() {
  fill.hidden = !document.fullscreenEnabled || document.fullscreenElement !== null;
}

lights.addEventListener('click', () => {
  const isOn = lights.getAttribute('aria-checked') !== 'true';
  ask('lights', { isOn }).then(() => lights.setAttribute('aria-checked', isOn), () => {});
});
fill.addEventListener('click', () => document.documentElement.requestFullscreen().catch(() => {}));
document.addEventListener('fullscreenchange', offerFullScreen);
document.addEventListener('visibilitychange', stayAwake);
document.addEventListener('click', stayAwake, { once: true });
offerFullScreen();
stayAwake();
follow();
