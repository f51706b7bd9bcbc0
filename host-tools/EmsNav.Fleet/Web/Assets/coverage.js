// The roads that no free unit would reach within the target, and the standby move that would help most.
import { get, repeat } from './api.js';
import { colour, find, h, show } from './dom.js';
import { clock, distance, percent, secondsBetween, stopwatch } from './format.js';
import { map, placesOf, reveal } from './map.js';
import { isUnanswered, sendStandby } from './messages.js';
import { action } from './parts.js';
import { contextOf, stroke, tilePixels } from './roads.js';
import { change, select, state } from './state.js';
import { can } from './units.js';

const pollMilliseconds = 3000;
const staleSeconds = 30;

/** For each tile on the map: where it is, and the version of the gaps that it shows or has asked for. */
const tiles = new Map();
const Gaps = L.GridLayer.extend({
  createTile(coordinates) {
    const canvas = document.createElement('canvas');
    tiles.set(canvas, { ...coordinates });
    shade(canvas);
    return canvas;
  },
});
const gaps = new Gaps({ tileSize: tilePixels, updateWhenZooming: false, noWrap: true, zIndex: 0, className: 'gaps' });
gaps.on('tileunload', ({ tile }) => tiles.delete(tile));

export const startCoverage = () => repeat(pollMilliseconds, readCoverage);

/** The suggestion, unless its unit has had a job since it was made, or has a standby move in hand. */
export function standbyMove() {
  const move = state.showsGaps && state.coverage?.move;
  const { units, messages } = state.board;
  const unit = move && units.find(each => each.callsign === move.callsign);
  const isAsked = messages.some(message => message.callsign === unit?.callsign && message.standby && isUnanswered(message));
  const isGoing = unit?.destination && !unit.destination.arrivedAt;
  return unit?.status === 'free' && !isAsked && !isGoing ? { ...move, canBeSent: can(unit, 'messages') } : null;
}

export function drawCoverage() {
  const { board, coverage, showsGaps } = state;
  const isKnown = showsGaps && coverage?.gapsVersion;

  // A replay is of another time, which today's cover says nothing about.
  find('#coverage').hidden = state.selection?.type === 'replay';
  if (isKnown && !find('#coverage').hidden) {
    gaps.addTo(map);
  } else {
    gaps.remove();
  }
  const onchange = event => {
    change({ showsGaps: event.target.checked, coverage: null });
    readCoverage();
  };
  show(
    find('#coverage'),
    h(
      'label',
      null,
      h('input', { type: 'checkbox', checked: showsGaps, onchange }),
      `Shade roads over ${stopwatch(board.targetSeconds)} from a free unit`,
    ),
    isKnown ? summary(coverage) : showsGaps && h('p.note', null, coverage?.error ?? 'Working out the cover…'),
  );
}

async function readCoverage() {
  if (state.showsGaps && !document.hidden) {
    change({ coverage: await get('coverage').catch(error => ({ error: `The cover is not known. ${error.message}` })) });
    tiles.forEach((_, canvas) => shade(canvas));
  }
}

/** Draws a tile afresh once its new lines have come, so that the shading never blinks. A failure waits for the next poll. */
async function shade(canvas) {
  const tile = tiles.get(canvas);
  const version = state.coverage?.gapsVersion;
  if (!version || tile.version === version) {
    return;
  }
  tile.version = version;
  const found = await get(`coverage/${tile.z - 1}/${tile.x}/${tile.y}`).catch(() => (tile.version = null));
  if (tile.version === version) {
    const context = contextOf(canvas, tilePixels, tilePixels);
    context.strokeStyle = colour('gap');

    // Squares leave no ground between the roads, so they are fainter.
    context.globalAlpha = found.squarePixels ? 0.5 : 1;
    context.lineCap = found.squarePixels ? 'butt' : 'round';
    context.lineWidth = found.squarePixels || Math.min(16, Math.max(1.2, 5 * 1.45 ** (tile.z - 15)));
    stroke(context, found.lines);
  }
}

function showMove({ geometry }) {
  reveal(placesOf(geometry));
  select(null);
}

function summary({ at, freeUnits, weighedBy, total, shareCovered, gapMetres }) {
  const isByRoad = weighedBy === 'roadLength';
  const amount = weight => (isByRoad ? distance(weight) : `${weight} past incident${weight === 1 ? '' : 's'}`);
  const move = standbyMove();
  const suffix = move?.isStation && !/station/i.test(move.place) ? ' (station)' : '';
  return [
    h(
      'div.figure',
      null,
      h('b', null, percent(shareCovered, 1)),
      h('span', null, isByRoad ? 'of road length covered' : `of ${amount(total)} covered`),
      gapMetres > 0 && h('span.key', null, distance(gapMetres)),
    ),
    move
      ? h(
          'button.move',
          { title: 'Show it on the map', onclick: () => showMove(move) },
          h('span', null, 'Move ', h('b', null, move.callsign), ` to ${move.place || 'the marked junction'}${suffix}`),
          h(
            'span.note',
            null,
            `${stopwatch(move.driveSeconds)} drive. Cover rises to ${percent(move.shareCovered, 1)}: `,
            `gains ${amount(move.gained)}, loses ${move.lost > 0 ? amount(move.lost) : 'nothing'}.`,
          ),
        )
      : shareCovered < 1 &&
        !state.coverage.move &&
        h('p.note', null, freeUnits > 0 ? 'No standby move would help.' : 'No free unit is in contact and on the map.'),
    move &&
      (move.canBeSent
        ? action(`Send ${move.callsign} there`, () => sendStandby(move.callsign, move))
        : h('p.note', null, 'Its old firmware cannot be sent a move. Use the radio.')),
    secondsBetween(at, state.board.now) > staleSeconds && h('p.caution', null, `As it was at ${clock(at, state.board.now)}.`),
  ];
}
