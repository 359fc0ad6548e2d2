// The files of a run that has ended.

import { element } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { call, callForBytes, callForJson, runPath, serviceKey } from '../api.js';
import { saveAs, unzipped, zipped } from '../archives.js';
import { messageOf, say } from '../forms.js';

/** @import { MapData } from '../../../Foothold.Formats/Pages/Assets/map-data.js' */
/** @import { Run } from '../api.js' */
/** @import { Result } from '../wording.js' */
/** @import { ProgressPoint } from './progress.js' */

/** @typedef {{ result: Result, points: ProgressPoint[], map: MapData | null, years: number[] | null }} Outputs */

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
  return { result, points: progressIn(iterations), map, years };
}

/** @param {string} id */
export const scenarioOfRun = async id => unzipped(await callForBytes(`${runPath(id)}/scenario`));

/**
 * One zip of the scenario as it was run, with the outputs in a folder beside it.
 * @param {Run} run
 */
export async function saveEverything({ id, scenario, files = [] }) {
  const all = await scenarioOfRun(id);
  for (const name of files) all.set(`results-${id}/${name}`, await callForBytes(filePath(id, name)));
  saveAs(`${scenario}-${id}.zip`, zipped(all));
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
      const content = await (await call(href)).blob();
      if (tab) tab.location.href = URL.createObjectURL(content);
      else saveAs(name, content);
    } catch (error) {
      tab?.close();
      say('#run-error', messageOf(error));
    }
  });
  return link;
}
