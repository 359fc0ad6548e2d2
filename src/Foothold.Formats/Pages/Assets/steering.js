import { clamp } from './numbers.js';

/** @import { Viewport } from './viewport.js' */

/**
 * @typedef {object} MapEvents Places are in pixels.
 * @property {() => void} moved The reader has changed the viewport.
 * @property {(x: number, y: number) => void} point
 * @property {(x: number, y: number) => void} pick
 * @property {() => void} leave
 *
 * @typedef {object} Steering
 * @property {() => void} follow Is called before each painting, as the map may have changed the viewport itself.
 * @property {() => void} remove
 *
 * @typedef {(canvas: HTMLCanvasElement, view: Viewport, events: MapEvents) => Steering} Steerer
 */

/**
 * Drag, pinch, wheel and keys, with no library, which keeps a report small. The wheel waits for a click, so that the
 * map does not trap a reader who scrolls past.
 * @type {Steerer}
 */
export function steer(canvas, view, { moved, point, leave }) {
  /** @type {(dx: number, dy: number) => void} */
  function pan(dx, dy) {
    view.pan(dx, dy);
    moved();
  }

  /** @type {(factor: number, x?: number, y?: number) => void} */
  function zoom(factor, x, y) {
    view.zoom(factor, x, y);
    moved();
  }

  /** @type {Map<number, [number, number]>} */
  const pointers = new Map();
  canvas.addEventListener('pointerdown', event => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    point(event.offsetX, event.offsetY);
  });
  canvas.addEventListener('pointermove', ({ pointerId, offsetX: x, offsetY: y }) => {
    const last = pointers.get(pointerId);
    if (!last) return point(x, y);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (other) {
      const before = Math.hypot(last[0] - other[0], last[1] - other[1]) || 1;
      zoom(Math.hypot(x - other[0], y - other[1]) / before, ...other);
    } else {
      pan(x - last[0], y - last[1]);
    }
    pointers.set(pointerId, [x, y]);
  });
  canvas.addEventListener('pointerup', event => pointers.delete(event.pointerId));
  canvas.addEventListener('pointercancel', event => pointers.delete(event.pointerId));
  canvas.addEventListener('pointerleave', event => event.pointerType === 'touch' || leave());
  canvas.addEventListener('dblclick', event => zoom(2, event.offsetX, event.offsetY));

  /** @param {WheelEvent} event */
  const onWheel = event => {
    if (!event.ctrlKey && document.activeElement !== canvas) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    zoom(Math.exp(-clamp(pixels, -200, 200) / 300), event.offsetX, event.offsetY);
  };
  canvas.addEventListener('wheel', onWheel, { passive: false });

  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowLeft: () => pan(60, 0),
    ArrowRight: () => pan(-60, 0),
    ArrowUp: () => pan(0, 60),
    ArrowDown: () => pan(0, -60),
    '+': () => zoom(1.6),
    '=': () => zoom(1.6),
    '-': () => zoom(1 / 1.6),
  };
  canvas.addEventListener('keydown', event => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  return { follow() {}, remove() {} };
}
