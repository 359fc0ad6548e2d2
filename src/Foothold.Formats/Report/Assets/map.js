// The map: parcels and patches on a canvas, which stays quick with tens of thousands of them.

// In drawing order.
const parcelKinds = {
  other: { name: 'Not chosen', fill: '#e9eae7', line: '#cdd0cc', width: 0.7 },
  excluded: { name: 'Excluded', fill: '#c3c5c4', line: '#999d9c', width: 0.7 },
  missed: { name: 'Near miss', fill: '#fff3d6', line: '#cf9f52', width: 1 },
  conserved: { name: 'Conserved', fill: '#b3d7ef', line: '#2b73ad', width: 1.1 },
  chosen: { name: 'To buy', fill: '#fbc565', line: '#9c5300', width: 1.4 },
};
const chanceStops = [[255, 255, 255], [190, 170, 215], [117, 82, 165], [35, 12, 74]];
const unprotectedColour = '#9ba19f';

// Places to try for a name, as shares of its parcel's box, from the middle outwards.
const labelSpots = Array.from({ length: 81 }, (_, i) => [(i % 9 + 1) / 10, (Math.floor(i / 9) + 1) / 10])
  .sort((a, b) => Math.hypot(a[0] - 0.5, a[1] - 0.5) - Math.hypot(b[0] - 0.5, b[1] - 0.5));

function chanceColour(chance) {
  const at = chance * (chanceStops.length - 1), below = Math.min(Math.floor(at), chanceStops.length - 2);
  return `rgb(${chanceStops[below].map((level, i) => Math.round(level + (chanceStops[below + 1][i] - level) * (at - below)))})`;
}

function drawLegend(legend, kinds, hasChances) {
  const entry = (style, className, name) => element('span', {}, element('i', { style, className }), name);
  const ramp = element('i', { className: 'ramp', style: `background:linear-gradient(90deg,${chanceStops.map(stop => `rgb(${stop})`)})` });
  legend.append(
    ...Object.entries(parcelKinds).reverse().filter(([kind]) => kinds.includes(kind))
      .map(([, { name, fill, line }]) => entry(`background:${fill};border-color:${line}`, '', name)),
    entry(`background:${unprotectedColour}`, 'speck', 'Unprotected patch'),
    ...hasChances
      ? [element('span', {}, 'Chance a patch is occupied: 0', ramp, '100%')]
      : [entry(`background:${chanceColour(1)}`, 'dot', 'Occupied today'), entry('background:#fff', 'dot', 'Empty today')]);
}

function showMap(data, years) {
  const { parcels, patches, metresPerUnit } = data, { shapes, spacing } = parcelShapes(data);
  const holder = document.getElementById('map'), canvas = holder.querySelector('canvas'), tip = holder.querySelector('.tip');
  const pen = canvas.getContext('2d');
  const chances = patches.chances.map(atob);
  const ofKind = Object.fromEntries(Object.keys(parcelKinds).map(kind => [kind, [...parcels.id.keys()].filter(parcel => parcels.kind[parcel] === kind)]));
  const isProtected = patch => ['chosen', 'conserved'].includes(parcels.kind[patches.parcel[patch]]);
  const boxOf = list => list.reduce((a, { box: b }) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])], [Infinity, Infinity, -Infinity, -Infinity]);
  const padded = ([left, top, right, bottom], by) => [left - by, top - by, right + by, bottom + by];
  const everything = boxOf(shapes), plan = padded(boxOf(ofKind.chosen.map(parcel => shapes[parcel])), 3 * spacing);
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
    const stroke = (outline, colour, thickness) => {
      [pen.strokeStyle, pen.lineWidth] = [colour, thickness / view.scale];
      pen.stroke(outline);
    };
    for (const [kind, style] of Object.entries(parcelKinds)) {
      const visible = ofKind[kind].map(parcel => shapes[parcel]).filter(inView);
      pen.fillStyle = style.fill;
      visible.forEach(({ area }) => pen.fill(area));
      visible.forEach(({ outline }) => stroke(outline, style.line, style.width));
    }
    if (marked >= 0) stroke(shapes[marked].outline, '#1d2733', 2.5);
  }

  // Returns the room that the protected patches take.
  function drawPatches() {
    const radius = clamp(0.68 * Math.sqrt(spacing * view.scale), 1.1, 6), taken = [];
    [pen.strokeStyle, pen.lineWidth] = ['#230c4a', radius < 2.5 ? 0.35 : 0.6];
    for (const protectedOnes of [false, true]) {
      patches.id.forEach((_, patch) => {
        const x = screenX(patches.x[patch]), y = screenY(patches.y[patch]);
        if (isProtected(patch) !== protectedOnes || x < -9 || y < -9 || x > width + 9 || y > height + 9) return;
        pen.fillStyle = protectedOnes ? chanceColour(chance(patch)) : unprotectedColour;
        pen.beginPath();
        pen.arc(x, y, protectedOnes ? radius : radius * 0.42, 0, 2 * Math.PI);
        pen.fill();
        if (!protectedOnes) return;
        pen.stroke();
        taken.push({ x, y, half: radius, rise: radius });
      });
    }
    return taken;
  }

  // Names the parcels to buy, the most valuable first, wherever a name fits inside its parcel clear of patches and other names.
  function drawLabels(taken) {
    Object.assign(pen, { font: `600 11.5px ${getComputedStyle(holder).fontFamily}`, textAlign: 'center', textBaseline: 'middle', fillStyle: '#4a2800', strokeStyle: parcelKinds.chosen.fill, lineWidth: 2.5 });
    for (const parcel of labelled) {
      const { area, box } = shapes[parcel], name = parcels.id[parcel].slice(0, 24), half = pen.measureText(name).width / 2;
      const [left, top, right, bottom] = [screenX(box[0]), screenY(box[1]), screenX(box[2]), screenY(box[3])];
      if (right - left < 2 * half || right < 0 || bottom < 0 || left > width || top > height) continue;
      const spot = labelSpots.map(([across, down]) => [left + across * (right - left), top + down * (bottom - top)]).find(([x, y]) =>
        contains(area, x - 0.7 * half, y) && contains(area, x + 0.7 * half, y) && !taken.some(it => Math.abs(it.x - x) < it.half + half && Math.abs(it.y - y) < it.rise + 5));
      if (!spot) continue;
      taken.push({ x: spot[0], y: spot[1], half: half + 2, rise: 7 });
      pen.strokeText(name, ...spot);
      pen.fillText(name, ...spot);
    }
  }

  function contains(area, x, y) {
    pen.save();
    pen.resetTransform();
    const inside = pen.isPointInPath(area, view.x + (x - width / 2) / view.scale, view.y + (y - height / 2) / view.scale);
    pen.restore();
    return inside;
  }

  // A thumbnail of the whole landscape, which shows where a zoomed view lies.
  function drawLocator() {
    if (width < 600 || view.scale < 1.2 * fit(everything).scale) return;
    const size = 110, scale = (size - 8) / Math.max(everything[2] - everything[0], everything[3] - everything[1]);
    const [left, top] = [width - size - 10, height - size - 10];
    const at = (x, y) => [left + size / 2 + (x - (everything[0] + everything[2]) / 2) * scale, top + size / 2 + (y - (everything[1] + everything[3]) / 2) * scale];
    pen.save();
    pen.beginPath();
    pen.rect(left, top, size, size);
    Object.assign(pen, { fillStyle: '#fff', strokeStyle: '#c3cad1', lineWidth: 1 });
    pen.fill();
    pen.stroke();
    pen.clip();
    patches.id.forEach((_, patch) => {
      pen.fillStyle = isProtected(patch) ? parcelKinds[parcels.kind[patches.parcel[patch]]].line : '#c4c8c6';
      pen.fillRect(...at(patches.x[patch], patches.y[patch]), 1.3, 1.3);
    });
    pen.strokeStyle = '#1d2733';
    pen.strokeRect(...at(view.x - width / 2 / view.scale, view.y - height / 2 / view.scale), width / view.scale * scale, height / view.scale * scale);
    pen.restore();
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
    drawLabels(drawPatches());
    drawLocator();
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
    const parcel = patch >= 0 ? patches.parcel[patch]
      : shapes.findIndex(({ area, box }) => x >= screenX(box[0]) && x <= screenX(box[2]) && y >= screenY(box[1]) && y <= screenY(box[3]) && contains(area, x, y));
    if (parcel !== marked) redraw();
    marked = parcel;
    if (parcel < 0) tip.hidden = true;
    else showTip(tip, [...describeParcel(parcel), ...patch >= 0 ? describePatch(patch) : []], x, y);
  }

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
  onClick('zoom-plan', () => frame(plan));
  document.getElementById('zoom-plan').hidden = !Number.isFinite(plan[0]);
  document.getElementById('sketched').hidden = !shapes.some(own => own.sketched);
  drawLegend(document.getElementById('legend'), parcels.kind, years !== null);

  // In a landscape of many small parcels, the whole would show too little of the plan.
  if (parcels.id.length > 250 && Number.isFinite(plan[0])) framed = plan;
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

