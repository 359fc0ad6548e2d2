// Runs the steps, and shows or clears the page's own error.
const attempt = (...steps) => Promise.all(steps.map(step => step())).then(() => '', error => error.message).then(text => { $('#offline').textContent = text; });

async function watch() {
  watched = location.hash.length > 1 ? { id: location.hash.slice(1), points: [] } : null;
  $('#run').hidden = true;
  await attempt(follow, listRunsAndSchedules, listScenarios);
  $('#run').scrollIntoView({ block: 'nearest' });
}

$('#files').addEventListener('change', async ({ target: { files } }) => {
  const scenario = [...files].find(file => file.name === 'scenario.json');
  const name = scenario ? await scenario.text().then(text => JSON.parse(text).name).catch(() => null) : files[0]?.name.replace(/\.\w+$/, '');
  $('#name').value = String(name ?? 'scenario').normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replace(/[^a-z0-9]+/g, '-').replace(/^-|-$/g, '');
});
onSubmit($('#upload'), async () => {
  const files = [...$('#files').files], name = $('#name').value.trim();
  if ([...$('#start').scenario.options].some(option => option.value === name) && !confirm(`Replace the stored scenario ${name}?`)) return;
  const body = files.length === 1 && /\.zip$/i.test(files[0].name) ? files[0] : await zipped(files);
  const stored = await (await call(`/api/scenarios/${encodeURIComponent(name)}`, { method: 'PUT', body, headers: { 'content-type': 'application/zip' } })).json();
  await listScenarios(stored.name);
  const isProgram = stored.files.some(({ path }) => /\.sto(ch)?$/i.test(path));
  $('#upload [role=status]').textContent = `Checked and stored ${stored.name}: ${stored.patches.toLocaleString('en')} ${isProgram ? 'variables' : 'patches'}.`;
});
onSubmit($('#start'), async () => {
  const readers = { gap: text => text / 100, trueGap: text => text / 100, samples: text => text === 'auto' ? text : Number(text), budgets: text => text.split(/[\s,;]+/).filter(Boolean) };
  const fields = [...$('#start').elements].filter(field => field.name && field.value.trim());
  const request = Object.fromEntries(fields.map(({ name, type, value }) => [name, (readers[name] ?? (type === 'number' ? Number : String))(value.trim())]));
  location.hash = (await (await call('/api/runs', { method: 'POST', body: JSON.stringify(request), headers: { 'content-type': 'application/json' } })).json()).id;
});
$('#key-form').addEventListener('submit', event => {
  event.preventDefault();
  sessionStorage.setItem('key', key = $('#key').value.trim());
  $('#key-form').hidden = true;
  watch();
});
$('#cancel').addEventListener('click', () => attempt(() => call(`${runPath(watched.id)}/cancel`, { method: 'POST' }).then(follow)));
$('#older').addEventListener('click', () => { pages++; attempt(listRunsAndSchedules); });
addEventListener('hashchange', watch);
addEventListener('resize', () => drawChart(watched?.points ?? []));

// Every request costs money on Azure: a hidden tab asks for nothing, and an idle one for little.
await watch();
for (let tick = 1; ; tick++) {
  await new Promise(resolve => setTimeout(resolve, 700));
  const busy = watched && !watched.ended, listsDue = tick % (busy ? 5 : 20) === 0;
  if (!document.hidden && $('#key-form').hidden && (busy || listsDue)) await attempt(follow, ...listsDue ? [listRunsAndSchedules] : []);
}
