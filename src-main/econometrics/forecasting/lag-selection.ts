import { cholesky, choleskyLogDeterminant } from '../../numerics/linear-algebra/cholesky.ts';
import {
  add,
  concatenateMatrixColumns,
  crossProduct,
  multiply,
  scaleMatrix,
  sliceColumns,
  sliceRows,
  transpose,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import { computeTriangularFactor, createSubsetRegression } from '../regression/least-squares.ts';
import {
  buildRegression,
  fitDirectRegression,
  buildLaggedRegressors,
  listUsableDates,
  type Regressor,
} from './direct-regression.ts';

/** log det(E′E / n) + (coefficients) · log(n) / n. Infinity if E′E is singular, so that it is never the lowest. */
function computeBic(residualProducts: Matrix, regressorCount: number, rowCount: number): number {
  const factor = cholesky(scaleMatrix(residualProducts, 1 / rowCount));
  const coefficientCount = regressorCount * residualProducts.columns;
  return factor ? choleskyLogDeterminant(factor) + (coefficientCount * Math.log(rowCount)) / rowCount : Infinity;
}

/**
 * The index of the set of regressors with the lowest BIC.
 * All are fitted on the dates that all can use, without which their values could not be compared.
 * @param variances The relative variance of each period, which weights the rows.
 */
export function selectRegressorsByBic(
  responses: readonly Float64Array[],
  candidates: readonly (readonly Regressor[])[],
  horizon: number,
  variances?: Float64Array,
): number {
  const union = [...new Set(candidates.flat())];
  const { x, y, names } = buildRegression(responses, union, horizon, { variances });
  // One factorisation of all the columns reduces each candidate to a regression with as few rows as there are columns.
  const reduced = computeTriangularFactor(concatenateMatrixColumns(x, y));
  const computeResidualProducts = createSubsetRegression(
    sliceColumns(reduced, 0, x.columns),
    sliceColumns(reduced, x.columns),
    names,
  );
  const criteria = candidates.map((regressors) => {
    const columns = [0, ...regressors.map((regressor) => 1 + union.indexOf(regressor))];
    return computeBic(computeResidualProducts(columns), columns.length, x.rows);
  });
  return criteria.indexOf(Math.min(...criteria));
}

/** The order, from 1 to `maxLags`, of the one-step autoregression of these series that has the lowest BIC. */
export function selectLagsByBic(series: readonly Regressor[], maxLags: number, variances?: Float64Array): number {
  const responses = series.map(({ values }) => values);
  let regressors = buildLaggedRegressors(series, maxLags);
  // With fewer than two observations for each coefficient, BIC would reward overfitting.
  while (
    regressors.length > series.length &&
    2 * (1 + regressors.length) > listUsableDates(responses, regressors, 1).length
  )
    regressors = regressors.slice(0, -series.length);
  // The orders are nested, so one fit serves all: omitting the last regressors adds their rows of L′B to the residuals.
  const { residuals, coefficients, crossFactor } = fitDirectRegression(responses, regressors, 1, { variances });
  const [residualProducts, rotated] = [crossProduct(residuals), multiply(transpose(crossFactor), coefficients)];
  const criteria = range(1, regressors.length / series.length).map((lags) => {
    const regressorCount = 1 + lags * series.length;
    const omitted = sliceRows(rotated, regressorCount, rotated.rows);
    return computeBic(add(residualProducts, crossProduct(omitted)), regressorCount, residuals.rows);
  });
  return 1 + criteria.indexOf(Math.min(...criteria));
}
