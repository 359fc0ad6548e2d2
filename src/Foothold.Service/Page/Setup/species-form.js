// The second step's fields: where each species lives, and how it spreads.

import { actionButton } from '../forms.js';
import { draft, editKeys, keyAt } from './draft.js';
import {
  choiceField,
  choicesOf,
  columnField,
  fieldGroup,
  fileField,
  folded,
  inPairs,
  layerField,
  tableAt,
  textField,
} from './fields.js';
import { modelFields } from './model-form.js';

/** @import { Choice } from './fields.js' */
/** @import { Keys, Path } from './keys.js' */

// A species that lacks one of these has the scenario's.
const sharedKeys = ['occupied', 'surveys', 'model', 'links', 'habitat', 'target'];

/** @returns {Keys[] | null} Null where the scenario has one species, and no list. */
export const speciesList = () => (Array.isArray(keyAt(['species'])) ? keyAt(['species']) : null);

/** @type {(place: number, key: string) => Path} */
export function speciesKey(place, key) {
  const own = ['species', place, key];
  return speciesList() && (keyAt(own) != null || keyAt([key]) == null) ? own : [key];
}

function addSpecies() {
  const list = speciesList() ?? [
    { name: 'Species 1', ...Object.fromEntries(sharedKeys.map(key => [key, keyAt([key])])) },
  ];
  const model = structuredClone(keyAt(speciesKey(0, 'model')));
  const added = { name: `Species ${list.length + 1}`, occupied: [], model };
  /** @type {[Path, unknown][]} */
  const moved = speciesList() ? [] : sharedKeys.map(key => [[key], undefined]);
  editKeys([...moved, [['species'], [...list, added]]]);
}

/**
 * A column of the patches' own file, read as a table of its own and matched by id.
 * @param {string} heading
 */
function occupancyColumn(heading) {
  const reading = ['path', 'layer', 'separator', 'decimal', 'encoding', 'where'].map(key => [
    key,
    keyAt(['patches', key]),
  ]);
  const id = keyAt(['patches', 'columns', 'id']) ?? tableAt(['patches'])?.columns.id;
  return { ...Object.fromEntries(reading), columns: { id, occupied: heading, x: null, y: null, lon: null, lat: null } };
}

/** @param {number} place */
function occupancyFields(place) {
  const path = speciesKey(place, 'occupied');
  const { tables = [], rasters = [] } = draft.review ?? {};
  const patches = tableAt(['patches']);
  const file = keyAt([...path, 'path']);
  const heading = file === patches?.path ? keyAt([...path, 'columns', 'occupied']) : undefined;
  const isList = Array.isArray(keyAt(path));
  const usual = keyAt(speciesKey(place, 'surveys')) ? 'As the latest surveys say' : 'As chosen under Land';

  /** @type {Map<string, unknown>} By the text of the choice. */
  const sources = new Map([
    [usual, /** @type {unknown} */ (undefined)],
    ['A list of patches', []],
  ]);
  patches?.headings.filter(Boolean).forEach(name => sources.set(`Column ${name}`, occupancyColumn(name)));
  [...tables, ...rasters].forEach(name => sources.set(`File ${name}`, name));
  const shown =
    (isList && 'A list of patches') || (heading && `Column ${heading}`) || (file && `File ${file}`) || usual;
  /** @type {Choice[]} */
  const choices = choicesOf([...sources.keys()]);
  const isOwnFile = file && !heading;
  return [
    choiceField('Where it lives today', [...path, 'source'], choices, {
      shown,
      changes: text => [[path, sources.get(text)]],
    }),
    isList &&
      textField('Occupied patches', path, {
        hint: 'Their ids, with commas between.',
        format: ids => ids.join(', '),
        parse: text =>
          text
            .split(',')
            .map(id => id.trim())
            .filter(Boolean),
      }),
    isOwnFile && layerField(path),
    isOwnFile &&
      tableAt(path) &&
      inPairs(
        columnField('Patch', path, 'id'),
        columnField('Seen', path, 'occupied'),
        textField('Metres from a patch that count', [...path, 'within']),
      ),
  ];
}

/** @param {number} place */
function surveyFields(place) {
  const path = speciesKey(place, 'surveys');
  const columns =
    tableAt(path) &&
    inPairs(
      columnField('Patch', path, 'id'),
      columnField('Year or date', path, 'year'),
      columnField('Seen', path, 'occupied'),
      textField('Visits a year, if no years are shown', [...path, 'visitsPerYear']),
      textField('The first of those years', [...path, 'firstYear']),
    );
  return [
    fileField('Surveys of several years', path, draft.review?.tables),
    layerField(path),
    columns && folded(`survey-columns-${place}`, 'Columns of the surveys', columns),
  ];
}

/** @param {number} place */
function speciesFields(place) {
  const list = speciesList();
  const { tables = [], rasters = [] } = draft.review ?? {};
  const remove = () => editKeys([[['species'], list?.filter((_, other) => other !== place)]]);
  const group = fieldGroup(
    list ? `Species ${place + 1}` : 'Where it lives, and how it spreads',
    list &&
      inPairs(
        textField('Name', ['species', place, 'name'], { parse: String }),
        textField('Weight', ['species', place, 'weight']),
      ),
    ...occupancyFields(place),
    ...surveyFields(place),
    ...modelFields(speciesKey(place, 'model')),
    inPairs(
      fileField('Its habitat over the years', speciesKey(place, 'habitat'), [...tables, ...rasters]),
      textField('Target, in patches', speciesKey(place, 'target')),
    ),
    list && list.length > 1 && actionButton(`Remove species ${place + 1}`, remove, { className: 'quiet' }),
  );
  group.dataset.species = `${place}`;
  return group;
}

export const speciesForm = () => [
  ...(speciesList() ?? [{}]).map((_, place) => speciesFields(place)),
  actionButton('Add a species', addSpecies, { id: 'add-species' }),
];
