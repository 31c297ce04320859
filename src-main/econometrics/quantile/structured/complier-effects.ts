/** Quantile and expected-shortfall treatment effects for compliers (Wei, Tan and He, eq. 16). */
import { AnalysisError } from '../../../contract/errors.ts';
import { leastSquares } from '../../regression/least-squares.ts';
import {
  at,
  buildMatrix,
  columnMatrix,
  dot,
  fromColumns,
  multiplyVector,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { orthonormalise } from '../../../numerics/linear-algebra/orthonormal.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { sum } from '../../../numerics/statistics.ts';
import { fitExactQuantile } from '../exact.ts';
import { getDefaultBasisSize, createQuantileSplines } from './additive-basis.ts';
import { computeShortfallResponse } from './additive-quantile.ts';
import { selectComplierRows, type ComplierData } from './complier-weights.ts';

/** `spline` is Remark 2: additive splines in the continuous covariates, with a separate function for each treatment. */
export type QuantileModel = 'linear' | 'spline';

export interface TailEffectFit {
  readonly level: number;
  /** Missing at level 1, where the shortfall is the mean. */
  readonly quantile?: {
    /** With splines, the compliers' average of the effect. */
    readonly effect: number;
    /** Of the linear model only. */
    readonly coefficients?: Float64Array;
    readonly fitted: Float64Array;
  };
  readonly shortfall: { readonly effect: number; readonly coefficients: Float64Array; readonly fitted: Float64Array };
}

/** Z is the intercept, the treatment and the covariates. */
export const treatmentColumn = 1;

export function buildComplierRegressors({ y, treated, covariates }: ComplierData): { x: Matrix; names: string[] } {
  return {
    x: fromColumns([y.map(() => 1), treated, ...covariates.map(({ values }) => values)]),
    names: ['(Intercept)', 'the treatment', ...covariates.map(({ name }) => name)],
  };
}

/** The interactions are centred with the weights, so that the treatment's coefficient is the average effect. */
function buildSplineRegressors({ y, treated, covariates }: ComplierData, weights: Float64Array): Matrix {
  const size = getDefaultBasisSize(y.length);
  const terms = covariates.flatMap(({ values, discrete }) =>
    discrete ? [values] : createQuantileSplines(values, size)(values),
  );
  const interactions = terms.map((values) => {
    const centre = dot(values, weights) / sum(weights);
    return values.map((value, i) => treated[i] * (value - centre));
  });
  const all = [treated, ...terms, ...interactions];
  return fromColumns([y.map(() => 1), ...orthonormalise(all).rotation.kept.map((j) => all[j])]);
}

/**
 * Weighted quantile regression, then weighted least squares of q + min(y − q, 0)/α, at each level α of the lower tail.
 * @param weights The compliers' weights. Without them this is the as-treated comparison.
 * @throws {AnalysisError} `collinear-regressors`, `too-few-observations` or `not-converged`.
 */
export function fitTailEffects(
  data: ComplierData,
  levels: readonly number[],
  weights: Float64Array = data.y.map(() => 1),
  model: QuantileModel = 'linear',
): TailEffectFit[] {
  const { y } = data;
  const linear = buildComplierRegressors(data);
  const design = model === 'linear' ? linear : { x: buildSplineRegressors(data, weights) };
  const quantiles = levels.map((level): TailEffectFit['quantile'] => {
    if (level === 1) return undefined;
    const { coefficients, residuals } = fitExactQuantile({ ...design, y, weights }, level);
    const fitted = y.map((value, i) => value - residuals[i]);
    return { effect: coefficients[treatmentColumn], fitted, ...(model === 'linear' && { coefficients }) };
  });
  const responses = quantiles.map((fit, k) => (fit ? computeShortfallResponse(y, fit.fitted, levels[k]) : y));
  const roots = weights.map(Math.sqrt);
  const second = leastSquares(
    buildMatrix(y.length, linear.x.columns, (i, j) => roots[i] * at(linear.x, i, j)),
    buildMatrix(y.length, levels.length, (i, k) => roots[i] * responses[k][i]),
    linear.names,
  );
  return levels.map((level, k) => {
    const coefficients = Float64Array.from(linear.names, (_, j) => at(second.coefficients, j, k));
    const fitted = multiplyVector(linear.x, coefficients);
    return {
      level,
      quantile: quantiles[k],
      shortfall: { effect: coefficients[treatmentColumn], coefficients, fitted },
    };
  });
}

export function resampleComplierData(data: ComplierData, random: Random): ComplierData {
  const n = data.y.length;
  return selectComplierRows(
    data,
    new Int32Array(n).map(() => random.integer(n)),
  );
}

export interface Compliance {
  /** Rows by the instrument, then by the treatment. */
  readonly counts: readonly (readonly number[])[];
  readonly compliers: number;
  readonly alwaysTakers: number;
  readonly neverTakers: number;
}

/** @throws {AnalysisError} `no-compliers`, if the offer does not raise take-up. Both arms must have rows. */
export function computeCompliance({ treated, offered }: ComplierData): Compliance {
  const counts = [0, 1].map(() => [0, 0]);
  offered.forEach((arm, i) => counts[arm][treated[i]]++);
  const [without, withOffer] = counts.map((arm) => arm[1] / sum(arm));
  if (withOffer > without) {
    return { counts, compliers: withOffer - without, alwaysTakers: without, neverTakers: 1 - withOffer };
  }
  const formatPercent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  throw new AnalysisError({
    code: 'no-compliers',
    message: `The instrument does not raise take-up: ${formatPercent(withOffer)} are treated where it is 1, and ${formatPercent(without)} where it is 0.`,
    remedy: 'If 0 marks the offer, recode the instrument as 1 minus itself. Otherwise it cannot identify an effect.',
    place: { option: 'instrument' },
  });
}

/** The F statistic of the instrument in a regression of the treatment on it and the covariates; null if the fit is exact. */
export function computeFirstStageF(data: ComplierData, instrumentName: string): number | null {
  const { treated, offered, covariates } = data;
  const x = fromColumns([treated.map(() => 1), ...covariates.map(({ values }) => values), offered]);
  const names = ['(Intercept)', ...covariates.map(({ name }) => name), instrumentName];
  const fit = leastSquares(x, columnMatrix(treated), names);
  const variance = dot(fit.residuals.data, fit.residuals.data) / fit.degreesOfFreedom;
  const last = x.columns - 1;
  return variance < 1e-20 ? null : (fit.coefficients.data[last] * at(fit.crossFactor, last, last)) ** 2 / variance;
}
