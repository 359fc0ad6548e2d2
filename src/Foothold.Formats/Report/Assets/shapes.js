// The parcels' shapes: from the input where it has them, else sketched round the patches.

function binned({ x, y }, size) {
  const bins = new Map();
  x.forEach((_, patch) => {
    const key = `${Math.floor(x[patch] / size)},${Math.floor(y[patch] / size)}`;
    (bins.get(key) ?? bins.set(key, []).get(key)).push(patch);
  });
  return bins;
}

// How far a sketch reaches from a patch: about the patches' spacing, and less where they crowd together.
function sketchRadius(patches) {
  const count = patches.x.length, span = values => values.reduce((a, b) => Math.max(a, b), 1e5);
  const crowding = size => [...binned(patches, size).values()].reduce((sum, bin) => sum + bin.length ** 2, 0) / count;
  let radius = Math.min(6e4, 0.85 * Math.sqrt(span(patches.x) * span(patches.y) / count));
  while (radius > 200 && crowding(2 * radius) > 16) radius *= 0.8;
  return radius;
}

// Keeps the side of a convex cell that is nearer the origin than (dx, dy). A corner names the parcel beyond the edge that leaves it.
function clipCell(cell, dx, dy, parcel) {
  const half = (dx * dx + dy * dy) / 2, beyond = corner => corner.x * dx + corner.y * dy - half;
  if (!cell.some(corner => beyond(corner) > 0)) return cell;
  return cell.flatMap((from, i) => {
    const to = cell[(i + 1) % cell.length], a = beyond(from), b = beyond(to);
    if ((a > 0) === (b > 0)) return a > 0 ? [] : [from];
    const x = from.x + (to.x - from.x) * a / (a - b), y = from.y + (to.y - from.y) * a / (a - b);
    return a > 0 ? [{ x, y, parcel: from.parcel }] : [from, { x, y, parcel }];
  });
}

// Gives each parcel { area, outline, box, sketched }; one with no shape and no patch has an empty box.
function parcelShapes({ parcels, patches }) {
  const shapes = parcels.rings.map(rings => {
    const area = new Path2D();
    return { area, outline: rings.length ? area : new Path2D(), box: [Infinity, Infinity, -Infinity, -Infinity], sketched: false };
  });
  const trace = ({ area, box }, x, y, first) => {
    if (first) area.moveTo(x, y); else area.lineTo(x, y);
    [box[0], box[1], box[2], box[3]] = [Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y)];
  };
  parcels.rings.forEach((rings, parcel) => rings.forEach(steps => {
    for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) trace(shapes[parcel], x += steps[i], y += steps[i + 1], i === 0);
  }));

  // Each patch claims the part of a disc that is nearer to it than to any other patch.
  const radius = sketchRadius(patches), bins = binned(patches, 2 * radius), corners = patches.x.length > 10000 ? 10 : 24;
  const disc = Array.from({ length: corners }, (_, i) => ({ x: radius * Math.cos(2 * Math.PI * i / corners), y: radius * Math.sin(2 * Math.PI * i / corners), parcel: -1 }));
  patches.parcel.forEach((parcel, patch) => {
    if (parcel < 0 || parcels.rings[parcel].length) return;
    const x = patches.x[patch], y = patches.y[patch], column = Math.floor(x / (2 * radius)), row = Math.floor(y / (2 * radius));
    let cell = disc;
    for (const bin of [4, 1, 3, 5, 7, 0, 2, 6, 8]) {
      for (const other of bins.get(`${column + bin % 3 - 1},${row + Math.floor(bin / 3) - 1}`) ?? []) {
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
  return { shapes, spacing: radius };
}

