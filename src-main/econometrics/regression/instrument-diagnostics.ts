/** The tests that go with two-stage least squares. */
import { cholesky } from '../../numerics/linear-algebra/cholesky.ts';
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  concatenateMatrixColumns,
  crossProduct,
  dot,
  fromColumns,
  multiply,
  sliceColumns,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import { createCoefficientInference, type CovarianceEstimator, type FTest } from './coefficient-inference.ts';
import { fitLinearModel, projectOutDesign, type LinearFit } from './linear-model.ts';

export interface InstrumentalSample {
  readonly x: Matrix;
  /** The exogenous regressors, and then the excluded instruments. */
  readonly z: Matrix;
  readonly y: Float64Array;
  /** The columns of `x` that are endogenous. */
  readonly endogenous: readonly number[];
}

export interface InstrumentDiagnostics {
  /** By endogenous regressor: that the excluded instruments do not enter its first stage. */
  readonly firstStage: readonly (FTest | undefined)[];
  /** Anderson and Rubin's test that every endogenous regressor's coefficient is zero. It is valid with weak instruments. */
  readonly andersonRubin?: FTest;
  /** Durbin, Wu and Hausman's test that least squares is consistent, by the first-stage residuals. */
  readonly exogeneity?: FTest;
  /** That the residuals are unrelated to the overidentifying instruments (Wooldridge 1995). */
  readonly overidentification?: FTest;
}

export function diagnoseInstruments(
  { x, z, y, endogenous }: InstrumentalSample,
  fit: LinearFit,
  estimator: CovarianceEstimator,
): InstrumentDiagnostics {
  const testLastColumns = (design: Matrix, response: Float64Array, count: number): FTest | undefined =>
    design.rows > design.columns && cholesky(crossProduct(design))
      ? createCoefficientInference(fitLinearModel(design, response), estimator).testExclusion(
          range(design.columns - count, design.columns - 1),
        )
      : undefined;
  const surplusCount = z.columns - x.columns;
  const excludedCount = surplusCount + endogenous.length;
  const firstStageResiduals = add(x, fit.design, -1);
  const controls = fromColumns(endogenous.map((j) => column(firstStageResiduals, j)));
  return {
    firstStage: endogenous.map((j) => testLastColumns(z, column(x, j), excludedCount)),
    andersonRubin: testLastColumns(z, y, excludedCount),
    exogeneity: testLastColumns(concatenateMatrixColumns(x, controls), y, endogenous.length),
    overidentification:
      surplusCount === 0
        ? undefined
        : testLastColumns(
            concatenateMatrixColumns(
              fit.design,
              findSurplusInstruments(fit, sliceColumns(z, z.columns - excludedCount), surplusCount),
            ),
            fit.residuals,
            surplusCount,
          ),
  };
}

/** A basis of what the excluded instruments span beyond the fitted regressors. */
function findSurplusInstruments(fit: LinearFit, excluded: Matrix, count: number): Matrix {
  const remainder = projectOutDesign(fit, excluded);
  const gram = crossProduct(remainder);
  const norms = range(0, excluded.columns - 1).map((j) => Math.sqrt(dot(column(excluded, j), column(excluded, j))));
  const { vectors } = symmetricEigen(
    buildMatrix(gram.rows, gram.rows, (i, j) => at(gram, i, j) / (norms[i] * norms[j])),
    count,
  );
  return multiply(
    remainder,
    buildMatrix(gram.rows, count, (i, j) => at(vectors, i, j) / norms[i]),
  );
}
