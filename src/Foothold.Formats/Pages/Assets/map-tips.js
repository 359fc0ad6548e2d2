// What the map says of the place that the reader points at.

import { isProtected, parcelKinds } from './map-data.js';
import { figure, percent } from './numbers.js';

/** @import { MapData, Parcels } from './map-data.js' */
/** @import { Levels } from './map-levels.js' */

/** @type {(parcels: Parcels, parcel: number) => string[]} */
export function describeParcel(parcels, parcel) {
  const kind = parcels.kind[parcel];
  const cost = parcels.cost[parcel];
  const worth = parcels.worth[parcel];
  const lines = [`Parcel ${parcels.id[parcel]}: ${parcelKinds[kind].name.toLowerCase()}`];
  if (kind === 'later') lines.push(`Buy in year ${parcels.year?.[parcel]}`);
  if (kind !== 'conserved' && !Number.isNaN(cost)) lines.push(`Cost ${cost.toLocaleString('en')}`);
  if (worth !== null && kind === 'missed') lines.push(`Value it would add: ${figure(worth)}`);
  if (worth !== null && ['chosen', 'later'].includes(kind)) lines.push(`Value lost without it: ${figure(worth)}`);
  return lines;
}

/** @type {(data: MapData, levels: Levels, patch: number) => string[]} */
export function describePatch(data, levels, patch) {
  const { id, occupied } = data.patches;
  const lines = [`Patch ${id[patch]}, ${occupied[patch] ? 'occupied today' : 'empty today'}`];
  if (!isProtected(data, patch)) lines.push('Not protected');
  if (levels.years && (data.hasLosses || isProtected(data, patch))) {
    lines.push(`${percent(levels.chance(patch))} chance of being occupied in year ${levels.year}`);
  }
  if (levels.showsHabitat) lines.push(`${percent(levels.habitat(patch))} habitat in year ${levels.year}`);
  return lines;
}
