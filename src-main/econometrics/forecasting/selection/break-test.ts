/** The test for one break in all coefficients at an unknown date (Andrews 1993; Bai and Perron 1998). */
import { AnalysisError } from '../../../contract/errors.ts';
import { computeUpperTailPValue } from '../../regression/bootstrap.ts';
import { cholesky, solveLower } from '../../../numerics/linear-algebra/cholesky.ts';
import { bartlettCovariance } from '../../regression/hac.ts';
import type { LeastSquaresFit } from '../../regression/least-squares.ts';
import { dot, row, transpose } from '../../../numerics/linear-algebra/matrix.ts';
import { Random } from '../../../numerics/random/random.ts';
import { quantiles, range } from '../../../numerics/statistics.ts';
import { findMinIndex } from '../../../numerics/linear-algebra/vectors.ts';
import type { DirectSample } from './direct-sample.ts';
import { RangeRegression } from './range-regression.ts';

export interface BreakSettings {
  readonly level: number;
  /** The share of the sample at each end in which no break is sought. */
  readonly trimming: number;
  /** Bartlett lags for the robust form; undefined for the plain F. */
  readonly robustLags?: number;
  /** Bootstrap draws of the statistic without a break. Default: the asymptotic distribution. */
  readonly nullDraws?: Iterator<number, never>;
}

export interface BreakTest {
  /** Not divided by the number of coefficients. */
  readonly statistic: number;
  readonly rejects: boolean;
  /** The first row after the break that fits best. */
  readonly breakRow: number;
  /** These two complete the bootstrap, which stops early once `rejects` is decided. */
  readonly computeCriticalValue: () => number;
  readonly computePValue: () => number;
}

/** Bai and Perron's, by trimming and level, for 1 to 10 coefficients. */
const criticalValues: Readonly<Partial<Record<string, readonly number[]>>> = {
  '0.15 0.05': [8.58, 11.47, 13.98, 16.19, 18.23, 20.08, 21.87, 23.7, 25.65, 27.03],
  '0.15 0.1': [7.04, 9.81, 12.08, 14.26, 16.14, 17.97, 19.7, 21.41, 23.06, 24.65],
  '0.05 0.05': [9.63, 12.89, 15.37, 17.6, 19.5, 21.59, 23.5, 25.22, 27.08, 28.49],
};

export const bootstrapDrawCount = 199;
export const limitDrawCount = 4000;
const limitDrawCache = new Map<string, Float64Array>();

/**
 * Draws of sup |B(r)|² / (r (1 − r)) for a Brownian bridge B, with a fixed seed. In the time ½ ln(r / (1 − r)) the ratio
 * is the squared length of a stationary autoregression, which takes one normal and one χ² a step whatever its dimension.
 */
function simulateLimitDistribution(coefficientCount: number, trimming: number): Float64Array {
  const key = `${coefficientCount} ${trimming}`;
  const known = limitDrawCache.get(key);
  if (known) return known;
  const random = new Random(1, key);
  const steps = 500;
  const persistence = Math.exp(-Math.log((1 - trimming) / trimming) / steps);
  const noise = 1 - persistence ** 2;
  const draws = new Float64Array(limitDrawCount).map(() => {
    let square = random.chiSquare(coefficientCount);
    let largest = square;
    for (let step = 0; step < steps; step++) {
      square = (persistence * Math.sqrt(square) + Math.sqrt(noise) * random.normal()) ** 2;
      if (coefficientCount > 1) square += noise * random.chiSquare(coefficientCount - 1);
      largest = Math.max(largest, square);
    }
    return largest;
  });
  limitDrawCache.set(key, draws);
  return draws;
}

export function computeBreakPValue(statistic: number, coefficientCount: number, trimming: number): number {
  return computeUpperTailPValue(statistic, simulateLimitDistribution(coefficientCount, trimming));
}

/** Andrews's sup-LM: S(k)′Ω⁻¹S(k) n / (k (n − k)), with S the running sum of the scores and Ω their long-run covariance. */
function computeSupLm({ x, scores }: RangeRegression, rows: readonly number[], lags: number): number {
  const z = { ...x, data: scores };
  const factor = cholesky(bartlettCovariance(z, lags));
  if (!factor) return NaN;
  const sums = transpose(solveLower(factor, transpose(z)));
  for (let k = x.columns; k < sums.data.length; k++) sums.data[k] += sums.data[k - x.columns];
  return Math.max(...rows.map((k) => (dot(row(sums, k - 1), row(sums, k - 1)) * x.rows) / (k * (x.rows - k))));
}

/** The whole sample's residuals on orthonormal regressors, which keeps running sums accurate. */
export function orthonormaliseSample({ x }: DirectSample, fit: LeastSquaresFit): RangeRegression {
  return new RangeRegression(transpose(solveLower(fit.crossFactor, transpose(x))), fit.residuals.data);
}

/**
 * The largest F(k) = (n − 2p) (SSR − SSR(k)) / SSR(k) over `rows`, and its k; NaN if no split can be fitted.
 * @param regression Its y must be the residuals of the whole sample.
 */
export function computeSupF(
  regression: RangeRegression,
  trimming: number,
): { statistic: number; breakRow: number; rows: number[] } {
  const { rows: n, columns: p } = regression.x;
  const margin = Math.max(Math.floor(trimming * n), p + 1);
  const rows = range(margin, n - margin);
  const squares = rows.map((k) => regression.computeResidualSquares(0, k) + regression.computeResidualSquares(k, n));
  const best = findMinIndex(squares);
  const statistic = (n - 2 * p) * (regression.computeResidualSquares(0, n) / squares[best] - 1);
  return { statistic, breakRow: rows[best] ?? NaN, rows };
}

type TestDecision = Omit<BreakTest, 'statistic' | 'breakRow'>;

/** Drawing stops once so many draws reach `statistic` that the remaining ones cannot make the test reject. */
function decideByBootstrap(statistic: number, level: number, nullDraws: Iterator<number, never>): TestDecision {
  const rejectionRank = Math.floor(level * (bootstrapDrawCount + 1) + 1e-9);
  const draws: number[] = [];
  let exceedanceCount = 0;
  const drawUntil = (maxExceedanceCount: number): number[] => {
    while (draws.length < bootstrapDrawCount && exceedanceCount < maxExceedanceCount) {
      const { value } = nullDraws.next();
      draws.push(Number.isNaN(value) ? Infinity : value);
      if (!(value < statistic)) exceedanceCount++;
    }
    return draws;
  };
  drawUntil(rejectionRank);
  return {
    rejects: exceedanceCount < rejectionRank,
    computeCriticalValue: () => Float64Array.from(drawUntil(Infinity)).sort()[bootstrapDrawCount - rejectionRank],
    computePValue: () => computeUpperTailPValue(statistic, drawUntil(Infinity)),
  };
}

function decideByLimit(statistic: number, coefficientCount: number, { level, trimming }: BreakSettings): TestDecision {
  const criticalValue =
    criticalValues[`${trimming} ${level}`]?.[coefficientCount - 1] ??
    quantiles(simulateLimitDistribution(coefficientCount, trimming), [1 - level])[0];
  return {
    rejects: statistic > criticalValue,
    computeCriticalValue: () => criticalValue,
    computePValue: () => computeBreakPValue(statistic, coefficientCount, trimming),
  };
}

/**
 * The sup-F test, or its robust form.
 * @param regression Its y must be the residuals of the whole sample.
 */
export function runBreakTest(regression: RangeRegression, settings: BreakSettings): BreakTest {
  const { level, trimming, robustLags, nullDraws } = settings;
  const { statistic: supF, breakRow, rows } = computeSupF(regression, trimming);
  const statistic = robustLags === undefined ? supF : computeSupLm(regression, rows, robustLags);
  if (!Number.isFinite(statistic + breakRow))
    throw new AnalysisError({
      code: 'no-break-test',
      message: `The break test statistic is undefined: at each of the ${rows.length} candidate break dates (trimming=${trimming}), the ${regression.x.columns} regressors are collinear or fit exactly in one subsample.`,
      remedy: 'Leave out dummies and other regressors that are constant for long stretches.',
    });
  const decision = nullDraws
    ? decideByBootstrap(statistic, level, nullDraws)
    : decideByLimit(statistic, regression.x.columns, settings);
  return { statistic, breakRow, ...decision };
}
