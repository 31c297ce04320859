/** The tail models of `har-shortfall`, and their comparison. */
import type { QuantileSample } from '../../../econometrics/quantile/growth-at-risk.ts';
import {
  computeEmpiricalTailFactors,
  estimateStudentDegreesOfFreedom,
  computeNormalTailFactors,
  computeStudentTailFactors,
} from '../../../econometrics/quantile/har.ts';
import { computeShortfallScore } from '../../../econometrics/quantile/interquantile.ts';
import { leastSquares } from '../../../econometrics/regression/least-squares.ts';
import { dot, fromColumns, row } from '../../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../../numerics/statistics.ts';
import { toFiniteOrNull } from '../../finite-or-null.ts';

export const tailModelTitles = {
  direct: 'Direct',
  normal: 'HAR, normal',
  'student-t': 'HAR, Student t',
  empirical: 'HAR, empirical',
} as const;

/** The coefficients of one model's quantile and shortfall. */
export interface TailModel {
  readonly model: keyof typeof tailModelTitles;
  readonly quantile: Float64Array;
  readonly shortfall: Float64Array;
}

/** Least squares for tomorrow's volatility, times the tail of the return over its volatility (eq. 31). */
export function fitTwoStageModels(
  { x, y, names }: QuantileSample,
  volatilities: Float64Array,
): { degreesOfFreedom: number; getModels(tau: number): TailModel[] } {
  const har = leastSquares(x, fromColumns([volatilities]), names).coefficients.data;
  const standardised = y.map((value, i) => value / volatilities[i]);
  const degreesOfFreedom = estimateStudentDegreesOfFreedom(standardised);
  const getModels = (tau: number): TailModel[] =>
    (
      [
        ['normal', computeNormalTailFactors(tau)],
        ['student-t', computeStudentTailFactors(tau, degreesOfFreedom)],
        ['empirical', computeEmpiricalTailFactors(tau, standardised)],
      ] as const
    ).map(([model, tail]) => ({
      model,
      quantile: har.map((value) => tail.quantile * value),
      shortfall: har.map((value) => tail.shortfall * value),
    }));
  return { degreesOfFreedom, getModels };
}

export interface TailModelEvaluation {
  readonly tau: number;
  readonly model: TailModel['model'];
  readonly forecast: number;
  readonly hitRate: number;
  readonly score: number | null;
}

export function evaluateTailModel(
  { x, y }: QuantileSample,
  latest: Float64Array,
  tau: number,
  { model, quantile, shortfall }: TailModel,
): TailModelEvaluation {
  const fitted = Array.from(y, (_, i) => ({
    quantile: dot(row(x, i), quantile),
    shortfall: dot(row(x, i), shortfall),
  }));
  return {
    tau,
    model,
    forecast: dot(latest, shortfall),
    hitRate: mean(y.map((value, i) => Number(value < fitted[i].quantile - 1e-9 * Math.abs(value)))),
    score: toFiniteOrNull(mean(y.map((value, i) => computeShortfallScore(value, fitted[i], tau)))),
  };
}
