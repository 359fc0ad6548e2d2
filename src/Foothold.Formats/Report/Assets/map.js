// The map: parcels and patches on a canvas, which stays quick with tens of thousands of them.

// In drawing order.
const parcelKinds = {
  other: { name: 'Not chosen', fill: '#e9eae7', line: '#cdd0cc', width: 0.7 },
  excluded: { name: 'Excluded', fill: '#c3c5c4', line: '#999d9c', width: 0.7 },
  missed: { name: 'Near miss', fill: '#f6ecd9', line: '#b36b0a', width: 1.1, dash: [3, 3] },
  conserved: { name: 'Conserved', fill: '#b3d7ef', line: '#2b73ad', width: 1.1 },
  chosen: { name: 'To buy', fill: '#fbc565', line: '#9c5300', width: 1.4 },
};
const chanceStops = [[255, 255, 255], [190, 170, 215], [117, 82, 165], [35, 12, 74]];
const unprotectedColour = '#9ba19f';

function chanceColour(chance) {
  const at = chance * (chanceStops.length - 1), below = Math.min(Math.floor(at), chanceStops.length - 2);
  return `rgb(${chanceStops[below].map((level, i) => Math.round(level + (chanceStops[below + 1][i] - level) * (at - below)))})`;
}

function drawLegend(legend, kinds, hasChances) {
  const entry = (style, className, name) => element('span', {}, element('i', { style, className }), name);
  const ramp = element('i', { className: 'ramp', style: `background:linear-gradient(90deg,${chanceStops.map(stop => `rgb(${stop})`)})` });
  legend.append(
    ...Object.entries(parcelKinds).reverse().filter(([kind]) => kinds.includes(kind))
      .map(([, { name, fill, line, dash }]) => entry(`background:${fill};border-color:${line};border-style:${dash ? 'dashed' : 'solid'}`, '', name)),
    entry(`background:${unprotectedColour}`, 'speck', 'Unprotected patch'),
    ...hasChances
      ? [element('span', {}, 'Chance a patch is occupied: 0', ramp, '100%')]
      : [entry(`background:${chanceColour(1)}`, 'dot', 'Occupied today'), entry('background:#fff', 'dot', 'Empty today')]);
}

// Drag, pinch, wheel and keys. The wheel waits for a click, so that the map does not trap a reader who is scrolling past.
function steer(canvas, { pan, zoom, point }) {
  const pointers = new Map();
  canvas.addEventListener('pointerdown', event => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    point(event.offsetX, event.offsetY);
  });
  canvas.addEventListener('pointermove', ({ pointerId, offsetX: x, offsetY: y }) => {
    const last = pointers.get(pointerId), other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (!last) return point(x, y);
    if (other) zoom(Math.hypot(x - other[0], y - other[1]) / (Math.hypot(last[0] - other[0], last[1] - other[1]) || 1), ...other);
    else pan(x - last[0], y - last[1]);
    pointers.set(pointerId, [x, y]);
  });
  for (const name of ['pointerup', 'pointercancel']) canvas.addEventListener(name, event => pointers.delete(event.pointerId));
  canvas.addEventListener('dblclick', event => zoom(2, event.offsetX, event.offsetY));
  canvas.addEventListener('wheel', event => {
    if (!event.ctrlKey && document.activeElement !== canvas) return;
    event.preventDefault();
    zoom(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200) / 300), event.offsetX, event.offsetY);
  }, { passive: false });
  const keys = {
    ArrowLeft: () => pan(60, 0), ArrowRight: () => pan(-60, 0), ArrowUp: () => pan(0, 60), ArrowDown: () => pan(0, -60),
    '+': () => zoom(1.6), '=': () => zoom(1.6), '-': () => zoom(1 / 1.6),
  };
  canvas.addEventListener('keydown', event => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]();
  });
}

function showMap(data, years) {
  const { parcels, patches, metresPerUnit } = data, { shapes, spacing } = parcelShapes(data);
  const holder = document.getElementById('map'), canvas = holder.querySelector('canvas'), tip = holder.querySelector('.tip');
  const pen = canvas.getContext('2d');
  const chances = patches.chances.map(atob);
  const ofKind = Object.fromEntries(Object.keys(parcelKinds).map(kind => [kind, [...parcels.id.keys()].filter(parcel => parcels.kind[parcel] === kind)]));
  const isProtected = patch => ['chosen', 'conserved'].includes(parcels.kind[patches.parcel[patch]]);
  const boxOf = list => list.reduce((a, { box: b }) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])], [Infinity, Infinity, -Infinity, -Infinity]);
  const everything = boxOf(shapes), plan = boxOf(ofKind.chosen.map(parcel => shapes[parcel]));
  const labelled = [...ofKind.chosen].sort((a, b) => parcels.worth[b] - parcels.worth[a]);

  // The view is its centre in map units, and pixels a unit. `framed` is the box that it follows until the reader moves it.
  let width, height, view, framed = everything, step = years ? years.length - 1 : 0, marked = -1, waiting = false;
  const chance = patch => years ? chances[patch].charCodeAt(step) / 200 : patches.occupied[patch];
  const screenX = x => (x - view.x) * view.scale + width / 2, screenY = y => (y - view.y) * view.scale + height / 2;
  const fit = ([left, top, right, bottom]) =>
    ({ x: (left + right) / 2, y: (top + bottom) / 2, scale: Math.min((width - 30) / (right - left + 1), (height - 44) / (bottom - top + 1)) });

  function drawParcels(ratio) {
    pen.setTransform(ratio * view.scale, 0, 0, ratio * view.scale, ratio * screenX(0), ratio * screenY(0));
    pen.lineJoin = pen.lineCap = 'round';
    const inView = ({ box }) => screenX(box[2]) >= 0 && screenX(box[0]) <= width && screenY(box[3]) >= 0 && screenY(box[1]) <= height;
    const stroke = (outline, colour, thickness, dash = []) => {
      [pen.strokeStyle, pen.lineWidth] = [colour, thickness / view.scale];
      pen.setLineDash(dash.map(length => length / view.scale));
      pen.stroke(outline);
    };
    for (const [kind, style] of Object.entries(parcelKinds)) {
      const visible = ofKind[kind].map(parcel => shapes[parcel]).filter(inView);
      pen.fillStyle = style.fill;
      visible.forEach(({ area }) => pen.fill(area));
      visible.forEach(({ outline }) => stroke(outline, style.line, style.width, style.dash));
    }
    if (marked >= 0) stroke(shapes[marked].outline, '#1d2733', 2.5);
    pen.setLineDash([]);
  }

  function drawPatches() {
    const radius = clamp(0.8 * Math.sqrt(spacing * view.scale), 1.3, 6);
    [pen.strokeStyle, pen.lineWidth] = ['#230c4a', radius < 2.5 ? 0.35 : 0.6];
    for (const protectedOnes of [false, true]) {
      patches.id.forEach((_, patch) => {
        const x = screenX(patches.x[patch]), y = screenY(patches.y[patch]);
        if (isProtected(patch) !== protectedOnes || x < -9 || y < -9 || x > width + 9 || y > height + 9) return;
        pen.fillStyle = protectedOnes ? chanceColour(chance(patch)) : unprotectedColour;
        pen.beginPath();
        pen.arc(x, y, protectedOnes ? radius : radius * 0.42, 0, 2 * Math.PI);
        pen.fill();
        if (protectedOnes) pen.stroke();
      });
    }
  }

  // Names the parcels to buy once they are large enough, the most valuable first, and skips names that would collide.
  function drawLabels() {
    Object.assign(pen, { font: '600 12px system-ui, sans-serif', textAlign: 'center', fillStyle: '#1d2733', strokeStyle: '#ffffffe0', lineWidth: 3 });
    const placed = [];
    for (const parcel of marked >= 0 ? [marked, ...labelled] : labelled) {
      const [left, top, right] = shapes[parcel].box, name = parcels.id[parcel].slice(0, 24), half = pen.measureText(name).width / 2 + 3;
      const x = screenX((left + right) / 2), y = screenY(top) + 4;
      const tooSmall = parcel !== marked && (right - left) * view.scale < Math.min(60, 1.6 * half);
      if (tooSmall || !(x > 0 && x < width && y > 0 && y < height) || placed.some(other => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 14)) continue;
      placed.push({ x, y, half });
      pen.strokeText(name, x, y);
      pen.fillText(name, x, y);
    }
  }

  function draw() {
    waiting = false;
    [width, height] = [holder.clientWidth, holder.clientHeight];
    if (framed) view = fit(framed);

    // At least double resolution, so that the map prints sharply.
    const ratio = Math.max(2, devicePixelRatio);
    [canvas.width, canvas.height] = [width * ratio, height * ratio];
    drawParcels(ratio);
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    drawPatches();
    drawLabels();
    const metres = roundStep(130 / view.scale * metresPerUnit);
    holder.querySelector('#scale span').textContent = metres >= 1000 ? `${figure(metres / 1000)} km` : `${figure(metres)} m`;
    holder.querySelector('#scale i').style.width = `${metres / metresPerUnit * view.scale}px`;
  }

  function redraw() {
    if (!waiting) requestAnimationFrame(draw);
    waiting = true;
  }

  function frame(box) {
    [framed, view, tip.hidden] = [box, box ? fit(box) : view, true];
    redraw();
  }

  function pan(dx, dy) {
    view.x = clamp(view.x - dx / view.scale, everything[0], everything[2]);
    view.y = clamp(view.y - dy / view.scale, everything[1], everything[3]);
    frame(null);
  }

  function zoom(factor, x = width / 2, y = height / 2) {
    const widest = fit(everything).scale, before = view.scale;
    view.scale = clamp(before * factor, widest / 2, widest * 500);
    pan((x - width / 2) * (1 - view.scale / before), (y - height / 2) * (1 - view.scale / before));
  }

  function describePatch(patch) {
    const today = patches.occupied[patch] ? 'occupied today' : 'empty today';
    const outlook = !isProtected(patch) ? ['Not protected'] : years ? [`${percent(chance(patch))} chance of being occupied in year ${years[step]}`] : [];
    return [`Patch ${patches.id[patch]}, ${today}`, ...outlook];
  }

  function describeParcel(parcel) {
    const kind = parcels.kind[parcel], worth = parcels.worth[parcel];
    return [
      `Parcel ${parcels.id[parcel]}: ${parcelKinds[kind].name.toLowerCase()}`,
      ...kind === 'conserved' ? [] : [`Cost ${parcels.cost[parcel].toLocaleString('en')}`],
      ...worth === null ? [] : [`${kind === 'chosen' ? 'Value lost without it' : 'Value it would add'}: ${figure(worth)}`]];
  }

  function point(x, y) {
    let patch = -1, nearest = 9;
    patches.id.forEach((_, other) => {
      const distance = Math.hypot(screenX(patches.x[other]) - x, screenY(patches.y[other]) - y);
      if (distance < nearest) [patch, nearest] = [other, distance];
    });
    const east = view.x + (x - width / 2) / view.scale, south = view.y + (y - height / 2) / view.scale;
    pen.resetTransform();
    const parcel = patch >= 0 ? patches.parcel[patch]
      : shapes.findIndex(({ area, box }) => east >= box[0] && east <= box[2] && south >= box[1] && south <= box[3] && pen.isPointInPath(area, east, south));
    if (parcel !== marked) redraw();
    marked = parcel;
    if (parcel < 0) tip.hidden = true;
    else showTip(tip, [...describeParcel(parcel), ...patch >= 0 ? describePatch(patch) : []], x, y);
  }

  const padded = ([left, top, right, bottom], by) => [left - by, top - by, right + by, bottom + by];
  const onClick = (id, action) => document.getElementById(id).addEventListener('click', action);
  steer(canvas, { pan, zoom, point });
  canvas.addEventListener('pointerleave', event => {
    if (event.pointerType === 'touch') return;
    [marked, tip.hidden] = [-1, true];
    redraw();
  });
  onClick('zoom-in', () => zoom(1.6));
  onClick('zoom-out', () => zoom(1 / 1.6));
  onClick('zoom-all', () => frame(everything));
  onClick('zoom-plan', () => frame(padded(plan, spacing)));
  document.getElementById('zoom-plan').hidden = !Number.isFinite(plan[0]);
  document.getElementById('sketched').hidden = !shapes.some(own => own.sketched);
  drawLegend(document.getElementById('legend'), parcels.kind, years !== null);
  whenResized(holder, draw);

  return {
    showYear(index) {
      [step, tip.hidden] = [index, true];
      redraw();
    },
    showParcel(parcel) {
      const { box } = shapes[parcel];
      marked = parcel;
      frame(Number.isFinite(box[0]) ? padded(box, Math.max(4 * spacing, box[2] - box[0])) : everything);
    },
  };
}

