// The map of atlas.liquid: what it shows, and how it answers the reader.

import { element, find, findAs, showTip, whenResized } from './dom.js';
import { drawLegend } from './legend.js';
import { emptyBox, isProtected, joined, padded, parcelKinds } from './map-data.js';
import { Levels } from './map-levels.js';
import { figure, percent, roundStep } from './numbers.js';
import { Painter } from './painter.js';
import { parcelShapes } from './shapes.js';
import { connectSlider } from './slider.js';
import { steer } from './steering.js';
import { Viewport } from './viewport.js';

/** @import { Box, MapData, Parcels } from './map-data.js' */

/** @type {(parcels: Parcels, parcel: number) => string[]} */
function describeParcel(parcels, parcel) {
  const kind = parcels.kind[parcel];
  const worth = parcels.worth[parcel];
  const lines = [`Parcel ${parcels.id[parcel]}: ${parcelKinds[kind].name.toLowerCase()}`];
  if (kind === 'later') lines.push(`Buy in year ${parcels.year?.[parcel]}`);
  if (kind !== 'conserved') lines.push(`Cost ${parcels.cost[parcel].toLocaleString('en')}`);
  if (worth !== null)
    lines.push(`${kind === 'missed' ? 'Value it would add' : 'Value lost without it'}: ${figure(worth)}`);
  return lines;
}

/** @type {(holder: HTMLElement, pixelsPerMetre: number) => void} */
function drawScale(holder, pixelsPerMetre) {
  const metres = roundStep(130 / pixelsPerMetre);
  find('#scale span', holder).textContent = metres >= 1000 ? `${figure(metres / 1000)} km` : `${figure(metres)} m`;
  find('#scale i', holder).style.width = `${metres * pixelsPerMetre}px`;
}

/**
 * @param {MapData} data
 * @param {number[] | null} years Those that the patches have chances for.
 * @returns {(parcel: number) => void} Brings a parcel into view.
 */
export function showMap(data, years) {
  const { parcels, patches } = data;
  const outlines = parcelShapes(data);
  const { shapes, spacing } = outlines;
  const boxes = shapes.map(shape => shape.box);
  const everything = boxes.reduce(joined, emptyBox());
  const chosen = boxes.filter((_, parcel) => ['chosen', 'later'].includes(parcels.kind[parcel]));
  const plan = padded(chosen.reduce(joined, emptyBox()), 3 * spacing);
  const hasPlan = Number.isFinite(plan[0]);

  const holder = find('#map');
  const canvas = findAs('canvas', HTMLCanvasElement, holder);
  const tip = find('.tip', holder);
  const view = new Viewport(everything);
  const painter = new Painter(canvas, data, outlines, view);
  const levels = new Levels(data, years);

  // The box that the view follows until the reader moves it. Among many small parcels, the whole shows too little.
  /** @type {Box | null} */
  let framed = parcels.id.length > 250 && hasPlan ? plan : everything;
  let marked = -1;
  let isWaiting = false;

  function draw() {
    isWaiting = false;
    if (holder.clientWidth === 0) return;
    view.width = holder.clientWidth;
    view.height = holder.clientHeight;
    if (framed) view.fit(framed);
    painter.paint(levels, marked);
    drawScale(holder, view.scale / data.metresPerUnit);
  }

  function redraw() {
    if (!isWaiting) requestAnimationFrame(draw);
    isWaiting = true;
  }

  /** @param {Box | null} box */
  function frame(box) {
    framed = box;
    tip.hidden = true;
    if (box) view.fit(box);
    redraw();
  }

  /** @type {(dx: number, dy: number) => void} */
  function pan(dx, dy) {
    view.pan(dx, dy);
    frame(null);
  }

  /** @type {(factor: number, x?: number, y?: number) => void} */
  function zoom(factor, x, y) {
    view.zoom(factor, x, y);
    frame(null);
  }

  /** @param {number} patch */
  function describePatch(patch) {
    const lines = [`Patch ${patches.id[patch]}, ${patches.occupied[patch] ? 'occupied today' : 'empty today'}`];
    if (!isProtected(data, patch)) lines.push('Not protected');
    if (years && (data.hasLosses || isProtected(data, patch))) {
      lines.push(`${percent(levels.chance(patch))} chance of being occupied in year ${levels.year}`);
    }
    if (levels.showsHabitat) lines.push(`${percent(levels.habitat(patch))} habitat in year ${levels.year}`);
    return lines;
  }

  /** @type {(x: number, y: number) => number} */
  function patchNear(x, y) {
    let nearest = -1;
    let least = 9;
    for (const patch of patches.id.keys()) {
      const distance = Math.hypot(view.screenX(patches.x[patch]) - x, view.screenY(patches.y[patch]) - y);
      if (distance >= least) continue;
      nearest = patch;
      least = distance;
    }
    return nearest;
  }

  /** @type {(x: number, y: number) => number} */
  function parcelAt(x, y) {
    return shapes.findIndex(shape => {
      const [left, top, right, bottom] = view.onScreen(shape.box);
      return x >= left && x <= right && y >= top && y <= bottom && painter.contains(shape, x, y);
    });
  }

  /** @type {(x: number, y: number) => void} */
  function point(x, y) {
    const patch = patchNear(x, y);
    const parcel = patch >= 0 ? patches.parcel[patch] : parcelAt(x, y);
    if (parcel !== marked) redraw();
    marked = parcel;
    if (parcel < 0) tip.hidden = true;
    else showTip(tip, [...describeParcel(parcels, parcel), ...(patch >= 0 ? describePatch(patch) : [])], x, y);
  }

  steer(canvas, { pan, zoom, point });
  canvas.addEventListener('pointerleave', event => {
    if (event.pointerType === 'touch') return;
    marked = -1;
    frame(framed);
  });
  find('#zoom-in').addEventListener('click', () => zoom(1.6));
  find('#zoom-out').addEventListener('click', () => zoom(1 / 1.6));
  find('#zoom-all').addEventListener('click', () => frame(everything));
  find('#zoom-plan').addEventListener('click', () => frame(plan));
  find('#zoom-plan').hidden = !hasPlan;
  find('#sketched').hidden = !shapes.some(shape => shape.sketched);
  find('#shaded').hidden = !painter.mosaic.isUsed;
  drawLegend(find('#legend'), data, years !== null);
  const chooser = findAs('#species-shown', HTMLSelectElement);
  chooser.append(...(data.species ?? []).map(layer => element('option', {}, layer.name)));
  chooser.hidden = chooser.length < 2;
  chooser.addEventListener('change', () => {
    levels.choose(chooser.selectedIndex);
    frame(framed);
  });
  whenResized(holder, draw);
  if (years) {
    connectSlider(years, index => {
      levels.step = index;
      frame(framed);
    });
  }

  return parcel => {
    const { box } = shapes[parcel];
    marked = parcel;
    frame(Number.isFinite(box[0]) ? padded(box, Math.max(4 * spacing, box[2] - box[0])) : everything);
  };
}
