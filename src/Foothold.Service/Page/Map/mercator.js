// Base maps are in Web Mercator, where north and south are stretched ever more towards the poles.

import { clamp } from '../../../Foothold.Formats/Pages/Assets/numbers.js';

/** @import { MapData } from '../../../Foothold.Formats/Pages/Assets/map-data.js' */

/** @typedef {Record<'west' | 'north' | 'degreesEast' | 'degreesSouth', number>} Anchor As MapLayers.cs writes it. */

const radiansPerDegree = Math.PI / 180;

// Tiles end here.
const lastLatitude = 85;

/** @param {number} latitude */
const stretched = latitude => Math.asinh(Math.tan(clamp(latitude, -lastLatitude, lastLatitude) * radiansPerDegree));

/**
 * The same map with y stretched. A unit keeps its length from west to east.
 * @type {(data: MapData, anchor: Anchor) => MapData}
 */
export function inMercator(data, { north, degreesEast, degreesSouth }) {
  const top = stretched(north);
  /** @param {number} y */
  const moved = y => (top - stretched(north - y * degreesSouth)) / (degreesEast * radiansPerDegree);

  /** @param {number[]} steps */
  function movedRing(steps) {
    const ring = [...steps];
    let y = 0;
    let last = 0;
    for (let at = 1; at < steps.length; at += 2) {
      y += steps[at];
      ring[at] = moved(y) - last;
      last += ring[at];
    }
    return ring;
  }

  return {
    ...data,
    patches: { ...data.patches, y: data.patches.y.map(moved) },
    parcels: { ...data.parcels, rings: data.parcels.rings.map(rings => rings.map(movedRing)) },
  };
}
