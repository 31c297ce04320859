import type { Chart, Layer } from '../../../contract/chart.ts';
import { column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { markExtremePeriods } from '../../extreme-period-charts.ts';
import { removeLegendNames } from '../../fan-chart.ts';
import { buildBandedLineLayers, buildBarAxis, zeroLine } from '../bands.ts';
import { formatWithUnit } from '../context.ts';
import { type Decomposition, type DecompositionInputs, type HistoryInputs, type History, limits } from './inputs.ts';

export function buildDecompositionChart(
  inputs: DecompositionInputs,
  { periods, parts, total }: Decomposition,
  j: number,
): Chart {
  const { baselineName = 'steady state' } = inputs;
  const { name, label, unit, gapFormula } = inputs.quantities[j];
  const x = periods.slice(inputs.firstCharted);
  const sliceChartedRows = (values: Matrix): Float64Array => column(values, j).slice(inputs.firstCharted);
  const bars = parts.map(({ label, values }, g): Layer => ({
    kind: 'bars',
    name: label,
    x,
    y: sliceChartedRows(values),
    colour: g < inputs.groups.length ? g : 'muted',
    stacked: true,
  }));
  const chart: Chart = {
    id: `shock-decomposition/${name}`,
    title: `${label}: contributions of the shocks`,
    subtitle: gapFormula
      ? 'Deviation from the steady state'
      : formatWithUnit(`${name}, less its ${baselineName}`, unit),
    x: buildBarAxis(x, inputs.context.frequency),
    y: {},
    layers: [...bars, zeroLine, { kind: 'line', name: 'Total', x, y: sliceChartedRows(total), colour: 'ink' }],
  };
  return markExtremePeriods(chart, inputs.context.extremePeriods);
}

function buildPathChart(
  inputs: HistoryInputs,
  periods: Int32Array,
  id: string,
  title: string,
  subtitle: string,
  layers: Layer[],
): Chart {
  const x = { frequency: inputs.context.frequency, min: periods[0], max: periods[periods.length - 1] };
  return markExtremePeriods({ id, title, subtitle, size: 'half', x, y: {}, layers }, inputs.context.extremePeriods);
}

export function buildQuantityCharts(inputs: HistoryInputs, { periods, quantities }: History): Chart[] {
  return inputs.quantities.slice(0, limits.charts).map(({ name, label, unit, gapFormula }, j) => {
    const layers = buildBandedLineLayers(periods, quantities, j);
    if (!gapFormula)
      return buildPathChart(
        inputs,
        periods,
        `smoothed-variable/${name}`,
        label,
        formatWithUnit(name, unit),
        removeLegendNames(layers),
      );
    return {
      ...buildPathChart(inputs, periods, `smoothed-variable/${name}`, label, gapFormula, [zeroLine, ...layers]),
      size: 'full',
    };
  });
}

export function buildShockCharts(inputs: HistoryInputs, { periods, shocks }: History): Chart[] {
  return inputs.activeShocks.slice(0, limits.charts).map((shock) => {
    const declared = inputs.shocks[shock];
    const layers = [zeroLine, ...removeLegendNames(buildBandedLineLayers(periods, shocks, shock))];
    return buildPathChart(inputs, periods, `smoothed-shock/${declared.name}`, declared.label, declared.name, layers);
  });
}
