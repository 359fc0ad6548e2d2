// Starts the page.

import { find, findAs } from '../../Foothold.Formats/Pages/Assets/dom.js';
import { call, callForJson, runPath } from './api.js';
import { messageOf, onSubmit } from './forms.js';
import { listOlderRuns, listRunsAndSchedules, listScenarios } from './lists.js';
import { activeRun, followRun, watchRun } from './run.js';
import { connectUpload } from './upload.js';

/**
 * How the fields of a run's request are read, where their type does not say.
 * @type {Record<string, (text: string) => unknown>}
 */
const readers = {
  gap: text => Number(text) / 100,
  trueGap: text => Number(text) / 100,
  samples: text => (text === 'auto' ? text : Number(text)),
  budgets: text => text.split(/[\s,;]+/).filter(Boolean),
};

/**
 * Runs the steps, and shows or clears the page's own error.
 * @param {...() => Promise<unknown>} steps
 */
async function attempt(...steps) {
  const failure = await Promise.all(steps.map(step => step())).then(() => '', messageOf);
  find('#offline').textContent = failure;
}

async function showAddress() {
  watchRun(location.hash.slice(1));
  await attempt(followRun, listRunsAndSchedules, listScenarios);
  find('#run').scrollIntoView({ block: 'nearest' });
}

/** @param {HTMLFormElement} form */
async function startRun(form) {
  /** @type {Record<string, unknown>} */
  const request = {};
  for (const { name, type, value } of [...form.querySelectorAll('input'), ...form.querySelectorAll('select')]) {
    const read = readers[name] ?? (type === 'number' ? Number : String);
    if (value.trim()) request[name] = read(value.trim());
  }

  const run = await callForJson('/api/runs', {
    method: 'POST',
    body: JSON.stringify(request),
    type: 'application/json',
  });
  location.hash = run.id;
}

async function cancelRun() {
  const id = activeRun();
  if (id) await call(`${runPath(id)}/cancel`, { method: 'POST' });
  await followRun();
}

// Every request costs money on Azure: a hidden tab asks for nothing, and an idle one for little.
async function poll() {
  for (let tick = 1; ; tick++) {
    await new Promise(resolve => setTimeout(resolve, 700));
    if (document.hidden || !find('#key-form').hidden) continue;
    const isBusy = activeRun() !== null;
    if (tick % (isBusy ? 5 : 20) === 0) await attempt(followRun, listRunsAndSchedules);
    else if (isBusy) await attempt(followRun);
  }
}

const startForm = findAs('#start', HTMLFormElement);
connectUpload();
onSubmit(startForm, () => startRun(startForm));
find('#key-form').addEventListener('submit', event => {
  event.preventDefault();
  sessionStorage.setItem('key', findAs('#key', HTMLInputElement).value.trim());
  find('#key-form').hidden = true;
  showAddress();
});
find('#cancel').addEventListener('click', () => attempt(cancelRun));
find('#older').addEventListener('click', () => attempt(listOlderRuns));
addEventListener('hashchange', showAddress);
await showAddress();
await poll();
