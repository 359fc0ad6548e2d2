// Puts a control in the place of each setting that a message suggests, so that nobody has to type JSON.

import { element, find } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { actionButton } from '../forms.js';
import { areaUnits, columnNames, dateOrders, lengthUnits, patchWeights } from './columns.js';
import { draft, editKeys, keyAt } from './draft.js';
import { choicesOf, numberOrText, onChosen, tableAt } from './fields.js';
import { withoutStandIn } from './land-form.js';
import { withSuggestions } from './suggestions.js';

/** @import { Choice } from './fields.js' */
/** @import { Path } from './keys.js' */
/** @import { Suggestion } from './suggestions.js' */

/** @typedef {(value: unknown) => [Path, unknown][]} Changes */

/** @param {[Path, unknown][]} changes */
function mend(changes) {
  editKeys(changes);

  // The control goes when its problem does.
  find('#findings h2').focus();
}

/** @type {(prompt: string, choices: Choice[], changes: Changes) => HTMLElement} */
function cureList(prompt, choices, changes) {
  const offered = choices.filter(([value]) => value !== undefined);
  const options = offered.map(([, text]) => new Option(text));
  const select = element('select', { ariaLabel: prompt }, new Option(prompt), ...options);
  onChosen(select, () => select.selectedIndex > 0 && mend(changes(offered[select.selectedIndex - 1][0])));
  return select;
}

/** @type {(label: string, properties: object, changes: Changes) => HTMLElement} */
function cureField(label, properties, changes) {
  const input = element('input', { ariaLabel: label, autocomplete: 'off', ...properties });
  const set = () => input.value.trim() && mend(changes(numberOrText(input.value.trim())));
  input.addEventListener('keydown', event => event.key === 'Enter' && set());
  return element('span', {}, input, ' ', actionButton('Set', set, { ariaLabel: `Set: ${label}` }));
}

/** @type {(table: Path, column: string, heading: string | null) => HTMLElement} */
function columnCure(table, column, heading) {
  const name = (columnNames[column] ?? column).toLowerCase();

  /** @type {Changes} */
  const changes = chosen => [[[...table, 'columns', column], chosen], ...withoutStandIn(table, column)(chosen)];
  return heading === null
    ? actionButton(`No column for ${name}`, () => mend(changes(null)))
    : cureList(`Column for ${name}`, choicesOf(tableAt(table)?.headings.filter(Boolean)), changes);
}

/** @param {Suggestion} suggestion */
function cureControl({ table, key, value }) {
  /** @type {Changes} */
  const changes = chosen => [[[...table, key], chosen]];
  const [[column, cell] = ['', null]] = typeof value === 'object' ? Object.entries(value ?? {}) : [];
  const apply = () => mend(column ? [[[...table, key, column], cell]] : changes(value));
  switch (key) {
    case 'skipIncomplete':
      return actionButton('Leave them out', apply);
    case 'splitPatches':
      return actionButton('Cut them', apply);
    case 'columns':
      return columnCure(table, column, cell);
    case 'defaults':
      return actionButton(`Default ${column}: ${cell}`, apply);
    case 'where':
      return cureField(`Rows whose ${column} is`, { value: cell }, chosen => [[[...table, key, column], chosen]]);
    case 'units':
      return cureList('Units of x and y', lengthUnits, changes);
    case 'areaUnits':
      return cureList('Units of those areas', areaUnits, changes);
    case 'weight':
      return cureList('What a patch counts for', patchWeights, changes);
    case 'dates':
      return cureList('Order of the dates', dateOrders, changes);
    case 'decimal':
      return cureList('Decimal mark', choicesOf(['.', ',']), changes);
    case 'layer':
      return cureList('Its sheet or layer', choicesOf(draft.review?.layers?.[keyAt([...table, 'path'])]), changes);
    case 'gaps':
      return actionButton('Fill the gaps', apply);
    case 'noData':
      return cureField('Its no-data value', { value }, changes);
    case 'classes':
      return cureField('Classes that count', { placeholder: '41, 90' }, changes);
    case 'scale':
      return cureField('Multiply its values by', { value }, changes);
    case 'crs':
      return cureField('Its coordinate system', value.endsWith('...') ? { placeholder: value } : { value }, changes);
    default:
      return cureField(key, { value }, changes);
  }
}

/**
 * @param {string} message
 * @param {string} subject Starts with the name of the file that the message is about.
 */
export function withCures(message, subject = message) {
  // These two buttons say what the words before them would.
  const text = message.replace(/(?: with|, add) ("(?:skipIncomplete|splitPatches)": true)\./, ': $1');
  return withSuggestions(text, subject).map(part => (typeof part === 'string' ? part : cureControl(part)));
}
