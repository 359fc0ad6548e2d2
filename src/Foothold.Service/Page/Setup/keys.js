// Reads and changes single keys of a scenario, and leaves all others as they are. Like the service, it ignores letter
// case, and takes a plain text for an object with one key.

/**
 * @typedef {Record<string, any>} Keys
 * @typedef {(string | number)[]} Path
 */

// These mean nothing when they are empty.
const dispensable = ['columns', 'defaults', 'rasters'];

/** @type {(keys: Keys, name: string | number) => string} */
const spelling = (keys, name) =>
  Object.keys(keys).find(key => key.toLowerCase() === `${name}`.toLowerCase()) ?? `${name}`;

/** @type {(value: any, name: string | number) => any} */
function expanded(value, name) {
  if (typeof value !== 'string') return value;
  return name === 'model' ? { type: value } : { path: value };
}

/** @type {(keys: Keys | null, path: Path) => any} */
export function valueAt(keys, [name, ...rest]) {
  const value = keys && typeof keys === 'object' ? keys[spelling(keys, name)] : undefined;
  return rest.length ? valueAt(expanded(value, name), rest) : value;
}

/**
 * Undefined removes the key.
 * @type {(keys: Keys, path: Path, value: unknown) => void}
 */
export function setAt(keys, [name, ...rest], value) {
  const key = spelling(keys, name);
  if (rest.length === 0) {
    if (value === undefined) delete keys[key];
    else keys[key] = value;
  } else if (value !== undefined || valueAt(keys, [name, ...rest]) !== undefined) {
    const inner = expanded(keys[key], name);
    keys[key] = inner && typeof inner === 'object' ? inner : {};
    setAt(keys[key], rest, value);
    if (dispensable.includes(`${name}`) && Object.keys(keys[key]).length === 0) delete keys[key];
  }
}
