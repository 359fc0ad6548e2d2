import { find } from '../../Pages/Assets/dom.js';

const words = new Intl.Collator('en', { numeric: true });

/**
 * @param {HTMLTableElement} table
 * @param {HTMLTableCellElement} header
 */
function sortBy(table, header) {
  const column = header.cellIndex;
  const isNumeric = header.classList.contains('number');
  const before = header.getAttribute('aria-sort');
  const isRising = before ? before === 'descending' : !isNumeric;
  table.querySelectorAll('th').forEach(other => other.removeAttribute('aria-sort'));
  header.setAttribute('aria-sort', isRising ? 'ascending' : 'descending');

  /** @param {HTMLTableRowElement} row */
  const key = row => Number(row.cells[column].dataset.key ?? -Number.MAX_VALUE);
  /** @type {(a: HTMLTableRowElement, b: HTMLTableRowElement) => number} */
  const compare = (a, b) =>
    isNumeric ? key(a) - key(b) : words.compare(a.cells[column].textContent, b.cells[column].textContent);
  const body = table.tBodies[0];
  const rows = [...body.rows].sort((a, b) => (isRising ? compare(a, b) : compare(b, a)));
  rows.forEach(row => body.append(row));
}

/** @param {HTMLTableElement} table */
export function makeSortable(table) {
  for (const header of table.querySelectorAll('th')) {
    find('button', header).addEventListener('click', () => sortBy(table, header));
  }
}
