// The page's steps, of which one is in view.

import { find } from '../../Foothold.Formats/Pages/Assets/dom.js';

/** @typedef {'land' | 'species' | 'money' | 'plan' | 'saved'} Step */

/** @type {Step} */
let stepInView = 'land';

export const currentStep = () => stepInView;

/** @param {Step} step */
export function goTo(step, takesFocus = true) {
  stepInView = step;
  for (const tab of document.querySelectorAll('nav [data-step]')) {
    const own = tab.getAttribute('data-step');
    tab.ariaCurrent = own === step ? 'step' : null;
    find(`#step-${own}`).hidden = own !== step;
  }
  document.body.dataset.step = step;
  find('#panel').scrollTop = 0;
  if (takesFocus) find(`#step-${step} h2`).focus();
  dispatchEvent(new Event('stepchange'));
}

export function connectSteps() {
  for (const button of document.querySelectorAll('button[data-step]')) {
    button.addEventListener('click', () => goTo(/** @type {Step} */ (button.getAttribute('data-step'))));
  }
}
