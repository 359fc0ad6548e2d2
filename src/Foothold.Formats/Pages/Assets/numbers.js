/** @param {number} number */
export function figure(number) {
  const digits = Math.abs(number) >= 100 ? { maximumFractionDigits: 1 } : { maximumSignificantDigits: 3 };
  return number.toLocaleString('en', digits);
}

/** @param {number} share */
export const percent = share => `${figure(Math.round(share * 1000) / 10)}%`;

/** @type {(number: number, low: number, high: number) => number} */
export const clamp = (number, low, high) => Math.max(low, Math.min(high, number));

/**
 * The largest of 1, 2 and 5 times a power of ten that is at most the limit.
 * @param {number} limit
 */
export function roundStep(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find(step => step * power <= limit) ?? 1);
}
