// Starts the page, and keeps it in line with the service.

import { find, findAs } from '../../Foothold.Formats/Pages/Assets/dom.js';
import { callForJson } from './api.js';
import { messageOf, onSubmit, say } from './forms.js';
import { connectAlternatives } from './Results/alternatives.js';
import { connectChanges } from './Results/changes.js';
import { connectComparison } from './Results/comparison.js';
import { connectParcel } from './Results/parcel.js';
import { connectRun, followRun, isRunGoing, watchRun } from './Results/run.js';
import { connectStarting } from './Results/starting.js';
import { watching } from './Results/watched.js';
import { connectLists, listRuns, listScenarios } from './Saved/lists.js';
import { connectSchedules, listSchedules } from './Saved/schedules.js';
import { draft } from './Setup/draft.js';
import { connectSetup, showDraftMap } from './Setup/setup.js';
import { connectSteps, currentStep, goTo } from './steps.js';

/**
 * Runs the steps, and shows or clears the page's own error.
 * @param {...() => Promise<unknown>} steps
 */
async function attempt(...steps) {
  say('#offline', await Promise.all(steps.map(step => step())).then(() => '', messageOf));
}

const listSaved = () => attempt(listScenarios, listRuns, listSchedules);

function showMapInView() {
  const run = ['plan', 'saved'].includes(currentStep()) ? watching.now : null;
  document.body.classList.toggle('shows-run', run !== null);
  if (!run) showDraftMap(currentStep() === 'species');
  else if (run.run) run.showMap();
}

async function showAddress() {
  watchRun(location.hash.slice(1));
  if (watching.now) goTo('plan');
  await attempt(followRun);
}

// A run that is still going, as after the page was closed, is shown at once.
async function meetService() {
  const [health, { runs }] = await Promise.all([callForJson('/api/health'), callForJson('/api/runs?limit=1')]);
  find('#scheduling').hidden = !health.schedules;
  if (location.hash) await showAddress();
  else if (draft.files.size === 0 && ['queued', 'running'].includes(runs[0]?.status) && !health.schedules)
    location.hash = runs[0].id;
}

// Every request costs money on Azure: a hidden tab asks for nothing, and an idle one for little.
async function poll() {
  for (let tick = 1; ; tick++) {
    await new Promise(resolve => setTimeout(resolve, 500));
    if (document.hidden || !find('#key-form').hidden) continue;
    if (isRunGoing()) await attempt(followRun);
    if (currentStep() === 'saved' && tick % (isRunGoing() ? 6 : 30) === 0) await listSaved();
  }
}

[
  connectSteps,
  connectSetup,
  connectStarting,
  connectRun,
  connectChanges,
  connectParcel,
  connectComparison,
  connectAlternatives,
  connectLists,
  connectSchedules,
].forEach(connect => connect());
onSubmit('#key-form', async form => {
  sessionStorage.setItem('key', findAs('#key', HTMLInputElement).value.trim());
  form.hidden = true;
  await attempt(meetService);
});
['stepchange', 'reviewchange', 'runchange'].forEach(event => addEventListener(event, showMapInView));
addEventListener('stepchange', () => currentStep() === 'saved' && listSaved());
addEventListener('hashchange', showAddress);
addEventListener('beforeunload', event => draft.keys && !draft.isStored && !draft.isGuessed && event.preventDefault());
goTo('land', false);
await attempt(meetService);
await poll();
