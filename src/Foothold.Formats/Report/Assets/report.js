// Brings the report to life from its data.

const { years, outlooks, rounds, sweep, map } = JSON.parse(document.getElementById('data').textContent);
const [planColour, greedyColour, nothingColour] = ['#c76a00', '#2b73ad', '#6c7680'];

function connectSlider(slider, atlas) {
  const play = document.getElementById('play');
  let timer = null;
  const show = index => {
    slider.value = index;
    slider.setAttribute('aria-valuetext', document.getElementById('year-shown').value = `Year ${years[index]}`);
    atlas.showYear(index);
  };
  const pause = () => {
    clearInterval(timer);
    [timer, play.textContent] = [null, 'Play'];
  };
  slider.addEventListener('input', () => {
    pause();
    show(slider.valueAsNumber);
  });
  play.addEventListener('click', () => {
    if (timer) return pause();
    if (slider.value === slider.max) show(0);
    play.textContent = 'Pause';
    timer = setInterval(() => slider.value === slider.max ? pause() : show(slider.valueAsNumber + 1), clamp(6000 / years.length, 120, 600));
  });
  show(years.length - 1);
}

document.querySelectorAll('table.sortable').forEach(makeSortable);

if (map) {
  const atlas = showMap(map, years);
  if (years) connectSlider(document.getElementById('year'), atlas);
  for (const link of document.querySelectorAll('a[data-parcel]')) {
    link.addEventListener('click', event => {
      event.preventDefault();
      atlas.showParcel(Number(link.dataset.parcel));
      document.getElementById('where').scrollIntoView();
    });
  }
}

if (outlooks) {
  const overTime = { x: years, xTitle: 'Year', wholeX: true, describeX: year => `Year ${year}` };
  const lines = (measure, band) => [
    { name: 'This plan', colour: planColour, y: outlooks.plan[measure], band },
    ...outlooks.greedy ? [{ name: 'Greedy plan', colour: greedyColour, y: outlooks.greedy[measure] }] : [],
    { name: 'Buy nothing', colour: nothingColour, y: outlooks.nothing[measure], dashed: true }];
  lineChart(document.getElementById('occupancy-chart'), { ...overTime, series: lines('mean', { ...outlooks.plan, name: 'Nine futures in ten' }) });
  lineChart(document.getElementById('extinction-chart'), { ...overTime, series: lines('extinct'), formatY: percent, labelY: share => `${axisFigure(share * 100)}%` });
}

const column = (rows, name) => rows.map(row => row[name]);
lineChart(document.getElementById('sweep-chart'), {
  x: column(sweep, 'budget'), xTitle: 'Budget', describeX: budget => `Budget ${budget.toLocaleString('en')}`,
  series: [
    {
      name: 'Expected, on fresh samples', colour: planColour, y: column(sweep, 'mean'), dots: true,
      band: sweep.every(point => point.mean !== null) ? { name: '95% interval', low: column(sweep, 'low'), high: column(sweep, 'high') } : null,
    },
    { name: 'Training value', colour: nothingColour, y: column(sweep, 'value'), dots: true },
    { name: 'Bound on the training samples', colour: greedyColour, y: column(sweep, 'bound'), dashed: true }],
});

const roundName = index => ({ start: 'start', close: 'closing' })[rounds[index].stage] ?? `${rounds[index].iteration}`;
lineChart(document.getElementById('convergence-chart'), {
  x: [...rounds.keys()], xTitle: 'Iteration', wholeX: true, fromZero: false, labelX: roundName, describeX: index => rounds[index].stage === 'iterate' ? `Iteration ${roundName(index)}` : `Stage: ${roundName(index)}`,
  formatY: number => number.toLocaleString('en', { maximumSignificantDigits: 7 }),
  series: [
    { name: 'Best value found', colour: planColour, y: column(rounds, 'value'), dots: rounds.length < 40 },
    { name: 'Bound', colour: greedyColour, y: column(rounds, 'bound'), dots: rounds.length < 40, dashed: true }],
});
