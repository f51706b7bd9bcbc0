// Draws the server's tiles: water, railways and roads on each tile, and names on one canvas above them all, so that none is cut
// at a tile's edge.
import { get } from './api.js';

export const tilePixels = 512;
const quarters = 4;
const retryMilliseconds = 3000;
const ground = '#11161d';
const repeatPixels = 220;

/** By road type: colour, and width in pixels at zoom 15. */
const styles = [
  ['#6482ad', 5.5],
  ['#8a8163', 4.6],
  ['#737e8e', 3.8],
  ['#566172', 3.1],
  ['#414b5a', 2.2],
  ['#2a323d', 1.3],
  ['#2a323d', 1.1],
  ['#2a323d', 1],
  ['#2b3a38', 1.3],
];

const water = '#14304a';

/** By kind of scenery that is a line: colour, width in pixels at zoom 15, and the colour of its dashes. */
const sceneryStyles = {
  river: [water, 5],
  stream: [water, 1.6],
  railway: ['#5b5468', 2.6, ground],
  minorRailway: ['#37333f', 1],
};

export function addRoads(map, graphVersion) {
  const labelsOf = new Map();
  const canvas = map.createPane('labels', map.getPane('mapPane')).appendChild(document.createElement('canvas'));
  canvas.className = 'leaflet-zoom-hide';
  const redraw = () =>
    drawLabels(
      map,
      canvas,
      [...labelsOf.values()].filter(tile => tile.zoom === Math.round(map.getZoom())).flatMap(tile => tile.labels),
    );

  function load(tile, { x, y, z }, done) {
    get(`map/${z - 1}/${x}/${y}`, { graphVersion }).then(
      ({ roads, labels, scenery = [] }) => {
        if (tile.isConnected) {
          const context = contextOf(tile, tilePixels, tilePixels);
          scenery.forEach(shape => drawScenery(context, shape, z));
          drawRoads(context, roads, z);
          labelsOf.set(tile, {
            zoom: z,
            labels: labels.map(label => ({ ...label, x: label.x + x * tilePixels, y: label.y + y * tilePixels })),
          });
        }
        done(null, tile);
      },
      () => tile.isConnected && setTimeout(load, retryMilliseconds, tile, { x, y, z }, done),
    );
    return tile;
  }

  const Roads = L.GridLayer.extend({
    createTile: (coordinates, done) => load(document.createElement('canvas'), coordinates, done),
  });
  new Roads({ tileSize: tilePixels, updateWhenZooming: false, noWrap: true })
    .on('tileunload', ({ tile }) => labelsOf.delete(tile))
    .on('load', redraw)
    .addTo(map);
  map.on('moveend resize', redraw);
}

/** Sizes a canvas for the screen's density, and returns a context that draws in CSS pixels. */
export function contextOf(canvas, width, height) {
  [canvas.width, canvas.height] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  [canvas.style.width, canvas.style.height] = [`${width}px`, `${height}px`];
  const context = canvas.getContext('2d');
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineCap = context.lineJoin = 'round';
  return context;
}

const widthAt = (pixels, zoom) => Math.max(0.7, pixels * 1.45 ** (zoom - 15));

function drawScenery(context, { kind, lines }, zoom) {
  trace(context, lines);
  if (kind === 'water') {
    context.fillStyle = water;
    context.fill('evenodd');
    return;
  }

  const [colour, pixels, dashColour] = sceneryStyles[kind];
  const width = Math.min(Math.max(widthAt(pixels, zoom), pixels / 2), pixels * 1.5);
  context.save();
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.stroke();
  if (dashColour) {
    Object.assign(context, { strokeStyle: dashColour, lineWidth: width * 0.6, lineCap: 'butt' });
    context.setLineDash([6, 6]);
    context.stroke();
  }
  context.restore();
}

function drawRoads(context, roads, zoom) {
  for (let type = roads.length - 1; type >= 0; type--) {
    context.strokeStyle = styles[type][0];
    context.lineWidth = widthAt(styles[type][1], zoom);
    stroke(context, roads[type]);
  }
}

/** Draws a tile's lines, each of which is a first point and then steps. */
export function stroke(context, lines) {
  trace(context, lines);
  context.stroke();
}

function trace(context, lines) {
  context.beginPath();
  for (const steps of lines) {
    let [x, y] = steps;
    context.moveTo(x / quarters, y / quarters);
    for (let i = 2; i < steps.length; i += 2) {
      context.lineTo((x += steps[i]) / quarters, (y += steps[i + 1]) / quarters);
    }
  }
}

function drawLabels(map, canvas, labels) {
  const size = map.getSize();
  const corner = map.getPixelBounds().min;
  const scale = 2 ** (map.getZoom() - Math.round(map.getZoom()));
  const context = contextOf(canvas, size.x, size.y);
  L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
  Object.assign(context, { textAlign: 'center', textBaseline: 'middle', strokeStyle: ground, lineWidth: 3 });
  const typeface = getComputedStyle(document.body).fontFamily;
  const taken = new Set();
  const drawn = new Map();
  for (const label of labels.sort((a, b) => a.rank - b.rank || a.y - b.y || a.x - b.x)) {
    const [x, y, angle] = [label.x * scale - corner.x, label.y * scale - corner.y, (label.degrees * Math.PI) / 180];
    const same = drawn.get(label.text) ?? [];
    if (x < 0 || y < 0 || x > size.x || y > size.y || same.some(other => Math.hypot(other.x - x, other.y - y) < repeatPixels)) {
      continue;
    }
    context.font = `${label.rank < 0 ? `600 ${10 - label.rank * 1.4}` : 11}px ${typeface}`;
    const cells = cellsUnder(x, y, angle, context.measureText(label.text).width);
    if (!cells.some(cell => taken.has(cell))) {
      cells.forEach(cell => taken.add(cell));
      drawn.set(label.text, [...same, { x, y }]);
      context.save();
      context.translate(x, y);
      context.rotate(angle);
      context.fillStyle = label.rank < 0 ? '#8fa0b6' : '#b3bdca';
      context.strokeText(label.text, 0, 0);
      context.fillText(label.text, 0, 0);
      context.restore();
    }
  }
}

/** The squares of a coarse grid that a line of text covers. */
function cellsUnder(x, y, angle, width) {
  const cellPixels = 8;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  const cells = [];
  for (let along = -width / 2 - 6; along <= width / 2 + 6; along += cellPixels / 2) {
    for (const across of [-7, 0, 7]) {
      cells.push(
        Math.floor((x + along * cosine - across * sine) / cellPixels) * 4096 +
          Math.floor((y + along * sine + across * cosine) / cellPixels),
      );
    }
  }
  return cells;
}
