// The first step's fields: which file holds what, and its columns and units.

import { element } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { actionButton } from '../forms.js';
import { areaUnits, columnNames, lengthUnits, patchWeights } from './columns.js';
import { changeFiles, draft, keyAt, scenarioFile } from './draft.js';
import {
  choiceField,
  choicesOf,
  columnField,
  fieldGroup,
  folded,
  inPairs,
  layerField,
  tableAt,
  textField,
  tickField,
} from './fields.js';

/** @import { Choice } from './fields.js' */
/** @import { Path } from './keys.js' */

const parcelColumns = ['cost', 'status', 'locked_in', 'locked_out', 'loss_risk'];
const rasterColumns = ['cost', 'occupied', 'habitat', 'locked_in', 'locked_out', 'weight', 'loss_risk'];

/**
 * A first scenario fills in for the columns that it did not find. Once one is chosen, that would hide it, or its gaps.
 * @type {(table: Path, column: string) => (source: unknown) => [Path, unknown][]}
 */
export const withoutStandIn = (table, column) => source => {
  const cost = [...table, 'defaults', 'cost'];
  if (source && column === 'occupied' && keyAt(['occupied'])?.length === 0) return [[['occupied'], undefined]];
  return source && column === 'cost' && keyAt(cost) === 1 ? [[cost, undefined]] : [];
};

/** @type {(table: Path, columns: string[]) => HTMLElement[]} */
const columnFields = (table, columns) =>
  columns.map(column => columnField(columnNames[column], table, column, withoutStandIn(table, column)));

/** @param {Path} table */
const systemFields = table => [
  textField('Coordinate system', [...table, 'crs'], { list: 'systems', parse: String }),
  choiceField('Units of the coordinates', [...table, 'units'], lengthUnits),
];

function fileList() {
  const paths = [...draft.files.keys()].filter(path => path !== scenarioFile);
  const items = paths.map(path => {
    const remove = actionButton('Remove', () => changeFiles(new Map(), [path]), {
      className: 'quiet',
      ariaLabel: `Remove ${path}`,
    });
    return element('li', {}, element('span', {}, path), remove);
  });
  return element('ul', { className: 'items', id: 'file-list' }, ...items);
}

function patchFields() {
  const { tables = [], rasters = [] } = draft.review ?? {};
  const table = ['patches'];
  const seen = tableAt(table);
  /** @type {Choice[]} */
  const cells = rasters.length ? [[undefined, 'Each cell of the rasters']] : [];
  const source = choiceField(
    'Patches of habitat are in',
    [...table, 'path'],
    [...choicesOf([...tables, ...rasters]), ...cells],
    {
      changes: path => [
        [table, { path, rasters: keyAt([...table, 'rasters']) ?? (path ? undefined : { cost: rasters[0] }) }],
      ],
    },
  );
  const hasParcels = keyAt(['parcels']) != null;
  const places = seen?.columns.x || !seen?.columns.lon ? ['x', 'y', 'lon', 'lat'] : ['lon', 'lat'];
  const usual = [
    'id',
    'occupied',
    ...(hasParcels ? ['parcel'] : ['cost', 'status']),
    ...(seen?.hasShapes ? [] : places),
    'area',
  ];
  const rare = Object.keys(columnNames).filter(
    column => !usual.includes(column) && !(hasParcels && parcelColumns.includes(column)),
  );
  return fieldGroup(
    'Patches',
    source,
    layerField(table),
    seen &&
      inPairs(...columnFields(table, usual), choiceField('Units of the area', [...table, 'areaUnits'], areaUnits)),
    tickField('Leave out rows that lack a place or a cost', ['skipIncomplete']),
    folded(
      'more-of-patches',
      'Coordinates, and more columns',
      inPairs(
        ...systemFields(table),
        !hasParcels && textField('Cost where none is given', [...table, 'defaults', 'cost']),
        choiceField('A patch counts for', [...table, 'weight'], patchWeights),
        ...(seen ? columnFields(table, rare) : []),
      ),
    ),
  );
}

/**
 * Classes with a value each are typed as JSON. The service reads any other text.
 * @param {string} text
 */
function classesIn(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** @param {string} column */
function rasterSettings(column) {
  const name = columnNames[column].toLowerCase();
  const raster = ['patches', 'rasters', column];
  return inPairs(
    textField(`Band for ${name}`, [...raster, 'band']),
    textField(`No-data value for ${name}`, [...raster, 'noData'], { parse: String }),
    textField(`Factor for ${name}`, [...raster, 'scale'], { hint: '0.01 turns percentages into shares.' }),
    textField(`Classes for ${name}`, [...raster, 'classes'], {
      hint: 'The codes that count, such as 41, 90.',
      parse: classesIn,
      format: classes => (classes.constructor === Object ? JSON.stringify(classes) : `${classes}`),
    }),
  );
}

function rasterFields() {
  const rasters = draft.review?.rasters ?? [];
  const fields = rasterColumns.map(column => {
    const path = ['patches', 'rasters', column];
    const shown = keyAt([...path, 'path']);
    return choiceField(columnNames[column], path, [[undefined, 'None'], ...choicesOf(rasters)], {
      shown,
      changes: raster => [[path, raster], ...withoutStandIn(['patches'], column)(raster)],
    });
  });
  const used = rasterColumns.filter(column => keyAt(['patches', 'rasters', column]));
  const settings = folded('bands', 'Bands, scales and classes', ...used.map(rasterSettings));
  const aggregate = !keyAt(['patches', 'path']) && textField('Cells a side in a patch', ['patches', 'aggregate']);
  return rasters.length > 0 && fieldGroup('What each raster holds', inPairs(...fields, aggregate), settings);
}

function parcelFields() {
  const table = ['parcels'];
  /** @type {[Path, unknown][]} */
  const ofPatches = parcelColumns.flatMap(column =>
    ['columns', 'defaults'].map(part => /** @type {[Path, unknown]} */ ([['patches', part, column], undefined])),
  );
  const source = choiceField(
    'Land is bought by',
    table,
    [[undefined, 'The patch'], ...choicesOf(draft.review?.tables)],
    {
      shown: keyAt([...table, 'path']),
      changes: path => [[table, path], ...(path ? ofPatches : [])],
      hint: 'Choose a file of parcels if they hold several patches.',
    },
  );
  const columns = tableAt(table) && inPairs(...columnFields(table, ['id', ...parcelColumns]), ...systemFields(table));
  const cutting = tableAt(table)?.hasShapes && tickField('Cut patches along the parcels’ lines', ['splitPatches']);
  return fieldGroup('Parcels', source, layerField(table), columns, cutting);
}

/** @param {boolean} isEditable False while there are no keys, and for a stochastic program. */
export const landForm = isEditable => [
  fileList(),
  ...(isEditable ? [patchFields(), rasterFields(), parcelFields()] : []),
];
