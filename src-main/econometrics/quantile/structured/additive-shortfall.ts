/** The second stage of Honda and Peng (2025): group Lasso or SCAD on the shortfall's response, tuned by cross-validation. */
import { choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { combineRows, stackRows } from '../../../numerics/linear-algebra/row-products.ts';
import { crossValidate, type CrossValidation, type Fold } from '../../../numerics/optimization/cross-validation.ts';
import {
  fitUnpenalisedGroups,
  buildPenaltyGrid,
  generatePenaltyPath,
  requireConverged,
  createSquaredLoss,
} from '../../../numerics/optimization/group-path.ts';
import {
  groupNorm,
  listGroupMembers,
  type CoefficientGroup,
  type Penalty,
} from '../../../numerics/optimization/group-penalty.ts';
import { leastSquares } from '../../regression/least-squares.ts';
import {
  at,
  buildMatrix,
  columnMatrix,
  crossProduct,
  multiply,
  sandwich,
  scaleMatrix,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { orthonormalise, rotate } from '../../../numerics/linear-algebra/orthonormal.ts';
import { mean, standardDeviation } from '../../../numerics/statistics.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import type { RowDependence } from '../sandwich.ts';
import { computeBandSandwich, fitWorkingModel } from '../small-sample.ts';
import { buildUnstandardiseMatrix, standardise } from '../standardise.ts';
import {
  getCoefficientOffset,
  getGroupRegressors,
  buildSelectedDesign,
  type AdditiveBasis,
  type AdditiveFit,
} from './additive-basis.ts';

export interface ShortfallSelection extends CrossValidation {
  /** One for each of `errors`. A group's threshold is λ√(its size), in the response's units. */
  readonly lambdas: readonly number[];
  /** At each λ down to the best, the root mean square of each predictor's penalised component. */
  readonly norms: readonly Float64Array[];
  readonly selected: readonly number[];
  /** Whether the path was cut short because the solver did not converge in a fold. */
  readonly cutShort: boolean;
}

/** A fold's regressors, made orthonormal again on its training rows. */
export interface PreparedFold extends Fold {
  readonly groups: readonly CoefficientGroup[];
  readonly trainingRegressors: Matrix;
  readonly heldOutRegressors: Matrix;
}

export function prepareFold(basis: AdditiveBasis, fold: Fold): PreparedFold {
  const training: Float64Array[] = [];
  const heldOut: Float64Array[] = [];
  const groups = basis.groups.map((group) => {
    const whole = getGroupRegressors(basis, group);
    const { columns, rotation } = orthonormalise(whole.map((values) => pickElements(values, fold.training)));
    const others = whole.map((values) => pickElements(values, fold.heldOut));
    heldOut.push(...rotate(rotation, others));
    const size = columns.length;
    return { start: training.push(...columns) - size, size, weight: Math.sqrt(size) };
  });
  return {
    ...fold,
    groups,
    trainingRegressors: stackRows(training, fold.training.length),
    heldOutRegressors: stackRows(heldOut, fold.heldOut.length),
  };
}

/** The path ends once the held-out error is this many times its minimum, because smaller penalties only overfit. */
const earlyStopRatio = 1.1;
/** The solver tolerance for comparing held-out errors, in standard deviations of the response. */
const foldTolerance = 1e-4;

/** @throws {AnalysisError} `not-converged`. */
export function selectForShortfall(
  basis: AdditiveBasis,
  response: Float64Array,
  penalty: Penalty,
  folds: readonly PreparedFold[],
  pathLength = 100,
): ShortfallSelection {
  const [centre, scale] = [mean(response), standardDeviation(response)];
  const z = response.map((value) => (value - centre) / scale);
  const groups = basis.groups.map((group) => ({ ...group, weight: Math.sqrt(group.size) }));
  const problem = { loss: createSquaredLoss(basis.regressors, z), groups, penalty };
  const grid = buildPenaltyGrid(
    fitUnpenalisedGroups(problem).lambda,
    z.length >= basis.regressors.rows ? 1e-4 : 0.05,
    pathLength,
  );
  let cutShort = false;

  function* generateHeldOutLosses(fold: PreparedFold): Generator<number, void> {
    const training = pickElements(z, fold.training);
    const intercept = mean(training);
    const loss = createSquaredLoss(
      fold.trainingRegressors,
      training.map((value) => value - intercept),
    );
    const members = listGroupMembers(fold.groups);
    for (const fit of generatePenaltyPath({ loss, groups: fold.groups, penalty, tolerance: foldTolerance }, grid)) {
      cutShort ||= !fit.converged;
      if (cutShort) return;
      const predicted = combineRows(fold.heldOutRegressors, members, fit.coefficients);
      yield predicted.reduce((total, value, i) => total + (z[fold.heldOut[i]] - intercept - value) ** 2, 0);
    }
  }

  const { errors, best } = crossValidate(folds, generateHeldOutLosses, earlyStopRatio);
  const norms = Array.from(generatePenaltyPath(problem, grid.slice(0, best + 1)), (fit) => {
    const { coefficients } = requireConverged(fit, 'the expected shortfall');
    return Float64Array.from(groups, (group) => scale * groupNorm(coefficients, group));
  });
  return {
    errors: errors.map((error) => error * scale ** 2),
    best,
    lambdas: errors.map((_, k) => grid[k] * scale),
    norms,
    selected: [...groups.keys()].filter((j) => norms[best][j] > 0),
    cutShort,
  };
}

export interface ShortfallFit extends AdditiveFit {
  /** White's (HC0), unless corrected for serial dependence. It ignores the selection and the splines' bias. */
  readonly covariance: Matrix;
  /** Of Student's t, for a corrected covariance. 0 if the sample supports no band. */
  readonly degreesOfFreedom?: number;
}

/** Least squares on the selected predictors. @throws {AnalysisError} `too-few-observations` or `collinear-regressors`. */
export function refitShortfall(basis: AdditiveBasis, z: Float64Array, selected: readonly number[]): ShortfallFit {
  const { x, names } = buildSelectedDesign(basis, selected);
  const { coefficients, residuals, crossFactor } = leastSquares(x, columnMatrix(z), names);
  const scores = buildMatrix(x.rows, x.columns, (i, j) => residuals.data[i] * at(x, i, j));
  return {
    selected,
    coefficients: coefficients.data,
    fitted: z.map((value, i) => value - residuals.data[i]),
    covariance: crossProduct(multiply(scores, choleskySolve(crossFactor))),
  };
}

/**
 * The fit with the covariance of the other shortfall regressions on time series.
 * @param response `y` is the response, and `z` its transformation for the mean between the levels `lower` and `upper`.
 */
export function correctForSerialDependence(
  basis: AdditiveBasis,
  fit: ShortfallFit,
  response: { readonly y: Float64Array; readonly z: Float64Array; readonly lower: number; readonly upper: number },
  dependence: RowDependence,
): ShortfallFit {
  const { y, z, lower, upper } = response;
  const problem = standardise({ ...buildSelectedDesign(basis, fit.selected), y });
  const residuals = z.map((value, i) => value - fit.fitted[i]);
  const model = fitWorkingModel(problem, dependence);
  const { bread, meat, degreesOfFreedom } = computeBandSandwich(problem, model, { lower, upper, residuals });
  const covariance = scaleMatrix(sandwich(multiply(buildUnstandardiseMatrix(problem), bread), meat), 1 / y.length);
  return { ...fit, covariance, degreesOfFreedom };
}

/** The standard errors of a selected predictor's component at some values. */
export function computeComponentErrors(
  basis: AdditiveBasis,
  fit: ShortfallFit,
  predictor: number,
  columns: readonly Float64Array[],
): Float64Array {
  const offset = getCoefficientOffset(basis, fit, predictor);
  const regressors = basis.evaluateRegressors(predictor, columns);
  return columns[0].map((_, i) => {
    let variance = 0;
    regressors.forEach((a, j) =>
      regressors.forEach((b, k) => (variance += a[i] * b[i] * at(fit.covariance, offset + j, offset + k))),
    );
    return Math.sqrt(Math.max(0, variance));
  });
}
