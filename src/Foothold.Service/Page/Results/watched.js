// The run that the address names, and what the user has done with it.

import { showOnMap } from '../Map/page-map.js';

/** @import { ParcelKind } from '../../../Foothold.Formats/Pages/Assets/map-data.js' */
/** @import { Run } from '../api.js' */
/** @import { MapSource } from '../Map/page-map.js' */
/** @import { Result } from '../wording.js' */
/** @import { ProgressPoint } from './progress.js' */

export class Watched {
  /** @type {Run | null} */
  run = null;

  /** @type {Result | null} */
  result = null;

  /** @type {ProgressPoint[]} */
  points = [];

  /** @type {MapSource | null} */
  map = null;

  /** @type {string[]} The best so far, until there is a result. */
  plan = [];

  /** @type {string[] | null} The one that the map sets beside it. */
  otherPlan = null;

  /** @type {Map<string, 'required' | 'excluded'>} For the next run, by parcel. */
  locks = new Map();

  /** The id of the parcel that is being looked at. */
  parcel = '';
  costOfEverything = 0;
  hasEnded = false;

  /** @param {string} id */
  constructor(id) {
    this.id = id;
  }

  /** @returns {ParcelKind[]} By parcel of the map. */
  kinds() {
    const { id, kind } = this.map?.data.parcels ?? { id: [], kind: [] };
    const own = new Set(this.plan);
    const other = new Set(this.otherPlan);
    return kind.map((drawn, parcel) => {
      const isOwn = own.has(id[parcel]);
      if (other.has(id[parcel])) return isOwn ? 'both' : 'onlyOther';
      if (this.otherPlan && isOwn) return 'onlyThis';
      if (this.otherPlan) return drawn === 'missed' ? 'other' : drawn;
      return this.locks.get(id[parcel]) ?? (isOwn && drawn === 'available' ? 'chosen' : drawn);
    });
  }

  showMap() {
    const atlas = showOnMap(this.map, this.hasEnded ? 'This run has no map.' : 'The map is on its way.');
    const kinds = this.kinds();
    if (atlas?.data.parcels.kind.some((kind, parcel) => kind !== kinds[parcel])) atlas.recolour(kinds);
    atlas?.mark(atlas.data.parcels.id.indexOf(this.parcel));
    return atlas;
  }
}

export const watching = {
  /** @type {Watched | null} */
  now: null,
};

export const announceRun = () => dispatchEvent(new Event('runchange'));
