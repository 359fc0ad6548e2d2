import { find, findAs } from '../../Foothold.Formats/Pages/Assets/dom.js';
import { callForJson } from './api.js';
import { onSubmit } from './forms.js';
import { listScenarios, scenarioChoice } from './lists.js';
import { zipped } from './zip.js';

/** @param {File[]} files */
async function suggestName(files) {
  const scenario = files.find(file => file.name === 'scenario.json');
  const stated = await scenario
    ?.text()
    .then(text => JSON.parse(text).name)
    .catch(() => null);
  const name = String((scenario ? stated : files[0]?.name.replace(/\.\w+$/, '')) ?? 'scenario');
  const unaccented = name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return unaccented.replace(/[^a-z0-9]+/g, '-').replace(/^-|-$/g, '');
}

/** @type {(name: string, files: File[]) => Promise<void>} */
async function upload(name, files) {
  const isTaken = [...scenarioChoice().options].some(option => option.value === name);
  if (isTaken && !confirm(`Replace the stored scenario ${name}?`)) return;
  const body = files.length === 1 && /\.zip$/i.test(files[0].name) ? files[0] : await zipped(files);

  /** @type {{ name: string, patches: number, files: { path: string }[] }} */
  const stored = await callForJson(`/api/scenarios/${encodeURIComponent(name)}`, {
    method: 'PUT',
    body,
    type: 'application/zip',
  });
  await listScenarios(stored.name);
  const things = stored.files.some(({ path }) => /\.sto(ch)?$/i.test(path)) ? 'variables' : 'patches';
  find('#upload [role=status]').textContent =
    `Checked and stored ${stored.name}: ${stored.patches.toLocaleString('en')} ${things}.`;
}

export function connectUpload() {
  const picker = findAs('#files', HTMLInputElement);
  const name = findAs('#name', HTMLInputElement);
  const picked = () => [...(picker.files ?? [])];
  picker.addEventListener('change', async () => {
    name.value = await suggestName(picked());
  });
  onSubmit(findAs('#upload', HTMLFormElement), () => upload(name.value.trim(), picked()));
}
