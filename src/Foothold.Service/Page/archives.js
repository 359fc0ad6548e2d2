// Files on their way to and from the service, which takes a zip.

import { element } from '../../Foothold.Formats/Pages/Assets/dom.js';
import { zipping } from './libraries.js';

/** @typedef {Map<string, Uint8Array>} Files By path. */

// As Limits.cs has them.
const mostZipped = 64 * 2 ** 20;
const mostUnzipped = 256 * 2 ** 20;

// Below this, compressing takes longer than sending.
const leastCompressed = 16 * 2 ** 20;

/** @param {number} bytes */
export function checkSize(bytes) {
  if (bytes <= mostUnzipped) return;
  throw new Error('The page takes 256 MiB of files. Leave some out, crop the rasters, or use foothold plan.');
}

/** @param {Files} files */
export function zipped(files) {
  const bytes = [...files.values()].reduce((sum, file) => sum + file.length, 0);
  const zip = zipping.zipSync(Object.fromEntries(files), { level: bytes < leastCompressed ? 0 : 1 });
  return new Blob([/** @type {Uint8Array<ArrayBuffer>} */ (zip)], { type: 'application/zip' });
}

/** @param {Files} files */
export function zippedForUpload(files) {
  const zip = zipped(files);
  if (zip.size <= mostZipped) return zip;
  throw new Error('The page takes 64 MiB once zipped. Leave some files out, crop the rasters, or use foothold plan.');
}

/**
 * The paths in a zip; none if it is damaged, which the service will then explain.
 * @param {Uint8Array} zip
 */
export function pathsIn(zip) {
  /** @type {string[]} */
  const paths = [];
  try {
    zipping.unzipSync(zip, { filter: ({ name }) => paths.push(name) < 0 });
    return paths;
  } catch {
    return [];
  }
}

/** @type {(zip: Uint8Array) => Files} */
export function unzipped(zip) {
  let bytes = 0;
  /** @param {import('fflate').UnzipFileInfo} entry */
  const filter = ({ name, originalSize }) => {
    checkSize((bytes += originalSize));
    return !/[/\\]$/.test(name);
  };
  const entries = Object.entries(zipping.unzipSync(zip, { filter }));
  return new Map(entries.map(([path, content]) => [path.replaceAll('\\', '/'), content]));
}

/** @type {(name: string, content: Blob) => void} */
export function saveAs(name, content) {
  element('a', { href: URL.createObjectURL(content), download: name }).click();
}
