// The third step's fields: the money, and what makes a plan good.

import { element } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { actionButton } from '../forms.js';
import { editKeys, keyAt } from './draft.js';
import { choiceField, fieldGroup, inPairs, textField } from './fields.js';

/** @import { Choice } from './fields.js' */

/** @type {Choice[]} */
const objectives = [
  [undefined, 'The most occupied patches'],
  ['leastCost', 'The least cost that meets every target'],
  ['worstSpecies', 'The best for the worst-off species'],
];

/** @returns {Record<string, unknown> | null} Null where all the money is there now. */
const moneyByYear = () => (typeof keyAt(['budget']) === 'object' ? keyAt(['budget']) : null);

function addYearField() {
  const year = element('input', { id: 'new-year', type: 'number', min: '1', step: '1', required: true });
  const add = () => {
    const now = moneyByYear() ?? { 0: keyAt(['budget']) ?? 0 };
    if (!year.reportValidity()) return;
    editKeys([[['budget'], { [year.valueAsNumber]: 0, ...now }]]);
    document.getElementById(`key-budget-${year.valueAsNumber}`)?.focus();
  };
  const label = element('label', { htmlFor: year.id }, 'More money arrives in year');
  return inPairs(
    element('div', { className: 'field' }, label, year),
    actionButton('Add that year', add, { id: 'add-year' }),
  );
}

function budgetFields() {
  const years = Object.keys(moneyByYear() ?? {});
  const hint = 'An amount, or a share of all the land for sale, such as 10%.';
  if (years.length === 0) return [textField('Budget', ['budget'], { hint }), addYearField()];
  const fields = years.map(year => textField(year === '0' ? 'Money now' : `In year ${year}`, ['budget', year]));
  return [inPairs(...fields), element('small', {}, `${hint} Empty a year to drop it.`), addYearField()];
}

export const moneyForm = () => [
  fieldGroup('Money', ...budgetFields(), textField('Most parcels to buy', ['maxParcels'])),
  fieldGroup(
    'Aim',
    choiceField('Look for', ['objective'], objectives, {
      shown: keyAt(['objective']) === 'expected' ? undefined : keyAt(['objective']),
    }),
    textField('Years ahead', ['horizon'], { hint: 'Occupied patches are counted in that year.' }),
    textField('Plan for the worst futures', ['risk'], {
      hint: 'Their share, such as 20%. Empty plans for the average.',
    }),
    textField('Yearly chance that unbought land is lost', ['lossRisk'], {
      hint: 'Such as 3%. Empty means that the species lives on protected land only.',
    }),
  ),
];
