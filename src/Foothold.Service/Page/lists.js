import { element, find, findAs } from '../../Foothold.Formats/Pages/Assets/dom.js';
import { callForJson } from './api.js';
import { gapText, timeText, valueText } from './wording.js';

/** @import { Run } from './api.js' */

/**
 * @typedef {object} Schedule As GET /api/schedules gives it.
 * @property {string} name
 * @property {{ scenario: string }} [run]
 * @property {string} [cron]
 * @property {string} [timeZone]
 * @property {string} [next]
 * @property {string} [error]
 * @property {{ error?: string }} [last]
 * @property {{ id: string, finished: string, previousId?: string, joined: string[], left: string[] }} [latest]
 */

let pages = 1;

/**
 * Leaves a table alone while its data is the same, so that a link keeps the keyboard's focus.
 * @template {object} Item
 * @param {string} name
 * @param {Item[]} items
 * @param {(item: Item) => (Node | string)[]} cellsOf
 */
function fillTable(name, items, cellsOf) {
  const table = findAs(`#${name}`, HTMLTableElement);
  table.hidden = items.length === 0;
  find(`#no-${name}`).hidden = items.length > 0;
  const signature = JSON.stringify([items, location.hash]);
  if (table.dataset.signature === signature) return;
  table.dataset.signature = signature;
  const rows = items.map(item => {
    const ariaCurrent = 'id' in item && `#${item.id}` === location.hash ? 'true' : null;
    return element('tr', { ariaCurrent }, ...cellsOf(item).map(cell => element('td', {}, cell)));
  });
  table.tBodies[0].replaceChildren(...rows);
}

/** @type {(id: string, text: string) => HTMLElement} */
const runLink = (id, text) => element('a', { href: `#${id}`, title: id }, text);

/** @param {Run} run */
const cellsOfRun = run => [
  runLink(run.id, run.scenario ?? run.id),
  element('span', { className: `status ${run.status}` }, run.status),
  timeText(run.created),
  valueText(run.value),
  gapText(run),
];

/** @param {Schedule['latest']} latest */
function latestPlan(latest) {
  if (!latest) return '–';
  const change = latest.previousId && `${latest.joined.length} parcels joined, ${latest.left.length} left`;
  return runLink(latest.id, change || timeText(latest.finished));
}

/** @param {Schedule} schedule */
const cellsOfSchedule = ({ name, run, cron, timeZone, next, last, latest, error }) => [
  name,
  run?.scenario ?? '–',
  cron ? `${cron} (${timeZone})` : '–',
  timeText(next),
  error ?? last?.error ?? latestPlan(latest),
];

export const scenarioChoice = () => findAs('[name=scenario]', HTMLSelectElement);

export async function listScenarios(chosen = scenarioChoice().value) {
  /** @type {{ scenarios: { name: string }[] }} */
  const { scenarios } = await callForJson('/api/scenarios');
  scenarioChoice().replaceChildren(...scenarios.map(({ name }) => new Option(name, name, false, name === chosen)));
}

export async function listRunsAndSchedules() {
  /** @type {Run[]} */
  const runs = [];
  let next = '/api/runs?limit=10';
  for (let page = 0; page < pages && next; page++) {
    const answer = await callForJson(next);
    runs.push(...answer.runs);
    next = answer.next;
  }

  find('#older').hidden = !next;
  fillTable('runs', runs, cellsOfRun);
  fillTable('schedules', (await callForJson('/api/schedules')).schedules, cellsOfSchedule);
}

export function listOlderRuns() {
  pages++;
  return listRunsAndSchedules();
}
