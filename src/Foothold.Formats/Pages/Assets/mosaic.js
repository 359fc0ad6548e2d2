import { isProtected, parcelKinds } from './map-data.js';
import { habitatColour } from './map-levels.js';

/** @import { MapData } from './map-data.js' */
/** @import { Levels } from './map-levels.js' */
/** @import { Shape } from './shapes.js' */
/** @import { Viewport } from './viewport.js' */

// With fewer parcels than this, all are drawn as paths.
const fewestParcels = 3000;

// In pixels. A parcel that is smaller both ways is drawn as its box.
const largestTile = 14;

const shades = 32;

/** @type {(hex: string) => number[]} */
const channels = hex => [1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16));

/**
 * From a kind's fill to its deepest shade, each as the four bytes of a pixel.
 * @param {{ fill: string, deep?: string }} kind
 */
function shadesOf({ fill, deep = fill }) {
  const [from, to] = [channels(fill), channels(deep)];
  const bytes = Array.from({ length: shades }, (_, shade) => [
    ...from.map((level, i) => level + ((to[i] - level) * shade) / (shades - 1)),
    255,
  ]);
  return new Uint32Array(Uint8ClampedArray.from(bytes.flat()).buffer);
}

/** Writes small parcels straight into pixels, which keeps 100,000 of them smooth. Their shade shows the chance of occupancy. */
export class Mosaic {
  /**
   * @param {MapData} data
   * @param {Shape[]} shapes
   * @param {Viewport} view
   */
  constructor(data, shapes, view) {
    const unprotected = data.species?.some(layer => layer.habitat) ? habitatColour : '#7552a5';
    const palettes = Object.fromEntries(
      Object.entries(parcelKinds).map(([name, kind]) => [name, shadesOf({ deep: unprotected, ...kind })]),
    );
    this.isProtected = data.patches.id.map((_, patch) => isProtected(data, patch));
    this.data = data;
    this.view = view;
    this.boxes = Float64Array.from(shapes.flatMap(shape => shape.box));
    this.palettes = data.parcels.kind.map(kind => palettes[kind]);
    this.isUsed = shapes.length >= fewestParcels;

    /** By parcel: 1 if the last painting had it as a tile, or out of view. */
    this.isDone = new Uint8Array(shapes.length);

    /** @type {ImageData | null} */
    this.image = null;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Levels} levels
   */
  paint(pen, levels) {
    const { width, height } = pen.canvas;
    if (!this.isUsed || width * height === 0) return;
    if (this.image?.width !== width || this.image.height !== height) this.image = new ImageData(width, height);
    const pixels = new Uint32Array(this.image.data.buffer).fill(0);
    const { boxes, view, isDone } = this;
    const ratio = width / view.width;
    const highest = this.#highestLevels(levels);
    for (let parcel = 0; parcel < isDone.length; parcel++) {
      const left = Math.round(ratio * view.screenX(boxes[4 * parcel]));
      const top = Math.round(ratio * view.screenY(boxes[4 * parcel + 1]));
      const right = Math.max(left + 1, Math.round(ratio * view.screenX(boxes[4 * parcel + 2])));
      const bottom = Math.max(top + 1, Math.round(ratio * view.screenY(boxes[4 * parcel + 3])));
      const isInView = right > 0 && left < width && bottom > 0 && top < height;
      const side = Math.max(boxes[4 * parcel + 2] - boxes[4 * parcel], boxes[4 * parcel + 3] - boxes[4 * parcel + 1]);
      const isTile = side * view.scale < largestTile;
      isDone[parcel] = isTile || !isInView ? 1 : 0;
      if (!isTile || !isInView) continue;

      const colour = this.palettes[parcel][Math.round(highest[parcel] * (shades - 1))];
      for (let row = Math.max(0, top); row < Math.min(height, bottom); row++) {
        const end = row * width + Math.min(width, right);
        for (let at = row * width + Math.max(0, left); at < end; at++) pixels[at] = colour;
      }
    }

    pen.putImageData(this.image, 0, 0);
  }

  /** @param {Levels} levels */
  #highestLevels({ chance, ground }) {
    const highest = new Float32Array(this.isDone.length);
    this.data.patches.parcel.forEach((parcel, patch) => {
      highest[parcel] = Math.max(highest[parcel], this.isProtected[patch] ? chance(patch) : ground(patch));
    });
    return highest;
  }
}
