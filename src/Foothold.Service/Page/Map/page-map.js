// The page's one map, which shows either the draft or a run.

import { find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { Atlas } from '../../../Foothold.Formats/Pages/Assets/map.js';
import { leafletSteerer } from './leaflet-steering.js';
import { inMercator } from './mercator.js';

/** @import { MapData } from '../../../Foothold.Formats/Pages/Assets/map-data.js' */
/** @import { Anchor } from './mercator.js' */

/**
 * @typedef {object} MapSource
 * @property {MapData} data
 * @property {Anchor} [anchor]
 * @property {number[] | null} [years]
 * @property {(id: string) => void} [onPick]
 */

/** @type {{ source: MapSource, atlas: Atlas } | null} */
let onView = null;

/**
 * Leaves the map alone if it shows this source already.
 * @type {(source: MapSource | null, ifNone: string) => Atlas | null}
 */
export function showOnMap(source, ifNone) {
  find('#no-map').hidden = source !== null;
  find('#no-map').textContent = ifNone;
  find('#map-area').hidden = source === null;
  if (!source) return null;
  if (onView?.source === source) return onView.atlas;

  const { data, anchor, years = null, onPick } = source;
  onView?.atlas.remove();
  find('#atlas-holder').replaceChildren(findAs('#atlas', HTMLTemplateElement).content.cloneNode(true));
  const atlas = new Atlas(anchor ? inMercator(data, anchor) : data, years, {
    steerer: leafletSteerer(anchor),
    onPick: parcel => parcel >= 0 && onPick?.(data.parcels.id[parcel]),
    like: onView?.atlas,
  });
  onView = { source, atlas };
  return atlas;
}
