// Sets another run's plan beside the one in view.

import { find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { callForJson, runPath } from '../api.js';
import { fillList, onClick, onSubmit } from '../forms.js';
import { countOf, differenceText, moneyText, someIds, timeText, valueText } from '../wording.js';
import { announceRun, watching } from './watched.js';

/** @import { Run } from '../api.js' */
/** @import { Watched } from './watched.js' */

const otherRunField = () => findAs('#other-run', HTMLSelectElement);

/** @param {Run} run */
function describeRun({ scenario, created, options = {} }) {
  const locks = (options.require?.length ?? 0) + (options.exclude?.length ?? 0);
  const budget = Number(options.budget) ? moneyText(Number(options.budget)) : options.budget;
  return [scenario, timeText(created), budget && `budget ${budget}`, locks && countOf(locks, 'lock')]
    .filter(Boolean)
    .join(', ');
}

/** @param {Watched} watched */
export async function offerComparisons({ id, run }) {
  fillList('#comparison', []);
  find('#compare').hidden = true;

  /** @type {{ runs: Run[] }} */
  const { runs } = await callForJson('/api/runs?limit=50').catch(() => ({ runs: [] }));
  if (watching.now?.id !== id) return;
  const others = runs.filter(
    other => other.id !== id && other.value != null && !['queued', 'running'].includes(other.status),
  );
  const likeliest =
    others.find(other => other.id === run?.options?.from) ?? others.find(other => other.scenario === run?.scenario);
  otherRunField().replaceChildren(
    ...others.map(other => new Option(describeRun(other), other.id, false, other === likeliest)),
  );
  find('#compare').hidden = others.length === 0;
}

/** @type {(watched: Watched, plan: string[] | null) => void} */
export function setBeside(watched, plan) {
  watched.otherPlan = plan;
  announceRun();
}

async function compare() {
  const mine = watching.now;
  if (!mine) return;
  fillList('#comparison', ['Scoring both plans on the same futures…']);
  const scores = await callForJson(
    `${runPath(mine.id)}/comparison?with=${encodeURIComponent(otherRunField().value)}`,
  ).finally(() => fillList('#comparison', []));
  if (mine !== watching.now) return;

  /** @type {{ plan: string[], cost: number, validation: { mean: number, samples: number } }[]} */
  const [own, other] = scores.plans;
  /** @type {(one: string[], another: string[]) => string} */
  const onlyIn = (one, another) => {
    const shared = new Set(another);
    return someIds(one.filter(id => !shared.has(id))) || 'none';
  };
  fillList('#comparison', [
    `On the same ${own.validation.samples.toLocaleString('en')} futures, this plan gives ${differenceText(scores.difference)}.`,
    `This plan: ${valueText(own.validation.mean)} for ${moneyText(own.cost)}. It alone buys: ${onlyIn(own.plan, other.plan)}.`,
    `The other: ${valueText(other.validation.mean)} for ${moneyText(other.cost)}. It alone buys: ${onlyIn(other.plan, own.plan)}.`,
    ...scores.notes,
  ]);
  setBeside(mine, other.plan);
  find('#comparison').scrollIntoView({ block: 'nearest' });
}

export function connectComparison() {
  onSubmit('#compare', compare);
  onClick(find('#plan-alone'), () => watching.now && setBeside(watching.now, null));
  addEventListener('runchange', () => {
    find('#plan-alone').hidden = !watching.now?.otherPlan;
  });
}
