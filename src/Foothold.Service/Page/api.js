import { find } from '../../Foothold.Formats/Pages/Assets/dom.js';

/**
 * @typedef {object} Run As GET /api/runs/{id} gives it.
 * @property {string} id
 * @property {string} status
 * @property {string} [scenario]
 * @property {Record<string, any>} [options]
 * @property {string} [stage]
 * @property {number} [iteration]
 * @property {number} [value]
 * @property {number} [bound]
 * @property {number} [gap]
 * @property {number} [trueGap]
 * @property {number} [expected]
 * @property {string} [error]
 * @property {boolean} [cancelRequested]
 * @property {string} [created]
 * @property {string} [started]
 * @property {string[]} [files]
 */

export class ApiError extends Error {
  /**
   * @param {string} detail
   * @param {number} status
   */
  constructor(detail, status) {
    super(detail);
    this.status = status;
  }
}

export const serviceKey = () => sessionStorage.getItem('key');

/** @param {string} id */
export const runPath = id => `/api/runs/${encodeURIComponent(id)}`;

/**
 * @param {string} path
 * @param {{ method?: string, body?: BodyInit, type?: string }} request
 */
export async function call(path, { method, body, type } = {}) {
  const key = serviceKey();
  const headers = { ...(type && { 'content-type': type }), ...(key && { 'x-functions-key': key }) };
  const response = await fetch(path, { method, body, headers }).catch(() => {
    throw new Error('The service cannot be reached.');
  });
  if (response.ok) return response;
  if (response.status === 401) {
    find('#key-form').hidden = false;
    throw new ApiError(key ? 'That key was refused.' : '', response.status);
  }

  const problem = await response.json().catch(() => ({}));
  throw new ApiError(problem.detail ?? `The service answered ${response.status}.`, response.status);
}

/**
 * @param {string} path
 * @param {Parameters<typeof call>[1]} [request]
 */
export const callForJson = async (path, request) => (await call(path, request)).json();

/** @param {string} name */
export const scenarioPath = name => `/api/scenarios/${encodeURIComponent(name)}`;

/** @type {(method: string, path: string, body: object) => Promise<any>} */
export const sendJson = (method, path, body) =>
  callForJson(path, { method, body: JSON.stringify(body), type: 'application/json' });

/** @type {(path: string) => Promise<Uint8Array>} */
export const callForBytes = async path => new Uint8Array(await (await call(path)).arrayBuffer());
