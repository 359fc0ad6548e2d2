// Line charts in SVG, redrawn at their real width so that the labels keep their size.

import { element, find, showTip, whenResized } from './dom.js';
import { figure, roundStep } from './numbers.js';

/**
 * @typedef {(number | null)[]} Levels By x; null where there is none.
 *
 * @typedef {object} Series
 * @property {string} name
 * @property {string} colour
 * @property {Levels} y
 * @property {boolean} [dashed]
 * @property {'all' | 'last' | 'none'} [dots]
 * @property {{ name: string, low: Levels, high: Levels } | null} [band]
 *
 * @typedef {object} Chart
 * @property {number[]} x Rising.
 * @property {Series[]} series The first is drawn on top.
 * @property {string} xTitle
 * @property {(x: number) => string} describeX
 * @property {(x: number) => string} [labelX]
 * @property {(y: number) => string} [labelY]
 * @property {(y: number) => string} [formatY]
 * @property {boolean} [wholeX]
 * @property {boolean} [fromZero]
 *
 * @typedef {object} Frame Where the plot lies, in pixels.
 * @property {number} left
 * @property {number} right
 * @property {number} bottom
 * @property {(x: number) => number} across
 * @property {(y: number) => number} up
 */

export const colours = { plan: '#c76a00', greedy: '#2b73ad', nothing: '#6c7680' };

const chartHeight = 270;

/** @param {number} number */
export function axisFigure(number) {
  const notation = Math.abs(number) >= 1e6 ? 'compact' : 'standard';
  return number.toLocaleString('en', { maximumSignificantDigits: 8, notation });
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...string} children
 */
function svgShape(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/**
 * Round values that span low to high.
 * @param {number} low
 * @param {number} high
 * @param {number} most
 */
function ticks(low, high, most) {
  if (high === low) high++;
  const step = roundStep((2.5 * (high - low)) / most);
  const first = Math.floor(low / step + 1e-9);
  const length = Math.ceil(high / step - 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

/** @param {Chart} chart */
function levelsOf({ series, fromZero = true }) {
  const all = series.flatMap(line => [...line.y, ...(line.band?.low ?? []), ...(line.band?.high ?? [])]);
  const values = all.filter(y => y !== null);
  const least = values.reduce((a, b) => Math.min(a, b), fromZero ? 0 : Infinity);
  const most = values.reduce((a, b) => Math.max(a, b));

  // An axis spans at least 5% of its values, so that a small gap looks small.
  const margin = Math.max(0, 0.05 * Math.abs(most) - (most - least)) / 2;
  return ticks(least - margin, most + margin, 6);
}

/** @type {(chart: Chart, levels: number[], width: number) => Frame} */
function frameOf({ x, labelY = axisFigure }, levels, width) {
  const left = 10 + 7 * Math.max(...levels.map(level => labelY(level).length));
  const right = width - 14;
  const top = 14;
  const bottom = chartHeight - 42;
  const spanX = x[x.length - 1] - x[0];
  const spanY = levels[levels.length - 1] - levels[0];
  return {
    left,
    right,
    bottom,
    across: value => (spanX === 0 ? (left + right) / 2 : left + ((right - left) * (value - x[0])) / spanX),
    up: value => bottom - ((bottom - top) * (value - levels[0])) / spanY,
  };
}

/** @type {(chart: Chart, levels: number[], frame: Frame) => SVGElement[]} */
function axesOf(chart, levels, { left, right, bottom, across, up }) {
  const { x, xTitle, wholeX, labelX = axisFigure, labelY = axisFigure } = chart;
  const last = x[x.length - 1];
  const candidates = last === x[0] ? [last] : ticks(x[0], last, (right + 14) / 60);
  const inside = candidates.filter(at => at >= x[0] && at <= last && (!wholeX || Number.isInteger(at)));
  const marks = inside.filter((at, i) => i === 0 || labelX(at) !== labelX(inside[i - 1]));
  return [
    ...levels.flatMap((level, i) => [
      svgShape('line', { x1: left, x2: right, y1: up(level), y2: up(level), stroke: i ? '#e8ebee' : '#9aa3ac' }),
      svgShape('text', { x: left - 8, y: up(level) + 4, 'text-anchor': 'end' }, labelY(level)),
    ]),
    ...marks.map(at => svgShape('text', { x: across(at), y: bottom + 17, 'text-anchor': 'middle' }, labelX(at))),
    svgShape('text', { x: (left + right) / 2, y: bottom + 34, 'text-anchor': 'middle' }, xTitle),
  ];
}

/** @type {(chart: Chart, frame: Frame) => SVGElement[]} */
function linesOf({ x, series }, { across, up }) {
  /** @param {Levels} levels */
  const pointsOf = levels => levels.flatMap((y, i) => (y === null ? [] : [[across(x[i]), up(y)]]));
  const bands = series.flatMap(({ band, colour }) => {
    if (!band) return [];
    const outline = [...pointsOf(band.high), ...pointsOf(band.low).reverse()];
    return [svgShape('polygon', { points: outline.join(' '), fill: colour, opacity: 0.15 })];
  });
  const lines = [...series].reverse().flatMap(line => {
    const points = pointsOf(line.y);
    const dots = { all: points, last: points.slice(-1), none: [] }[line.dots ?? 'none'];
    const stroke = {
      stroke: line.colour,
      'stroke-linejoin': 'round',
      'stroke-width': line === series[0] ? 2.75 : 1.75,
      'stroke-dasharray': line.dashed ? '6 4' : 'none',
    };
    return [
      svgShape('polyline', { points: points.join(' '), fill: 'none', ...stroke }),
      ...dots.map(([cx, cy]) => svgShape('circle', { cx, cy, r: 3.5, fill: line.colour })),
    ];
  });
  return [...bands, ...lines];
}

/** @param {Series[]} series */
function keyOf(series) {
  /** @type {(name: string, style: string, className?: string) => HTMLElement} */
  const swatch = (name, style, className = '') => element('span', {}, element('i', { style, className }), name);
  return element(
    'div',
    { className: 'key' },
    ...series.map(line =>
      swatch(line.name, `color:${line.colour};border-top-style:${line.dashed ? 'dashed' : 'solid'}`),
    ),
    ...series.flatMap(({ band, colour }) => (band ? [swatch(band.name, `color:${colour}`, 'band')] : [])),
  );
}

/** @type {(chart: Chart, index: number) => string[]} */
function describePoint({ x, series, describeX, formatY = figure }, index) {
  const lines = series.flatMap(({ name, y, band }) => {
    const level = y[index];
    const range = band ? ` (${formatY(band.low[index] ?? 0)} to ${formatY(band.high[index] ?? 0)})` : '';
    return level === null ? [] : [`${name}: ${formatY(level)}${range}`];
  });
  return [describeX(x[index]), ...lines];
}

/**
 * @param {HTMLElement | null} holder A figure with a caption; null if the page does without this chart.
 * @param {Chart} given
 * @returns {() => void} Takes the chart off the page.
 */
export function lineChart(holder, given) {
  if (!holder) return () => {};
  const chart = { ...given, series: given.series.filter(line => line.y.some(y => y !== null)) };
  const svg = svgShape('svg', { role: 'img', 'aria-label': find('figcaption', holder).textContent });
  const tip = element('div', { className: 'tip', hidden: true });
  const parts = [svg, keyOf(chart.series), tip];
  holder.append(...parts);

  const levels = levelsOf(chart);
  const stopRedrawing = whenResized(holder, () => {
    const frame = frameOf(chart, levels, holder.clientWidth);
    svg.setAttribute('viewBox', `0 0 ${holder.clientWidth} ${chartHeight}`);
    svg.replaceChildren(...axesOf(chart, levels, frame), ...linesOf(chart, frame));
  });
  svg.addEventListener('pointermove', event => {
    const box = holder.getBoundingClientRect();
    const at = event.clientX - box.left;
    const { across } = frameOf(chart, levels, holder.clientWidth);
    const distances = chart.x.map(value => Math.abs(across(value) - at));
    showTip(tip, describePoint(chart, distances.indexOf(Math.min(...distances))), at, event.clientY - box.top);
  });
  svg.addEventListener('pointerleave', () => {
    tip.hidden = true;
  });
  return () => {
    stopRedrawing();
    parts.forEach(part => part.remove());
  };
}
