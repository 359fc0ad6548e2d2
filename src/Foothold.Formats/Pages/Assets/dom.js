// What pages, maps and charts share. The user's text only ever enters a page as text nodes.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {object} properties
 * @param {...(Node | string)} children
 */
export function element(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  Object.assign(node, properties);
  node.append(...children);
  return node;
}

/**
 * An element that the page's template is known to have.
 * @template {Element} Kind
 * @param {string} selector
 * @param {new () => Kind} kind
 * @param {ParentNode} within
 */
export function findAs(selector, kind, within = document) {
  const node = within.querySelector(selector);
  if (node instanceof kind) return node;
  throw new Error(`The page has no ${selector}.`);
}

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
export const find = (selector, within = document) => findAs(selector, HTMLElement, within);

/**
 * Shows lines of text beside a point, inside the tip's parent.
 * @param {HTMLElement} tip
 * @param {string[]} lines
 * @param {number} x
 * @param {number} y
 */
export function showTip(tip, lines, x, y) {
  tip.replaceChildren(...lines.map(line => element('div', {}, line)));
  tip.hidden = false;
  const { clientWidth, clientHeight } = tip.parentElement ?? tip;
  tip.style.left = `${beside(x, tip.offsetWidth, clientWidth)}px`;
  tip.style.top = `${beside(y, tip.offsetHeight, clientHeight)}px`;
}

/** @type {(point: number, size: number, room: number) => number} */
const beside = (point, size, room) => Math.max(0, point + 14 + size > room ? point - 14 - size : point + 14);

/**
 * Calls back at once, and again when the node changes size or the page goes to the printer.
 * @param {HTMLElement} node
 * @param {() => void} redraw
 * @returns {() => void} Ends that.
 */
export function whenResized(node, redraw) {
  let drawnAt = '';
  const update = () => {
    const size = `${node.clientWidth} ${node.clientHeight}`;
    if (size !== drawnAt) redraw();
    drawnAt = size;
  };
  update();
  const observer = new ResizeObserver(() => requestAnimationFrame(update));
  const printing = matchMedia('print');
  observer.observe(node);
  printing.addEventListener('change', update);
  return () => {
    observer.disconnect();
    printing.removeEventListener('change', update);
  };
}
