// Fields that each show and change one key of the draft.

import { element } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { draft, editKeys, keyAt } from './draft.js';

/** @import { Path } from './keys.js' */

/**
 * @typedef {[value: unknown, text: string]} Choice
 * @typedef {Node | null | false | undefined} Part Only nodes are shown.
 */

// Milliseconds.
const keyPause = 700;

/** @param {Part[]} parts */
export const present = parts => /** @type {Node[]} */ (parts.filter(Boolean));

/** @type {(label: string, control: HTMLElement, hint?: string) => HTMLElement} */
function labelled(label, control, hint) {
  const remark = hint ? element('small', { id: `${control.id}-hint` }, hint) : null;
  if (remark) control.setAttribute('aria-describedby', remark.id);
  return element(
    'div',
    { className: 'field' },
    ...present([element('label', { htmlFor: control.id }, label), control, remark]),
  );
}

/** @param {Path} path */
const idOf = path => `key-${path.join('-')}`;

/** @param {string} text */
export function numberOrText(text) {
  const isPlain = /^-?\d{1,15}(\.\d+)?(e-?\d+)?$/.test(text);
  return isPlain ? Number(text) : text;
}

/**
 * Whether what is typed can be used is for the service to say.
 * @param {string} label
 * @param {Path} path
 * @param {{ hint?: string, list?: string, parse?: (text: string) => unknown, format?: (value: any) => string }} options
 */
export function textField(label, path, { hint, list, parse = numberOrText, format = String } = {}) {
  const value = keyAt(path);
  const input = element('input', { id: idOf(path), value: value == null ? '' : format(value), autocomplete: 'off' });
  if (list) input.setAttribute('list', list);
  input.addEventListener('input', () =>
    editKeys([[path, input.value.trim() ? parse(input.value.trim()) : undefined]], false),
  );
  return labelled(label, input, hint);
}

/**
 * Keys change a closed list at every press, and the choices on the way are not meant. So they count after a pause.
 * @type {(select: HTMLSelectElement, act: () => void) => void}
 */
export function onChosen(select, act) {
  let lastPress = -Infinity;
  let pending = 0;

  /** @param {number} wait */
  function actAfter(wait) {
    clearTimeout(pending);
    pending = setTimeout(() => {
      pending = 0;
      act();
    }, wait);
  }

  select.addEventListener('keydown', event => (lastPress = event.timeStamp));
  select.addEventListener('change', event => (event.timeStamp - lastPress < keyPause ? actAfter(keyPause) : act()));
  select.addEventListener('blur', () => pending && actAfter(0));
}

/**
 * A value that is not among the choices is offered too, so that it is not lost.
 * @param {string} label
 * @param {Path} path
 * @param {Choice[]} choices
 * @param {{ hint?: string, shown?: unknown, changes?: (value: any) => [Path, unknown][] }} options
 *   Shown stands in for the key's value, and changes for setting it.
 */
export function choiceField(
  label,
  path,
  choices,
  { hint, shown = keyAt(path), changes = value => [[path, value]] } = {},
) {
  /** @type {Choice[]} */
  const all = choices.some(([value]) => value === shown) ? choices : [...choices, [shown, String(shown ?? '')]];
  const select = element('select', { id: idOf(path) }, ...all.map(([, text]) => new Option(text)));
  select.selectedIndex = all.findIndex(([value]) => value === shown);
  onChosen(select, () => editKeys(changes(all[select.selectedIndex][0])));
  return labelled(label, select, hint);
}

/** @type {(label: string, path: Path) => HTMLElement} */
export function tickField(label, path) {
  const box = element('input', { id: idOf(path), type: 'checkbox', checked: `${keyAt(path)}` === 'true' });
  box.addEventListener('change', () => editKeys([[path, box.checked || undefined]], false));
  return element('label', { className: 'tick' }, box, label);
}

/** @type {(names?: string[]) => Choice[]} */
export const choicesOf = (names = []) => names.map(name => [name, name]);

/**
 * Another file has other columns, so what was said of the last is dropped.
 * @type {(label: string, path: Path, names: string[] | undefined, hint?: string) => HTMLElement}
 */
export function fileField(label, path, names, hint) {
  const isList = Array.isArray(keyAt(path));
  const shown = isList ? 'Several files' : keyAt([...path, 'path']);
  return choiceField(label, path, [[undefined, 'None'], ...choicesOf(names)], { hint, shown });
}

/**
 * What the service saw of the table that a key names.
 * @param {Path} path
 */
export function tableAt(path) {
  const file = keyAt([...path, 'path']);
  const tables = draft.review?.headings.filter(table => table.path === file) ?? [];
  return tables.find(table => table.key.endsWith(`${path[path.length - 1]}`)) ?? tables[0];
}

/** @param {Path} path */
export function layerField(path) {
  const layers = draft.review?.layers?.[keyAt([...path, 'path'])] ?? [];
  return (
    layers.length > 1 &&
    choiceField('Sheet or layer', [...path, 'layer'], [[undefined, 'Automatic'], ...choicesOf(layers)])
  );
}

/**
 * @param {string} label
 * @param {Path} table
 * @param {string} column
 * @param {(heading: unknown) => [Path, unknown][]} also What else changes with it.
 */
export function columnField(label, table, column, also = () => []) {
  const seen = tableAt(table);
  const path = [...table, 'columns', column];
  const found = seen?.columns[column] ? `Found: ${seen.columns[column]}` : 'None found';
  /** @type {Choice[]} */
  const choices = [
    [undefined, keyAt(path) === undefined ? found : 'Find it'],
    column === 'id' ? ['#', 'Number the rows'] : [null, 'None'],
    ...choicesOf(seen?.headings.filter(Boolean)),
  ];
  return choiceField(label, path, choices, { changes: heading => [[path, heading], ...also(heading)] });
}

/** @type {(legend: string, ...parts: Part[]) => HTMLElement} */
export const fieldGroup = (legend, ...parts) =>
  element('fieldset', {}, element('legend', {}, legend), ...present(parts));

/** @type {(...parts: Part[]) => HTMLElement} */
export const inPairs = (...parts) => element('div', { className: 'pairs' }, ...present(parts));

/** @type {(id: string, summary: string, ...parts: Part[]) => HTMLElement} */
export const folded = (id, summary, ...parts) =>
  element('details', { id }, element('summary', { id: `${id}-summary` }, summary), ...present(parts));

/**
 * Replaces a form's fields, and keeps the focus, what is being typed, and what is unfolded.
 * @type {(holder: HTMLElement, parts: Part[]) => void}
 */
export function refill(holder, parts) {
  const active = holder.contains(document.activeElement) ? document.activeElement : null;
  const unfolded = [...holder.querySelectorAll('details[open]')].map(details => details.id);
  holder.replaceChildren(...present(parts));
  unfolded.forEach(id => document.getElementById(id)?.setAttribute('open', ''));
  if (!active) return;
  const successor = document.getElementById(active.id) ?? holder.closest('section')?.querySelector('h2');
  successor?.focus();
  if (active instanceof HTMLInputElement && successor instanceof HTMLInputElement && active.type === 'text') {
    successor.value = active.value;
    successor.setSelectionRange(active.selectionStart, active.selectionEnd);
  }
}
