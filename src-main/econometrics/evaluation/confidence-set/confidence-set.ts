/** The model confidence set of Hansen, Lunde and Nason (2011), which Bauer and Kazak (2025) apply to each regime. */
import { computeUpperTailPValue } from '../../regression/bootstrap.ts';
import { chooseCosineCount, computeCosineTransform, drawRotatedMeans } from '../../regression/cosine-variance.ts';
import { at, column, fromColumns, scaleMatrix, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { getMinForecastCount } from '../inference.ts';

export interface SetSettings {
  /** `max`: each method against the mean of the set. `range`: the widest gap between two methods. */
  readonly statistic: 'max' | 'range';
  readonly draws: number;
  /** Of the forecasts. Default 1. */
  readonly horizon?: number;
  /** If set, the paper's circular block bootstrap replaces the rotation test of `drawRotatedMeans`. */
  readonly blockLength?: number;
}

/** Rows of deviations of the methods' mean losses under the null, with a column for each method. */
interface NullDistribution {
  readonly draws: Matrix;
  /** The mean square of a contrast of these rows is the variance that standardises that contrast. */
  readonly scaleSample: Matrix;
}

/** Each field has one element for each method. The set at level α is the methods whose p-value is α or more. */
export interface ConfidenceSet {
  readonly meanLosses: readonly number[];
  readonly pValues: readonly number[];
  /** 1 for the first to be removed. */
  readonly removalOrder: readonly number[];
  /** The first method that has the same losses: itself, unless it repeats an earlier one. */
  readonly sameAs: readonly number[];
}

interface Removal {
  readonly method: number;
  readonly pValue: number;
}

/** With fewer observations the variance is understated and good methods are removed. */
export function getMinObservationCount({
  blockLength,
  horizon = 1,
}: Pick<SetSettings, 'blockLength' | 'horizon'>): number {
  return blockLength === undefined ? getMinForecastCount(horizon) : Math.max(10, 3 * blockLength);
}

/** ξ(b, i): method i's mean loss in the b-th circular block resample, less its mean. A block is a difference of running sums. */
function drawBlockDeviations(losses: Matrix, blockLength: number, draws: number, random: Random): Matrix {
  const { rows: n, columns: m } = losses;
  const means = range(0, m - 1).map((i) => mean(column(losses, i)));
  const sums = new Float64Array((n + blockLength) * m);
  for (let t = 0; t < n + blockLength - 1; t++)
    for (let i = 0; i < m; i++) sums[(t + 1) * m + i] = sums[t * m + i] + (at(losses, t % n, i) - means[i]) / n;
  const deviations = zeros(draws, m);
  const { data } = deviations;
  for (let offset = 0; offset < data.length; offset += m) {
    for (let filled = 0; filled < n; filled += blockLength) {
      const start = random.integer(n) * m;
      const end = start + Math.min(blockLength, n - filled) * m;
      for (let i = 0; i < m; i++) data[offset + i] += sums[end + i] - sums[start + i];
    }
  }
  return deviations;
}

function simulateNullDistribution(losses: Matrix, settings: SetSettings, random: Random): NullDistribution {
  if (settings.blockLength !== undefined) {
    const draws = drawBlockDeviations(losses, settings.blockLength, settings.draws, random);
    return { draws, scaleSample: draws };
  }
  // The first row of the scaled transform is the mean losses.
  const cosineCount = chooseCosineCount(losses.rows, settings.horizon ?? 1);
  const transform = scaleMatrix(computeCosineTransform(losses, cosineCount), 1 / Math.sqrt(losses.rows));
  return { draws: drawRotatedMeans(transform, settings.draws, random), scaleSample: transform };
}

/** 1 / s.d. A gap that never varies gets a huge weight, so that it decides the test unless it is zero. */
function computeInverseSd(sumOfSquares: number, draws: number, tolerance: number): number {
  return 1 / Math.max(Math.sqrt(sumOfSquares / draws), tolerance);
}

/** Each row's mean over the given columns. */
function computeRowMeans({ rows, columns, data }: Matrix, indices: readonly number[]): Float64Array {
  const means = new Float64Array(rows);
  for (let b = 0; b < rows; b++) for (const i of indices) means[b] += data[b * columns + i] / indices.length;
  return means;
}

/** t(i) = (L̄(i) − mean of the set) / its s.d.; the largest is tested and removed, and all are worked out again. */
function removeByMax(means: readonly number[], { draws, scaleSample }: NullDistribution, tolerance: number): Removal[] {
  const { columns: m, data } = draws;
  const remaining = range(0, m - 1);
  const maxima = new Float64Array(draws.rows);
  const removals: Removal[] = [];
  while (remaining.length > 1) {
    const scaleCentres = computeRowMeans(scaleSample, remaining);
    const centres = scaleSample === draws ? scaleCentres : computeRowMeans(draws, remaining);
    const squares = new Float64Array(remaining.length);
    for (let b = 0; b < scaleSample.rows; b++)
      for (let k = 0; k < remaining.length; k++)
        squares[k] += (scaleSample.data[b * m + remaining[k]] - scaleCentres[b]) ** 2;
    const precisions = squares.map((value) => computeInverseSd(value, scaleSample.rows, tolerance));
    for (let b = 0; b < draws.rows; b++) {
      let largest = -Infinity;
      for (let k = 0; k < remaining.length; k++)
        largest = Math.max(largest, (data[b * m + remaining[k]] - centres[b]) * precisions[k]);
      maxima[b] = largest;
    }
    const centre = mean(remaining.map((i) => means[i]));
    const statistics = remaining.map((i, k) => (means[i] - centre) * precisions[k]);
    const worst = Math.max(...statistics);
    removals.push({
      method: remaining.splice(statistics.indexOf(worst), 1)[0],
      pValue: computeUpperTailPValue(worst, maxima),
    });
  }
  return [...removals, { method: remaining[0], pValue: 1 }];
}

/** The t(i, j) of a pair do not depend on the set, so the order is found first and the maxima are built up from the survivor. */
function removeByRange(means: readonly number[], distribution: NullDistribution, tolerance: number): Removal[] {
  const remaining = range(0, means.length - 1);
  const [draws, scales] = [distribution.draws, distribution.scaleSample].map((rows) =>
    remaining.map((i) => column(rows, i)),
  );
  const precisions = remaining.map((i) =>
    remaining.map((j) => {
      let squares = 0;
      for (let b = 0; b < scales[i].length; b++) squares += (scales[i][b] - scales[j][b]) ** 2;
      return computeInverseSd(squares, scales[i].length, tolerance);
    }),
  );
  const steps: { method: number; statistic: number; rivals: number[] }[] = [];
  while (remaining.length > 1) {
    const gaps = remaining.map((i) => Math.max(...remaining.map((j) => (means[i] - means[j]) * precisions[i][j])));
    const statistic = Math.max(...gaps);
    steps.push({ method: remaining.splice(gaps.indexOf(statistic), 1)[0], statistic, rivals: [...remaining] });
  }
  const maxima = new Float64Array(distribution.draws.rows);
  const lastFirst = steps.toReversed().map(({ method: i, statistic, rivals }) => {
    for (const j of rivals)
      for (let b = 0; b < maxima.length; b++)
        maxima[b] = Math.max(maxima[b], Math.abs(draws[i][b] - draws[j][b]) * precisions[i][j]);
    return { method: i, pValue: computeUpperTailPValue(statistic, maxima) };
  });
  return [...lastFirst.toReversed(), { method: remaining[0], pValue: 1 }];
}

/** For each column, the first that differs from it by no more than rounding. */
function findFirstDuplicates(columns: readonly Float64Array[]): number[] {
  const sizes = columns.map((values) => mean(values.map(Math.abs)));
  return columns.map((values, i) =>
    columns.findIndex((other) => other.every((value, t) => Math.abs(value - values[t]) <= 1e-10 * sizes[i])),
  );
}

/**
 * Removes the worst method until one is left. A method's p-value is the largest of the tests up to its removal.
 * Methods with identical losses are tested as one.
 * @param losses By method: finite, in time order, and at least `getMinObservationCount` long.
 */
export function computeConfidenceSet(
  losses: readonly Float64Array[],
  settings: SetSettings,
  random: Random,
): ConfidenceSet {
  const sameAs = findFirstDuplicates(losses);
  const kept = [...new Set(sameAs)];
  const meanLosses = losses.map((values) => mean(values));
  const distinct = kept.map((i) => losses[i]);
  const distribution = simulateNullDistribution(fromColumns(distinct), settings, random);
  const tolerance = 1e-13 * Math.min(...distinct.map((values) => mean(values.map(Math.abs)) || Infinity));
  const remove = settings.statistic === 'max' ? removeByMax : removeByRange;
  const removals = remove(
    kept.map((i) => meanLosses[i]),
    distribution,
    tolerance,
  );
  const steps = sameAs.map((original) => removals.findIndex(({ method }) => kept[method] === original));
  return {
    meanLosses,
    pValues: steps.map((step) => Math.max(...removals.slice(0, step + 1).map(({ pValue }) => pValue))),
    removalOrder: steps.map((step) => step + 1),
    sameAs,
  };
}

export function listConfidenceSetMembers({ pValues }: ConfidenceSet, alpha: number): number[] {
  return pValues.flatMap((pValue, method) => (pValue >= alpha ? [method] : []));
}

/** Each method's losses in the rows of one regime, joined end to end. */
export function selectLossRows(losses: readonly Float64Array[], rows: readonly number[]): Float64Array[] {
  return losses.map((values) => Float64Array.from(rows.map((t) => values[t])));
}
