/** Measures of fit and specification tests of a linear regression. Rows are taken as consecutive periods. */
import { chiSquareTail } from '../../numerics/distributions/distributions.ts';
import { cholesky, inverseQuadraticForm } from '../../numerics/linear-algebra/cholesky.ts';
import { at, buildMatrix, columnMatrix, crossProduct, dot } from '../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../numerics/linear-algebra/vectors.ts';
import { isConstant, mean, range, variance } from '../../numerics/statistics.ts';
import { createFTest, type FTest } from './coefficient-inference.ts';
import { projectOutDesign, type LinearFit } from './linear-model.ts';

export interface ChiSquareTest {
  readonly statistic: number;
  readonly degreesOfFreedom: readonly [number];
  readonly pValue: number;
}

export interface FitMeasures {
  /** About the mean if there is an intercept, otherwise about zero. */
  readonly rSquared: number;
  readonly adjustedRSquared: number;
  readonly residualSd: number;
  readonly logLikelihood: number;
  /** −2 log L + 2k and −2 log L + k log n, with k the number of coefficients. */
  readonly aic: number;
  readonly bic: number;
  readonly durbinWatson: number;
}

export function createChiSquareTest(statistic: number, degreesOfFreedom: number): ChiSquareTest {
  return { statistic, degreesOfFreedom: [degreesOfFreedom], pValue: chiSquareTail(statistic, degreesOfFreedom) };
}

export function computeFitMeasures(
  { design, residuals }: LinearFit,
  y: Float64Array,
  hasIntercept: boolean,
): FitMeasures {
  const { rows: n, columns: k } = design;
  const squares = dot(residuals, residuals);
  const unexplained = squares / (hasIntercept ? variance(y) * (n - 1) : dot(y, y));
  const logLikelihood = (-n / 2) * (1 + Math.log((2 * Math.PI * squares) / n));
  const changes = addScaledVector(residuals.subarray(1), residuals.subarray(0, -1), -1);
  return {
    rSquared: 1 - unexplained,
    adjustedRSquared: 1 - (unexplained * (n - Number(hasIntercept))) / (n - k),
    residualSd: Math.sqrt(squares / (n - k)),
    logLikelihood,
    aic: 2 * k - 2 * logLikelihood,
    bic: k * Math.log(n) - 2 * logLikelihood,
    durbinWatson: dot(changes, changes) / squares,
  };
}

/** Breusch and Godfrey's test in its F form, with zeros for the residuals before the sample. */
export function testSerialCorrelation(fit: LinearFit, lags: number): FTest | undefined {
  const { residuals, design } = fit;
  const denominator = design.rows - design.columns - lags;
  const lagged = projectOutDesign(
    fit,
    buildMatrix(design.rows, lags, (t, j) => (t > j ? residuals[t - j - 1] : 0)),
  );
  const factor = denominator > 0 && cholesky(crossProduct(lagged));
  if (!factor) return undefined;
  const explained = inverseQuadraticForm(factor, crossProduct(lagged, columnMatrix(residuals)).data);
  return createFTest(explained / lags / ((dot(residuals, residuals) - explained) / denominator), lags, denominator);
}

/** Koenker's studentised Breusch–Pagan test: n R² of the squared residuals on the design, which must have an intercept. */
export function testHeteroskedasticity({ design, crossFactor, residuals }: LinearFit): ChiSquareTest | undefined {
  const meanSquare = dot(residuals, residuals) / design.rows;
  const excess = residuals.map((value) => value * value - meanSquare);
  if (design.columns < 2 || isConstant(excess)) return undefined;
  const explained = inverseQuadraticForm(crossFactor, crossProduct(design, columnMatrix(excess)).data);
  return createChiSquareTest((design.rows * explained) / dot(excess, excess), design.columns - 1);
}

/** Engle's test: (n − lags) R² of the squared residuals on a constant and their own lags. */
export function testArchEffects(residuals: Float64Array, lags: number): ChiSquareTest | undefined {
  const squares = residuals.map((value) => value * value);
  const count = squares.length - lags;
  // The lags and then the current value, so that the last pivot is the residual sum of squares.
  const columns = range(0, lags).map((start) => squares.subarray(start, start + count));
  const means = columns.map(mean);
  const gram = crossProduct(buildMatrix(count, lags + 1, (t, j) => columns[j][t] - means[j]));
  const factor = count > lags + 2 && cholesky(gram);
  if (!factor) return undefined;
  return createChiSquareTest(count * (1 - at(factor, lags, lags) ** 2 / at(gram, lags, lags)), lags);
}

/** Jarque and Bera's test. */
export function testNormality(residuals: Float64Array): ChiSquareTest {
  const [n, centre] = [residuals.length, mean(residuals)];
  let [second, third, fourth] = [0, 0, 0];
  for (let t = 0; t < n; t++) {
    const deviation = residuals[t] - centre;
    const square = deviation * deviation;
    second += square / n;
    third += (square * deviation) / n;
    fourth += (square * square) / n;
  }
  return createChiSquareTest((n / 6) * (third ** 2 / second ** 3 + (fourth / second ** 2 - 3) ** 2 / 4), 2);
}
