import { figure, percent } from '../../Foothold.Formats/Pages/Assets/numbers.js';

/** @import { Run } from './api.js' */

/** @type {(count: number, noun: string) => string} */
export const countOf = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** @param {number} amount */
export const moneyText = amount => amount.toLocaleString('en', { maximumFractionDigits: amount < 10_000 ? 2 : 0 });

/** @param {number} [value] */
export const valueText = value => value?.toLocaleString('en', { maximumSignificantDigits: 4 }) ?? '–';

/** @param {number} mean */
const meanText = mean =>
  mean.toLocaleString('en', mean < 10 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 1 });

/**
 * The forecast, once there is one, as in the headline.
 * @param {Run} run
 */
export const runValueText = ({ expected, value }) => (expected == null ? valueText(value) : meanText(expected));

/**
 * Rounded up, so that it claims no more than is known.
 * @param {number} share
 */
const percentAtMost = share => percent(Math.ceil(Number((share * 1000).toFixed(6))) / 1000);

/** @param {Run} run */
export function gapText({ trueGap, gap }) {
  if (trueGap != null) return percentAtMost(trueGap);
  return gap == null ? '–' : percent(gap);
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
 * @property {string[]} [cautions]
 * @property {string} [shortfall]
 * @property {string} stopReason
 * @property {{ plan: Interval, nothing: Interval }} [persistence]
 * @property {Interval} [withoutOutside]
 * @property {boolean} [alternativesCutShort]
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
function purchaseText({ plan, cost, purchases = [], releases = [], shortfall }) {
  const now = purchases.filter(({ year }) => year === 0).length;
  const released = releases.length ? ` and make ${countOf(releases.length, 'release')}` : '';
  const dated = now < purchases.length ? `, ${now.toLocaleString('en')} of the parcels now` : '';
  const verb = shortfall ? `${shortfall} The nearest plan has` : 'Buy';
  return `${verb} ${countOf(plan.length, 'parcel')}${released} for ${moneyText(cost ?? 0)}${dated}.`;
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
  const mean = meanText(validation.mean);
  const measure = goal === 'worstSpecies' ? 'times its target for the worst-off species' : unit;
  const futures = risk ? `the worst ${percent(risk)} of fresh samples` : 'fresh samples';
  return `${purchase} Expect ${mean} ${measure} in year ${horizon}, on ${futures}.`;
}

/** @param {Result} result */
function trueGapText({ trueGap, objective, stopReason }) {
  if (!trueGap) return '';
  const share = percentAtMost(trueGap.share);
  if (trueGap.share <= 0.15) {
    const best = objective === 'leastCost' ? 'the least cost' : 'the best possible';
    return `With ${percent(trueGap.confidence)} confidence, it is within ${share} of ${best}.`;
  }
  const help = ['timeLimit', 'cancelled'].includes(stopReason)
    ? 'Allow more time.'
    : 'The report says what would help.';
  return `The run could not show how good this plan is: its true gap is ${share}. ${help}`;
}

/** @param {Result} result */
function survivalText({ validation, withoutOutside, persistence, species = [] }) {
  const sentences = [];
  if (validation && withoutOutside && withoutOutside.mean < 0.95 * validation.mean) {
    const alone = meanText(withoutOutside.mean);
    sentences.push(`This rests on colonists from outside the map: without them, expect ${alone}.`);
  }
  if (persistence && persistence.plan.mean <= 0.999) {
    const who = species.length > 1 ? 'The species most at risk persists' : "Today's populations persist";
    const { plan, nothing } = persistence;
    sentences.push(
      `${who} in ${percent(plan.mean)} of futures, against ${percent(nothing.mean)} if nothing is bought.`,
    );
  }
  return sentences.join(' ');
}

/** @param {Result} result */
export function assuranceText(result) {
  const each = (result.species ?? [])
    .filter(one => one.name && one.validation)
    .map(one => `${one.name}: ${figure(one.validation?.mean ?? 0)}.`);
  return [survivalText(result), ...each, trueGapText(result)].filter(Boolean).join(' ');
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
