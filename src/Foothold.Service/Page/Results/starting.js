// Stores the draft, and starts a run of it.

import { find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { call, scenarioPath, sendJson } from '../api.js';
import { onClick, onSubmit, say } from '../forms.js';
import { draft, draftZip, keyAt } from '../Setup/draft.js';

/**
 * How the fields of a run's request are read, where their type does not say.
 * @type {Record<string, (text: string) => unknown>}
 */
const readers = {
  gap: text => Number(text) / 100,
  trueGap: text => Number(text) / 100,
  samples: text => (text === 'auto' ? text : Number(text)),
  budgets: text => text.split(/[\s,;]+/).filter(Boolean),
};

const nameField = () => findAs('#name', HTMLInputElement);

let suggested = '';

function suggestName() {
  const unaccented = String(keyAt(['name']) ?? '')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase();
  const plain = unaccented
    .slice(0, 60)
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');
  const name = draft.storedAs || plain || 'scenario';
  if (name !== suggested) nameField().value = name;
  suggested = name;
}

/** @param {string} name */
async function isTaken(name) {
  const { scenarios } = await (await call('/api/scenarios')).json();
  return scenarios.some((/** @type {{ name: string }} */ one) => one.name.toLowerCase() === name.toLowerCase());
}

/** @returns {Promise<string>} Its name; empty if the user would rather keep the one that has it. */
async function storeDraft() {
  const name = nameField().value.trim();
  if (name !== draft.storedAs && (await isTaken(name)) && !confirm(`Replace the stored scenario ${name}?`)) return '';
  if (name !== draft.storedAs || !draft.isStored) await call(scenarioPath(name), { method: 'PUT', body: draftZip() });
  Object.assign(draft, { storedAs: name, isStored: true });
  return name;
}

/** @param {object} request */
export async function startRun(request) {
  location.hash = (await sendJson('POST', '/api/runs', request)).id;
}

/** @param {HTMLFormElement} form */
async function planDraft(form) {
  /** @type {Record<string, unknown>} */
  const options = {};
  for (const { name, type, value } of [...form.querySelectorAll('input'), ...form.querySelectorAll('select')]) {
    const read = readers[name] ?? (type === 'number' ? Number : String);
    if (name && value.trim()) options[name] = read(value.trim());
  }

  const scenario = await storeDraft();
  if (scenario) await startRun({ scenario, ...options });
}

export function connectStarting() {
  addEventListener('reviewchange', () => {
    suggestName();
    say('#saved-as');
  });
  onSubmit('#start', planDraft);
  onClick(find('#save'), async () => {
    const name = nameField().reportValidity() && (await storeDraft());
    say('#saved-as', name ? `Saved as ${name}.` : '');
  });
}
