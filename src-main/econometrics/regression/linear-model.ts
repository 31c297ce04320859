/** One linear equation by least squares or two-stage least squares, in the form that inference needs. */
import { AnalysisError } from '../../contract/errors.ts';
import { cholesky, choleskySolve } from '../../numerics/linear-algebra/cholesky.ts';
import {
  add,
  columnMatrix,
  crossProduct,
  multiply,
  multiplyVector,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../numerics/linear-algebra/vectors.ts';
import { leastSquares } from './least-squares.ts';

/** An estimate b whose error is (D′D)⁻¹ D′u, for the design D and the errors u that `residuals` estimate. */
export interface LinearFit {
  /** The regressors; with instruments, their first-stage fitted values. */
  readonly design: Matrix;
  /** Lower triangular, with L L′ = D′D. */
  readonly crossFactor: Matrix;
  readonly coefficients: Float64Array;
  readonly residuals: Float64Array;
}

/** From this many rows on, the normal equations are several times faster than Householder's reflections. */
const minNormalEquationRows = 5000;
/** The normal equations keep ten digits if each regressor retains this share of its sum of squares, given the preceding ones. */
const minPivotShare = 1e-5;

/**
 * @param names Of the regressors, for the message about collinearity.
 * @throws {AnalysisError} `too-few-observations` or `collinear-regressors`.
 */
export function fitLinearModel(x: Matrix, y: Float64Array, names: readonly string[] = []): LinearFit {
  const crossFactor = x.rows >= minNormalEquationRows ? cholesky(crossProduct(x), minPivotShare) : undefined;
  if (!crossFactor) {
    const fit = leastSquares(x, columnMatrix(y), names);
    return {
      design: x,
      crossFactor: fit.crossFactor,
      coefficients: fit.coefficients.data,
      residuals: fit.residuals.data,
    };
  }
  const coefficients = choleskySolve(crossFactor, crossProduct(x, columnMatrix(y))).data;
  return { design: x, crossFactor, coefficients, residuals: addScaledVector(y, multiplyVector(x, coefficients), -1) };
}

/** The residuals of each column of `columns` on the fit's design. */
export function projectOutDesign({ design, crossFactor }: LinearFit, columns: Matrix): Matrix {
  return add(columns, multiply(design, choleskySolve(crossFactor, crossProduct(design, columns))), -1);
}

/**
 * Two-stage least squares. `z` holds every instrument, the exogenous regressors included.
 * @throws {AnalysisError} As `fitLinearModel`, or `not-identified` if the rank condition fails.
 */
export function fitInstrumentalModel(
  { x, z, y }: { readonly x: Matrix; readonly z: Matrix; readonly y: Float64Array },
  names: { readonly regressors: readonly string[]; readonly instruments: readonly string[] },
): LinearFit {
  // Called only to throw `collinear-regressors`, which would otherwise be reported as a failed rank condition.
  fitLinearModel(x, y, names.regressors);
  const design = add(x, projectOutDesign(fitLinearModel(z, y, names.instruments), x), -1);
  if (!cholesky(crossProduct(design), 1e-14)) {
    throw new AnalysisError({
      code: 'not-identified',
      message: 'The rank condition fails: the first-stage fitted values of the regressors are collinear.',
      remedy: 'Add an instrument that moves each endogenous regressor on its own.',
    });
  }
  const fit = fitLinearModel(design, y, names.regressors);
  return { ...fit, residuals: addScaledVector(y, multiplyVector(x, fit.coefficients), -1) };
}
