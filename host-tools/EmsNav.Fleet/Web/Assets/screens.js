// The screens and buttons of simulated units, on a server that has them.
import { call, get, repeat } from './api.js';
import { find, h, show, toast } from './dom.js';
import { badge } from './parts.js';
import { isUnderWay, selectedIncident, state } from './state.js';

const paces = [
  [0, 'Pause'],
  [1, '1×'],
  [4, '4×'],
  [16, '16×'],
];
const buttonNames = ['left', 'middle', 'right'];
const emergencyPresses = 8;
let followed;

export async function startScreens() {
  if ((await get('simulation').then(draw, error => error.status)) !== 404) {
    repeat(400, () => get('simulation').then(draw, () => {}));
  }
}

function draw({ pace, screens }) {
  const send = (method, path, body) => call(method, `simulation/${path}`, body).catch(error => toast(error.message));
  show(
    find('#screens'),
    h(
      'div.heading',
      null,
      h('h3', null, 'Simulated units'),
      h(
        'div.segments',
        { role: 'group', 'aria-label': 'Pace' },
        paces.map(([value, text]) =>
          h('button', { 'aria-pressed': String(value === pace), onclick: () => send('PUT', 'pace', { pace: value }) }, text),
        ),
      ),
    ),
    h(
      'div.devices',
      null,
      screens.map(({ callsign, frame, buttons }, screen) => {
        const unit = state.board?.units.find(each => each.callsign === callsign);
        return h(
          'figure.device',
          { 'data-key': callsign },
          h(
            'figcaption',
            null,
            h('b', null, callsign),
            h(
              'button.link',
              {
                title: 'Presses the left button eight times, as a crew would',
                'aria-label': `${callsign}: Raise emergency`,
                onclick: () => send('POST', `screens/${screen}/buttons/0?times=${emergencyPresses}`),
              },
              'Raise emergency',
            ),
            unit && badge(unit.status),
          ),
          h('img', {
            src: pictureOf(callsign, `api/v1/simulation/screens/${screen}?frame=${frame}`),
            width: 320,
            height: 240,
            alt: `Screen of ${callsign}`,
          }),
          h(
            'div.keys',
            null,
            buttons.map((label, button) =>
              h(
                'button',
                {
                  class: !label && 'blank',
                  'aria-label': `${callsign}: ${label ?? `${buttonNames[button]} button`}`,
                  onclick: () => send('POST', `screens/${screen}/buttons/${button}`),
                },
                label,
              ),
            ),
          ),
        );
      }),
    ),
  );

  const callsign = state.selection?.callsign ?? (state.board && selectedIncident()?.assignments.findLast(isUnderWay)?.callsign);
  if (callsign !== followed) {
    followed = callsign;
    deviceOf(callsign)?.scrollIntoView({ block: 'nearest' });
  }
}

const deviceOf = callsign => [...document.querySelectorAll('.device')].find(device => device.dataset.key === callsign);

/** A picture is not asked for while the last is still on its way, or while it is scrolled out of sight. */
function pictureOf(callsign, latest) {
  const image = deviceOf(callsign)?.querySelector('img');
  const box = image?.getBoundingClientRect();
  return image && (!image.complete || box.bottom < 0 || box.top > innerHeight) ? image.getAttribute('src') : latest;
}
