// Follows the run that the address names.

import { find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { ApiError, call, callForJson, runPath } from '../api.js';
import { fillList, onClick, say } from '../forms.js';
import { replaceDraft } from '../Setup/draft.js';
import { goTo } from '../steps.js';
import { answerText, assuranceText, gapText, runValueText, valueText } from '../wording.js';
import { showAlternatives } from './alternatives.js';
import { beginChanges } from './changes.js';
import { offerComparisons } from './comparison.js';
import { fileLink, readOutputs, saveEverything, scenarioOfRun } from './outputs.js';
import { beginParcels, lookAt } from './parcel.js';
import { drawProgress } from './progress.js';
import { announceRun, Watched, watching } from './watched.js';

/** @import { Run } from '../api.js' */
/** @import { Result } from '../wording.js' */
/** @import { ProgressPoint } from './progress.js' */

/** @type {Record<string, string>} */
const stages = {
  fit: 'Fitting the model',
  sample: 'Drawing futures',
  start: 'Searching for a first plan',
  iterate: 'Improving the plan and its bound',
  evaluate: 'Scoring plans',
  close: 'Closing the gap',
  select: 'Picking the best replicate',
  validate: 'Scoring on fresh futures',
};

export const isRunGoing = () => watching.now?.hasEnded === false;

/** @param {string} id Empty for none. */
export function watchRun(id) {
  watching.now = id ? new Watched(id) : null;
  find('#run').hidden = true;
  find('#parcel').hidden = true;
  findAs('#new-run', HTMLDetailsElement).open = !id;
  announceRun();
}

/** @type {(id: string) => Promise<Run>} */
async function readRun(id) {
  try {
    return await callForJson(runPath(id));
  } catch (error) {
    if (!(error instanceof ApiError) || ![400, 404].includes(error.status)) throw error;
    return { id, status: 'missing', error: error.message };
  }
}

/** @type {(points: ProgressPoint[], run: Run) => ProgressPoint[]} */
function withLatest(points, { started, value, bound }) {
  if (!started) return points;
  const seconds = Math.max(0, (Date.now() - Date.parse(started)) / 1000);
  const thinned = points.length < 2000 ? points : points.filter((_, i) => i % 2);
  return [...thinned, { seconds, value: value ?? null, bound: bound ?? null }];
}

/** @type {(run: Run, result: Result | null) => string} */
function valueName({ expected }, result) {
  if (result?.objective === 'leastCost') return 'Cost';
  return expected == null ? 'Best value' : 'Expected';
}

/** @type {(watched: Watched, run: Run) => void} */
function showRun({ hasEnded, result, points }, run) {
  const activity = run.cancelRequested ? 'Stopping' : stages[run.stage ?? ''];
  const isTraining = run.trueGap == null && result?.cost != null;
  const gapName = isTraining ? 'Gap on those' : 'Gap';
  const cautions = result?.cautions ?? [];
  say('#run-scenario', run.scenario ?? run.id);
  say('#run-status', run.status === 'cancelled' && result ? 'stopped' : run.status);
  say('#run-stage', hasEnded ? '' : activity);
  say('#run-value-name', valueName(run, result));
  say('#run-value', result?.objective === 'leastCost' ? valueText(run.value) : runValueText(run));
  say('#run-bound-name', isTraining ? 'Bound on the training samples' : 'Bound');
  say('#run-bound', valueText(run.bound));
  say('#run-measure', run.trueGap == null ? gapName : 'True gap');
  say('#run-gap', gapText(run));
  say('#run-error', result?.shortfall && run.error === result.shortfall ? '' : run.error);
  say('#run-answer', result ? answerText(result) : '');
  say('#run-assurance', result ? assuranceText(result) : '');
  fillList('#run-cautions', cautions);
  find('#run-cautions').hidden = cautions.length === 0;
  fillList('#run-notes', result?.notes.filter(note => !cautions.includes(note)) ?? []);
  find('#run-status').className = `status ${run.status}`;
  if (hasEnded && document.activeElement === find('#cancel')) find('#step-plan h2').focus();
  find('#cancel').hidden = hasEnded;
  find('#run-outputs').hidden = !result;
  find('#run-choices').hidden = result?.cost == null;
  find('#edit-scenario').hidden = !hasEnded || !run.scenario;
  const files = run.files ?? [];
  find('#run-report').replaceChildren(
    ...files.filter(name => name === 'report.html').map(name => fileLink(run.id, name)),
  );
  find('#run-files').replaceChildren(
    ...files.filter(name => name !== 'report.html').map(name => fileLink(run.id, name)),
  );
  if (find('#run').hidden || hasEnded) findAs('#progress', HTMLDetailsElement).open = !hasEnded;
  find('#run').hidden = false;
  drawProgress(points);
}

/** @type {(watched: Watched, run: Run) => Promise<void>} */
async function readProgress(watched, run) {
  const before = watched.run;
  watched.points = withLatest(watched.points, run);
  if (before && before.iteration === run.iteration && before.stage === run.stage) return;
  const { plan, map, anchor } = await callForJson(`${runPath(run.id)}/plan?map=${!before}`);
  watched.plan = plan;
  watched.map ??= map ? { data: map, anchor } : null;
}

/** @type {(watched: Watched, run: Run) => Promise<void>} */
async function readResult(watched, run) {
  // A result can still be shown if its scenario can no longer be read.
  const [outputs, facts] = await Promise.all([
    readOutputs(run.id),
    callForJson(`${runPath(run.id)}/plan`).catch(() => ({})),
  ]);
  const { result, points, map, years } = outputs;
  Object.assign(watched, { result, points, plan: result.plan, costOfEverything: facts.costOfEverything ?? 0 });
  watched.map = map && { data: map, years, anchor: facts.anchor, onPick: lookAt };
}

/** @type {Watched | null} */
let beingRead = null;

export async function followRun() {
  const mine = watching.now;
  if (!mine || mine.hasEnded || mine === beingRead) return;
  beingRead = mine;
  try {
    const run = await readRun(mine.id);
    const hasEnded = run.status !== 'queued' && run.status !== 'running';
    if (!hasEnded) await readProgress(mine, run);
    else if (run.files?.includes('result.json')) await readResult(mine, run);

    // The reader may have turned to another run meanwhile.
    if (mine !== watching.now) return;
    Object.assign(mine, { run, hasEnded });
    showRun(mine, run);
    if (mine.result?.cost != null)
      [beginChanges, beginParcels, showAlternatives, offerComparisons].forEach(begin => begin(mine));
    announceRun();
  } finally {
    if (beingRead === mine) beingRead = null;
  }
}

export function connectRun() {
  onClick(find('#cancel'), async () => {
    await call(`${runPath(watching.now?.id ?? '')}/cancel`, { method: 'POST' });
    await followRun();
  });
  onClick(find('#download-all'), () => watching.now?.run && saveEverything(watching.now.run));
  onClick(find('#edit-scenario'), async () => {
    const { id = '', run } = watching.now ?? {};
    replaceDraft(await scenarioOfRun(id), run?.scenario);
    goTo('land');
  });
}
