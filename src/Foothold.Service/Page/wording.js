import { figure, percent } from '../../Foothold.Formats/Pages/Assets/numbers.js';

/** @import { Run } from './api.js' */

/** @type {(count: number, noun: string) => string} */
export const countOf = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** @param {number} amount */
export const moneyText = amount => amount.toLocaleString('en', { maximumFractionDigits: amount < 10_000 ? 2 : 0 });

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
 * @typedef {{ mean: number, low: number, high: number }} Interval
 * @typedef {{ plan: string[], cost: number, without: string[], instead: string[], difference: Interval }} Alternative
 *
 * @typedef {object} Result The parts of result.json that the page uses.
 * @property {string[]} plan
 * @property {number | null} cost Null for a stochastic program.
 * @property {number | null} budget
 * @property {number} value
 * @property {string[]} notes
 * @property {{ id: string, year: number }[]} [purchases] Earliest first.
 * @property {string[]} [releases]
 * @property {string[]} [required]
 * @property {string[]} [excluded]
 * @property {Alternative[]} [alternatives]
 * @property {{ share: number, confidence: number }} [trueGap]
 * @property {{ name: string, validation?: Interval }[]} [species]
 * @property {{ mean: number } | null} validation
 * @property {string} [sense]
 * @property {string} [unit]
 * @property {number} [horizon]
 * @property {string} [objective]
 * @property {number} [risk]
 */

/** @param {Result} result */
function purchaseText({ plan, cost, purchases = [], releases = [] }) {
  const now = purchases.filter(({ year }) => year === 0).length;
  const released = releases.length ? ` and make ${countOf(releases.length, 'release')}` : '';
  const dated = now < purchases.length ? `, ${now.toLocaleString('en')} of the parcels now` : '';
  return `Buy ${countOf(plan.length, 'parcel')}${released} for ${moneyText(cost ?? 0)}${dated}.`;
}

/** @param {Result} result */
export function answerText(result) {
  const { cost, value, sense, validation, unit, horizon, objective: goal, risk } = result;
  if (cost == null) {
    const objective = value.toLocaleString('en', { maximumSignificantDigits: 7 });
    return `Objective ${objective} (to ${sense}). plan.csv has the first-stage decision.`;
  }

  const purchase = purchaseText(result);
  if (!validation) return purchase;
  const digits = validation.mean < 10 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 1 };
  const mean = validation.mean.toLocaleString('en', digits);
  const measure = goal === 'worstSpecies' ? 'times its target for the worst-off species' : unit;
  const futures = risk ? `the worst ${percent(risk)} of fresh samples` : 'fresh samples';
  return `${purchase} Expect ${mean} ${measure} in year ${horizon}, on ${futures}.`;
}

/** @param {Result} result */
export function assuranceText({ trueGap, objective, species = [] }) {
  const each = species
    .filter(one => one.name && one.validation)
    .map(one => `${one.name}: ${figure(one.validation?.mean ?? 0)}.`);
  const best = objective === 'leastCost' ? 'the least cost' : 'the best possible';
  const within =
    trueGap &&
    `With ${percent(trueGap.confidence)} confidence, it is within ${percent(Math.ceil(trueGap.share * 1000) / 1000)} of ${best}.`;
  return [...each, within].filter(Boolean).join(' ');
}

/**
 * Completes "it gives".
 * @param {Interval} difference
 */
export function differenceText({ mean, low, high }) {
  if (low === 0 && high === 0) return 'the same';
  const ends = mean < 0 ? [-high, -low] : [low, high];
  return `${figure(Math.abs(mean))} ${mean < 0 ? 'less' : 'more'} (95% interval ${ends.map(figure).join(' to ')})`;
}

/** @param {string[]} ids */
export const someIds = ids =>
  ids.slice(0, 8).join(', ') + (ids.length > 8 ? ` and ${(ids.length - 8).toLocaleString('en')} more` : '');
