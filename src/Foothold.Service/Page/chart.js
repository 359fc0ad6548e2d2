function drawChart(all) {
  // The very first bounds are so wide that they would flatten everything after them.
  const close = all.filter(point => point.value != null && point.bound <= 2 * point.value);
  const points = close.length > 1 ? close : all.filter(point => (point.value ?? point.bound) != null);
  const chart = $('#chart'), levels = points.flatMap(point => [point.value, point.bound]).filter(level => level != null);
  const shape = (tag, attributes, text = '') => {
    const node = chart.appendChild(document.createElementNS(chart.namespaceURI, tag));
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    node.textContent = text;
  };
  chart.replaceChildren();
  chart.toggleAttribute('hidden', !levels.length);
  if (!levels.length) return;
  const low = Math.min(...levels), high = Math.max(...levels), right = chart.clientWidth - 8, start = points[0].seconds, end = Math.max(points.at(-1).seconds, start + 0.1);
  const x = seconds => 56 + (right - 56) * (seconds - start) / (end - start), y = level => high > low ? 165 - 155 * (level - low) / (high - low) : 90;
  for (const level of new Set([low, (low + high) / 2, high])) {
    shape('line', { x1: 56, x2: right, y1: y(level), y2: y(level), stroke: '#e8ebee' });
    shape('text', { x: 48, y: y(level) + 4, 'text-anchor': 'end' }, figure(level));
  }
  shape('text', { x: 56, y: 192 }, `${start.toFixed(1)} s`);
  shape('text', { x: right, y: 192, 'text-anchor': 'end' }, `${end.toFixed(1)} s`);
  for (const name of ['bound', 'value']) {
    const known = points.filter(point => point[name] != null);
    if (!known.length) continue;
    const d = known.map((point, i) => i ? `H${x(point.seconds)}V${y(point[name])}` : `M${x(point.seconds)} ${y(point[name])}`).join('');
    shape('path', { d, fill: 'none', stroke: `var(--${name})`, 'stroke-width': 2.25, 'stroke-dasharray': name === 'bound' ? '6 4' : 'none' });
    shape('circle', { cx: x(known.at(-1).seconds), cy: y(known.at(-1)[name]), r: 4, fill: `var(--${name})` });
  }
}
