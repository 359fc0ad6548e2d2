// Follows the run that the address names.

import { find, findAs } from '../../Foothold.Formats/Pages/Assets/dom.js';
import { ApiError, callForJson, runPath } from './api.js';
import { listRunsAndSchedules } from './lists.js';
import { fileLink, readOutputs, showPlan } from './outputs.js';
import { drawProgress } from './progress.js';
import { gapText, valueText } from './wording.js';

/** @import { Run } from './api.js' */
/** @import { ProgressPoint } from './progress.js' */

/** @type {Record<string, string>} */
const stages = {
  fit: 'Fitting the model',
  sample: 'Drawing futures',
  start: 'Searching for a first plan',
  iterate: 'Solving the samples',
  evaluate: 'Scoring plans',
  close: 'Closing the gap',
  select: 'Picking the best replicate',
  validate: 'Scoring on fresh samples',
};

/** @type {{ id: string, points: ProgressPoint[], hasEnded: boolean } | null} */
let watched = null;

/** The id of the run in view, while that is still going. */
export const activeRun = () => (watched && !watched.hasEnded ? watched.id : null);

/** @param {string} id Empty for none. */
export function watchRun(id) {
  watched = id ? { id, points: [], hasEnded: false } : null;
  find('#run').hidden = true;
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

/** @type {(run: Run, hasEnded: boolean, answer?: string) => void} */
function showRun(run, hasEnded, answer) {
  const activity = run.cancelRequested ? 'Stopping' : stages[run.stage ?? ''];
  const texts = {
    scenario: run.scenario ?? run.id,
    status: run.status,
    stage: hasEnded ? run.id : activity,
    value: valueText(run.value),
    bound: valueText(run.bound),
    measure: run.trueGap == null ? 'Gap' : 'True gap',
    gap: gapText(run),
    iteration: run.iteration?.toString(),
    error: run.error,
    answer,
  };

  // Text that is set again is read out again by a screen reader.
  for (const [name, text = ''] of Object.entries(texts)) {
    if (find(`#run-${name}`).textContent !== text) find(`#run-${name}`).textContent = text;
  }

  const cancel = findAs('#cancel', HTMLButtonElement);
  cancel.hidden = hasEnded;
  cancel.disabled = run.cancelRequested ?? false;
  const reportFirst = [...(run.files ?? [])].sort((a, b) => Number(b === 'report.html') - Number(a === 'report.html'));
  find('#run-files').replaceChildren(...reportFirst.map(name => fileLink(run.id, name)));
  find('#run-status').className = `status ${run.status}`;
  find('#run').hidden = false;
}

export async function followRun() {
  const mine = watched;
  if (!mine || mine.hasEnded) return;
  const run = await readRun(mine.id);
  const outputs = run.files?.includes('result.json') ? await readOutputs(run.id) : null;

  // The reader may have turned to another run meanwhile, or a quicker call may have seen the end.
  if (mine !== watched || mine.hasEnded) return;
  mine.hasEnded = run.status !== 'queued' && run.status !== 'running';
  mine.points = outputs?.points ?? (mine.hasEnded ? mine.points : withLatest(mine.points, run));
  showRun(run, mine.hasEnded, outputs?.answer);
  drawProgress(mine.points);
  showPlan(outputs);
  if (mine.hasEnded) await listRunsAndSchedules();
}
