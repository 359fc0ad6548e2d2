// The charts that hold a fitted model against its surveys.
import { axisFigure, colours, lineChart } from '../../Pages/Assets/charts.js';
import { figure, percent } from '../../Pages/Assets/numbers.js';

/**
 * @typedef {Record<'x' | 'chance' | 'low' | 'high', number[]>} Curve
 *
 * @typedef {object} FitCharts As ReportData.cs writes it.
 * @property {Record<'year' | 'observed' | 'simulated' | 'low' | 'high', number>[]} years
 * @property {Record<'forecast' | 'observed', number>[]} calibration
 * @property {Curve} dispersal
 * @property {Curve} extinction
 */

/** @param {number} share */
const shareLabel = share => `${axisFigure(share * 100)}%`;
const ofShares = { formatY: percent, labelY: shareLabel };

/** @type {(id: string, curve: Curve, xTitle: string) => void} */
function drawCurve(id, curve, xTitle) {
  lineChart(document.getElementById(id), {
    ...ofShares,
    x: curve.x,
    xTitle,
    describeX: x => `${xTitle}: ${figure(x)}`,
    series: [{ name: 'Best guess', colour: colours.plan, y: curve.chance, band: { ...curve, name: '95% band' } }],
  });
}

/** @type {(fit: FitCharts, place: number) => void} */
export function drawFit({ years, calibration, dispersal, extinction }, place) {
  const band = { name: 'Nine futures in ten', low: years.map(year => year.low), high: years.map(year => year.high) };
  lineChart(document.getElementById(`years-chart-${place}`), {
    ...ofShares,
    x: years.map(year => year.year),
    xTitle: 'Year',
    wholeX: true,
    labelX: String,
    describeX: String,
    series: [
      { name: 'Observed', colour: colours.greedy, y: years.map(year => year.observed), dots: 'all' },
      { name: 'Simulated from the first year', colour: colours.plan, y: years.map(year => year.simulated), band },
    ],
  });
  const forecasts = calibration.map(bin => bin.forecast);
  lineChart(document.getElementById(`calibration-chart-${place}`), {
    ...ofShares,
    x: forecasts,
    xTitle: 'Forecast chance of finding the species',
    labelX: shareLabel,
    describeX: chance => `Forecast ${percent(chance)}`,
    series: [
      { name: 'Found', colour: colours.greedy, y: calibration.map(bin => bin.observed), dots: 'all' },
      { name: 'A perfect forecast', colour: colours.nothing, y: forecasts, dashed: true },
    ],
  });
  drawCurve(`dispersal-chart-${place}`, dispersal, 'Metres apart');
  drawCurve(`extinction-curve-${place}`, extinction, 'Hectares');
}
