// Takes in what the user chooses or drops: loose files, a folder, or a zip of a scenario.

import { find, findAs } from '../../../Foothold.Formats/Pages/Assets/dom.js';
import { checkSize, pathsIn, unzipped } from '../archives.js';
import { messageOf, say } from '../forms.js';
import { goTo } from '../steps.js';
import { changeFiles, scenarioFile } from './draft.js';

/** @import { Files } from '../archives.js' */

/** @typedef {[path: string, file: File][]} Picked */

// Hidden files, Office's locks, and what macOS adds to a zip.
const clutter = /(^|\/)(\.|~\$|__MACOSX\/|Thumbs\.db$|desktop\.ini$)/;

/** @type {(entry: FileSystemEntry) => Promise<Picked>} */
async function filesUnder(entry) {
  if (entry.isFile) {
    const file = await new Promise((...settle) => /** @type {FileSystemFileEntry} */ (entry).file(...settle));
    return [[entry.fullPath.slice(1), file]];
  }

  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {Picked} */
  const found = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((...settle) => reader.readEntries(...settle));
    if (some.length === 0) return found;
    for (const inner of some) found.push(...(await filesUnder(inner)));
  }
}

/** @type {(item: { entry: FileSystemEntry | null, file: File | null }) => Promise<Picked>} */
async function filesOfItem({ entry, file }) {
  if (entry) return filesUnder(entry);
  return file ? [[file.name, file]] : [];
}

/** @type {(files: Files) => Files} */
function withoutTopFolder(files) {
  const tops = new Set([...files.keys()].map(path => path.slice(0, path.indexOf('/') + 1)));
  const length = tops.size === 1 ? [...tops][0].length : 0;
  return new Map([...files].map(([path, content]) => [path.slice(length), content]));
}

/** @type {(path: string, content: Uint8Array) => boolean} */
function isScenarioFile(path, content) {
  if (!/^[^/]*\.jsonc?$/i.test(path)) return false;
  const start = new TextDecoder().decode(content.subarray(0, 2 ** 16));
  return /"(patches|smps)"\s*:\s*["{]/i.test(start) && !start.includes('"Feature');
}

/**
 * The service knows a scenario file by its name alone.
 * @type {(files: Files) => Files}
 */
function withScenarioNamed(files) {
  const found = [...files].filter(([path, content]) => isScenarioFile(path, content));
  if (files.has(scenarioFile) || found.length === 0) return files;
  if (found.length > 1)
    throw new Error(`There are several scenarios: ${found.map(([path]) => path).join(', ')}. Add one at a time.`);
  return new Map([...files].map(([path, content]) => [path === found[0][0] ? scenarioFile : path, content]));
}

/** @param {Picked} picked */
async function read(picked) {
  checkSize(picked.reduce((sum, [, file]) => sum + file.size, 0));
  /** @type {Files} */
  const files = new Map();
  for (const [path, file] of picked) {
    const content = new Uint8Array(await file.arrayBuffer());

    // Any other zip is a layer, which the service reads as it is.
    const isScenario =
      /\.zip$/i.test(path) && pathsIn(content).some(inner => inner.split(/[/\\]/).pop() === scenarioFile);
    for (const entry of isScenario ? unzipped(content) : new Map([[path, content]])) {
      if (!clutter.test(entry[0])) files.set(...entry);
    }
  }
  return withScenarioNamed(withoutTopFolder(files));
}

/** @param {() => Promise<Picked>} pick */
async function take(pick) {
  goTo('land', false);
  say('#files-error');
  try {
    changeFiles(await read(await pick()));
  } catch (error) {
    say('#files-error', messageOf(error));
  }
}

export function connectPicking() {
  const picker = findAs('#files', HTMLInputElement);
  picker.addEventListener('change', async () => {
    await take(async () => [...(picker.files ?? [])].map(file => [file.name, file]));
    picker.value = '';
  });
  addEventListener('dragover', event => {
    event.preventDefault();
    find('#drop').classList.add('ready');
  });
  addEventListener('dragleave', () => find('#drop').classList.remove('ready'));
  addEventListener('drop', event => {
    event.preventDefault();
    find('#drop').classList.remove('ready');

    // The browser empties the list once this call returns.
    const items = [...(event.dataTransfer?.items ?? [])].map(item => ({
      entry: item.webkitGetAsEntry(),
      file: item.getAsFile(),
    }));
    const dropped = items.filter(({ entry, file }) => entry ?? file);
    if (dropped.length) take(async () => (await Promise.all(dropped.map(filesOfItem))).flat());
  });
}
