/** The tables, charts and values that explain the change between two forecasts. */
import type { Chart } from '../../../contract/chart.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import type { Warning } from '../../../contract/result.ts';
import { at, column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import type { AnalysisOutput, OutputSection } from '../../definition.ts';
import { buildExtremePeriodLayers } from '../../extreme-periods.ts';
import { extractColumnBand, buildBarAxis, chooseDecimalsByMagnitude, zeroLine } from '../bands.ts';
import { appendExtremePeriods, keyByItemName, formatWithUnit, type SampleContext } from '../context.ts';
import { buildContributionBars } from './contributions.ts';
import {
  type NewsInputs,
  type NewsExplanation,
  type NewsView,
  limits,
  sumMatrices,
  listContributions,
  buildReleaseRecord,
  buildView,
} from './inputs.ts';
import { buildChangeTable, buildReleaseTable } from './tables.ts';

function buildVariableSection(view: NewsView, j: number): OutputSection {
  const { periods: x, before, after, change } = view;
  const { name, label, unit } = view.variables[j];
  const axis = buildBarAxis(x, view.context.frequency);
  const frame = { subtitle: formatWithUnit(name, unit), x: axis, y: {} };
  const bars = buildContributionBars(x, listContributions(view), j);
  const charts: Chart[] = [
    {
      id: `forecast-comparison/${name}`,
      ...frame,
      title: `${label}: the two forecasts`,
      layers: [
        { kind: 'line', name: 'Previous', x, y: column(before, j), colour: 'muted', dashed: true },
        { kind: 'line', name: 'Current', x, y: column(after, j), colour: 0 },
        ...(view.firstForecastRow > 0
          ? [{ kind: 'rule', axis: 'x', at: x[view.firstForecastRow - 1], dashed: true } as const]
          : []),
      ],
    },
    {
      id: `news-contributions/${name}`,
      ...frame,
      title: `${label}: what moved it`,
      layers: [...bars, zeroLine, { kind: 'line', name: 'Change', x, y: column(change, j), colour: 'ink' }],
    },
  ];
  const shading = buildExtremePeriodLayers(view.context.extremePeriods, x[0]);
  const shaded = charts.map((chart) => ({ ...chart, layers: [...shading, ...chart.layers] }));
  return { title: label, items: [...shaded, buildChangeTable(view, j)] };
}

function buildSummary(view: NewsView): string {
  const { firstForecastRow, before, after, change } = view;
  const { label, unit } = view.variables[0];
  const decimals = chooseDecimalsByMagnitude(column(after, 0));
  const formatValue = (values: Matrix): string => formatNumber(at(values, firstForecastRow, 0), 'fixed', decimals);
  const [news, revisions] = [view.news, [...view.revisions, view.withdrawals]].map((parts) =>
    formatValue(sumMatrices(parts, change)),
  );
  return (
    `${label} in ${view.dates[firstForecastRow]}: the forecast moved from ${formatValue(before)} to ${formatValue(after)}${unit ? ` ${unit}` : ''}. ` +
    `The news in ${formatCount(view.releases.length, 'new value')} accounts for ${news}, revisions for ${revisions} and re-estimation for ${formatValue(view.reestimation)}. ` +
    `Results are computed ${view.context.parameterText}.`
  );
}

function listComparisonWarnings(view: NewsView): Warning[] {
  const message =
    'The two data sets are the same in this sample, and so are the parameters: there is nothing to explain.';
  return listContributions(view).length === 0 ? [{ code: 'nothing-changed', message }] : [];
}

export function buildNewsResult(inputs: NewsInputs, explanation: NewsExplanation): AnalysisOutput {
  const view = buildView(inputs, explanation);
  const { variables, series, before, after, context } = view;
  const formatSpan = ({ periods }: Pick<SampleContext, 'periods'>): string =>
    [periods[0], periods[periods.length - 1]].map((period) => formatPeriod(period, context.frequency)).join(' to ');
  const buildColumns = (suffix: string, values: Matrix): { name: string; values: Float64Array }[] =>
    variables.map(({ name }, j) => ({ name: name + suffix, values: column(values, j) }));
  const result: AnalysisOutput = {
    summary: buildSummary(view),
    values: {
      drawsUsed: context.drawCount,
      periods: view.dates,
      changes: keyByItemName(variables, (j) => ({
        previous: column(before, j),
        current: column(after, j),
        revisions: keyByItemName(series, (k) => column(view.revisions[k], j)),
        withdrawals: column(view.withdrawals, j),
        news: column(sumMatrices(view.news, before), j),
        reestimation: column(view.reestimation, j),
        dataEffect: extractColumnBand(view.dataEffect, j),
      })),
      releases: view.news.map((effect, i) => ({
        ...buildReleaseRecord(view, i),
        effects: keyByItemName(variables, (j) => column(effect, j)),
      })),
    },
    sections: [
      ...variables.slice(0, limits.variables).map((_, j) => buildVariableSection(view, j)),
      {
        title: 'The news',
        text: `The previous sample runs from ${formatSpan(view.previous)}, and the current one from ${formatSpan(context)}. The figures are in ${context.unitText}.`,
        items: view.releases.length > 0 ? [buildReleaseTable(view)] : [],
      },
    ],
    warnings: [...context.warnings, ...listComparisonWarnings(view)],
    outputs: {
      forecast: {
        frequency: view.context.frequency,
        periods: Int32Array.from(view.periods),
        columns: [...buildColumns('', after), ...buildColumns(' previous', before)],
      },
    },
  };
  return appendExtremePeriods(result, context.extremePeriods, context.frequency);
}
