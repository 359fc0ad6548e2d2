// The files of a run that has ended.

import { element, find, findAs } from '../../Foothold.Formats/Pages/Assets/dom.js';
import { showMap } from '../../Foothold.Formats/Pages/Assets/map.js';
import { call, callForJson, runPath, serviceKey } from './api.js';
import { messageOf } from './forms.js';
import { answerText } from './wording.js';

/** @import { MapData } from '../../Foothold.Formats/Pages/Assets/map-data.js' */
/** @import { ProgressPoint } from './progress.js' */

/** @typedef {{ answer: string, points: ProgressPoint[], map: MapData | null, years: number[] | null }} Outputs */

/** @type {(id: string, name: string) => string} */
const filePath = (id, name) => `${runPath(id)}/files/${encodeURIComponent(name)}`;

/** @type {(id: string, name: string) => Promise<string>} */
const fileText = async (id, name) => (await call(filePath(id, name))).text();

/** @type {(csv: string) => ProgressPoint[]} */
function progressIn(csv) {
  const lines = csv.trim().split('\n');
  const [header, ...rows] = lines.map(line => line.split(','));
  return rows.map(row => {
    /** @param {string} name */
    const number = name => (row[header.indexOf(name)] === '' ? null : Number(row[header.indexOf(name)]));
    return { seconds: number('seconds') ?? 0, value: number('value'), bound: number('bound') };
  });
}

/** @type {(id: string) => Promise<Outputs>} */
export async function readOutputs(id) {
  const [result, iterations, report] = await Promise.all([
    callForJson(filePath(id, 'result.json')),
    fileText(id, 'iterations.csv'),
    fileText(id, 'report.html'),
  ]);

  // The report carries the map's data. A document that is only parsed runs no script.
  const data = new DOMParser().parseFromString(report, 'text/html').getElementById('data');
  const { map = null, years = null } = JSON.parse(data?.textContent ?? '{}');
  return { answer: answerText(result), points: progressIn(iterations), map, years };
}

/** @param {Outputs | null} outputs */
export function showPlan(outputs) {
  const holder = find('#run-map');
  holder.replaceChildren();
  if (!outputs?.map) return;
  holder.append(findAs('#atlas', HTMLTemplateElement).content.cloneNode(true));
  showMap(outputs.map, outputs.years);
}

/**
 * A link cannot carry the key's header, and a key in a URL would end up in logs. So with a key, the page fetches the
 * file itself.
 * @type {(id: string, name: string) => HTMLElement}
 */
export function fileLink(id, name) {
  const href = filePath(id, name);
  const isReport = name === 'report.html';
  const link = isReport
    ? element('a', { href, target: '_blank', className: 'button primary' }, 'Open the report')
    : element('a', { href, download: name }, name);
  link.addEventListener('click', async event => {
    if (!serviceKey()) return;
    event.preventDefault();
    const tab = isReport ? open() : null;
    try {
      const url = URL.createObjectURL(await (await call(href)).blob());
      if (tab) tab.location.href = url;
      else element('a', { href: url, download: name }).click();
    } catch (error) {
      tab?.close();
      find('#run-error').textContent = messageOf(error);
    }
  });
  return link;
}
