// The map of atlas.liquid: what it shows, and how it answers the reader.

import { element, find, findAs, showTip, whenResized } from './dom.js';
import { drawLegend } from './legend.js';
import { boughtKinds, emptyBox, joined, padded } from './map-data.js';
import { Levels } from './map-levels.js';
import { describeParcel, describePatch } from './map-tips.js';
import { figure, roundStep } from './numbers.js';
import { Painter } from './painter.js';
import { parcelShapes } from './shapes.js';
import { connectSlider } from './slider.js';
import { steer } from './steering.js';
import { Viewport } from './viewport.js';

/** @import { Box, MapData, ParcelKind } from './map-data.js' */
/** @import { Steerer } from './steering.js' */

// Among more parcels than this, the whole shows too little of a plan.
const mostParcelsInFull = 250;

export class Atlas {
  #holder = find('#map');
  #tip = find('.tip', this.#holder);
  #canvas = findAs('canvas', HTMLCanvasElement, this.#holder);
  #pointed = -1;
  #marked = -1;
  #reach = 0;
  #isWaiting = false;

  /**
   * The box that the view follows until the reader moves it.
   * @type {Box | null}
   */
  #framed = null;

  /**
   * @param {MapData} data
   * @param {number[] | null} years Those that the patches have chances for.
   * @param {{ steerer?: Steerer, onPick?: (parcel: number) => void, like?: Atlas | null }} options
   *   Where the reader has moved the map given as like, and it has the same extent, this one starts there.
   */
  constructor(data, years, { steerer = steer, onPick, like } = {}) {
    this.data = data;
    this.outlines = parcelShapes(data);

    /** @type {Viewport} */
    this.view = new Viewport(this.outlines.shapes.map(shape => shape.box).reduce(joined, emptyBox()));
    this.levels = new Levels(data, years);
    this.painter = this.#restyled();
    if (like && !like.#framed && `${like.view.everything}` === `${this.view.everything}`) {
      Object.assign(this.view, like.view);
    } else {
      this.#framed = (data.parcels.id.length > mostParcelsInFull && this.#planBox()) || this.view.everything;
    }

    this.steering = steerer(this.#canvas, this.view, {
      moved: () => this.#frame(null),
      point: (x, y) => this.#point(x, y),
      pick: (x, y) => onPick?.(this.#placeAt(x, y).parcel),
      leave: () => {
        this.#pointed = -1;
        this.#frame(this.#framed);
      },
    });
    this.#connectControls();
    this.stopResizing = whenResized(this.#holder, () => this.#draw());
  }

  /** @param {number} parcel -1 for none. */
  mark(parcel) {
    this.#marked = parcel;
    this.#redraw();
  }

  /** @param {number} parcel */
  bringIntoView(parcel) {
    const { shapes, spacing } = this.outlines;
    const { box } = shapes[parcel];
    this.#marked = parcel;
    this.#frame(Number.isFinite(box[0]) ? padded(box, Math.max(4 * spacing, box[2] - box[0])) : this.view.everything);
  }

  /** @param {ParcelKind[]} kinds By parcel. */
  recolour(kinds) {
    this.data = { ...this.data, parcels: { ...this.data.parcels, kind: kinds } };
    this.painter = this.#restyled();
    this.#redraw();
  }

  /** @param {number} metres 0 for none. */
  showReach(metres) {
    this.#reach = metres / this.data.metresPerUnit;
    this.#redraw();
  }

  remove() {
    this.stopResizing();
    this.steering.remove();
  }

  #restyled() {
    drawLegend(find('#legend'), this.data, this.levels.years !== null);
    find('#zoom-plan').hidden = !this.#planBox();
    return new Painter(this.#canvas, this.data, this.outlines, this.view);
  }

  #planBox() {
    const { shapes, spacing } = this.outlines;
    const bought = shapes.filter((_, parcel) => boughtKinds.includes(this.data.parcels.kind[parcel]));
    const box = bought.map(shape => shape.box).reduce(joined, emptyBox());
    return Number.isFinite(box[0]) ? padded(box, 3 * spacing) : null;
  }

  #connectControls() {
    const { levels, view } = this;
    /** @param {number} factor */
    const zoom = factor => {
      view.zoom(factor);
      this.#frame(null);
    };
    find('#zoom-in').addEventListener('click', () => zoom(1.6));
    find('#zoom-out').addEventListener('click', () => zoom(1 / 1.6));
    find('#zoom-all').addEventListener('click', () => this.#frame(view.everything));
    find('#zoom-plan').addEventListener('click', () => this.#frame(this.#planBox()));
    find('#sketched').hidden = !this.outlines.shapes.some(shape => shape.sketched);
    find('#shaded').hidden = !this.painter.mosaic.isUsed;
    const chooser = findAs('#species-shown', HTMLSelectElement);
    chooser.append(...(this.data.species ?? []).map(layer => element('option', {}, layer.name)));
    chooser.hidden = chooser.length < 2;
    chooser.addEventListener('change', () => {
      levels.choose(chooser.selectedIndex);
      this.#frame(this.#framed);
    });
    if (!levels.years) return;
    connectSlider(levels.years, index => {
      levels.step = index;
      this.#frame(this.#framed);
    });
  }

  #draw() {
    const { view } = this;
    this.#isWaiting = false;
    if (this.#holder.clientWidth === 0) return;
    view.width = this.#holder.clientWidth;
    view.height = this.#holder.clientHeight;
    if (this.#framed) view.fit(this.#framed);
    this.steering.follow();
    this.painter.paint(this.levels, [this.#pointed, this.#marked], this.#reach);
    const pixelsPerMetre = view.scale / this.data.metresPerUnit;
    const metres = roundStep(130 / pixelsPerMetre);
    find('#scale span', this.#holder).textContent =
      metres >= 1000 ? `${figure(metres / 1000)} km` : `${figure(metres)} m`;
    find('#scale i', this.#holder).style.width = `${metres * pixelsPerMetre}px`;
  }

  #redraw() {
    if (!this.#isWaiting) requestAnimationFrame(() => this.#draw());
    this.#isWaiting = true;
  }

  /** @param {Box | null} box */
  #frame(box) {
    this.#framed = box;
    this.#tip.hidden = true;
    if (box) this.view.fit(box);
    this.#redraw();
  }

  /**
   * The patch near a pixel and the parcel there; -1 where there is none.
   * @type {(x: number, y: number) => { patch: number, parcel: number }}
   */
  #placeAt(x, y) {
    const { view } = this;
    const { patches } = this.data;
    let nearest = -1;
    let least = 9;
    for (const patch of patches.id.keys()) {
      const distance = Math.hypot(view.screenX(patches.x[patch]) - x, view.screenY(patches.y[patch]) - y);
      if (distance >= least) continue;
      nearest = patch;
      least = distance;
    }
    if (nearest >= 0) return { patch: nearest, parcel: patches.parcel[nearest] };

    const parcel = this.outlines.shapes.findIndex(shape => {
      const [left, top, right, bottom] = view.onScreen(shape.box);
      return x >= left && x <= right && y >= top && y <= bottom && this.painter.contains(shape, x, y);
    });
    return { patch: -1, parcel };
  }

  /** @type {(x: number, y: number) => void} */
  #point(x, y) {
    const { patch, parcel } = this.#placeAt(x, y);
    if (parcel !== this.#pointed) this.#redraw();
    this.#pointed = parcel;
    this.#tip.hidden = true;
    if (parcel < 0) return;
    const ofPatch = patch >= 0 ? describePatch(this.data, this.levels, patch) : [];
    showTip(this.#tip, [...describeParcel(this.data.parcels, parcel), ...ofPatch], x, y);
  }
}
