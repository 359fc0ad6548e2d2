import { clamp } from './numbers.js';

/** @import { Box } from './map-data.js' */

/** The part of the map that is in view. */
export class Viewport {
  /** In pixels. */
  width = 0;
  height = 0;

  /** The centre, in map units. */
  x = 0;
  y = 0;

  /** Pixels a unit. */
  scale = 1;

  /** @param {Box} everything */
  constructor(everything) {
    this.everything = everything;
  }

  /** @param {number} x */
  screenX(x) {
    return (x - this.x) * this.scale + this.width / 2;
  }

  /** @param {number} y */
  screenY(y) {
    return (y - this.y) * this.scale + this.height / 2;
  }

  /** @type {(x: number, y: number) => [number, number]} */
  placeAt(x, y) {
    return [this.x + (x - this.width / 2) / this.scale, this.y + (y - this.height / 2) / this.scale];
  }

  /** @param {Box} box */
  onScreen([left, top, right, bottom]) {
    return [this.screenX(left), this.screenY(top), this.screenX(right), this.screenY(bottom)];
  }

  /** @param {Box} box */
  shows(box) {
    const [left, top, right, bottom] = this.onScreen(box);
    return right >= 0 && left <= this.width && bottom >= 0 && top <= this.height;
  }

  /** @param {Box} box */
  scaleToFit([left, top, right, bottom]) {
    return Math.min((this.width - 30) / (right - left + 1), (this.height - 44) / (bottom - top + 1));
  }

  /** @param {Box} box */
  fit(box) {
    this.x = (box[0] + box[2]) / 2;
    this.y = (box[1] + box[3]) / 2;
    this.scale = this.scaleToFit(box);
  }

  /** @type {(dx: number, dy: number) => void} */
  pan(dx, dy) {
    const [left, top, right, bottom] = this.everything;
    this.x = clamp(this.x - dx / this.scale, left, right);
    this.y = clamp(this.y - dy / this.scale, top, bottom);
  }

  /**
   * Keeps the place under a pixel where it is.
   * @param {number} factor
   */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const widest = this.scaleToFit(this.everything);
    const before = this.scale;
    this.scale = clamp(before * factor, widest / 2, widest * 500);
    const shift = 1 - this.scale / before;
    this.pan((x - this.width / 2) * shift, (y - this.height / 2) * shift);
  }
}
