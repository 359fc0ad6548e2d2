// The chance of occupancy and the habitat of each patch, for the species and the year in view.

/** @import { MapData } from './map-data.js' */

export const habitatColour = '#5d9a55';

export class Levels {
  /**
   * @param {MapData} data
   * @param {number[] | null} years Those that the patches have chances for.
   */
  constructor(data, years) {
    this.data = data;
    this.years = years;
    this.step = years ? years.length - 1 : 0;

    /** @type {string[]} */
    this.chances = [];

    /** @type {{ year: number, shares: string }[]} */
    this.periods = [];
    this.choose(0);
  }

  /** Whether unprotected land is shaded by its habitat. */
  get showsHabitat() {
    return this.periods.length > 0;
  }

  get year() {
    return this.years?.[this.step] ?? 0;
  }

  /** @param {number} species */
  choose(species) {
    const layer = this.data.species?.[species];
    this.chances = (layer?.chances ?? this.data.patches.chances).map(text => atob(text));
    this.periods = (layer?.habitat ?? []).map(({ year, shares }) => ({ year, shares: atob(shares) })).reverse();
  }

  /** @param {number} patch */
  chance = patch =>
    this.years ? (this.chances[patch].charCodeAt(this.step) || 0) / 200 : this.data.patches.occupied[patch];

  /**
   * The mean over the outlooks.
   * @param {number} patch
   */
  habitat = patch => (this.periods.find(period => period.year <= this.year)?.shares.charCodeAt(patch) ?? 0) / 200;

  /**
   * How deeply to shade a patch that is not protected.
   * @param {number} patch
   */
  ground = patch => (this.showsHabitat ? this.habitat(patch) : this.chance(patch));
}
