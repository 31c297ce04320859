/** Factor counts whose penalty is tuned by how stable the count is over nested subsamples of the series. */
import type { Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../numerics/random/random.ts';
import { range, sum } from '../../numerics/statistics.ts';
import { computeBaiNgPenalty, computeLogResidualShares, selectPenalisedCount } from './bai-ng.ts';
import { computeColumnSquares } from './principal-components.ts';
import { computeSpectralEigen } from './spectral-eigen.ts';
import { buildFrequencyGrid } from './spectrum.ts';

interface StableInterval {
  readonly count: number;
  /** Values of c. */
  readonly from: number;
  readonly to: number;
}

export interface StabilitySearch {
  /** The grid of c, the constant that multiplies the penalty. */
  readonly constants: readonly number[];
  /** At each c, the count on the whole panel, and the variance of the counts over the subsamples. */
  readonly counts: readonly number[];
  readonly variances: readonly number[];
  /** Every stable interval whose count is positive and below the bound, by ascending c. The first gives the count. */
  readonly intervals: readonly StableInterval[];
  /** That count; where there is no such interval, the positive count that comes nearest to having one. */
  readonly count: number;
}

/** What a criterion needs from one subsample. */
export interface Subsample {
  /** log V(k), from k = 0. */
  readonly fit: readonly number[];
  readonly penalty: number;
}

const subsampleCount = 10;
const gridPointsPerUnit = 500;
const largestConstant = 5;
/** Over a shorter range of c, relative to c itself, the subsamples often agree by chance. */
const minRelativeWidth = 0.05;

/** Evenly spaced from three quarters of the series to all of them. */
function listSubsampleSizes(seriesCount: number): number[] {
  const smallest = Math.floor(0.75 * seriesCount);
  const sizes = range(0, subsampleCount - 1).map(
    (j) => smallest + Math.round((j * (seriesCount - smallest)) / (subsampleCount - 1)),
  );
  return [...new Set(sizes)];
}

function findStableIntervals(constants: number[], counts: number[], variances: number[]): StableInterval[] {
  const intervals: StableInterval[] = [];
  for (let start = 0, end = 0; start < constants.length; start = ++end) {
    if (variances[start] > 0) continue;
    while (variances[end + 1] === 0 && counts[end + 1] === counts[start]) end++;
    intervals.push({ count: counts[start], from: constants[start], to: constants[end] });
  }
  return intervals.filter(({ from, to }) => to >= from * (1 + minRelativeWidth));
}

/** The count at each of the ascending constants. It is monotone in c, so bisection finds where it changes. */
function listPenalisedCounts({ fit, penalty }: Subsample, constants: readonly number[]): number[] {
  const counts = new Array<number>(constants.length).fill(0);
  const fillRange = (first: number, last: number): void => {
    const count = selectPenalisedCount(fit, constants[first] * penalty);
    if (count === selectPenalisedCount(fit, constants[last] * penalty)) {
      counts.fill(count, first, last + 1);
      return;
    }
    const middle = (first + last) >> 1;
    fillRange(first, middle);
    fillRange(middle + 1, last);
  };
  fillRange(0, constants.length - 1);
  return counts;
}

/** At each constant, the variance of the counts over the subsamples, and the share that equal the whole panel's. */
function compareSubsamples(choices: readonly number[][]): { variances: number[]; agreements: number[] } {
  const counts = choices[choices.length - 1];
  const [variances, agreements]: number[][] = [[], []];
  for (let i = 0; i < counts.length; i++) {
    let total = 0;
    let squares = 0;
    let equalCount = 0;
    for (const choice of choices) {
      const count = choice[i];
      total += count;
      squares += count * count;
      if (count === counts[i]) equalCount++;
    }
    variances.push(squares / choices.length - (total / choices.length) ** 2);
    agreements.push(equalCount / choices.length);
  }
  return { variances, agreements };
}

/**
 * For small c every subsample chooses the bound, and for large c none finds a factor. The count is that of the second
 * stable interval: the first range of c after the bound's on which all subsamples agree.
 * @param nested The whole panel last.
 */
export function searchForStability(nested: readonly Subsample[]): StabilitySearch {
  const maxCount = nested[0].fit.length - 1;
  const constants = range(1, largestConstant * gridPointsPerUnit).map((step) => step / gridPointsPerUnit);
  const choices = nested.map((subsample) => listPenalisedCounts(subsample, constants));
  const counts = choices[choices.length - 1];
  const { variances, agreements } = compareSubsamples(choices);
  const isInterior = (count: number): boolean => count > 0 && count < maxCount;
  const intervals = findStableIntervals(constants, counts, variances).filter(({ count }) => isInterior(count));

  // Each c votes for the whole panel's count, with the share of the subsamples that agree, on a log scale of c.
  const votes = new Float64Array(maxCount + 1);
  counts.forEach((count, i) => {
    if (isInterior(count)) votes[count] += agreements[i] / constants[i];
  });
  const nearest = Math.max(1, votes.indexOf(Math.max(...votes)));
  return { constants, counts, variances, intervals, count: intervals[0]?.count ?? nearest };
}

/**
 * Searches over nested subsamples of the shuffled series, where V(k) is the share of the spectrum's eigenvalues past
 * the first k, averaged over the frequencies.
 */
function searchSubsamples(
  x: Matrix,
  { maxCount, bandwidth }: { maxCount: number; bandwidth: number },
  computePenalty: (size: number) => number,
  random: Random,
): StabilitySearch {
  const order = random.shuffled(range(0, x.columns - 1));
  // The average of the spectrum over the frequencies is Γ(0), whose diagonal this is.
  const variances = pickElements(computeColumnSquares(x), order).map((squares) => squares / x.rows);
  const [sizes, grid] = [listSubsampleSizes(x.columns), buildFrequencyGrid(bandwidth)];
  const results = computeSpectralEigen(x, bandwidth, { order, sizes }, { valueCount: maxCount, vectorCount: 0 });
  return searchForStability(
    sizes.map((size, j) => {
      const averages = results[j][0].values.map((_, k) =>
        sum(grid.map(({ weight }, i) => weight * results[j][i].values[k])),
      );
      const fit = computeLogResidualShares(averages, sum(variances.subarray(0, size)), maxCount);
      return { fit, penalty: computePenalty(size) };
    }),
  );
}

/** The number of static factors by Alessi, Barigozzi and Capasso (2010): Bai and Ng's IC1 with its penalty times c. */
export function countFactorsByAbc(x: Matrix, maxCount: number, random: Random): StabilitySearch {
  return searchSubsamples(x, { maxCount, bandwidth: 0 }, (size) => computeBaiNgPenalty('ic1', size, x.rows), random);
}

/** Hallin and Liška's first penalty: (M⁻² + √(M/T) + 1/n) · log min(n, M², √(T/M)). */
function computeHallinLiskaPenalty(seriesCount: number, periodCount: number, bandwidth: number): number {
  const rates = [seriesCount, bandwidth ** 2, Math.sqrt(periodCount / bandwidth)];
  return rates.reduce((total, rate) => total + 1 / rate, 0) * Math.log(Math.min(...rates));
}

/** The number of dynamic factors by Hallin and Liška's (2007) log criterion. */
export function countFactorsByHallinLiska(
  x: Matrix,
  maxCount: number,
  bandwidth: number,
  random: Random,
): StabilitySearch {
  const computePenalty = (size: number): number => computeHallinLiskaPenalty(size, x.rows, bandwidth);
  return searchSubsamples(x, { maxCount, bandwidth }, computePenalty, random);
}
