/** The coefficient of one regressor of interest, such as a shock or an instrument, in several equations. */
import { solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import { at, column, dot, row, transpose, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { leastSquares } from './least-squares.ts';

interface PartialEffects {
  /** The coefficient of the last regressor, by equation. */
  readonly effects: Float64Array;
  /** The a(t) for which each effect is Σ a(t) y(t). */
  readonly influence: Float64Array;
  readonly leverages: Float64Array;
  readonly residuals: Matrix;
  readonly degreesOfFreedom: number;
}

/** The strength of one instrument. `robustF` uses White's (HC0) variance; with one instrument it is the effective F. */
export interface FirstStage {
  readonly f: number;
  readonly robustF: number;
  readonly count: number;
}

/** @throws {AnalysisError} As `leastSquares`. */
export function estimatePartialEffects(x: Matrix, y: Matrix, names: readonly string[]): PartialEffects {
  const { coefficients, residuals, crossFactor, degreesOfFreedom } = leastSquares(x, y, names);
  const last = x.columns - 1;
  const orthonormal = transpose(solveLower(crossFactor, transpose(x)));
  return {
    effects: row(coefficients, last),
    influence: column(orthonormal, last).map((value) => value / at(crossFactor, last, last)),
    leverages: new Float64Array(x.rows).map((_, t) => dot(row(orthonormal, t), row(orthonormal, t))),
    residuals,
    degreesOfFreedom,
  };
}

/** @param equation The index of the equation of the instrumented variable. */
export function computeFirstStage(fit: PartialEffects, equation: number): FirstStage {
  const { effects, influence, degreesOfFreedom } = fit;
  const residuals = column(fit.residuals, equation);
  const scores = residuals.map((residual, t) => residual * influence[t]);
  const variance = (dot(residuals, residuals) / degreesOfFreedom) * dot(influence, influence);
  const square = effects[equation] ** 2;
  return { f: square / variance, robustF: square / dot(scores, scores), count: residuals.length };
}
