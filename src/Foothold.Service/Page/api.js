const runPath = id => `/api/runs/${encodeURIComponent(id)}`;
let key = sessionStorage.getItem('key');

async function call(path, options = {}) {
  const response = await fetch(path, { ...options, headers: { ...options.headers, ...key && { 'x-functions-key': key } } })
    .catch(() => { throw new Error('The service cannot be reached.'); });
  if (response.ok) return response;
  if (response.status === 401) $('#key-form').hidden = false;
  const problem = await response.json().catch(() => ({}));
  const detail = response.status === 401 ? (key ? 'That key was refused.' : '') : problem.detail ?? `The service answered ${response.status}.`;
  throw Object.assign(new Error(detail), { status: response.status });
}
const get = async path => (await call(path)).json();
