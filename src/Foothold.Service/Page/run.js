const isActive = run => run.status === 'queued' || run.status === 'running';
const stages = {
  sample: 'Drawing futures', start: 'Searching for a first plan', iterate: 'Solving the samples', evaluate: 'Scoring plans',
  close: 'Closing the gap', select: 'Picking the best replicate', validate: 'Scoring on fresh samples',
};
let watched = null;

// A link cannot carry the key's header, and a key in a URL would end up in logs. So with a key, the page fetches the file itself.
function fileLink(id, name) {
  const isReport = name === 'report.html', href = `${runPath(id)}/files/${encodeURIComponent(name)}`;
  const link = element('a', isReport ? { href, target: '_blank', className: 'button primary' } : { href, download: name }, isReport ? 'Open the report' : name);
  link.addEventListener('click', async event => {
    if (!key) return;
    event.preventDefault();
    const tab = isReport ? open() : null;
    try {
      const url = URL.createObjectURL(await (await call(href)).blob());
      if (tab) tab.location = url; else element('a', { href: url, download: name }).click();
    } catch (error) {
      tab?.close();
      $('#run-error').textContent = error.message;
    }
  });
  return link;
}

// A stochastic program has no cost.
function answerOf({ plan, cost, value, sense, validation, unit, horizon }) {
  if (cost == null) return `Objective ${value.toLocaleString('en', { maximumSignificantDigits: 7 })} (to ${sense}). plan.csv has the first-stage decision.`;
  const mean = validation?.mean.toLocaleString('en', validation.mean < 10 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 1 });
  return `Buy ${plan.length} parcel${plan.length === 1 ? '' : 's'} for ${cost.toLocaleString('en')}.` + (mean ? ` Expect ${mean} ${unit} in year ${horizon}, on fresh samples.` : '');
}

async function readOutputs({ id, files }) {
  if (!files?.includes('result.json')) return {};
  const answer = answerOf(await get(`${runPath(id)}/files/result.json`));
  const [header, ...rows] = (await (await call(`${runPath(id)}/files/iterations.csv`)).text()).trim().split('\n').map(line => line.split(','));
  return { answer, points: rows.map(row => Object.fromEntries(header.map((name, i) => [name, row[i] === '' ? null : Number(row[i])]))) };
}

async function follow() {
  const mine = watched;
  if (!mine || mine.ended) return;
  const run = await get(runPath(mine.id)).catch(error => {
    if (error.status !== 404 && error.status !== 400) throw error;
    return { id: mine.id, status: 'missing', error: error.message };
  });
  const outputs = await readOutputs(run);
  if (mine !== watched || mine.ended) return;
  mine.ended = !isActive(run);
  if (run.started && !mine.ended) mine.points.push({ seconds: Math.max(0, (Date.now() - Date.parse(run.started)) / 1000), value: run.value, bound: run.bound });
  mine.points = outputs.points ?? mine.points.filter((_, i, all) => all.length < 2000 || i % 2);
  const texts = {
    scenario: run.scenario ?? run.id, status: run.status, stage: mine.ended ? run.id : run.cancelRequested ? 'Stopping' : stages[run.stage],
    value: figure(run.value), bound: figure(run.bound), measure: run.trueGap == null ? 'Gap' : 'True gap', gap: percent(run.trueGap ?? run.gap), iteration: run.iteration, error: run.error, answer: outputs.answer,
  };
  for (const [name, text = ''] of Object.entries(texts)) if ($(`#run-${name}`).textContent !== text) $(`#run-${name}`).textContent = text;
  $('#run-status').className = `status ${run.status}`;
  Object.assign($('#cancel'), { hidden: mine.ended, disabled: run.cancelRequested });
  $('#run-files').replaceChildren(...(run.files ?? []).sort((a, b) => (b === 'report.html') - (a === 'report.html')).map(name => fileLink(run.id, name)));
  $('#run').hidden = false;
  drawChart(mine.points);
  if (mine.ended) await listRunsAndSchedules();
}
