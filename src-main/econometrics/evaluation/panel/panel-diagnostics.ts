/** How the units of a panel depend on one another and on their past: section 5 of Akgun, Pirotte, Urga and Yang (2023). */
import { choleskySolve, cholesky } from '../../../numerics/linear-algebra/cholesky.ts';
import { chiSquareTail, normalCdf } from '../../../numerics/distributions/distributions.ts';
import { symmetricEigen } from '../../../numerics/linear-algebra/eigen.ts';
import { centreColumns } from '../../regression/hac.ts';
import {
  at,
  buildMatrix,
  column,
  crossProduct,
  dot,
  multiply,
  scaleMatrix,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { mean, range, sum } from '../../../numerics/statistics.ts';
import { computeWaldTest, type WaldTest } from '../../regression/wald-test.ts';

export interface DependenceTests {
  readonly breuschPagan: WaldTest;
  /** Pesaran, Ullah and Yamagata's, which keeps its size when the units are many. Upper tail of the normal. */
  readonly adjusted: { readonly statistic: number; readonly pValue: number };
}

/** From the squared correlations between the units that vary. Undefined with under two of those, or under four dates. */
export function testCrossSectionDependence(deviations: Matrix): DependenceTests | undefined {
  const products = crossProduct(deviations);
  const units = range(0, deviations.columns - 1).filter((i) => at(products, i, i) > 0);
  const [pairs, q] = [(units.length * (units.length - 1)) / 2, deviations.rows - 1];
  if (pairs < 1 || q < 3) return undefined;
  let squares = 0;
  for (const i of units)
    for (const j of units) if (j < i) squares += at(products, i, j) ** 2 / (at(products, i, i) * at(products, j, j));
  const plain = deviations.rows * squares;
  const adjusted = (q * squares - pairs) / Math.sqrt((2 * pairs * (q - 1)) / (q + 2));
  return {
    breuschPagan: { statistic: plain, degreesOfFreedom: pairs, pValue: chiSquareTail(plain, pairs) },
    adjusted: { statistic: adjusted, pValue: normalCdf(-adjusted) },
  };
}

export interface CommonFactors {
  readonly count: number;
  /** The largest number of factors that the criterion considers. */
  readonly maxCount: number;
  /** Dates by factors, each with mean square 1. */
  readonly factors: Matrix;
  /** Factors by units. */
  readonly loadings: Matrix;
  readonly common: Matrix;
}

/** Principal components, (14) and (15). Their number minimises Bai and Ng's ICp1, unless it is given; it must be below n and T − 1. */
export function estimatePanelFactors(deviations: Matrix, requestedCount?: number): CommonFactors {
  const { rows: T, columns: n } = deviations;
  const maxCount = Math.max(0, Math.min(Math.ceil(8 * (Math.min(n, T) / 100) ** 0.25), n - 1, T - 2));
  const { values, vectors } = symmetricEigen(
    crossProduct(n < T ? deviations : transpose(deviations)),
    Math.max(1, requestedCount ?? maxCount),
  );
  const penalty = ((n + T) / (n * T)) * Math.log((n * T) / (n + T));
  const tolerance = 1e-13 * values[0];
  const criteria = range(0, maxCount).map((m) => Math.log(Math.max(tolerance, sum(values.subarray(m)))) + m * penalty);
  const count = Math.min(
    requestedCount ?? criteria.indexOf(Math.min(...criteria)),
    values.filter((value) => value > tolerance).length,
  );
  if (count === 0) return { count, maxCount, factors: zeros(T, 0), loadings: zeros(0, n), common: zeros(T, n) };
  const scores = n < T ? multiply(deviations, vectors) : vectors;
  const factors = buildMatrix(T, count, (t, j) => at(scores, t, j) * Math.sqrt(T / (n < T ? values[j] : 1)));
  const loadings = scaleMatrix(crossProduct(factors, deviations), 1 / T);
  return { count, maxCount, factors, loadings, common: multiply(factors, loadings) };
}

export interface AutocorrelationTest extends WaldTest {
  readonly lags: number;
  readonly lastLagPValue: number;
}

/** The cross products of a series' lags 0 to `lags`, each less its own mean. Each diagonal is updated, not summed afresh. */
function computeLagProducts(series: Float64Array, lags: number): Matrix {
  const [length, dates] = [series.length, series.length - lags];
  const windows = range(0, lags).map((lag) => series.subarray(lags - lag, length - lag));
  const sums = windows.map(sum);
  const products = zeros(lags + 1, lags + 1);
  for (let gap = 0; gap <= lags; gap++) {
    let total = dot(windows[0], windows[gap]);
    for (let a = 0, b = gap; b <= lags; a++, b++) {
      if (a > 0) total += series[lags - a] * series[lags - b] - series[length - a] * series[length - b];
      products.data[a * (lags + 1) + b] = products.data[b * (lags + 1) + a] = total - (sums[a] * sums[b]) / dates;
    }
  }
  return products;
}

/**
 * Equation (32): the Wald test that no own lag matters in a regression with fixed effects.
 * @param byDate Clusters the variance by date, for units that depend on one another. Otherwise each unit has its own variance.
 */
export function testPanelAutocorrelation(
  differences: Matrix,
  lags: number,
  byDate: boolean,
): AutocorrelationTest | undefined {
  const dates = differences.rows - lags;
  if (dates < lags + 3) return undefined;
  const centred = centreColumns(differences);
  const units = range(0, differences.columns - 1).map((i) => column(centred, i));
  const products = units.map((series) => computeLagProducts(series, lags));
  const sumLagProducts = (weights: readonly number[]): Matrix =>
    buildMatrix(lags, lags, (a, b) =>
      products.reduce((total, own, i) => total + weights[i] * at(own, a + 1, b + 1), 0),
    );
  const factor = cholesky(sumLagProducts(units.map(() => 1)));
  if (!factor) return undefined;
  const bread = choleskySolve(factor);
  const coefficients = multiply(
    bread,
    buildMatrix(lags, 1, (a) => sum(products.map((own) => at(own, a + 1, 0)))),
  );
  const scores = zeros(dates, lags);
  const variances = units.map((series) => {
    const [y, ...x] = range(0, lags).map((lag) => series.subarray(lags - lag, lags - lag + dates));
    const means = x.map(mean);
    const residuals = y.slice();
    const intercept = mean(y) - dot(means, coefficients.data);
    for (let t = 0; t < dates; t++) {
      residuals[t] -= intercept;
      for (let j = 0; j < lags; j++) residuals[t] -= coefficients.data[j] * x[j][t];
      if (byDate) for (let j = 0; j < lags; j++) scores.data[t * lags + j] += (x[j][t] - means[j]) * residuals[t];
    }
    return dot(residuals, residuals) / dates;
  });
  const covariance = multiply(bread, multiply(byDate ? crossProduct(scores) : sumLagProducts(variances), bread));
  const wald = computeWaldTest(coefficients.data, covariance, 1);
  const last = coefficients.data[lags - 1] ** 2 / at(covariance, lags - 1, lags - 1);
  return wald && { ...wald, lags, lastLagPValue: chiSquareTail(last, 1) };
}

/** From ⌊T^(1/3)⌋ lags down, dropping the last while it is insignificant at the level 0.25^(√(nT) / 10). */
export function selectPanelAutocorrelationTest(differences: Matrix, byDate: boolean): AutocorrelationTest | undefined {
  const level = 0.25 ** (Math.sqrt(differences.data.length) / 10);
  for (let lags = Math.floor(Math.cbrt(differences.rows)); lags > 1; lags--) {
    const test = testPanelAutocorrelation(differences, lags, byDate);
    if (test && test.lastLagPValue < level) return test;
  }
  return testPanelAutocorrelation(differences, 1, byDate);
}
