// Keeps the first three steps in line with the draft.

import { find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { figure } from '../../../Foothold.Formats/Pages/Assets/numbers.js';
import { saveAs, zipped } from '../archives.js';
import { onClick, say } from '../forms.js';
import { showOnMap } from '../Map/page-map.js';
import { draft, draftText, editText, keyAt, replaceDraft } from './draft.js';
import { refill } from './fields.js';
import { showFindings } from './findings.js';
import { landForm } from './land-form.js';
import { moneyForm } from './money-form.js';
import { connectPicking } from './picking.js';
import { fitDraft, reviewing, reviewSoon } from './review.js';
import { speciesForm, speciesKey, speciesList } from './species-form.js';

let speciesInView = 0;
let choicesShown = '';

// Forms are made anew only when they must be, as that closes a list that the user has open.
function showForms(isNeeded = false) {
  const { tables, rasters, layers, headings } = draft.review ?? {};
  const isEditable = draft.keys !== null && keyAt(['smps']) === undefined;
  const choices = JSON.stringify([isEditable, tables, rasters, layers, headings]);
  if (isNeeded || choices !== choicesShown) {
    refill(find('#land-form'), landForm(isEditable));
    refill(find('#species-form'), isEditable ? speciesForm() : []);
    refill(find('#money-form'), isEditable ? moneyForm() : []);
  }
  choicesShown = choices;
  document.body.classList.toggle('has-draft', draft.files.size > 0);
  const models = (speciesList() ?? [{}]).map((_, place) => keyAt(speciesKey(place, 'model')));
  find('#fit').hidden = !/"fit"/i.test(JSON.stringify(models));
  const text = findAs('#scenario-text', HTMLTextAreaElement);
  if (document.activeElement !== text) text.value = draftText();
}

/** @param {boolean} showsReach */
export function showDraftMap(showsReach) {
  const waiting = draft.files.size
    ? 'The map appears once the patches have coordinates.'
    : 'Your land will appear here.';
  const reach = draft.review?.reach;
  const metres = (showsReach && reach?.[Math.min(speciesInView, reach.length - 1)]) || 0;
  showOnMap(reviewing.map, draft.review?.variables ? 'A stochastic program has no map.' : waiting)?.showReach(metres);
  const name = speciesList() ? keyAt(['species', speciesInView, 'name']) : null;
  const distance = metres >= 2000 ? `${figure(metres / 1000)} km` : `${figure(Math.round(metres))} m`;
  say(
    '#reach',
    metres
      ? `The discs show the reach${name ? ` of ${name}` : ''}: nine new colonies in ten lie within ${distance}.`
      : '',
  );
}

export function connectSetup() {
  connectPicking();
  addEventListener('draftchange', event => {
    const { changesForms } = /** @type {CustomEvent} */ (event).detail;
    showForms(changesForms);
    reviewSoon(!changesForms);
  });
  addEventListener('reviewchange', () => {
    showForms();
    showFindings();
  });
  find('#species-form').addEventListener('focusin', ({ target }) => {
    const group = target instanceof Element ? target.closest('[data-species]') : null;
    speciesInView = Number(group?.getAttribute('data-species') ?? speciesInView);
    showDraftMap(true);
  });
  const text = findAs('#scenario-text', HTMLTextAreaElement);
  text.addEventListener('change', () => editText(text.value));
  onClick(find('#fit'), fitDraft);
  onClick(find('#download-scenario'), () => saveAs('scenario.zip', zipped(draft.files)));
  onClick(find('#start-afresh'), () => {
    if (draft.isStored || draft.isGuessed || confirm('Drop these files and your changes to the scenario?'))
      replaceDraft(new Map());
  });
}
