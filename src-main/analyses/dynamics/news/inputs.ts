import { formatPeriod } from '../../../contract/periods.ts';
import type { Comparison, NewsDecomposition, Release } from '../../../econometrics/dynamics/news.ts';
import { add, at, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { summariseMatrixDraws, type MatrixSummary } from '../bands.ts';
import type { NamedItem, SampleContext } from '../context.ts';
import { listNonzeroContributions, type Contribution, type ReleaseRecord } from './contributions.ts';

export interface NewsInputs {
  /** Of the current sample and parameters. */
  readonly context: SampleContext;
  /** The sample and parameters of the previous forecast. */
  readonly previous: Pick<SampleContext, 'periods' | 'parameterText'>;
  /** Whether the model differs between the two forecasts, in its parameters, its means or its shocks' scales. */
  readonly isReestimated: boolean;
  readonly variables: readonly NamedItem[];
  /** The columns of the data. */
  readonly series: readonly NamedItem[];
  readonly comparison: Comparison;
  readonly releases: readonly Release[];
}

/** Means over the draws. */
export interface NewsExplanation extends NewsDecomposition {
  readonly before: Matrix;
  readonly after: Matrix;
  /** Revisions and news together, at each of the previous draws. */
  readonly dataEffects: readonly Matrix[];
}

export interface NewsView extends NewsInputs, NewsExplanation {
  readonly periods: readonly number[];
  readonly dates: readonly string[];
  readonly change: Matrix;
  readonly reestimation: Matrix;
  readonly dataEffect: MatrixSummary;
  /** The row of the first period after both samples. */
  readonly firstForecastRow: number;
}

export const limits = { variables: 12, periods: 7, impactColumns: 4 };

export const sumMatrices = (parts: readonly Matrix[], { rows, columns }: Matrix): Matrix =>
  parts.reduce((total, part) => add(total, part), zeros(rows, columns));

/** The contributions that exceed rounding error in some period. */
export function listContributions({
  series,
  releases,
  news,
  revisions,
  withdrawals,
  reestimation,
  change,
}: NewsView): Contribution[] {
  const selectSeriesNews = (k: number): Matrix[] => news.filter((_, i) => releases[i].series === k);
  return listNonzeroContributions({
    news: series.map(({ name }, k) => ({ label: `News: ${name}`, values: sumMatrices(selectSeriesNews(k), change) })),
    revisions: sumMatrices([...revisions, withdrawals], change),
    reestimation,
    change,
  });
}

export function buildReleaseRecord(
  { releases, series, context, comparison, surprises }: NewsView,
  i: number,
): ReleaseRecord {
  const { row, series: k } = releases[i];
  const actual = at(comparison.later, row, k);
  return {
    series: series[k].name,
    period: formatPeriod(context.periods[row], context.frequency),
    actual,
    expected: actual - surprises[i],
  };
}

export function buildView(inputs: NewsInputs, explanation: NewsExplanation): NewsView {
  const { context, comparison, isReestimated } = inputs;
  const { periods: samplePeriods, frequency } = context;
  const horizons = comparison.later.rows - samplePeriods.length;
  const firstForecastRow = comparison.periods - horizons;
  const periods = [
    ...samplePeriods.slice(samplePeriods.length - firstForecastRow),
    ...range(1, horizons).map((h) => samplePeriods[samplePeriods.length - 1] + h),
  ];
  const change = add(explanation.after, explanation.before, -1);
  const dataEffect = summariseMatrixDraws(explanation.dataEffects);
  return {
    ...inputs,
    ...explanation,
    periods,
    dates: periods.map((period) => formatPeriod(period, frequency)),
    change,
    dataEffect,
    reestimation: isReestimated ? add(change, dataEffect.mean, -1) : zeros(change.rows, change.columns),
    firstForecastRow,
  };
}
