// Leaflet moves the map and holds the base map. The parcels are painted on a canvas above it, as in a report.

import { element, find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { leaflet } from '../libraries.js';

/** @import { Steerer } from '../../../Foothold.Formats/Pages/Assets/steering.js' */
/** @import { Anchor } from './mercator.js' */

// ApiResponse.cs allows this server and no other.
const tiles = 'https://tile.openstreetmap.org/{z}/{x}/{y}.png';

// Pixels at zoom 0: of the whole Earth, and of a map unit on a plane.
const earthPixels = 256;
const planePixels = 2 ** -12;

/**
 * No tile is asked for until the reader ticks the box.
 * @type {(map: import('leaflet').Map, isOnEarth: boolean) => () => void}
 */
function connectBaseMap(map, isOnEarth) {
  const box = findAs('#base-map', HTMLInputElement);
  const layer = leaflet.tileLayer(tiles, { maxNativeZoom: 19, maxZoom: 40, referrerPolicy: 'origin' });
  const update = () => {
    const isOn = isOnEarth && box.checked;
    if (isOn) layer.addTo(map);
    else layer.remove();
    find('#map-area').classList.toggle('has-tiles', isOn);
  };
  find('#base-map-choice').hidden = !isOnEarth;
  box.addEventListener('change', update);
  update();
  return () => box.removeEventListener('change', update);
}

/**
 * @param {Anchor} [anchor] None for a plane.
 * @returns {Steerer}
 */
export const leafletSteerer = anchor => (canvas, view, events) => {
  const surface = element('div', { className: 'surface', role: 'application', ariaLabel: canvas.ariaLabel });
  canvas.before(surface);
  canvas.removeAttribute('tabindex');
  canvas.ariaHidden = 'true';
  const map = leaflet.map(surface, {
    crs: anchor ? leaflet.CRS.EPSG3857 : leaflet.CRS.Simple,
    attributionControl: false,
    zoomControl: false,
    scrollWheelZoom: false,
    trackResize: false,
    maxZoom: 30,
    zoomSnap: 0,

    // The canvas is painted anew for each view, and could not follow these.
    zoomAnimation: false,
    fadeAnimation: false,
  });
  const origin = anchor ? map.project([anchor.north, anchor.west], 0) : leaflet.point(0, 0);
  const unit = anchor ? (earthPixels * anchor.degreesEast) / 360 : planePixels;
  const stateOfView = () => `${view.x} ${view.y} ${view.scale} ${view.width} ${view.height}`;
  let agreed = '';
  let isFollowing = false;

  map.on('move', () => {
    if (isFollowing) return;
    const centre = map.project(map.getCenter(), 0).subtract(origin).divideBy(unit);
    Object.assign(view, { x: centre.x, y: centre.y, scale: unit * 2 ** map.getZoom() });
    agreed = stateOfView();
    events.moved();
  });
  map.on(
    'mousemove',
    ({ containerPoint, originalEvent }) => originalEvent.buttons || events.point(containerPoint.x, containerPoint.y),
  );
  map.on('click', ({ containerPoint }) => events.pick(containerPoint.x, containerPoint.y));
  map.on('mouseout', events.leave);

  // The wheel waits for a click, so that the map does not trap a reader who scrolls past.
  map.on('focus', () => map.scrollWheelZoom.enable());
  map.on('blur', () => map.scrollWheelZoom.disable());
  const disconnect = connectBaseMap(map, anchor !== undefined);

  return {
    follow() {
      if (agreed === stateOfView()) return;
      agreed = stateOfView();
      isFollowing = true;
      map.invalidateSize({ pan: false });
      const centre = map.unproject(leaflet.point(view.x, view.y).multiplyBy(unit).add(origin), 0);
      map.setView(centre, Math.log2(view.scale / unit), { animate: false });
      isFollowing = false;
    },
    remove() {
      disconnect();
      map.remove();
    },
  };
};
