import { chanceColour, reachColour, releaseColour, unprotectedColour } from './legend.js';
import { isProtected, parcelKinds } from './map-data.js';
import { habitatColour } from './map-levels.js';
import { Mosaic } from './mosaic.js';
import { clamp } from './numbers.js';

/** @import { MapData } from './map-data.js' */
/** @import { Levels } from './map-levels.js' */
/** @import { Shape } from './shapes.js' */
/** @import { Viewport } from './viewport.js' */

/** @typedef {{ x: number, y: number, half: number, rise: number }} Room A centre, and half a width and height. */

// Places to try for a name, as shares of its parcel's box, from the middle outwards.
const labelSpots = Array.from({ length: 81 }, (_, i) => [((i % 9) + 1) / 10, (Math.floor(i / 9) + 1) / 10]);
labelSpots.sort((a, b) => Math.hypot(a[0] - 0.5, a[1] - 0.5) - Math.hypot(b[0] - 0.5, b[1] - 0.5));

const mostDiscs = 120;

/** Draws parcels and patches on a canvas, which stays quick with tens of thousands of them. */
export class Painter {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {MapData} data
   * @param {{ shapes: Shape[], spacing: number }} outlines
   * @param {Viewport} view
   */
  constructor(canvas, data, { shapes, spacing }, view) {
    const { id, kind, worth } = data.parcels;
    this.canvas = canvas;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    this.data = data;
    this.shapes = shapes;
    this.spacing = spacing;
    this.view = view;
    this.mosaic = new Mosaic(data, shapes, view);
    this.patchCounts = new Uint32Array(id.length);
    data.patches.parcel.forEach(parcel => this.patchCounts[parcel]++);

    /** @type {HTMLCanvasElement | null} */
    this.thumbnail = null;
    this.layers = Object.entries(parcelKinds).map(([name, style]) => ({
      style,
      parcels: [...id.keys()].filter(parcel => kind[parcel] === name),
    }));
    this.labelled = [...id.keys()].filter(parcel => kind[parcel] === 'chosen');
    this.labelled.sort((a, b) => (worth[b] ?? 0) - (worth[a] ?? 0));
  }

  /**
   * @param {Levels} levels
   * @param {number[]} marked Parcels, or -1 for none.
   * @param {number} reach In map units; 0 for none.
   */
  paint(levels, marked, reach) {
    // At least double resolution, so that the map prints sharply; but every pixel of a mosaic takes time.
    const ratio = Math.max(this.mosaic.isUsed ? 1 : 2, devicePixelRatio);
    const { pen, view } = this;
    this.canvas.width = view.width * ratio;
    this.canvas.height = view.height * ratio;
    this.mosaic.paint(pen, levels);
    pen.setTransform(ratio * view.scale, 0, 0, ratio * view.scale, ratio * view.screenX(0), ratio * view.screenY(0));
    this.#parcels(levels, marked);
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    if (reach > 0) this.#reach(reach * view.scale);
    this.#labels(this.#patches(levels.chance));
    this.#releases();
    this.#locator();
  }

  /**
   * Whether a pixel lies on a shape.
   * @type {(shape: Shape, x: number, y: number) => boolean}
   */
  contains({ area }, x, y) {
    this.pen.save();
    this.pen.resetTransform();
    const inside = this.pen.isPointInPath(area, ...this.view.placeAt(x, y));
    this.pen.restore();
    return inside;
  }

  /** @type {(levels: Levels, marked: number[]) => void} */
  #parcels(levels, marked) {
    const { pen, view } = this;
    /** @type {(shape: Shape, colour: string, thickness: number) => void} */
    const stroke = ({ outline }, colour, thickness) => {
      pen.strokeStyle = colour;
      pen.lineWidth = thickness / view.scale;
      pen.stroke(outline);
    };
    pen.lineJoin = 'round';
    pen.lineCap = 'round';
    for (const { style, parcels } of this.layers) {
      const left = parcels.filter(parcel => !this.mosaic.isDone[parcel]).map(parcel => this.shapes[parcel]);
      const visible = left.filter(shape => view.shows(shape.box));
      pen.fillStyle = style.fill;
      visible.forEach(shape => pen.fill(shape.area));
      visible.forEach(shape => stroke(shape, style.line, style.width));
    }
    if (levels.showsHabitat) this.#habitat(levels);
    marked.filter(parcel => parcel >= 0).forEach(parcel => stroke(this.shapes[parcel], '#1d2733', 2.5));
  }

  /** @param {Levels} levels */
  #habitat({ habitat }) {
    const { pen, data } = this;
    pen.fillStyle = habitatColour;
    data.patches.parcel.forEach((parcel, patch) => {
      if (parcel < 0 || this.mosaic.isDone[parcel] || isProtected(data, patch) || habitat(patch) === 0) return;
      pen.globalAlpha = (0.5 * habitat(patch)) / this.patchCounts[parcel];
      pen.fill(this.shapes[parcel].area);
    });
    pen.globalAlpha = 1;
  }

  /**
   * Discs round the patches that are occupied today, or round one patch if none is.
   * @param {number} radius In pixels.
   */
  #reach(radius) {
    const { pen, view } = this;
    const { x, y, occupied } = this.data.patches;
    const lived = [...x.keys()].filter(patch => occupied[patch]);
    const stride = Math.ceil(lived.length / mostDiscs);
    const centres = lived.length ? lived.filter((_, place) => place % stride === 0) : [x.length >> 1];
    pen.beginPath();
    for (const patch of centres) {
      pen.moveTo(view.screenX(x[patch]) + radius, view.screenY(y[patch]));
      pen.arc(view.screenX(x[patch]), view.screenY(y[patch]), radius, 0, 2 * Math.PI);
    }
    Object.assign(pen, { fillStyle: `${reachColour}26`, strokeStyle: `${reachColour}80`, lineWidth: 1 });
    pen.fill();
    pen.stroke();
  }

  #releases() {
    const { pen, view, data } = this;
    Object.assign(pen, { strokeStyle: releaseColour, lineWidth: 2.5 });
    for (const patch of data.releases ?? []) {
      pen.beginPath();
      pen.arc(view.screenX(data.patches.x[patch]), view.screenY(data.patches.y[patch]), 9, 0, 2 * Math.PI);
      pen.stroke();
    }
  }

  /**
   * @param {(patch: number) => number} chance
   * @returns {Room[]} The room that the protected patches take.
   */
  #patches(chance) {
    const { pen, view, data } = this;
    const radius = clamp(0.68 * Math.sqrt(this.spacing * view.scale), 1.1, 6);
    const taken = [];
    pen.strokeStyle = '#230c4a';
    pen.lineWidth = radius < 2.5 ? 0.35 : 0.6;
    for (const protectedOnes of [false, true]) {
      for (const patch of data.patches.id.keys()) {
        if (this.mosaic.isDone[data.patches.parcel[patch]]) continue;
        const x = view.screenX(data.patches.x[patch]);
        const y = view.screenY(data.patches.y[patch]);
        const isOutside = x < -9 || y < -9 || x > view.width + 9 || y > view.height + 9;
        if (isOutside || isProtected(data, patch) !== protectedOnes) continue;
        const isLivedIn = protectedOnes || chance(patch) > 0;
        pen.fillStyle = isLivedIn ? chanceColour(chance(patch)) : unprotectedColour;
        pen.beginPath();
        pen.arc(x, y, isLivedIn ? radius : radius * 0.42, 0, 2 * Math.PI);
        pen.fill();
        if (!protectedOnes) continue;
        pen.stroke();
        taken.push({ x, y, half: radius, rise: radius });
      }
    }
    return taken;
  }

  /**
   * Names the parcels to buy, the most valuable first, wherever a name fits its parcel clear of patches and other names.
   * @param {Room[]} taken
   */
  #labels(taken) {
    const { pen, view } = this;
    pen.font = `600 11.5px ${getComputedStyle(this.canvas).fontFamily}`;
    pen.textAlign = 'center';
    pen.textBaseline = 'middle';
    pen.fillStyle = '#4a2800';
    pen.strokeStyle = parcelKinds.chosen.fill;
    pen.lineWidth = 2.5;
    for (const parcel of this.labelled.filter(parcel => !this.mosaic.isDone[parcel])) {
      const shape = this.shapes[parcel];
      const name = this.data.parcels.id[parcel].slice(0, 24);
      const half = pen.measureText(name).width / 2;
      const [left, top, right, bottom] = view.onScreen(shape.box);
      if (right - left < 2 * half || !view.shows(shape.box)) continue;

      /** @param {number[]} spot */
      const fits = ([x, y]) =>
        this.contains(shape, x - 0.7 * half, y) &&
        this.contains(shape, x + 0.7 * half, y) &&
        !taken.some(room => Math.abs(room.x - x) < room.half + half && Math.abs(room.y - y) < room.rise + 5);
      const spots = labelSpots.map(([across, down]) => [left + across * (right - left), top + down * (bottom - top)]);
      const spot = spots.find(fits);
      if (!spot) continue;
      const [x, y] = spot;
      taken.push({ x, y, half: half + 2, rise: 7 });
      pen.strokeText(name, x, y);
      pen.fillText(name, x, y);
    }
  }

  /** A thumbnail of the whole landscape, which shows where a zoomed view lies. */
  #locator() {
    const { pen, view } = this;
    if (view.width < 600 || view.scale < 1.2 * view.scaleToFit(view.everything)) return;
    const [west, north, east, south] = view.everything;
    const size = 110;
    const scale = (size - 8) / Math.max(east - west, south - north);
    const left = view.width - size - 10;
    const top = view.height - size - 10;
    /** @type {(x: number, y: number) => [number, number]} */
    const at = (x, y) => [
      left + size / 2 + (x - (west + east) / 2) * scale,
      top + size / 2 + (y - (north + south) / 2) * scale,
    ];
    pen.save();
    pen.beginPath();
    pen.rect(left, top, size, size);
    Object.assign(pen, { fillStyle: '#fff', strokeStyle: '#c3cad1', lineWidth: 1 });
    pen.fill();
    pen.stroke();
    pen.clip();
    this.thumbnail ??= this.#thumbnail(size, (x, y) => [at(x, y)[0] - left, at(x, y)[1] - top]);
    pen.drawImage(this.thumbnail, left, top, size, size);
    pen.strokeStyle = '#1d2733';
    pen.strokeRect(...at(...view.placeAt(0, 0)), (view.width / view.scale) * scale, (view.height / view.scale) * scale);
    pen.restore();
  }

  /** @type {(size: number, at: (x: number, y: number) => [number, number]) => HTMLCanvasElement} */
  #thumbnail(size, at) {
    const { patches, parcels } = this.data;
    const canvas = Object.assign(document.createElement('canvas'), { width: 2 * size, height: 2 * size });
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    pen.scale(2, 2);
    patches.parcel.forEach((parcel, patch) => {
      pen.fillStyle = isProtected(this.data, patch) ? parcelKinds[parcels.kind[parcel]].line : '#c4c8c6';
      pen.fillRect(...at(patches.x[patch], patches.y[patch]), 1.3, 1.3);
    });
    return canvas;
  }
}
