import type { Table } from '../../../contract/result.ts';
import { at, column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { chooseDecimalsByMagnitude, type MatrixSummary } from '../bands.ts';
import { formatWithUnit } from '../context.ts';
import type { ForecastView, Scenario } from './inputs.ts';

export function buildForecastTable(view: ForecastView, j: number, scenario?: Scenario): Table {
  const getMeanAndBounds = ({ mean, quantiles }: MatrixSummary): Matrix[] => [mean, quantiles[0], quantiles[1]];
  const labels = scenario
    ? ['Unconditional', '5%', '95%', 'Scenario', '5%', '95%', 'Difference']
    : ['Mean', '5%', '95%'];
  const columns = [
    ...getMeanAndBounds(view.baseline),
    ...(scenario ? [...getMeanAndBounds(scenario.forecast), scenario.effect.mean] : []),
  ];
  const decimals = chooseDecimalsByMagnitude(Float64Array.from(columns.flatMap((values) => [...column(values, j)])));
  return {
    id: `forecasts/${view.variables[j].name}`,
    title: formatWithUnit(`${view.variables[j].label}: the forecast`, view.variables[j].unit),
    columns: [{ label: 'Period' }, ...labels.map((label) => ({ label, decimals }))],
    rows: view.dates.map((date, h) => [date, ...columns.map((values) => at(values, h, j))]),
    note: `Means, and the quantiles that bound a 90% band, ${view.context.parameterText}.`,
  };
}
