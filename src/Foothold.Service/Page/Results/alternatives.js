// Other plans that are nearly as good, for when an owner will not sell.

import { element, find } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { actionButton, onClick } from '../forms.js';
import { differenceText, moneyText, someIds } from '../wording.js';
import { planLike, setLocks } from './changes.js';
import { setBeside } from './comparison.js';
import { watching } from './watched.js';

/** @import { Watched } from './watched.js' */

const alternativesSought = 3;

/** @param {Watched} watched */
export function showAlternatives(watched) {
  const { alternatives, alternativesCutShort } = watched.result ?? {};
  const items = (alternatives ?? []).map(({ plan, cost, without, instead, difference }) => {
    const swap = `Without ${someIds(without)}${instead.length ? `, and with ${someIds(instead)}` : ''}`;
    return element(
      'li',
      {},
      element('p', {}, `${swap}: it costs ${moneyText(cost)}, and gives ${differenceText(difference)}.`),
      actionButton('Show on the map', () => setBeside(watched, plan), { className: 'quiet' }),
      actionButton('Exclude those parcels', () => setLocks(watched, without, 'excluded'), { className: 'quiet' }),
    );
  });
  find('#alternatives').replaceChildren(...items);
  find('#no-alternatives').textContent = alternativesCutShort
    ? 'The search for other plans was cut short, so there may be more. Allow more time.'
    : 'No clearly different plan that was tried was nearly as good.';
  find('#no-alternatives').hidden = !alternativesCutShort && alternatives?.length !== 0;
  find('#find-alternatives').hidden = alternatives !== undefined && !alternativesCutShort;
}

export function connectAlternatives() {
  onClick(
    find('#find-alternatives'),
    () => watching.now && planLike(watching.now, { alternatives: alternativesSought }),
  );
}
