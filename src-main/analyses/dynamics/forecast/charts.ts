import type { Chart, Colour, Layer } from '../../../contract/chart.ts';
import { at, column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { markExtremePeriods } from '../../extreme-period-charts.ts';
import { removeLegendNames } from '../../fan-chart.ts';
import { buildFanLayersFromEdges, type MatrixSummary } from '../bands.ts';
import { formatWithUnit } from '../context.ts';
import type { ForecastView } from './inputs.ts';

export const maxCharts = 12;

export function buildVariableCharts(
  idPrefix: string,
  view: ForecastView,
  buildLayers: (j: number) => Layer[],
): Chart[] {
  return view.variables.slice(0, maxCharts).map(({ name, label, unit }, j) => ({
    id: `${idPrefix}/${name}`,
    title: label,
    subtitle: formatWithUnit(name, unit),
    size: view.variables.length > 1 ? 'half' : 'full',
    x: { frequency: view.context.frequency },
    y: {},
    layers: buildLayers(j),
  }));
}

/** The fan opens from the last period of the sample. A scenario's is drawn with the unconditional mean beside it. */
export function buildFanCharts(view: ForecastView, scenario?: MatrixSummary): Chart[] {
  const { past, periods, baseline } = view;
  const origin = periods[0] - 1;
  const x = [origin, ...periods];
  const charts = buildVariableCharts(scenario ? 'scenario-fan' : 'forecast-fan', view, (j) => {
    const prependOrigin = (values: Matrix): number[] => [at(past, past.rows - 1, j), ...column(values, j)];
    const buildLine = (name: string, { mean }: MatrixSummary, colour: Colour, dashed = false): Layer => ({
      kind: 'line',
      name,
      x,
      y: prependOrigin(mean),
      colour,
      dashed,
    });
    return [
      ...removeLegendNames(
        buildFanLayersFromEdges(x, (scenario ?? baseline).quantiles.map(prependOrigin), scenario ? 1 : 0),
      ),
      { kind: 'line', x: range(origin - past.rows + 1, origin), y: column(past, j), colour: 'ink' },
      ...(scenario
        ? [buildLine('Unconditional', baseline, 0, true), buildLine('Scenario', scenario, 1)]
        : removeLegendNames([buildLine('Forecast', baseline, 0)])),
      { kind: 'rule', axis: 'x', at: origin, dashed: true },
    ];
  });
  return charts.map((chart) => markExtremePeriods(chart, view.context.extremePeriods));
}
