// The parcels' shapes: from the input where it has them, else sketched round the patches.

import { emptyBox } from './map-data.js';

/** @import { Box, MapData, Patches } from './map-data.js' */

/**
 * @typedef {{ area: Path2D, outline: Path2D, box: Box, sketched: boolean }} Shape
 * @typedef {{ x: number, y: number, parcel: number }} Corner It names the parcel beyond the edge that leaves it.
 */

/**
 * A map is a million units across, and a bin at least 300.
 * @type {(column: number, row: number) => number}
 */
const binKey = (column, row) => column * 2 ** 15 + row;

/** @type {(patches: Patches, size: number) => Map<number, number[]>} */
function binned({ x, y }, size) {
  const bins = new Map();
  x.forEach((_, patch) => {
    const key = binKey(Math.floor(x[patch] / size), Math.floor(y[patch] / size));
    if (!bins.has(key)) bins.set(key, []);
    bins.get(key).push(patch);
  });
  return bins;
}

/**
 * How far a sketch reaches from a patch: about the patches' spacing, and less where they crowd together.
 * @param {Patches} patches
 */
function sketchRadius(patches) {
  const count = patches.x.length;
  /** @param {number[]} values */
  const span = values => values.reduce((a, b) => Math.max(a, b), 1e5);
  /** @param {number} size */
  const crowding = size => [...binned(patches, size).values()].reduce((sum, bin) => sum + bin.length ** 2, 0) / count;
  let radius = Math.min(6e4, 0.85 * Math.sqrt((span(patches.x) * span(patches.y)) / count));
  while (radius > 200 && crowding(2 * radius) > 16) radius *= 0.8;
  return radius;
}

/**
 * Keeps the side of a convex cell that is nearer the origin than (dx, dy).
 * @type {(cell: Corner[], dx: number, dy: number, parcel: number) => Corner[]}
 */
function clipCell(cell, dx, dy, parcel) {
  const half = (dx * dx + dy * dy) / 2;
  /** @param {Corner} corner */
  const beyond = corner => corner.x * dx + corner.y * dy - half;
  if (!cell.some(corner => beyond(corner) > 0)) return cell;
  return cell.flatMap((from, i) => {
    const to = cell[(i + 1) % cell.length];
    const fromIsOut = beyond(from) > 0;
    const toIsOut = beyond(to) > 0;
    if (fromIsOut === toIsOut) return fromIsOut ? [] : [from];
    const share = beyond(from) / (beyond(from) - beyond(to));
    const x = from.x + (to.x - from.x) * share;
    const y = from.y + (to.y - from.y) * share;
    return fromIsOut ? [{ x, y, parcel: from.parcel }] : [from, { x, y, parcel }];
  });
}

/** @type {(shape: Shape, x: number, y: number, isFirst: boolean) => void} */
function trace(shape, x, y, isFirst) {
  if (isFirst) shape.area.moveTo(x, y);
  else shape.area.lineTo(x, y);
  const { box } = shape;
  box[0] = Math.min(box[0], x);
  box[1] = Math.min(box[1], y);
  box[2] = Math.max(box[2], x);
  box[3] = Math.max(box[3], y);
}

/** @type {(rings: number[][]) => Shape} */
function shapeOf(rings) {
  const area = new Path2D();
  const shape = { area, outline: rings.length ? area : new Path2D(), box: emptyBox(), sketched: false };
  for (const steps of rings) {
    let x = 0;
    let y = 0;
    for (let i = 0; i < steps.length; i += 2) {
      x += steps[i];
      y += steps[i + 1];
      trace(shape, x, y, i === 0);
    }
  }
  return shape;
}

/**
 * Each patch claims the part of a disc that is nearer to it than to any other patch.
 * @type {(data: MapData, shapes: Shape[], radius: number) => void}
 */
function sketch({ parcels, patches }, shapes, radius) {
  const bins = binned(patches, 2 * radius);
  const corners = patches.x.length > 10000 ? 10 : 24;
  const angles = Array.from({ length: corners }, (_, i) => (2 * Math.PI * i) / corners);
  const disc = angles.map(angle => ({ x: radius * Math.cos(angle), y: radius * Math.sin(angle), parcel: -1 }));
  patches.parcel.forEach((parcel, patch) => {
    if (parcel < 0 || parcels.rings[parcel].length) return;
    const x = patches.x[patch];
    const y = patches.y[patch];
    const column = Math.floor(x / (2 * radius));
    const row = Math.floor(y / (2 * radius));
    let cell = disc;

    // The nine bins around the patch, nearest first, as those cut off most.
    for (const bin of [4, 1, 3, 5, 7, 0, 2, 6, 8]) {
      for (const other of bins.get(binKey(column + (bin % 3) - 1, row + Math.floor(bin / 3) - 1)) ?? []) {
        cell = clipCell(cell, patches.x[other] - x, patches.y[other] - y, patches.parcel[other]);
      }
    }

    const own = shapes[parcel];
    own.sketched = true;
    cell.forEach((from, i) => {
      const to = cell[(i + 1) % cell.length];
      trace(own, x + from.x, y + from.y, i === 0);
      if (from.parcel === parcel) return;
      own.outline.moveTo(x + from.x, y + from.y);
      own.outline.lineTo(x + to.x, y + to.y);
    });
  });
}

/**
 * A parcel with no shape and no patch gets an empty box.
 * @param {MapData} data
 */
export function parcelShapes(data) {
  const shapes = data.parcels.rings.map(shapeOf);
  const spacing = sketchRadius(data.patches);
  sketch(data, shapes, spacing);
  return { shapes, spacing };
}
