// What the map is drawn from, as MapLayers.cs writes it.

/**
 * @typedef {keyof typeof parcelKinds} ParcelKind
 *
 * @typedef {object} Parcels Each member is by parcel.
 * @property {string[]} id
 * @property {number[]} cost NaN where it is not known.
 * @property {ParcelKind[]} kind
 * @property {number[] | null} [year] Of purchase, where money arrives by the year.
 * @property {(number | null)[]} worth
 * @property {number[][][]} rings Each ring is its first x and y, and then the steps to each next point.
 *
 * @typedef {object} Patches Each member is by patch.
 * @property {string[]} id
 * @property {number[]} x
 * @property {number[]} y
 * @property {number[]} parcel
 * @property {number[]} occupied
 * @property {string[]} chances In Base64: a byte for each recorded year, in steps of half a percent.
 *
 * @typedef {object} SpeciesLayer
 * @property {string} name
 * @property {string[] | null} chances As those of the patches, which are their mean. Null for the only species.
 * @property {{ year: number, shares: string }[] | null} habitat From each year on; in Base64, a byte for each patch.
 *
 * @typedef {object} MapData
 * @property {Parcels} parcels
 * @property {Patches} patches
 * @property {number} metresPerUnit
 * @property {SpeciesLayer[]} [species]
 * @property {number[]} [releases] Patches.
 * @property {boolean} [hasLosses] The species lives on unprotected land too.
 *
 * @typedef {number[]} Box Left, top, right and bottom, in map units.
 */

/** In drawing order. A small parcel that is sure to be occupied has the deep colour. */
export const parcelKinds = {
  other: { name: 'Not chosen', fill: '#e9eae7', line: '#cdd0cc', width: 0.7 },
  available: { name: 'For sale', fill: '#f0efe6', line: '#b9b7a4', width: 0.7 },
  excluded: { name: 'Excluded', fill: '#c3c5c4', line: '#999d9c', width: 0.7 },
  missed: { name: 'Near miss', fill: '#fff3d6', line: '#cf9f52', width: 1 },
  conserved: { name: 'Conserved', fill: '#b3d7ef', line: '#2b73ad', deep: '#14466f', width: 1.1 },
  onlyOther: { name: 'Only in the other plan', fill: '#9fdccb', line: '#00705a', width: 1.4 },
  both: { name: 'In both plans', fill: '#d8cbb8', line: '#75634a', deep: '#b5a58c', width: 1.1 },
  later: { name: 'To buy later', fill: '#f7c9c0', line: '#a8402f', deep: '#7a1f12', width: 1.2 },
  chosen: { name: 'To buy', fill: '#fbc565', line: '#9c5300', deep: '#8a3d00', width: 1.4 },
  onlyThis: { name: 'Only in this plan', fill: '#fbc565', line: '#9c5300', deep: '#d96f00', width: 1.4 },
  required: { name: 'Required', fill: '#f39c5b', line: '#7a2e00', deep: '#7a2e00', width: 1.8 },
};

/** The kinds that a plan buys. */
export const boughtKinds = ['chosen', 'later', 'required', 'both', 'onlyThis'];

const protectedKinds = new Set([...boughtKinds, 'conserved']);

/** @type {(data: MapData, patch: number) => boolean} */
export const isProtected = ({ parcels, patches }, patch) => protectedKinds.has(parcels.kind[patches.parcel[patch]]);

/** @returns {Box} */
export const emptyBox = () => [Infinity, Infinity, -Infinity, -Infinity];

/** @type {(a: Box, b: Box) => Box} */
export const joined = (a, b) => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

/** @type {(box: Box, by: number) => Box} */
export const padded = ([left, top, right, bottom], by) => [left - by, top - by, right + by, bottom + by];
