let pages = 1;

// Leaves a table alone while its data is the same, so that a link keeps the keyboard's focus.
function fill(name, items, cells) {
  const table = $(`#${name}`), signature = JSON.stringify([items, location.hash]);
  [table.hidden, $(`#no-${name}`).hidden] = [!items.length, items.length > 0];
  if (table.signature === signature) return;
  table.signature = signature;
  table.tBodies[0].replaceChildren(...items.map(item =>
    element('tr', { ariaCurrent: item.id && item.id === watched?.id ? 'true' : null }, ...cells(item).map(cell => element('td', {}, cell)))));
}

async function listScenarios(chosen = $('#start').scenario.value) {
  const { scenarios } = await get('/api/scenarios');
  $('#start').scenario.replaceChildren(...scenarios.map(({ name }) => new Option(name, name, false, name === chosen)));
}

async function listRunsAndSchedules() {
  const runs = [], link = (id, text) => element('a', { href: `#${id}`, title: id }, text);
  let next = '/api/runs?limit=10';
  for (let page = 0; page < pages && next; page++) {
    const answer = await get(next);
    runs.push(...answer.runs);
    next = answer.next;
  }
  $('#older').hidden = !next;
  fill('runs', runs, run =>
    [link(run.id, run.scenario ?? run.id), element('span', { className: `status ${run.status}` }, run.status), moment(run.created), figure(run.value), percent(run.trueGap ?? run.gap)]);
  fill('schedules', (await get('/api/schedules')).schedules, ({ name, run, cron, timeZone, next, last, latest, error }) => [
    name, run?.scenario ?? '–', cron ? `${cron} (${timeZone})` : '–', moment(next),
    error ?? last?.error ?? (!latest ? '–' : link(latest.id, latest.previousId ? `${latest.joined.length} parcels joined, ${latest.left.length} left` : moment(latest.finished)))]);
}
