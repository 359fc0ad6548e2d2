import { element } from './dom.js';
import { parcelKinds } from './map-data.js';
import { habitatColour } from './map-levels.js';

/** @import { MapData } from './map-data.js' */

export const unprotectedColour = '#9ba19f';
export const reachColour = '#7552a5';
export const releaseColour = '#c2185b';

const chanceStops = [
  [255, 255, 255],
  [190, 170, 215],
  [117, 82, 165],
  [35, 12, 74],
];

/** @param {number} chance */
export function chanceColour(chance) {
  const at = chance * (chanceStops.length - 1);
  const below = Math.min(Math.floor(at), chanceStops.length - 2);
  const above = chanceStops[below + 1];
  return `rgb(${chanceStops[below].map((level, i) => Math.round(level + (above[i] - level) * (at - below)))})`;
}

/** @type {(legend: HTMLElement, data: MapData, hasChances: boolean) => void} */
export function drawLegend(legend, data, hasChances) {
  /** @type {(style: string, className: string, name: string) => HTMLElement} */
  const entry = (style, className, name) => element('span', {}, element('i', { style, className }), name);
  legend.replaceChildren();
  const kinds = new Set(/** @type {string[]} */ (data.parcels.kind));
  for (const [kind, { name, fill, line }] of Object.entries(parcelKinds).reverse()) {
    if (kinds.has(kind)) legend.append(entry(`background:${fill};border-color:${line}`, '', name));
  }

  legend.append(entry(`background:${unprotectedColour}`, 'speck', 'Unprotected patch'));
  if (data.releases?.length) legend.append(entry(`border:2px solid ${releaseColour}`, 'dot', 'Release'));
  if (data.species?.some(layer => layer.habitat)) {
    legend.append(entry(`background:${habitatColour}99`, '', 'Unprotected habitat in that year'));
  }
  if (hasChances) {
    const style = `background:linear-gradient(90deg,${chanceStops.map(stop => `rgb(${stop})`)})`;
    const ramp = element('i', { className: 'ramp', style });
    legend.append(element('span', {}, 'Chance a patch is occupied: 0', ramp, '100%'));
  } else {
    legend.append(entry(`background:${chanceColour(1)}`, 'dot', 'Occupied today'));
    legend.append(entry('background:#fff', 'dot', 'Empty today'));
  }
}
