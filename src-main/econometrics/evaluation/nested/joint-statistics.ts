/** Tests of one benchmark against several models that nest it (Granziera, Hubrich and Moon 2011, section 2). */
import { computeUpperTailPValue } from '../../regression/bootstrap.ts';
import { cholesky, choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { chooseCosineCount, computeCosineTransform, drawRotatedMeans } from '../../regression/cosine-variance.ts';
import { symmetricEigen } from '../../../numerics/linear-algebra/eigen.ts';
import { centreColumns, longRunCovariance, type HacKernel } from '../../regression/hac.ts';
import {
  at,
  buildMatrix,
  crossProduct,
  fromColumns,
  row,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { supportsRestrictions } from '../inference.ts';
import { buildChainConstraints, ConeProjection } from './cone.ts';

export type JointTestName = 'chiSquare' | 'maxT' | 'lrtI' | 'lrtD' | 'lrtGroups' | 'lrtBestGroup';

/** The alternatives by index, in chains: each model of a chain nests the one before. */
export type Chains = readonly (readonly number[])[];

/** The alternatives' mean gains over the benchmark. */
export interface Gains {
  /** a = √n mean(f) */
  readonly scaledMeans: Float64Array;
  /** V, the long-run covariance of f. */
  readonly variance: Matrix;
}

export interface GainSettings {
  readonly horizon: number;
  /** Whether f is Clark and West's 2 u₀ (u₀ − u), or plain u₀² − u². */
  readonly adjusted: boolean;
  readonly kernel: HacKernel;
}

/** f for each alternative. The benchmark's errors come first. */
export function computeGainSeries([benchmark, ...rivals]: readonly Float64Array[], adjusted: boolean): Float64Array[] {
  return rivals.map((rival) =>
    benchmark.map((error, t) => (error - rival[t]) * (adjusted ? 2 * error : error + rival[t])),
  );
}

export function estimateGains(errors: readonly Float64Array[], { horizon, adjusted, kernel }: GainSettings): Gains {
  const series = computeGainSeries(errors, adjusted);
  return {
    scaledMeans: Float64Array.from(series, (gains) => Math.sqrt(gains.length) * mean(gains)),
    variance: longRunCovariance(centreColumns(fromColumns(series)), horizon - 1, kernel),
  };
}

/**
 * The likelihood-ratio tests that a structure allows, the one that fits it last. Each is the largest over its cones.
 * `lrtBestGroup` is the paper's for groups: it constrains one chain at a time. `lrtGroups` constrains all at once, and
 * so has `lrtI` and `lrtD` as special cases.
 */
function listCones(chains: Chains): [JointTestName, Chains[]][] {
  const singles = chains.flat().map((index) => [index]);
  const unrelated: [JointTestName, Chains[]] = ['lrtI', [singles]];
  if (chains.length === singles.length) return [unrelated];
  if (chains.length === 1) return [unrelated, ['lrtD', [chains]]];
  return [unrelated, ['lrtBestGroup', chains.map((chain) => [chain])], ['lrtGroups', [chains]]];
}

/** The order of every list of statistics here. The last is the likelihood-ratio test that fits the structure. */
export const listJointTestNames = (chains: Chains): JointTestName[] => [
  'chiSquare',
  'maxT',
  ...listCones(chains).map(([name]) => name),
];

/** V⁻¹, or undefined if one alternative's gains are nearly collinear with the others'. */
export function computeGainPrecision(variance: Matrix): Matrix | undefined {
  const factor = cholesky(variance, 1e-8);
  return factor && choleskySolve(factor);
}

/**
 * The statistics as a function of a, for one V. Only max-t exists if V is singular: the others are NaN.
 *
 *     χ² = a′V⁻¹a,   max-t = max a(m) / √V(m, m),   LRT = χ² − min (a − μ)′V⁻¹(a − μ) over C μ ≥ 0
 */
function createJointStatisticsEvaluator(variance: Matrix, chains: Chains): (scaledMeans: Float64Array) => number[] {
  const size = variance.rows;
  const precision = computeGainPrecision(variance);
  const tests = listCones(chains).map(([, cones]) =>
    precision ? cones.map((cone) => new ConeProjection(buildChainConstraints(cone, size), variance)) : [],
  );
  return (a) => {
    let [chiSquare, maxT] = [precision ? 0 : NaN, -Infinity];
    for (let i = 0; i < size; i++) {
      maxT = Math.max(maxT, a[i] / Math.sqrt(at(variance, i, i)));
      for (let j = 0; precision && j < size; j++) chiSquare += a[i] * at(precision, i, j) * a[j];
    }
    const statistics = [chiSquare, maxT];
    for (const cones of tests) {
      const ratio =
        chiSquare - cones.reduce((minDistance, cone) => Math.min(minDistance, cone.computeDistance(a)), Infinity);
      // The distribution has mass at zero, so rounding must not move a statistic off it.
      statistics.push(ratio < 1e-7 * chiSquare ? 0 : ratio);
    }
    return statistics;
  };
}

export const computeJointStatistics = ({ scaledMeans, variance }: Gains, chains: Chains): number[] =>
  createJointStatisticsEvaluator(variance, chains)(scaledMeans);

export function computeGainCorrelation(variance: Matrix): Matrix {
  return buildMatrix(
    variance.rows,
    variance.rows,
    (i, j) => at(variance, i, j) / Math.sqrt(at(variance, i, i) * at(variance, j, j)),
  );
}

/** The normal approximation: for each statistic, how many draws of a* ~ N(0, V) reach the observed value. */
export function countNormalExceedances(
  { scaledMeans, variance }: Gains,
  chains: Chains,
  draws: number,
  random: Random,
): number[] {
  const size = variance.rows;
  const { values, vectors } = symmetricEigen(computeGainCorrelation(variance));
  const root = buildMatrix(
    size,
    size,
    (i, j) => at(vectors, i, j) * Math.sqrt(Math.max(0, values[j]) * at(variance, i, i)),
  );
  const evaluate = createJointStatisticsEvaluator(variance, chains);
  const observed = evaluate(scaledMeans);
  const [counts, point] = [range(1, observed.length).fill(0), new Float64Array(size)];
  for (let draw = 0; draw < draws; draw++) {
    point.fill(0);
    for (let j = 0; j < size; j++) {
      const shock = random.normal();
      for (let i = 0; i < size; i++) point[i] += at(root, i, j) * shock;
    }
    const simulated = evaluate(point);
    for (let s = 0; s < counts.length; s++) if (simulated[s] >= observed[s]) counts[s]++;
  }
  return counts;
}

/**
 * Small-sample p-values, in the order of `listJointTestNames`. Each statistic is computed with a = Λ(0) and V = Λ′Λ from the
 * cosine transform of the gains, and compared with its values under random rotations of Λ. Only max-t exists if there are
 * too many alternatives for the sample, or V is singular: the others are NaN.
 */
export function computeRotationPValues(
  series: readonly Float64Array[],
  horizon: number,
  chains: Chains,
  drawCount: number,
  random: Random,
): number[] {
  const sampleSize = series[0].length;
  const hasCovariance = supportsRestrictions(sampleSize, horizon, series.length);
  const transform = computeCosineTransform(
    fromColumns(series),
    chooseCosineCount(sampleSize, horizon, hasCovariance ? series.length : 1),
  );
  const evaluate = createJointStatisticsEvaluator(crossProduct(transform), chains);
  const means = drawRotatedMeans(transform, drawCount, random);
  const draws = range(0, drawCount - 1).map((draw) => evaluate(row(means, draw)));
  const names = listJointTestNames(chains);
  return evaluate(row(transform, 0)).map((statistic, s) =>
    Number.isNaN(statistic) || (!hasCovariance && names[s] !== 'maxT')
      ? NaN
      : computeUpperTailPValue(
          statistic,
          draws.map((draw) => draw[s]),
        ),
  );
}
