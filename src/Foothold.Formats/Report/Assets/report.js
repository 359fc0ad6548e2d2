// Brings the report to life from its data.

import { axisFigure, colours, lineChart } from '../../Pages/Assets/charts.js';
import { find } from '../../Pages/Assets/dom.js';
import { Atlas } from '../../Pages/Assets/map.js';
import { percent } from '../../Pages/Assets/numbers.js';
import { drawFit } from './fit-charts.js';
import { makeSortable } from './sorting.js';

/** @import { Series } from '../../Pages/Assets/charts.js' */
/** @import { FitCharts } from './fit-charts.js' */
/** @import { MapData } from '../../Pages/Assets/map-data.js' */

/**
 * @typedef {Record<'mean' | 'low' | 'high' | 'extinct', number[]>} Outlook Each by recorded year.
 * @typedef {{ plan: Outlook, greedy: Outlook | null, nothing: Outlook }} Outlooks
 * @typedef {{ budget: number } & Record<'value' | 'bound' | 'mean' | 'low' | 'high', number | null>} SweepPoint
 * @typedef {{ stage: string, iteration: number, value: number | null, bound: number | null }} Round
 *
 * @typedef {object} ReportData As ReportData.cs writes it.
 * @property {number[] | null} years
 * @property {Outlooks | null} outlooks
 * @property {Round[]} rounds
 * @property {SweepPoint[]} sweep
 * @property {MapData | null} map
 * @property {FitCharts[]} fits
 */

/** @type {(map: MapData, years: number[] | null) => void} */
function drawMap(map, years) {
  const atlas = new Atlas(map, years);
  for (const link of document.querySelectorAll('a[data-parcel]')) {
    link.addEventListener('click', event => {
      event.preventDefault();
      atlas.bringIntoView(Number(link.getAttribute('data-parcel')));
      find('#where').scrollIntoView();
    });
  }
}

/** @type {(outlooks: Outlooks, years: number[]) => void} */
function drawOutlooks({ plan, greedy, nothing }, years) {
  /** @param {number} year */
  const describeX = year => `Year ${year}`;
  const overTime = { x: years, xTitle: 'Year', wholeX: true, describeX };
  /** @type {(measure: keyof Outlook, band?: Series['band']) => Series[]} */
  const lines = (measure, band) => [
    { name: 'This plan', colour: colours.plan, y: plan[measure], band },
    { name: 'Greedy plan', colour: colours.greedy, y: greedy?.[measure] ?? [] },
    { name: 'Buy nothing', colour: colours.nothing, y: nothing[measure], dashed: true },
  ];
  lineChart(document.getElementById('occupancy-chart'), {
    ...overTime,
    series: lines('mean', { ...plan, name: 'Nine futures in ten' }),
  });
  lineChart(document.getElementById('extinction-chart'), {
    ...overTime,
    series: lines('extinct'),
    formatY: percent,
    labelY: share => `${axisFigure(share * 100)}%`,
  });
}

/** @param {SweepPoint[]} sweep */
function drawSweep(sweep) {
  /** @param {keyof SweepPoint} name */
  const column = name => sweep.map(point => point[name]);
  const isValidated = sweep.every(point => point.mean !== null);
  const band = isValidated ? { name: '95% interval', low: column('low'), high: column('high') } : null;
  lineChart(document.getElementById('sweep-chart'), {
    x: sweep.map(point => point.budget),
    xTitle: 'Budget',
    describeX: budget => `Budget ${budget.toLocaleString('en')}`,
    series: [
      { name: 'Expected, on fresh samples', colour: colours.plan, y: column('mean'), dots: 'all', band },
      { name: 'Training value', colour: colours.nothing, y: column('value'), dots: 'all' },
      { name: 'Bound on the training samples', colour: colours.greedy, y: column('bound'), dashed: true },
    ],
  });
}

/** @param {Round[]} rounds */
function drawRounds(rounds) {
  /** @type {Record<string, string>} */
  const stageNames = { start: 'start', close: 'closing' };
  /** @param {number} index */
  const nameOf = index => stageNames[rounds[index].stage] ?? `${rounds[index].iteration}`;
  const dots = rounds.length < 40 ? 'all' : 'none';
  lineChart(document.getElementById('convergence-chart'), {
    x: [...rounds.keys()],
    xTitle: 'Iteration',
    wholeX: true,
    fromZero: false,
    labelX: nameOf,
    describeX: index => (rounds[index].stage === 'iterate' ? `Iteration ${nameOf(index)}` : `Stage: ${nameOf(index)}`),
    formatY: number => number.toLocaleString('en', { maximumSignificantDigits: 7 }),
    series: [
      { name: 'Best value found', colour: colours.plan, y: rounds.map(round => round.value), dots },
      { name: 'Bound', colour: colours.greedy, y: rounds.map(round => round.bound), dots, dashed: true },
    ],
  });
}

/** @type {ReportData} */
const report = JSON.parse(find('#data').textContent);
for (const table of document.querySelectorAll('table')) {
  if (table.classList.contains('sortable')) makeSortable(table);
}
if (report.map) drawMap(report.map, report.years);
if (report.outlooks && report.years) drawOutlooks(report.outlooks, report.years);
drawSweep(report.sweep);
drawRounds(report.rounds);
report.fits.forEach(drawFit);
