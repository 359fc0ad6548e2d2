import { colours, lineChart } from '../../../Foothold.Formats/Pages/Assets/charts.js';
import { find } from '../../../Foothold.Formats/Pages/Assets/dom.js';

/** @typedef {{ seconds: number, value: number | null, bound: number | null }} ProgressPoint */

let removeChart = () => {};

/** @param {ProgressPoint[]} all */
export function drawProgress(all) {
  // The very first bounds are so wide that they would flatten everything after them.
  const close = all.filter(({ value, bound }) => value !== null && bound !== null && bound <= 2 * value);
  const points = close.length > 1 ? close : all.filter(point => (point.value ?? point.bound) !== null);
  removeChart();
  find('#chart').hidden = points.length === 0;
  if (points.length === 0) return;
  removeChart = lineChart(find('#chart'), {
    x: points.map(point => point.seconds),
    xTitle: 'Seconds',
    describeX: seconds => `After ${seconds.toFixed(1)} s`,
    fromZero: false,
    series: [
      { name: 'Best value', colour: colours.plan, y: points.map(point => point.value), dots: 'last' },
      { name: 'Bound', colour: colours.greedy, y: points.map(point => point.bound), dots: 'last', dashed: true },
    ],
  });
}
