/** Distributions of the elements of a matrix, as `values`, table cells and chart layers. */
import type { Axis, Chart, Colour, Layer, Numbers } from '../../contract/chart.ts';
import type { Column } from '../../contract/data.ts';
import type { Frequency } from '../../contract/periods.ts';
import type { NumberCell } from '../../contract/result.ts';
import type { ForecastMoments } from '../../econometrics/dynamics/forecast.ts';
import { predictiveQuantile } from '../../econometrics/forecasting/predictive.ts';
import { normalQuantile } from '../../numerics/distributions/distributions.ts';
import { add, at, column, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { isConstant, mean, quantiles, standardDeviation, sum } from '../../numerics/statistics.ts';
import { maxAbsoluteValue } from '../../numerics/linear-algebra/vectors.ts';
import { buildFanBands, fanEdges } from '../fan-chart.ts';
import { countDraws, readCellDraws, type DrawBatch } from './draw-batches.ts';

/** NaN marks an element that does not exist. */
export interface MatrixSummary {
  readonly mean: Matrix;
  readonly sd: Matrix;
  /** One for each of `fanEdges`; none if there is no uncertainty to show. */
  readonly quantiles: readonly Matrix[];
}

/** `lower` and `upper` bound a 90% band, and are left out where there is none. */
interface Banded<Value> {
  readonly mean: Value;
  readonly lower?: Value;
  readonly upper?: Value;
}

export const convertNanToNull = (value: number): number | null => (Number.isNaN(value) ? null : value);

/** @param describe Returns one element's mean, its standard deviation and its quantiles. */
function buildMatrixSummary(
  { rows, columns }: Pick<Matrix, 'rows' | 'columns'>,
  hasBands: boolean,
  describe: (cell: number) => number[],
): MatrixSummary {
  const statistics = Array.from({ length: hasBands ? 2 + fanEdges.length : 2 }, () => zeros(rows, columns));
  for (let cell = 0; cell < rows * columns; cell++) {
    const described = describe(cell);
    statistics.forEach(({ data }, k) => (data[cell] = described[k]));
  }
  return { mean: statistics[0], sd: statistics[1], quantiles: statistics.slice(2) };
}

export function summariseMatrixDraws(draws: readonly DrawBatch[]): MatrixSummary {
  const values = new Float64Array(countDraws(draws));
  return buildMatrixSummary(draws[0], values.length > 1, (cell) => {
    readCellDraws(draws, cell, values);
    const centre = mean(values);
    return [
      centre,
      standardDeviation(values),
      ...(Number.isNaN(centre) ? fanEdges.map(() => NaN) : quantiles(values, fanEdges)),
    ];
  });
}

export function summariseNormalMoments({ means, variances }: ForecastMoments): MatrixSummary {
  const sd = { ...variances, data: variances.data.map(Math.sqrt) };
  return { mean: means, sd, quantiles: fanEdges.map((level) => add(means, sd, normalQuantile(level))) };
}

/** Summarises the mixture with one normal component for each draw. Its quantiles are computed without simulation. */
export function summariseNormalForecasts(forecasts: readonly ForecastMoments[]): MatrixSummary {
  const allMeans = forecasts.map(({ means }) => means);
  const allSds = forecasts.map(({ variances }) => ({ ...variances, data: variances.data.map(Math.sqrt) }));
  return buildMatrixSummary(allMeans[0], true, (cell) => {
    const [means, sds] = [allMeans, allSds].map((each) => readCellDraws(each, cell));
    const centre = mean(means);
    const sd = Math.sqrt(sum(means.map((value, i) => (value - centre) ** 2 + sds[i] ** 2)) / means.length);
    const isDegenerate = sds.some((each) => each <= 1e-9 * sd);
    const edges = isDegenerate
      ? quantiles(means, fanEdges)
      : fanEdges.map((level) => predictiveQuantile({ kind: 'normal-mixture', means, sds }, level));
    return [centre, sd, ...edges];
  });
}

export function extractBand<Value>(
  { mean, quantiles: [lower, upper] }: MatrixSummary,
  read: (matrix: Matrix) => Value,
): Banded<Value> {
  return lower ? { mean: read(mean), lower: read(lower), upper: read(upper) } : { mean: read(mean) };
}

export const extractColumnBand = (summary: MatrixSummary, j: number): Banded<(number | null)[]> =>
  extractBand(summary, (matrix) => Array.from(column(matrix, j), convertNanToNull));

export const extractElementBand = (summary: MatrixSummary, i: number, j: number): Banded<number | null> =>
  extractBand(summary, (matrix) => convertNanToNull(at(matrix, i, j)));

/** The mean, with the standard deviation beneath it if there are bands. */
export function buildSummaryCell({ mean, sd, quantiles }: MatrixSummary, i: number, j: number): NumberCell {
  const value = convertNanToNull(at(mean, i, j));
  return quantiles.length > 0 && value !== null ? { value, standardError: at(sd, i, j) } : { value };
}

/** For an output: the mean under the name itself, and the edges of its 90% band. */
export function buildBandColumns(name: string, { mean, quantiles }: MatrixSummary, j: number): Column[] {
  const edges = quantiles
    .slice(0, 2)
    .map((edge, k) => ({ name: `${name} ${['lower', 'upper'][k]}`, values: column(edge, j) }));
  return [{ name, values: column(mean, j) }, ...edges];
}

/** The fan around one column. It is left out where it would have no width. */
export function buildFanLayersFromEdges(x: Numbers, edges: readonly ArrayLike<number>[], colour: Colour): Layer[] {
  if (edges.length === 0) return [];
  const [lower, upper] = edges.map((edge) => Array.from(edge));
  const height = Math.max(...upper) - Math.min(...lower);
  const hasWidth = !isConstant([...lower, ...upper]) && upper.some((value, i) => value - lower[i] > 1e-4 * height);
  return hasWidth ? buildFanBands(x, (level) => edges[fanEdges.indexOf(level)], colour) : [];
}

export function buildBandedLineLayers(x: Numbers, { mean, quantiles }: MatrixSummary, j: number): Layer[] {
  const edges = quantiles.map((edge) => column(edge, j));
  const weight = x.length > 100 ? 'thin' : 'normal';
  return [...buildFanLayersFromEdges(x, edges, 0), { kind: 'line', x, y: column(mean, j), colour: 0, weight }];
}

export function chooseChartSize(count: number): Chart['size'] {
  return count === 1 ? 'full' : count % 3 === 0 || count > 4 ? 'third' : 'half';
}

/** An axis that extends half a period beyond the first and last bars. */
export function buildBarAxis(periods: ArrayLike<number>, frequency: Frequency): Axis {
  return { frequency, min: periods[0] - 0.5, max: periods[periods.length - 1] + 0.5 };
}

export const zeroLine: Layer = { kind: 'rule', axis: 'y', at: 0 };

export const fanBandsNote = 'The line is the mean; the bands hold 30%, 60% and 90% of the probability.';

/** Two decimals for series in per cent, and more for series in fractions. */
export function chooseDecimalsByMagnitude(values: Float64Array): number {
  const size = maxAbsoluteValue(values);
  return size > 1e-9 ? Math.max(2, 1 - Math.floor(Math.log10(size))) : 2;
}

/** The decimals that give the half-width of one element's 90% band two significant digits. */
export function chooseHeadlineDecimals({ mean, quantiles }: MatrixSummary, i: number, j: number): number {
  const halfWidth = (at(quantiles[1], i, j) - at(quantiles[0], i, j)) / 2;
  if (!(halfWidth > 1e-6 * Math.abs(at(mean, i, j)) + 1e-9)) return chooseDecimalsByMagnitude(column(mean, j));
  return Math.max(0, 1 - Math.floor(Math.log10(halfWidth)));
}
