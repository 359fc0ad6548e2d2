import { element, find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { call } from '../api.js';
import { actionButton } from '../forms.js';

/**
 * Leaves a table alone while its data is the same, so that a link keeps the keyboard's focus.
 * @template {object} Item
 * @param {string} name
 * @param {Item[]} items
 * @param {(item: Item) => (Node | string)[]} cellsOf
 */
export function fillTable(name, items, cellsOf) {
  const table = findAs(`#${name}`, HTMLTableElement);
  table.hidden = items.length === 0;
  find(`#no-${name}`).hidden = items.length > 0;
  const signature = JSON.stringify([items, location.hash]);
  if (table.dataset.signature === signature) return;
  table.dataset.signature = signature;
  const rows = items.map(item => {
    const ariaCurrent = 'id' in item && `#${item.id}` === location.hash ? 'true' : null;
    return element('tr', { ariaCurrent }, ...cellsOf(item).map(cell => element('td', {}, cell)));
  });
  table.tBodies[0].replaceChildren(...rows);
}

/** @type {(id: string, text: string) => HTMLElement} */
export function runLink(id, text) {
  const link = element('a', { href: `#${id}`, title: id }, text);

  // The browser says nothing if the address names this run already.
  link.addEventListener('click', () => link.hash === location.hash && dispatchEvent(new Event('hashchange')));
  return link;
}

/** @type {(what: string, path: string, refresh: () => Promise<void>) => HTMLElement} */
export function deleteButton(what, path, refresh) {
  const remove = async () => {
    if (!confirm(`Delete ${what} for good?`)) return;
    await call(path, { method: 'DELETE' });
    await refresh();
    find('#step-saved h2').focus();
  };
  return actionButton('Delete', remove, { className: 'quiet', ariaLabel: `Delete ${what}` });
}
