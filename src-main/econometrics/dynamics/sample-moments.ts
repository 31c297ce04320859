/** The moments of a simulated path. */
import { buildMatrix, column, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../numerics/linear-algebra/vectors.ts';
import { correlation, mean, range } from '../../numerics/statistics.ts';
import {
  computeBaxterKingCycle,
  computeHodrickPrescottCycle,
  computeOneSidedHodrickPrescottCycle,
} from '../../numerics/trend-filters.ts';
import type { MomentFilter } from './filtered-moments.ts';
import type { Moments } from './moments.ts';

export type SampleFilter = MomentFilter | { readonly kind: 'one-sided'; readonly lambda: number };

export interface SampleMoments extends Omit<Moments, 'shares'> {
  /** Before filtering. */
  readonly mean: Float64Array;
  readonly skewness: Float64Array;
  /** In excess of 3. */
  readonly kurtosis: Float64Array;
}

function applyFilter(values: Float64Array, filter: SampleFilter | undefined): Float64Array {
  if (!filter) return values;
  if (filter.kind === 'band-pass') return computeBaxterKingCycle(values, filter.minPeriod, filter.maxPeriod);
  const computeCycle = filter.kind === 'one-sided' ? computeOneSidedHodrickPrescottCycle : computeHodrickPrescottCycle;
  return computeCycle(values, filter.lambda);
}

function subtractMean(values: Float64Array): Float64Array {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

/**
 * Central moments divide by the number of periods. A variable that is constant up to rounding has a standard deviation
 * of 0, and NaN for its other moments.
 * @param path Periods × variables.
 */
export function computePathMoments(path: Matrix, lags: number, filter?: SampleFilter): SampleMoments {
  const levels = range(0, path.columns - 1).map((j) => column(path, j));
  const cycles = levels.map((values) => subtractMean(applyFilter(subtractMean(values), filter)));
  const computeMoment = (j: number, power: number): number => mean(cycles[j].map((value) => value ** power));
  const deviations = Float64Array.from(cycles, (_, j) => Math.sqrt(computeMoment(j, 2)));
  const floor = 1e-12 * maxAbsoluteValue(deviations);
  const sd = deviations.map((value, j) => (value > floor + 1e-13 * maxAbsoluteValue(levels[j]) ? value : 0));
  const correlatePair = (i: number, j: number, lag: number): number =>
    sd[i] * sd[j] > 0 ? correlation(cycles[i].subarray(lag), cycles[j].subarray(0, cycles[j].length - lag)) : NaN;
  return {
    mean: Float64Array.from(levels, (values) => mean(values)),
    sd: { rows: sd.length, columns: 1, data: sd },
    skewness: sd.map((value, j) => computeMoment(j, 3) / (value ** 3 || NaN)),
    kurtosis: sd.map((value, j) => computeMoment(j, 4) / (value ** 4 || NaN) - 3),
    correlation: buildMatrix(sd.length, sd.length, (i, j) => correlatePair(i, j, 0)),
    autocorrelation: buildMatrix(sd.length, lags, (i, lag) => correlatePair(i, i, lag + 1)),
  };
}
