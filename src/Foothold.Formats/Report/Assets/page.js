// What the map, the charts and the tables share. The user's text only ever enters the page as text nodes.

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const figure = number => number.toLocaleString('en', Math.abs(number) >= 100 ? { maximumFractionDigits: 1 } : { maximumSignificantDigits: 3 });
const percent = share => `${figure(Math.round(share * 1000) / 10)}%`;
const clamp = (number, low, high) => Math.max(low, Math.min(high, number));

// The largest of 1, 2 and 5 times a power of ten that is at most the limit.
function roundStep(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find(step => step * power <= limit) ?? 1);
}

// Shows lines of text beside a point, inside the tip's parent.
function showTip(tip, lines, x, y) {
  tip.replaceChildren(...lines.map(line => element('div', {}, line)));
  tip.hidden = false;
  const { clientWidth, clientHeight } = tip.parentElement;
  tip.style.left = `${Math.max(0, x + 14 + tip.offsetWidth > clientWidth ? x - 14 - tip.offsetWidth : x + 14)}px`;
  tip.style.top = `${Math.max(0, y + 14 + tip.offsetHeight > clientHeight ? y - 14 - tip.offsetHeight : y + 14)}px`;
}

// Calls back at once, and again when the node changes size or the page goes to the printer.
function whenResized(node, redraw) {
  let drawnAt = '';
  const update = () => {
    const size = `${node.clientWidth} ${node.clientHeight}`;
    if (size !== drawnAt) redraw();
    drawnAt = size;
  };
  update();
  new ResizeObserver(() => requestAnimationFrame(update)).observe(node);
  matchMedia('print').addEventListener('change', update);
}

function makeSortable(table) {
  const headers = [...table.tHead.rows[0].cells];
  const words = new Intl.Collator('en', { numeric: true });
  headers.forEach((header, column) => header.querySelector('button').addEventListener('click', () => {
    const numeric = header.classList.contains('number');
    const before = header.getAttribute('aria-sort');
    const rising = before ? before === 'descending' : !numeric;
    headers.forEach(other => other.removeAttribute('aria-sort'));
    header.setAttribute('aria-sort', rising ? 'ascending' : 'descending');
    const key = row => Number(row.cells[column].dataset.key ?? -Number.MAX_VALUE);
    const compare = (a, b) => numeric ? key(a) - key(b) : words.compare(a.cells[column].textContent, b.cells[column].textContent);
    for (const row of [...table.tBodies[0].rows].sort((a, b) => rising ? compare(a, b) : compare(b, a))) table.tBodies[0].append(row);
  }));
}

