// The page's words for the columns of a table, and for their units.

/** @import { Choice } from './fields.js' */

/** @type {Record<string, string>} */
export const columnNames = {
  id: 'Name or id',
  parcel: 'Its parcel',
  cost: 'Cost',
  status: 'Status',
  occupied: 'Occupied today',
  area: 'Area',
  lon: 'Longitude',
  lat: 'Latitude',
  x: 'x or easting',
  y: 'y or northing',
  habitat: 'Share that is habitat',
  weight: 'Weight',
  locked_in: 'Locked in',
  locked_out: 'Locked out',
  loss_risk: 'Yearly chance of loss',
  release_cost: 'Cost of a release',
};

/** @type {Choice[]} */
export const lengthUnits = [
  [undefined, 'Automatic'],
  ['m', 'Metres'],
  ['km', 'Kilometres'],
  ['ft', 'Feet'],
  ['us-ft', 'US survey feet'],
  ['mi', 'Miles'],
  ['degrees', 'Degrees'],
];

/** @type {Choice[]} */
export const patchWeights = [
  [undefined, 'Its weight, or 1'],
  ['area', 'Its area, in hectares'],
  ['equal', 'The same, whatever its area'],
];

/** @type {Choice[]} */
export const dateOrders = [
  [undefined, 'Automatic'],
  ['dmy', 'Day, month, year'],
  ['mdy', 'Month, day, year'],
  ['ymd', 'Year, month, day'],
];

/** @type {Choice[]} */
export const areaUnits = [
  [undefined, 'Automatic'],
  ['ha', 'Hectares'],
  ['m2', 'Square metres'],
  ['km2', 'Square kilometres'],
  ['acres', 'Acres'],
  ['ft2', 'Square feet'],
  ['mi2', 'Square miles'],
];
