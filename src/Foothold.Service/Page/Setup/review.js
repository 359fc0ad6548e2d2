// Asks the service what it makes of the draft, after every change.

import { callForJson } from '../api.js';
import { messageOf } from '../forms.js';
import { draft, draftZip, keyAt, placeholderRemark, scenarioFile, writeKeys } from './draft.js';

/** @import { MapData } from '../../../Foothold.Formats/Pages/Assets/map-data.js' */
/** @import { Anchor } from '../Map/mercator.js' */
/** @import { MapSource } from '../Map/page-map.js' */
/** @import { Keys } from './keys.js' */

/**
 * @typedef {{ file: string, place?: string, cause: string, cure: string }} Problem
 * @typedef {{ text: string, key: string[], unusedFile?: string }} Guess
 * @typedef {{ estimate: number, low: number, high: number, fitted: boolean, settled: boolean }} Estimate
 * @typedef {{ name?: string, type: string, verdict: string, notes: string[], parameters: Record<string, Estimate> }} Fit
 *
 * @typedef {object} SeenTable
 * @property {string} key
 * @property {string} path
 * @property {string[]} headings
 * @property {boolean} hasShapes
 * @property {Record<string, string>} columns
 *
 * @typedef {object} Review As DraftReview.cs has it.
 * @property {Keys} [scenario]
 * @property {string[]} tables
 * @property {string[]} rasters
 * @property {boolean} hasPlaceholders
 * @property {Problem[]} problems
 * @property {string[]} warnings
 * @property {Guess[]} guesses
 * @property {string[]} notes
 * @property {string[]} understood
 * @property {SeenTable[]} headings
 * @property {Record<string, string[]>} [layers]
 * @property {number} [variables]
 * @property {number} [costOfEverything]
 * @property {MapData} [map]
 * @property {Anchor} [anchor]
 * @property {{ topic: string, text: string }[]} [facts]
 * @property {(number | null)[]} [reach]
 * @property {Fit & { species?: Fit[] }} [fit]
 */

export const reviewing = {
  /** What is being waited for, in words; empty if nothing is. */
  activity: '',

  /** Why there is no review. */
  failure: '',

  /** @type {MapSource | null} */
  map: null,
};

// Milliseconds after the last key that was typed.
const typingPause = 400;

let latestChange = 0;
let pending = 0;

/** @type {{ files: unknown, keys: string } | null} What the map was drawn from, if the scenario was whole. */
let mapped = null;

const keysOfMap = () => {
  const keys = ['patches', 'parcels', 'occupied', 'surveys', 'habitat', 'skipIncomplete', 'splitPatches', 'lockedIn'];
  const species = [keyAt(['species']) ?? []].flat().map(one => [one?.occupied, one?.surveys, one?.habitat]);
  return JSON.stringify([keys.map(key => keyAt([key])), species]);
};

/** @param {string} activity */
function report(activity) {
  reviewing.activity = activity;
  dispatchEvent(new Event('reviewchange'));
}

/** @param {Review} review */
function adoptKeys({ scenario, hasPlaceholders, guesses }) {
  draft.keys ??= scenario ?? null;
  if (draft.files.has(scenarioFile) || !draft.keys) return;
  if (hasPlaceholders) draft.keys.description = placeholderRemark;
  draft.isGuessed = true;
  draft.guesses = guesses.map(guess => ({ ...guess, value: JSON.stringify(keyAt(guess.key)) }));
  writeKeys();
}

/** @param {Review} review */
function adoptMap({ map, anchor, costOfEverything }) {
  const isWhole = costOfEverything !== undefined;
  if (map && !isWhole) map.parcels.cost.fill(NaN);
  reviewing.map = map ? { data: map, anchor } : null;
  mapped = isWhole ? { files: draft.files, keys: keysOfMap() } : null;
}

/**
 * False if the draft has changed meanwhile, or there is no answer.
 * @type {(part: 'map' | 'trials' | 'fit', activity: string) => Promise<boolean>}
 */
async function ask(part, activity) {
  const change = latestChange;
  report(activity);
  try {
    /** @type {Review} */
    const review = await callForJson(`/api/review?${part}=true`, { method: 'POST', body: draftZip() });
    if (change !== latestChange) return false;
    adoptKeys(review);
    if (part === 'map') adoptMap(review);
    draft.review = review;
    reviewing.failure = '';
    return true;
  } catch (error) {
    if (change !== latestChange) return false;
    reviewing.failure = messageOf(error);
    report('');
    return false;
  }
}

// The map comes first, as trying the model out takes longer.
async function reviewDraft() {
  const needsMap = !draft.keys || mapped?.files !== draft.files || mapped.keys !== keysOfMap();
  if (needsMap && !(await ask('map', 'Reading your files…'))) return;
  const canTry = !needsMap || (draft.review?.problems.length === 0 && !draft.review.variables);
  if (!canTry || (await ask('trials', 'Trying the model out…'))) report('');
}

export async function fitDraft() {
  clearTimeout(pending);
  if (!mapped || mapped.keys !== keysOfMap()) await reviewDraft();
  latestChange++;
  if (await ask('fit', 'Fitting the model to the surveys…')) report('');
}

/** @param {boolean} isTyping */
export function reviewSoon(isTyping) {
  latestChange++;
  clearTimeout(pending);
  if (draft.files.size === 0) Object.assign(reviewing, { failure: '', map: null });
  else pending = setTimeout(reviewDraft, isTyping ? typingPause : 0);
  report(draft.files.size === 0 ? '' : 'Reading your files…');
}
