// Shows what the service made of the draft.

import { element, find } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { figure } from '../../../Foothold.Formats/Pages/Assets/numbers.js';
import { say } from '../forms.js';
import { countOf } from '../wording.js';
import { withCures } from './cures.js';
import { draft, draftText, keyAt } from './draft.js';
import { parameterName } from './model-form.js';
import { reviewing } from './review.js';

/** @import { Fit, Problem } from './review.js' */

/** @param {Problem} problem */
function problemItem({ file, place, cause, cure }) {
  return element(
    'li',
    {},
    element('p', {}, element('b', {}, place ? `${file}, ${place}: ` : `${file}: `), cause),
    element('p', { className: 'cure' }, ...withCures(cure, file)),
  );
}

/** @param {string} text */
const remarkItem = text => element('li', { className: 'cure' }, ...withCures(text));

/** @param {Fit} fit */
function fitSummary({ name, type, verdict, notes, parameters }) {
  const fitted = Object.entries(parameters).filter(([, one]) => one.fitted);
  const lines = fitted.map(([parameter, { estimate, low, high, settled }]) => {
    const value = settled ? figure(estimate) : 'not settled';
    return element('li', {}, `${parameterName(parameter)}: ${value} (${figure(low)} to ${figure(high)})`);
  });
  return element(
    'div',
    {},
    element('p', {}, element('b', {}, `${name ? `${name}: ` : ''}${verdict}`)),
    element('p', {}, `The ${type} model fits best. Its estimates, with 95% intervals:`),
    element('ul', {}, ...lines),
    ...notes.map(note => element('p', { className: 'soft' }, note)),
  );
}

// A guess is warned of until its key is changed, or its file is used or removed.
function currentWarnings() {
  const standing = draft.guesses.filter(({ key, value, unusedFile }) =>
    unusedFile
      ? draft.files.has(unusedFile) && !draftText().includes(JSON.stringify(unusedFile))
      : JSON.stringify(keyAt(key)) === value,
  );
  return [...new Set([...standing.map(guess => guess.text), ...(draft.review?.warnings ?? [])])];
}

function verdictText() {
  const { problems = [], variables } = draft.review ?? {};
  const warnings = currentWarnings();
  if (!draft.review || reviewing.failure) return '';
  if (problems.length) return `${countOf(problems.length, 'problem')} to mend before planning.`;
  if (variables) return `A stochastic program with ${countOf(variables, 'variable')}. No problems found.`;
  return warnings.length
    ? `Ready to plan, with ${countOf(warnings.length, 'warning')}.`
    : 'Ready to plan. No problems found.';
}

/** @type {unknown} */
let reviewShown = null;

export function showFindings() {
  const { review } = draft;
  say('#review-status', reviewing.activity || verdictText());
  say('#review-error', reviewing.failure);
  find('#placeholders').hidden = !draft.review?.hasPlaceholders;
  if (review === reviewShown) return;

  reviewShown = review;
  const facts = review?.facts ?? [];
  const fits = review?.fit?.species ?? (review?.fit ? [review.fit] : []);
  find('#problems').replaceChildren(...(review?.problems ?? []).map(problemItem));
  find('#warnings').replaceChildren(...currentWarnings().map(remarkItem));
  find('#review-notes').replaceChildren(...(review?.notes ?? []).map(remarkItem));
  find('#facts').replaceChildren(
    ...facts.flatMap(({ topic, text }) => [element('dt', {}, topic), element('dd', {}, text)]),
  );
  find('#fits').replaceChildren(...fits.map(fitSummary));
  say('#understood', review?.understood.join('\n'));
}
