// The locks and the budget of the next run, which goes on from the one in view.

import { element, find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { roundStep } from '../../../Foothold.Formats/Pages/Assets/numbers.js';
import { actionButton, onSubmit } from '../forms.js';
import { startRun } from './starting.js';
import { announceRun, watching } from './watched.js';

/** @import { Watched } from './watched.js' */

// The list of locks shows no more than this many.
const mostLocksListed = 50;

const budgetField = () => findAs('#next-budget', HTMLInputElement);
const budgetSlider = () => findAs('#budget-slider', HTMLInputElement);

/** @param {Watched} watched */
function showLocks(watched) {
  const items = [...watched.locks].slice(-mostLocksListed).map(([id, lock]) => {
    const free = () => {
      setLocks(watched, [id], null);
      budgetField().focus();
    };
    const button = actionButton('Undo', free, { className: 'quiet', ariaLabel: `Undo the lock on ${id}` });
    return element('li', {}, element('span', {}, `${id}: ${lock}`), button);
  });
  const more = watched.locks.size - items.length;
  find('#locks').replaceChildren(
    ...items,
    ...(more > 0 ? [element('li', {}, `and ${more.toLocaleString('en')} more`)] : []),
  );
}

/** @type {(watched: Watched, ids: string[], lock: 'required' | 'excluded' | null) => void} */
export function setLocks(watched, ids, lock) {
  for (const id of ids) {
    if (lock) watched.locks.set(id, lock);
    else watched.locks.delete(id);
  }
  watched.otherPlan = null;
  showLocks(watched);
  announceRun();
}

/**
 * Starts a run like the one in view. The budget is an amount, as a share would shrink with each excluded parcel.
 * @type {(watched: Watched, changes: object) => Promise<void>}
 */
export function planLike({ id, run, result }, changes) {
  const options = {
    ...run?.options,
    budget: result?.budget,
    budgets: undefined,
    replicates: undefined,
    alternatives: undefined,
  };
  const goesOn = ['dd', 'exact'].includes(run?.options?.method?.toLowerCase() ?? 'dd');
  return startRun({ ...options, scenario: run?.scenario, from: goesOn ? id : undefined, ...changes });
}

/** @param {Watched} watched */
export function beginChanges(watched) {
  const { required = [], excluded = [], budget } = watched.result ?? {};
  required.forEach(id => watched.locks.set(id, 'required'));
  excluded.forEach(id => watched.locks.set(id, 'excluded'));
  showLocks(watched);
  const amount = budget ?? 0;
  const most = Math.max(amount, Math.min(watched.costOfEverything, 3 * amount) || watched.costOfEverything, 1);
  Object.assign(budgetSlider(), { max: most, step: roundStep(most / 100), value: amount });
  budgetField().valueAsNumber = amount;
}

export function connectChanges() {
  budgetSlider().addEventListener('input', () => (budgetField().value = budgetSlider().value));
  budgetField().addEventListener('input', () => (budgetSlider().value = budgetField().value));
  onSubmit('#changes', () => {
    const locks = [...(watching.now?.locks ?? [])];
    /** @param {string} kind */
    const idsOf = kind => locks.filter(([, lock]) => lock === kind).map(([id]) => id);
    const changes = { budget: budgetField().valueAsNumber, require: idsOf('required'), exclude: idsOf('excluded') };
    return watching.now && planLike(watching.now, changes);
  });
}
