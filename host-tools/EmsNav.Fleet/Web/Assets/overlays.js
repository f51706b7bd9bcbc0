// What changes on the map: units, incidents, closures, hospitals and routes, or in their place a replay.
import { isPlanned, openClosure } from './closures.js';
import { standbyMove } from './coverage.js';
import { colour, h, show } from './dom.js';
import { statusText } from './format.js';
import { nameOf, openHospital } from './hospitals.js';
import { openIncident } from './incidents.js';
import { districtZoom, elementMarker, fewPlaces, latLng, map, placesOf, reveal } from './map.js';
import { replayFrame } from './replay.js';
import { isSelected, selectedIncident, state } from './state.js';
import { openUnit } from './units.js';

/** With more units in view than this, their call signs would hide the map, so they become dots. */
const maxLabelledUnits = 80;

/** By key, the layers of this drawing, and those of the last that it has not yet kept. */
let layers = new Map();
let before;
let framed;

map.on('moveend', () => state.board && drawOverlays());

export function drawOverlays() {
  [before, layers] = [layers, new Map()];
  if (state.selection?.type === 'replay') {
    drawReplay(state.selection);
  } else {
    drawPresent();
  }
  before.forEach(layer => layer.remove());
}

/** Keeps the layer of this key from the last drawing, or makes it. */
function keep(key, make) {
  layers.set(key, before.get(key) ?? make().addTo(map));
  before.delete(key);
  return layers.get(key);
}

function marker(key, place, zIndexOffset, content, onclick) {
  const layer = keep(key, () => elementMarker(h('div'), place, { zIndexOffset, bubblingMouseEvents: false }));
  layer
    .setLatLng(latLng(place))
    .off('click')
    .on('click', onclick ?? (() => {}));
  const root = layer.getElement().firstChild;
  show(root, content);
  root.style.setProperty('--heading', `${place.heading ?? 0}deg`);
}

const line = (key, places, style) =>
  keep(key, () => L.polyline([], { interactive: false }))
    .setStyle(style)
    .setLatLngs(places.map(latLng));

function drawReplay(replay) {
  const { incident, job, route, track } = replay;
  const { unit, due, driven, status } = replayFrame(replay);
  line('given', route, { color: colour('text'), weight: 9, opacity: 0.3 });
  line('track', track, { color: colour('mobile'), weight: 2, dashArray: '1 6' });
  line('driven', driven, { color: colour('mobile'), weight: 4 });
  marker('scene', incident, 2000, pin(incident.reference, 'closed'));
  if (due) {
    marker('due', due, 2500, h('div.unit.draft.due', null, h('span', null, 'ETA')));
  }
  if (unit) {
    marker('replayed', unit, 3000, unitSign({ callsign: job.callsign, status, position: unit, isInContact: true }, status));
  }
}

function drawPresent() {
  const { board, selection, about } = state;
  const incident = selectedIncident();
  const routes = about.routes ?? [];
  const best = routes.length === 0 && incident?.responseSeconds == null ? about.ranking?.units[0] : undefined;
  frame(selection, incident, routes[0] ?? best);
  routes.forEach(({ callsign, geometry }) =>
    line(`route ${callsign}`, placesOf(geometry), { color: colour('mobile'), weight: 5, opacity: 0.8 }),
  );
  if (best) {
    line('best', placesOf(best.geometry), { color: colour('free'), weight: 4, dashArray: '1 8' });
  }

  // While an incident is being handled, the only routes drawn are to it.
  const move = !incident && selection?.type !== 'draft' && standbyMove();
  if (move) {
    line('move', placesOf(move.geometry), { color: colour('standby'), weight: 3, dashArray: '7 7' });
    marker('post', move, 1500, pin(`${move.callsign} here?`, 'standby'));
  }

  for (const each of incident?.closedAt ? [...board.incidents, incident] : board.incidents) {
    const sign = pin(each.reference, each.status, each.id === incident?.id);
    marker(`incident ${each.id}`, each, each.status === 'waiting' ? 2900 : 2000, sign, () => openIncident(each));
  }

  if (selection?.type === 'draft') {
    marker('draft', selection, 4000, pin(selection.id ? 'Here' : 'New', 'draft', true));
  }

  drawHospitals();
  drawClosures();
  drawUnits([selection, move, ...routes, ...(about.ranking?.units ?? []), ...board.emergencies]);
}

function drawHospitals() {
  const showsAll = map.getZoom() >= districtZoom || state.hospitals.length < fewPlaces;
  for (const hospital of state.hospitals.filter(each => showsAll || !each.isReceiving)) {
    const { id, isReceiving, takesEmergencies } = hospital;
    const attributes = {
      class: !isReceiving ? 'refusing' : takesEmergencies && 'emergencyHospital',
      title: `${nameOf(hospital)}${isReceiving ? '' : ': not receiving'}`,
    };
    marker(`hospital ${id}`, hospital, -1000, h('div.facility', attributes, 'H'), () => openHospital(hospital));
  }
}

function drawClosures() {
  const { board, selection } = state;
  for (const closure of board.closures) {
    const tone = isPlanned(closure) ? 'planned' : 'blocked';
    if (closure.road && !closure.road.isJunction) {
      closure.road.lines.forEach((side, i) =>
        line(`closed ${closure.id} ${i}`, placesOf(side), { color: colour(tone), weight: 4, opacity: 0.8 }),
      );
    }
    marker(`closure ${closure.id}`, closure, 1000, closureSign(closure, tone, isSelected('closure', 'id', closure.id)), () =>
      openClosure(closure),
    );
  }

  if (selection?.type === 'site') {
    const sign = { ...selection.site, kind: selection.kind, heading: selection.heading === '' ? null : selection.heading };
    selection.site.lines.forEach((side, i) =>
      line(`site ${i}`, placesOf(side), { color: colour('blocked'), weight: 6, opacity: 0.6 }),
    );
    marker('site sign', sign, 4000, closureSign(sign, 'blocked', true));
  }
}

/** The units that these things name keep their call signs in any crowd. */
function drawUnits(named) {
  const view = map.getBounds().pad(0.1);
  const units = state.board.units.filter(unit => unit.position && view.contains(latLng(unit.position)));
  const singled = new Set(named.map(each => each?.callsign));
  for (const unit of units) {
    const tone = unit.emergencyId != null ? 'alarmed' : unit.isInContact ? unit.status : 'neverSeen';
    if (units.length <= maxLabelledUnits || singled.has(unit.callsign)) {
      marker(`unit ${unit.callsign}`, unit.position, 3000, unitSign(unit, tone), () => openUnit(unit));
    } else {
      const dot = keep(`dot ${unit.callsign} ${tone}`, () =>
        L.circleMarker(latLng(unit.position), {
          radius: 4,
          weight: 1,
          color: colour('ground'),
          fillColor: colour(tone),
          fillOpacity: 1,
          bubblingMouseEvents: false,
        }),
      );
      dot.off('click').on('click', () => openUnit(unit));
      if (!dot.getLatLng().equals(latLng(unit.position))) {
        dot.setLatLng(latLng(unit.position));
      }
    }
  }
}

/** When an incident is first shown with a route, brings all of that route into view. After that the map is the dispatcher's. */
function frame(selection, incident, route) {
  if (incident && route && framed !== selection) {
    framed = selection;
    reveal([incident, ...placesOf(route.geometry)]);
  }
}

const pin = (text, status, isCurrent) => h('div.pin', { class: status, 'aria-current': isCurrent && 'true' }, text);

const closureSign = ({ kind, heading }, tone, isCurrent) =>
  h(
    'div.sign',
    { class: tone, 'aria-current': isCurrent && 'true' },
    kind === 'closed' ? h('b') : '!',
    heading != null && h('i'),
  );

const unitSign = (unit, tone) =>
  h(
    'div.unit',
    {
      class: tone,
      title: `${unit.callsign}: ${statusText(unit.status)}${unit.isInContact ? '' : ', out of contact'}`,
      'aria-current': isSelected('unit', 'callsign', unit.callsign) && 'true',
    },
    unit.position.heading != null && h('i'),
    h('span', null, unit.callsign),
  );
