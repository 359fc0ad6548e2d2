// The fields of one species' spread model.

import { draft, keyAt } from './draft.js';
import {
  choiceField,
  columnField,
  fileField,
  folded,
  inPairs,
  numberOrText,
  tableAt,
  textField,
  tickField,
} from './fields.js';

/** @import { Choice, Part } from './fields.js' */
/** @import { Path } from './keys.js' */

/** @type {Choice[]} */
const modelTypes = [
  ['fit', 'Fit it to the surveys'],
  ['territorial', 'Territories of one size'],
  ['incidence', 'Patches that differ in area'],
  ['links', 'Chances pair by pair, from a table'],
];

/** @type {Record<string, Record<string, string>>} */
const parameterNames = {
  territorial: {
    radius: 'Usual range, in metres',
    extinction: 'Yearly chance of dying out',
    alpha: 'Chance beyond the range',
    decay: 'Its decay, per metre',
  },
  incidence: {
    dispersalDistance: 'Dispersal distance, in metres',
    colonization: 'Yearly colonisation rate',
    extinction: 'Yearly extinction at 1 ha',
    extinctionExponent: 'Extinction: power of area',
    emigrationExponent: 'Emigration: power of area',
    immigrationExponent: 'Immigration: power of area',
  },
  links: { extinction: 'Yearly chance of dying out' },
};

// These mean the same in every model of distance, and so outlast a change of type.
const keptKeys = ['distances', 'resistance', 'bothWays', 'sourcesIn', 'background', 'detection', 'unsurveyed'];

/** @param {string} name */
export const parameterName = name =>
  ({ ...parameterNames.territorial, ...parameterNames.incidence, extinction: 'Extinction' })[name] ?? name;

/** @type {(model: Path, type: string) => object} */
function retyped(model, type) {
  const metres = Number(keyAt([...model, 'radius']) ?? keyAt([...model, 'dispersalDistance'])) || 1000;
  const kept = Object.fromEntries(keptKeys.map(key => [key, keyAt([...model, key])]));
  const starts = {
    territorial: { radius: metres, alpha: 0.1, decay: 2 / metres, extinction: 0.2 },
    incidence: {
      dispersalDistance: metres,
      colonization: 1,
      emigrationExponent: 0.5,
      immigrationExponent: 0,
      extinction: 0.2,
      extinctionExponent: 0.5,
    },
  }[type];
  return type === 'links' ? { type, extinction: 0.2 } : { type, ...starts, ...kept };
}

/** @type {(label: string, path: Path) => HTMLElement} */
const parameterField = (label, path) =>
  textField(label, path, {
    format: value => [value].flat().join(' to '),
    parse: text =>
      text.includes(' to ') ? text.split(' to ').map(end => numberOrText(end.trim())) : numberOrText(text),
  });

/** @type {(links: Path, model: Path) => Part[]} */
const linkFields = (links, model) => [
  fileField('Table of links', links, draft.review?.tables),
  tableAt(links) &&
    inPairs(
      columnField('From', links, 'from'),
      columnField('To', links, 'to'),
      columnField('Chance', links, 'probability'),
    ),
  tickField('Each link holds both ways', [...model, 'bothWays']),
];

/** @param {Path} model */
const distanceFields = model =>
  folded(
    `more-of-${model.join('-')}`,
    'Distances, outside colonists and detection',
    inPairs(
      fileField('Table of distances', [...model, 'distances'], draft.review?.tables),
      fileField('Raster of resistance', [...model, 'resistance'], draft.review?.rasters),
      parameterField('Yearly chance from outside', [...model, 'background']),
      parameterField('Chance that a visit finds it', [...model, 'detection']),
    ),
  );

/** @param {Path} model */
export function modelFields(model) {
  const type = keyAt([...model, 'type'])
    ?.toString()
    .toLowerCase();
  const parameters = Object.entries(parameterNames[type] ?? {}).map(([name, label]) =>
    parameterField(label, [...model, name]),
  );
  const beside = [...model.slice(0, -1), 'links'];
  return [
    choiceField('How it spreads', [...model, 'type'], modelTypes, {
      shown: type,
      changes: chosen => [
        [model, retyped(model, chosen)],
        [beside, undefined],
      ],
      hint: parameters.length
        ? 'For each number, you may give a range such as 300 to 600, or the word fit.'
        : undefined,
    }),
    inPairs(...parameters),
    ...(type === 'links' ? linkFields(keyAt(beside) ? beside : [...model, 'links'], model) : [distanceFields(model)]),
  ];
}
