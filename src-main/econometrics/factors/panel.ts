import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { at, buildMatrix, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { summariseObservedValues, type ObservedSummary } from '../../numerics/observed-summary.ts';
import { isConstant, getObservedValues, quantiles, range } from '../../numerics/statistics.ts';
import { formatFrameSpan } from '../../series/frame.ts';
import { type VolatilityRule } from '../time-series/volatility-scales.ts';
import { countFactorsByBaiNg } from './bai-ng.ts';
import { getDefaultMaxFactors } from './bounds.ts';
import { fillGaps, type Filling } from './gap-filling.ts';
import { estimatePanelVolatility, shrinkExtremePeriods, type PanelVolatility } from './panel-volatility.ts';
import { computeComponentVariances } from './principal-components.ts';

export interface PanelRules {
  /** A value more than this many interquartile ranges from its series' median is treated as missing. */
  readonly outlierRanges?: number;
  /** The share of the periods in which a series must be observed. */
  readonly minCoverage: number;
  /** Without one, extreme periods are not scaled. */
  readonly volatility?: VolatilityRule;
}

interface DroppedSeries {
  readonly series: string;
  readonly reason: 'constant' | 'sparse';
}

interface Outlier {
  readonly series: string;
  readonly row: number;
  readonly value: number;
  readonly replacement: number;
}

/** A panel ready for factor analysis. Everything in it comes from the rows of one frame. */
export interface Panel {
  /** The series kept, in their own units, with outliers missing. */
  readonly frame: Frame;
  /** Periods × series, extreme periods shrunk and gaps filled, each series with mean 0 and variance 1. */
  readonly x: Matrix;
  readonly means: readonly number[];
  readonly sds: readonly number[];
  /** For each series, the share of the periods in which it is observed. */
  readonly coverage: readonly number[];
  /** For each period, how many of the series are observed. */
  readonly observedCounts: readonly number[];
  /** The positive eigenvalues of the correlation matrix, descending. */
  readonly variances: Float64Array;
  readonly dropped: readonly DroppedSeries[];
  readonly outliers: readonly Outlier[];
  /** How many values were filled, outliers included. */
  readonly filled: number;
  readonly filling?: Filling;
  /** Undefined if no period is extreme for the panel. */
  readonly volatility?: PanelVolatility;
}

const minPeriodCount = 10;

/** A series whose quartiles coincide, such as a rate that seldom moves, gives no scale to judge by and is left alone. */
function removeOutliers(series: Column, ranges: number | undefined): Column {
  if (ranges === undefined) return series;
  const [lower, median, upper] = quantiles(getObservedValues(series.values), [0.25, 0.5, 0.75]);
  if (isConstant([lower, upper])) return series;
  const limit = ranges * (upper - lower);
  return { ...series, values: series.values.map((value) => (Math.abs(value - median) > limit ? NaN : value)) };
}

function findDropReason({ count, min, max }: ObservedSummary, minCount: number): DroppedSeries['reason'] | undefined {
  if (count < Math.max(minPeriodCount, minCount)) return 'sparse';
  return isConstant([min, max]) ? 'constant' : undefined;
}

/** Writes the standardised values to column i of X, which holds zeros, and appends the indices of its gaps. */
function writeScores(
  values: Float64Array,
  centre: number,
  sd: number,
  { columns, data }: Matrix,
  i: number,
  gaps: number[],
): void {
  for (let t = 0, cell = i; t < values.length; t++, cell += columns) {
    if (Number.isNaN(values[t])) gaps.push(cell);
    else data[cell] = (values[t] - centre) / sd;
  }
}

/** Moments come from the observed values; a gap becomes zero. `gaps` are indices into `x.data`. */
function standardise(columns: readonly Float64Array[]): Pick<Panel, 'x' | 'means' | 'sds'> & { gaps: number[] } {
  const summaries = columns.map(summariseObservedValues);
  const [means, sds] = [summaries.map(({ mean }) => mean), summaries.map(({ sd }) => sd)];
  const [x, gaps]: [Matrix, number[]] = [zeros(columns[0].length, columns.length), []];
  columns.forEach((values, i) => writeScores(values, means[i], sds[i], x, i, gaps));
  return { x, means, sds, gaps };
}

/** The gaps are filled from as many factors as Bai and Ng's IC2 finds while they hold the series' means. */
function completeColumns(
  columns: readonly Float64Array[],
  hasGaps: readonly boolean[],
): { columns: readonly Float64Array[]; filling?: Filling } {
  if (!hasGaps.includes(true)) return { columns };
  const { x, means, sds, gaps } = standardise(columns);
  const variances = computeComponentVariances(x);
  // A lower bound than for counting factors: with many factors for its size, a small panel fits any values in its gaps.
  const maxCount = Math.max(1, Math.min(8, Math.floor(getDefaultMaxFactors({ x, variances }, Infinity) / 2.5)));
  const count = Math.max(1, countFactorsByBaiNg({ x, variances }, 'ic2', maxCount).count);
  const { values: filled, ...filling } = fillGaps(x, gaps, count);
  const filledColumns = columns.map((values, i) => (hasGaps[i] ? values.slice() : values));
  gaps.forEach((gap, k) => {
    const i = gap % columns.length;
    filledColumns[i][(gap - i) / columns.length] = means[i] + sds[i] * filled[k];
  });
  return { columns: filledColumns, filling };
}

/** A periods × series matrix of standardised values, back in the series' own units. */
export function toOriginalUnits({ means, sds }: Pick<Panel, 'means' | 'sds'>, standardised: Matrix): Matrix {
  return buildMatrix(standardised.rows, standardised.columns, (t, i) => means[i] + sds[i] * at(standardised, t, i));
}

/** Factors or standardised values, with the rows of extreme periods back at their actual size. */
export function restoreExtremePeriods({ volatility }: Panel, shrunk: Matrix): Matrix {
  return volatility
    ? buildMatrix(shrunk.rows, shrunk.columns, (t, j) => at(shrunk, t, j) * volatility.scales[t])
    : shrunk;
}

/**
 * Removes outliers if asked, drops what cannot be used, shrinks extreme periods, fills the gaps and standardises.
 * @throws {AnalysisError} If there are too few periods, or fewer than two distinct series are left.
 */
export function preparePanel(given: Frame, rules: PanelRules): Panel {
  const periodCount = given.periods.length;
  if (periodCount < minPeriodCount) throw createTooFewPeriodsError(given);
  const screened = given.columns.map((original) => {
    const series = removeOutliers(original, rules.outlierRanges);
    const summary = summariseObservedValues(series.values);
    return { original, series, count: summary.count, reason: findDropReason(summary, rules.minCoverage * periodCount) };
  });
  const kept = screened.filter(({ reason }) => !reason);
  if (kept.length < 2) throw createTooFewSeriesError(given, `only ${kept.length} can be used`);

  const keptSeries = kept.map(({ series }) => series);
  const counts = kept.map(({ count }) => count);
  const hasGaps = counts.map((count) => count < periodCount);
  const incomplete = keptSeries.filter((_, i) => hasGaps[i]);
  const observedCounts = countObservedSeries({ ...given, columns: incomplete }).map(
    (count) => count + kept.length - incomplete.length,
  );
  const volatility = rules.volatility && estimatePanelVolatility(keptSeries, observedCounts, rules.volatility);
  const { columns, filling } = completeColumns(
    keptSeries.map(({ values }) => (volatility ? shrinkExtremePeriods(values, volatility.scales) : values)),
    hasGaps,
  );
  const { x, means, sds } = standardise(columns);
  const variances = computeComponentVariances(x);
  if (variances.length < 2) throw createTooFewSeriesError(given, 'those that can be used are all perfectly correlated');

  return {
    frame: { ...given, columns: keptSeries },
    x,
    means,
    sds,
    coverage: counts.map((count) => count / periodCount),
    observedCounts,
    variances,
    dropped: screened.flatMap(({ series, reason }) => (reason ? [{ series: series.name, reason }] : [])),
    outliers: kept.flatMap(({ original, series }, i) =>
      (series === original ? [] : range(0, periodCount - 1))
        .filter((row) => Number.isNaN(series.values[row]) && !Number.isNaN(original.values[row]))
        .map((row) => ({
          series: series.name,
          row,
          value: original.values[row],
          replacement: means[i] + (columns[i][row] - means[i]) * (volatility?.scales[row] ?? 1),
        })),
    ),
    filled: counts.reduce((total, count) => total + periodCount - count, 0),
    filling,
    volatility,
  };
}

/** For each period, how many of the frame's series are observed. */
export function countObservedSeries(frame: Frame): number[] {
  const counts = new Int32Array(frame.periods.length).fill(frame.columns.length);
  for (const { values } of frame.columns)
    for (let t = 0; t < counts.length; t++) if (Number.isNaN(values[t])) counts[t]--;
  return [...counts];
}

function createTooFewPeriodsError(frame: Frame): AnalysisError {
  return new AnalysisError({
    code: 'too-few-observations',
    message: `A factor model needs at least ${minPeriodCount} periods; ${formatFrameSpan(frame)} has ${frame.periods.length}.`,
    remedy: 'Use a longer sample or window.',
  });
}

function createTooFewSeriesError(frame: Frame, state: string): AnalysisError {
  return new AnalysisError({
    code: 'too-few-series',
    message:
      `A factor model needs at least two distinct series that vary and are observed often enough. ` +
      `Of the ${frame.columns.length} given, ${state} from ${formatFrameSpan(frame)}.`,
    remedy: 'Add series, choose a sample in which more are observed, or lower leastCoverage.',
    place: { option: 'series' },
  });
}
