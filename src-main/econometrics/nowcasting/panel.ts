/** Monthly and quarterly series on one monthly axis, and what every nowcasting model computes from them. */
import { AnalysisError } from '../../contract/errors.ts';
import { formatPeriod } from '../../contract/periods.ts';
import { buildMatrix, column, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { dropMissing, isConstant, mean, standardDeviation } from '../../numerics/statistics.ts';

export interface PanelSeries {
  readonly name: string;
  readonly isQuarterly: boolean;
  /** Whether it is a level or its logarithm, so that a quarter is the mean of its months. */
  readonly isLevel: boolean;
}

export interface Panel {
  /** The monthly period of row 0. */
  readonly firstMonth: number;
  readonly series: readonly PanelSeries[];
  /** Months × series; NaN is missing. A quarterly value is in its quarter's third month. */
  readonly values: Matrix;
}

export interface Cell {
  readonly row: number;
  readonly series: number;
}

/** A model at fixed parameters, conditioned on one pattern of missing values. */
export interface PanelSmoother {
  /**
   * The expected value of each of `series` in every month: an affine function of `values`, whose cells outside the
   * pattern are ignored. For a quarterly series it is the quarter that ends in that month, or NaN if the model has none.
   */
  estimateSeries(values: Matrix, series: readonly number[]): Float64Array[];
  /** The covariance of the errors in these estimates. At most one cell of each monthly series. */
  computeCovariance(cells: readonly Cell[]): Matrix;
  /**
   * The change in the estimate of `target` for a unit surprise in each of `cells`, if that cell alone is published.
   * Each is the month or quarter after its series' last value. Undefined for a model that would be estimated anew.
   */
  computeReleaseWeights(target: Cell, cells: readonly Cell[]): Float64Array | undefined;
}

/** The weights of months t, t − 1, …, t − 4 in the quarterly change that ends in t (Mariano and Murasawa 2003). */
export const changeWeights: readonly number[] = [1, 2, 3, 2, 1];

export const getAggregationWeights = ({ isLevel }: PanelSeries): readonly number[] =>
  isLevel ? [1 / 3, 1 / 3, 1 / 3] : changeWeights;

/** The row of a quarter's third month. */
export const getQuarterRow = ({ firstMonth }: Pick<Panel, 'firstMonth'>, quarter: number): number =>
  3 * quarter + 2 - firstMonth;

export function formatCellPeriod({ firstMonth, series }: Omit<Panel, 'values'>, cell: Cell): string {
  const month = firstMonth + cell.row;
  return series[cell.series].isQuarterly
    ? formatPeriod(Math.floor(month / 3), 'quarterly')
    : formatPeriod(month, 'monthly');
}

export function listObservedRows({ rows, columns, data }: Matrix, series: number): number[] {
  const observed: number[] = [];
  for (let t = 0; t < rows; t++) if (!Number.isNaN(data[t * columns + series])) observed.push(t);
  return observed;
}

/** The panel's columns with these names, in this order. */
export function selectPanelSeries(panel: Panel, names: readonly string[]): Panel {
  const indices = names.map((name) => panel.series.findIndex((each) => each.name === name));
  const { rows, columns, data } = panel.values;
  return {
    firstMonth: panel.firstMonth,
    series: indices.map((i) => panel.series[i]),
    values: buildMatrix(rows, names.length, (t, j) => data[t * columns + indices[j]]),
  };
}

/** The panel on the months from `firstMonth` to `lastMonth`, with NaN in those that it lacks. */
export function resizePanel(panel: Panel, firstMonth: number, lastMonth: number): Panel {
  const { rows, columns, data } = panel.values;
  const shift = firstMonth - panel.firstMonth;
  const values = buildMatrix(lastMonth - firstMonth + 1, columns, (t, j) =>
    t + shift >= 0 && t + shift < rows ? data[(t + shift) * columns + j] : NaN,
  );
  return { firstMonth, series: panel.series, values };
}

/** The panel without the empty months at either end. It has at least one value. */
export function trimPanel(panel: Panel): Panel {
  const { columns, data } = panel.values;
  const [first, last] = [data.findIndex(Number.isFinite), data.findLastIndex(Number.isFinite)];
  return resizePanel(
    panel,
    panel.firstMonth + Math.floor(first / columns),
    panel.firstMonth + Math.floor(last / columns),
  );
}

export interface Standardisation {
  readonly means: Float64Array;
  readonly sds: Float64Array;
}

const minObservationCounts = { monthly: 12, quarterly: 8 };

/** Why a model cannot be estimated on this series; undefined if it can. */
export function findSeriesError({ series, values }: Panel, index: number): AnalysisError | undefined {
  const { name, isQuarterly } = series[index];
  const observed = dropMissing(column(values, index));
  const frequency = isQuarterly ? 'quarterly' : 'monthly';
  if (observed.length < minObservationCounts[frequency])
    return new AnalysisError({
      code: 'too-few-observations',
      message: `The ${frequency} series "${name}" has ${observed.length} observations in the estimation sample; at least ${minObservationCounts[frequency]} are required.`,
      remedy: 'Leave the series out, or use a longer sample.',
    });
  if (!isConstant(observed)) return undefined;
  return new AnalysisError({
    code: 'constant-series',
    message: `The series "${name}" is constant in the estimation sample, so it cannot be standardised.`,
    remedy: 'Leave the series out, or choose another transformation or sample.',
  });
}

/** @throws {AnalysisError} If a series is constant or has too few observations. */
export function requireEstimableSeries(panel: Panel): void {
  for (const index of panel.series.keys()) {
    const error = findSeriesError(panel, index);
    if (error) throw error;
  }
}

/** Each series' observed mean and standard deviation, with divisor n − 1. */
export function computeStandardisation({ series, values }: Panel): Standardisation {
  const observed = series.map((_, j) => dropMissing(column(values, j)));
  return { means: Float64Array.from(observed, mean), sds: Float64Array.from(observed, standardDeviation) };
}

export function standardiseValues({ rows, columns, data }: Matrix, { means, sds }: Standardisation): Matrix {
  const standardised = new Float64Array(data.length);
  for (let t = 0, i = 0; t < rows; t++)
    for (let j = 0; j < columns; j++, i++) standardised[i] = (data[i] - means[j]) / sds[j];
  return { rows, columns, data: standardised };
}

/** The smoother of a joint normal distribution of standardised series, in the series' own units. */
export function createNormalSmoother(
  standardised: Omit<PanelSmoother, 'computeReleaseWeights'>,
  standardisation: Standardisation,
): PanelSmoother {
  const { means, sds } = standardisation;
  const computeCovariance = (cells: readonly Cell[]): Matrix => {
    const { rows, data } = standardised.computeCovariance(cells);
    return buildMatrix(rows, rows, (a, b) => data[a * rows + b] * sds[cells[a].series] * sds[cells[b].series]);
  };
  return {
    estimateSeries: (values, series) =>
      standardised.estimateSeries(standardiseValues(values, standardisation), series).map((estimates, k) => {
        for (let t = 0; t < estimates.length; t++) estimates[t] = means[series[k]] + sds[series[k]] * estimates[t];
        return estimates;
      }),
    computeCovariance,
    computeReleaseWeights(target, cells) {
      const { rows, data } = computeCovariance([target, ...cells]);
      return Float64Array.from(cells, (_, k) => data[k + 1] / data[(k + 1) * (rows + 1)]);
    },
  };
}
