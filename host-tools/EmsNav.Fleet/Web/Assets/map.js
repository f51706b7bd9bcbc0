// The map itself: its roads and stations, and moving it about.
import { get, repeat } from './api.js';
import { find, h, show } from './dom.js';
import { addRoads } from './roads.js';

export const districtZoom = 13;
const streetZoom = 16;

/** Fewer stations or hospitals than this are shown at any zoom. */
export const fewPlaces = 40;

export const map = L.map('map', {
  zoomControl: false,
  attributionControl: false,
  doubleClickZoom: false,
  fadeAnimation: false,
  preferCanvas: true,
  zoomSnap: 0.5,
  minZoom: 3,
  maxZoom: 19,
}).setView([0, 0], 3);

export const latLng = ({ lat, lon }) => L.latLng(lat, lon);
export const placesOf = geometry => geometry.coordinates.map(([lon, lat]) => ({ lat, lon }));
export const centre = () => ({ lat: map.getCenter().lat, lon: map.getCenter().wrap().lng });
export const goTo = place => map.setView(latLng(place), Math.max(map.getZoom(), streetZoom), { animate: false });

/** The map narrows when a panel opens beside it. Its left edge stays put, so that nothing moves under the pointer. */
const resize = () => map.invalidateSize({ pan: false });

/** For a place that has just been clicked, which that panel may now cover. */
export const keepInView = place => resize().panInside(latLng(place), { padding: [40, 40], animate: false });

/** Fills the map with some places. */
export const zoomTo = places =>
  resize().fitBounds(L.latLngBounds(places.map(latLng)), { maxZoom: streetZoom + 1, padding: [70, 90], animate: false });

/** Brings places into view once the panels are drawn, moving the map no more than it must. From afar it also zooms in. */
export const reveal = places => queueMicrotask(() => fit(places));

function fit(places) {
  resize();
  const bounds = L.latLngBounds(places.map(latLng));
  const isDistant = map.getZoom() < districtZoom;
  if (places.length > 0 && (isDistant || !map.getBounds().pad(-0.05).contains(bounds))) {
    map.fitBounds(bounds, {
      maxZoom: isDistant ? districtZoom + 1 : map.getZoom(),
      paddingTopLeft: [80, 80],
      paddingBottomRight: [80, 60 + find('#coverage').offsetHeight],
      animate: false,
    });
  }
}

/** A marker that is an element centred on its place. */
export const elementMarker = (element, place, options) =>
  L.marker(latLng(place), {
    icon: L.divIcon({ html: element, className: 'anchor', iconSize: [0, 0] }),
    keyboard: false,
    ...options,
  });

/** Resolves once the roads are on it. */
export function startMap(pick) {
  const [zoomIn, zoomOut] = find('#zoom').children;
  zoomIn.onclick = () => map.zoomIn();
  zoomOut.onclick = () => map.zoomOut();
  map.invalidateSize();
  new ResizeObserver(resize).observe(map.getContainer());
  map.on('click', ({ latlng }) => pick({ lat: latlng.lat, lon: latlng.wrap().lng }));

  // A large map takes a while to be ready after the server starts.
  return repeat(2000, () =>
    get('map').then(showGraph, error => show(find('#loading'), error.status ? error.message : 'Loading the map…')),
  );
}

function showGraph({ bounds: [west, south, east, north], facilities, graphVersion }) {
  const showAll = () =>
    map.fitBounds(
      [
        [south, west],
        [north, east],
      ],
      { animate: false },
    );
  find('#zoom').lastElementChild.onclick = showAll;
  showAll();
  find('#loading').remove();
  addRoads(map, graphVersion);
  const stations = facilities.filter(place => place.kind === 'ambulanceStation');
  const places = L.layerGroup(
    stations.map(place =>
      elementMarker(h('div.facility.ambulanceStation', { title: place.name }, 'S'), place, {
        zIndexOffset: -1000,
        bubblingMouseEvents: true,
      }),
    ),
  );
  const showPlaces = () => (map.getZoom() >= districtZoom || stations.length < fewPlaces ? places.addTo(map) : places.remove());
  map.on('zoomend', showPlaces);
  showPlaces();
  return false;
}
