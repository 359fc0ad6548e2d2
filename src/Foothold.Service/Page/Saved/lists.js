// The stored scenarios and runs.

import { element, find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { callForBytes, callForJson, runPath, scenarioPath } from '../api.js';
import { unzipped } from '../archives.js';
import { actionButton, onClick } from '../forms.js';
import { draft, replaceDraft } from '../Setup/draft.js';
import { goTo } from '../steps.js';
import { gapText, runValueText, timeText } from '../wording.js';
import { deleteButton, fillTable, runLink } from './tables.js';

/** @import { Run } from '../api.js' */

let pages = 1;

/** @param {string} name */
async function openScenario(name) {
  const hasWork = draft.files.size > 0 && !draft.isStored && !draft.isGuessed;
  if (hasWork && !confirm('Drop your changes to the scenario that is open?')) return;
  replaceDraft(unzipped(await callForBytes(`${scenarioPath(name)}/zip`)), name);
  draft.isStored = true;
  goTo('land');
}

export async function listScenarios() {
  /** @type {{ scenarios: { name: string, modified?: string }[] }} */
  const { scenarios } = await callForJson('/api/scenarios');
  if (!scenarios.some(({ name }) => name === draft.storedAs)) draft.isStored = false;
  fillTable('scenarios', scenarios, ({ name, modified }) => [
    actionButton(name, () => openScenario(name), { className: 'quiet', title: 'Open' }),
    timeText(modified),
    deleteButton(`the scenario ${name}`, scenarioPath(name), listScenarios),
  ]);
  const choice = findAs('#schedule-scenario', HTMLSelectElement);
  const names = scenarios.map(({ name }) => name);
  if (`${names}` === `${[...choice.options].map(option => option.value)}`) return;
  choice.replaceChildren(...names.map(name => new Option(name, name, false, name === choice.value)));
}

/** @param {Run} run */
const cellsOfRun = run => [
  element('div', {}, runLink(run.id, run.scenario ?? run.id), element('small', {}, timeText(run.created))),
  element('span', { className: `status ${run.status}` }, run.status === 'cancelled' ? 'stopped' : run.status),
  element(
    'div',
    {},
    runValueText(run),
    element('small', {}, `${run.trueGap == null ? 'gap' : 'true gap'} ${gapText(run)}`),
  ),
  deleteButton(`the run ${run.id}`, runPath(run.id), listRuns),
];

/** @returns {Promise<void>} */
export async function listRuns() {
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
}

export function connectLists() {
  onClick(find('#older'), () => {
    pages++;
    return listRuns();
  });
}
