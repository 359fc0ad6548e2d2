import { percent } from '../../Foothold.Formats/Pages/Assets/numbers.js';

/** @import { Run } from './api.js' */

/** @param {number} [value] */
export const valueText = value => value?.toLocaleString('en', { maximumSignificantDigits: 4 }) ?? '–';

/** @param {Run} run */
export function gapText(run) {
  const share = run.trueGap ?? run.gap;
  return share == null ? '–' : percent(share);
}

/** @param {string} [time] */
export const timeText = time =>
  time ? new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }) : '–';

/**
 * @typedef {object} Result The parts of result.json that the page words.
 * @property {string[]} plan
 * @property {number | null} cost Null for a stochastic program.
 * @property {number} value
 * @property {{ mean: number } | null} validation
 * @property {string} [sense]
 * @property {string} [unit]
 * @property {number} [horizon]
 * @property {string} [objective]
 * @property {number} [risk]
 */

/** @param {Result} result */
export function answerText({ plan, cost, value, sense, validation, unit, horizon, objective: goal, risk }) {
  if (cost == null) {
    const objective = value.toLocaleString('en', { maximumSignificantDigits: 7 });
    return `Objective ${objective} (to ${sense}). plan.csv has the first-stage decision.`;
  }

  const purchase = `Buy ${plan.length} parcel${plan.length === 1 ? '' : 's'} for ${cost.toLocaleString('en')}.`;
  if (!validation) return purchase;
  const digits = validation.mean < 10 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 1 };
  const mean = validation.mean.toLocaleString('en', digits);
  const measure = goal === 'worstSpecies' ? 'times its target for the worst-off species' : unit;
  const futures = risk ? `the worst ${percent(risk)} of fresh samples` : 'fresh samples';
  return `${purchase} Expect ${mean} ${measure} in year ${horizon}, on ${futures}.`;
}
