import type { Table } from '../../../contract/result.ts';
import { at, column } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { chooseDecimalsByMagnitude } from '../bands.ts';
import { buildChangeRows, buildReleaseImpactTable } from './contributions.ts';
import { type NewsView, limits, listContributions, buildReleaseRecord } from './inputs.ts';

export function buildChangeTable(view: NewsView, j: number): Table {
  const { dates, before, after, change, dataEffect } = view;
  const first = Math.max(0, view.firstForecastRow - 2);
  const rows = range(first, Math.min(dates.length, first + limits.periods) - 1);
  const decimals = chooseDecimalsByMagnitude(column(change, j)) + 1;
  return {
    id: `forecast-changes/${view.variables[j].name}`,
    title: `${view.variables[j].label}: from the previous forecast to the current one`,
    columns: [{ label: 'Source' }, ...rows.map((t) => ({ label: dates[t], decimals }))],
    rows: [
      ...buildChangeRows({ noun: 'forecast', before, after }, listContributions(view), { rows, variable: j }),
      ...dataEffect.quantiles
        .slice(0, 2)
        .map((edge, k) => [
          `Effect of the data, ${['5%', '95%'][k]}`,
          ...rows.map((t) => ({ value: at(edge, t, j), bold: false })),
        ]),
    ],
    note: `Up to ${dates[view.firstForecastRow - 1] ?? 'the end of the sample'} the current figure is an estimate given the data for that period. Revisions and news are weighed ${view.previous.parameterText}.`,
  };
}

export function buildReleaseTable(view: NewsView): Table {
  const { news, firstForecastRow, dates } = view;
  const names = view.variables.slice(0, limits.impactColumns).map(({ name }) => name);
  const releases = news.map((effect, i) => ({
    ...buildReleaseRecord(view, i),
    impacts: names.map((_, j) => at(effect, firstForecastRow, j)),
  }));
  return buildReleaseImpactTable(releases, names, `the forecast for ${dates[firstForecastRow]}`);
}
