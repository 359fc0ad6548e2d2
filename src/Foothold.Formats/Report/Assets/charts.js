// Line charts in SVG, redrawn at their real width so that the labels keep their size.

function shape(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// Round values that span low to high.
function ticks(low, high, most) {
  if (high === low) high++;
  const step = roundStep(2.5 * (high - low) / most), first = Math.floor(low / step + 1e-9);
  return Array.from({ length: Math.ceil(high / step - 1e-9) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

const axisFigure = number => number.toLocaleString('en', { maximumSignificantDigits: 8, notation: Math.abs(number) >= 1e6 ? 'compact' : 'standard' });

// A series has a name, a colour and y values, with null for none; it may have dashed, dots, and band: { name, low, high }.
// The first series is drawn on top.
function lineChart(holder, { x, series, xTitle, describeX, labelX = axisFigure, wholeX = false, fromZero = true, formatY = figure, labelY = axisFigure }) {
  if (!holder) return;
  series = series.filter(line => line.y.some(y => y !== null));
  const swatch = (name, style, className = '') => element('span', {}, element('i', { style, className }), name);
  const svg = shape('svg', { role: 'img', 'aria-label': holder.querySelector('figcaption').textContent });
  const tip = element('div', { className: 'tip', hidden: true });
  const key = element('div', { className: 'key' },
    ...series.map(line => swatch(line.name, `color:${line.colour};border-top-style:${line.dashed ? 'dashed' : 'solid'}`)),
    ...series.filter(line => line.band).map(line => swatch(line.band.name, `color:${line.colour}`, 'band')));
  holder.append(svg, key, tip);
  const values = series.flatMap(line => [...line.y, ...line.band?.low ?? [], ...line.band?.high ?? []]).filter(y => y !== null);
  const least = values.reduce((a, b) => Math.min(a, b), fromZero ? 0 : Infinity), most = values.reduce((a, b) => Math.max(a, b));

  // An axis spans at least 5% of its values, so that a small gap looks small.
  const margin = Math.max(0, 0.05 * Math.abs(most) - (most - least)) / 2, levels = ticks(least - margin, most + margin, 6);
  let across;

  whenResized(holder, () => {
    const width = holder.clientWidth, height = 270, top = 14, bottom = height - 42, right = width - 14;
    const left = 10 + 7 * Math.max(...levels.map(level => labelY(level).length));
    across = value => x.at(-1) === x[0] ? (left + right) / 2 : left + (right - left) * (value - x[0]) / (x.at(-1) - x[0]);
    const up = value => bottom - (bottom - top) * (value - levels[0]) / (levels.at(-1) - levels[0]);
    const points = ys => ys.flatMap((y, i) => y === null ? [] : [[across(x[i]), up(y)]]);
    const marks = x.at(-1) === x[0] ? [x[0]] : ticks(x[0], x.at(-1), width / 60).filter(at => at >= x[0] && at <= x.at(-1) && (!wholeX || Number.isInteger(at)));
    svg.setAttribute('viewBox', `0 0 ${width} ${height}`);
    svg.replaceChildren(
      ...levels.flatMap((level, i) => [
        shape('line', { x1: left, x2: right, y1: up(level), y2: up(level), stroke: i ? '#e8ebee' : '#9aa3ac' }),
        shape('text', { x: left - 8, y: up(level) + 4, 'text-anchor': 'end' }, labelY(level))]),
      ...marks.filter((at, i) => i === 0 || labelX(at) !== labelX(marks[i - 1])).map(at => shape('text', { x: across(at), y: bottom + 17, 'text-anchor': 'middle' }, labelX(at))),
      shape('text', { x: (left + right) / 2, y: bottom + 34, 'text-anchor': 'middle' }, xTitle),
      ...series.filter(line => line.band).map(({ band, colour }) =>
        shape('polygon', { points: [...points(band.high), ...points(band.low).reverse()].join(' '), fill: colour, opacity: 0.15 })),
      ...[...series].reverse().flatMap(line => [
        shape('polyline', {
          points: points(line.y).join(' '), fill: 'none', stroke: line.colour, 'stroke-linejoin': 'round',
          'stroke-width': line === series[0] ? 2.75 : 1.75, 'stroke-dasharray': line.dashed ? '6 4' : 'none',
        }),
        ...(line.dots ? points(line.y) : []).map(([cx, cy]) => shape('circle', { cx, cy, r: 3.5, fill: line.colour }))]));
  });

  svg.addEventListener('pointermove', event => {
    const box = holder.getBoundingClientRect(), at = event.clientX - box.left;
    const nearest = x.reduce((best, value, i) => Math.abs(across(value) - at) < Math.abs(across(x[best]) - at) ? i : best, 0);
    const lines = series.filter(line => line.y[nearest] !== null).map(({ name, y, band }) =>
      `${name}: ${formatY(y[nearest])}${band ? ` (${formatY(band.low[nearest])} to ${formatY(band.high[nearest])})` : ''}`);
    showTip(tip, [describeX(x[nearest]), ...lines], at, event.clientY - box.top);
  });
  svg.addEventListener('pointerleave', () => { tip.hidden = true; });
}

