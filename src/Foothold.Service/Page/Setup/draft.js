// The scenario that is being put together.

import { zippedForUpload } from '../archives.js';
import { setAt, valueAt } from './keys.js';

/** @import { Files } from '../archives.js' */
/** @import { Keys, Path } from './keys.js' */
/** @import { Guess, Review } from './review.js' */

export const scenarioFile = 'scenario.json';

export const placeholderRemark = "Those of the model's numbers that nobody has changed are PLACEHOLDERS.";

const emptyDraft = () => ({
  /** @type {Files} With the scenario file as it came or was last edited, unless that is still to be guessed. */
  files: new Map(),

  /** @type {Keys | null} Null until the service has read the file, or if it is not JSON. */
  keys: null,

  /** @type {Review | null} */
  review: null,

  /** The service started the scenario, and nobody has edited it. */
  isGuessed: false,

  /** @type {(Guess & { value?: string })[]} What it guessed then, each with the JSON that it wrote. */
  guesses: [],

  /** The name that it was opened from or last stored under, which may be replaced without asking. */
  storedAs: '',
  isStored: false,
});

export const draft = emptyDraft();

/** @param {Path} path */
export const keyAt = path => valueAt(draft.keys, path);

export const draftText = () => new TextDecoder().decode(draft.files.get(scenarioFile));

export const draftZip = () => zippedForUpload(draft.files);

/** @param {boolean} changesForms Fields come or go, or others change with it. */
function announce(changesForms) {
  draft.isStored = false;
  dispatchEvent(new CustomEvent('draftchange', { detail: { changesForms } }));
}

export function writeKeys() {
  draft.files.set(scenarioFile, new TextEncoder().encode(`${JSON.stringify(draft.keys, null, 2)}\n`));
}

/** @type {(changes: [Path, unknown][], changesForms?: boolean) => void} */
export function editKeys(changes, changesForms = true) {
  const { keys } = draft;
  if (!keys) return;
  changes.forEach(([path, value]) => setAt(keys, path, value));

  // A model of another type starts with made-up numbers.
  if (changes.some(([path, value]) => path.at(-1) === 'model' && typeof value === 'object')) {
    const description = String(keyAt(['description']) ?? '');
    if (!description.includes('PLACEHOLDERS')) keys.description = `${description} ${placeholderRemark}`.trim();
  }
  draft.isGuessed = false;
  writeKeys();
  announce(changesForms);
}

/** @param {string} text */
export function editText(text) {
  draft.files.set(scenarioFile, new TextEncoder().encode(text));
  Object.assign(draft, { keys: null, isGuessed: false });
  announce(false);
}

/**
 * A scenario file among them starts another draft. A guess is made again from all the files.
 * @type {(added: Files, removed?: string[]) => void}
 */
export function changeFiles(added, removed = []) {
  if (draft.isGuessed) draft.files.delete(scenarioFile);
  if (draft.isGuessed || added.has(scenarioFile)) {
    Object.assign(draft, { keys: null, isGuessed: false, guesses: [], storedAs: '' });
  }
  draft.files = new Map([...draft.files, ...added].filter(([path]) => !removed.includes(path)));
  announce(true);
}

/** @type {(files: Files, storedAs?: string) => void} */
export function replaceDraft(files, storedAs = '') {
  Object.assign(draft, emptyDraft(), { files, storedAs });
  announce(true);
}
