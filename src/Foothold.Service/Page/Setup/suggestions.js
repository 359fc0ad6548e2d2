// Finds the settings that a message suggests. Messages are written for a scenario file, and give them as its JSON.

import { draft } from './draft.js';

/** @import { Path } from './keys.js' */

/**
 * @typedef {object} Suggestion
 * @property {Path} table Empty for a key of the scenario itself.
 * @property {string} key
 * @property {any} value Often only an example.
 */

const scenarioSwitches = ['skipIncomplete', 'splitPatches'];
const tableKeys = ['columns', 'defaults', 'crs', 'units', 'areaUnits'];

/** @type {(keys: any, path?: Path) => { table: Path, file: string }[]} */
function tablesIn(keys, path = []) {
  const file = typeof keys === 'string' ? keys : keys?.path;

  // A raster may lie inside a zip.
  if (draft.files.has(file) || draft.review?.rasters?.includes(file)) return [{ table: path, file }];
  if (!keys || typeof keys !== 'object') return [];
  return Object.entries(keys).flatMap(([key, inner]) =>
    tablesIn(inner, [...path, Array.isArray(keys) ? Number(key) : key]),
  );
}

/**
 * The JSON value that a text starts with, and the text after it.
 * @param {string} text
 */
function leadingValue(text) {
  for (const { index, 0: ending } of text.matchAll(/["}]|true/g)) {
    const end = index + ending.length;
    try {
      return { value: JSON.parse(text.slice(0, end)), rest: text.slice(end) };
    } catch {
      // It has not ended yet.
    }
  }
  return null;
}

/**
 * Null unless it is clear which table is meant.
 * @type {(key: string, value: any, subject: string) => Suggestion | null}
 */
function suggestionOf(key, value, subject) {
  if (scenarioSwitches.includes(key)) return { table: [], key, value };
  if (value?.path === undefined) {
    const named = tablesIn(draft.keys).filter(({ file }) => subject.startsWith(file));
    return tableKeys.includes(key) && named.length === 1 ? { table: named[0].table, key, value } : null;
  }

  const { path, ...settings } = value;
  const [setting] = Object.entries(settings);
  const named = tablesIn(draft.keys).filter(({ table, file }) => file === path && table.at(-1) === key);
  const tables = path === null ? [[key]] : named.map(({ table }) => table);
  return setting && tables.length === 1 ? { table: tables[0], key: setting[0], value: setting[1] } : null;
}

/**
 * @param {string} message
 * @param {string} subject Starts with the name of the file that the message is about.
 * @returns {(string | Suggestion)[]} The message, with each suggestion in the place of its JSON.
 */
export function withSuggestions(message, subject) {
  const start = /"(\w+)": /.exec(message);
  if (!start) return [message];

  // The cells of rasters have no path.
  const keyEnd = start.index + start[0].length;
  const found = leadingValue(message.slice(keyEnd).replace(/^\{"rasters": \.\.\.,/, '{"path": null,'));
  const suggestion = found && suggestionOf(start[1], found.value, subject);
  return suggestion
    ? [message.slice(0, start.index), suggestion, ...withSuggestions(found.rest, subject)]
    : [message.slice(0, keyEnd), ...withSuggestions(message.slice(keyEnd), found ? subject : '')];
}
