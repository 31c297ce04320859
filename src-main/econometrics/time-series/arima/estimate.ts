/** Maximum likelihood for an ARIMA model of a given order, with its standard errors, residuals and forecasts. */
import { AnalysisError } from '../../../contract/errors.ts';
import { cholesky, choleskySolve, solveLower } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  at,
  buildMatrix,
  columnMatrix,
  fromColumns,
  row,
  sandwich,
  scaleMatrix,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector, concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import { computeNegativeHessian, maximise, type MaximiseSettings } from '../../../numerics/optimization/maximise.ts';
import { dropMissing, range, sum } from '../../../numerics/statistics.ts';
import { computeAutocorrelations, computePartialAutocorrelations } from '../autocorrelation.ts';
import { createArimaFilter } from './filter.ts';
import { createArimaLikelihood, type ArimaLikelihood } from './likelihood.ts';
import { buildDifferencePolynomial, listGroupSizes, mapToCoefficients } from './polynomials.ts';
import { prepareArimaProblem, type ArimaSample, type ArimaSpecification, type PreparedProblem } from './problem.ts';

export interface ArimaEstimate {
  readonly specification: ArimaSpecification;
  readonly problem: PreparedProblem;
  readonly likelihood: ArimaLikelihood;
  /** The argument of `mapToCoefficients`. */
  readonly point: Float64Array;
  /** AR, MA, seasonal AR and seasonal MA, with the signs of R: y(t) = φ y(t − 1) + e(t) + θ e(t − 1). */
  readonly armaCoefficients: Float64Array;
  readonly logLikelihood: number;
  /** With the regression coefficients and the innovation variance. */
  readonly parameterCount: number;
  readonly aicc: number;
  readonly isConverged: boolean;
}

/** For example `ARIMA(0,1,1)(0,1,1)[12]` or `ARIMA(1,1,0) with drift`. */
export function formatArimaSpecification({ order, seasonalOrder, period, hasConstant }: ArimaSpecification): string {
  const seasonal = seasonalOrder.some(Boolean) ? `(${seasonalOrder.join()})[${period}]` : '';
  const constant = hasConstant ? ` with ${order[1] + seasonalOrder[1] === 0 ? 'a mean' : 'drift'}` : '';
  return `ARIMA(${order.join()})${seasonal}${constant}`;
}

/** The observations that AICc needs, and that the longest lag must fit into. */
export function countRequiredObservations(specification: ArimaSpecification, regressorCount: number): number {
  const [p, q, seasonalP, seasonalQ] = listGroupSizes(specification);
  const parameterCount = p + q + seasonalP + seasonalQ + Number(specification.hasConstant) + regressorCount + 1;
  const longestLag = Math.max(p + seasonalP * specification.period, q + seasonalQ * specification.period);
  return buildDifferencePolynomial(specification).length - 1 + Math.max(parameterCount + 2, longestLag + 1);
}

export function requireObservations({ values, regressors }: ArimaSample, specification: ArimaSpecification): void {
  const [count, minCount] = [dropMissing(values).length, countRequiredObservations(specification, regressors.length)];
  if (count >= minCount) return;
  throw new AnalysisError({
    code: 'too-few-observations',
    message: `${formatArimaSpecification(specification)}${regressors.length > 0 ? ' and its regressors' : ''} requires at least ${minCount} observations; the sample has ${count}.`,
    remedy: 'Use a longer sample, or a lower order.',
  });
}

/** The faster of two equal log likelihoods. The regression's time grows with its dummies, and the filter's with its state. */
function selectEvaluator(
  problem: PreparedProblem,
  specification: ArimaSpecification,
  likelihood: ArimaLikelihood,
): ArimaLikelihood['evaluate'] {
  const hasManyDummies = problem.noiseVariances.length > 6 + likelihood.stateCount / 2;
  return hasManyDummies ? createArimaFilter(problem, specification) : likelihood.evaluate;
}

/** The highest of the maxima that are reached from `starts`. Its log likelihood is −∞ if no start is admissible. */
export function maximiseArimaLikelihood(
  problem: PreparedProblem,
  specification: ArimaSpecification,
  starts: readonly Float64Array[],
  settings: Required<MaximiseSettings>,
): ArimaEstimate {
  const likelihood = createArimaLikelihood(problem, specification);
  const evaluate = selectEvaluator(problem, specification, likelihood);
  const sizes = listGroupSizes(specification);
  const armaCoefficients = new Float64Array(sum(sizes));
  const objective = (point: Float64Array): number => {
    mapToCoefficients(point, sizes, armaCoefficients);
    return evaluate(armaCoefficients);
  };
  const { point, converged } = starts
    .filter((start) => objective(start) > -Infinity)
    .map((start) => maximise(objective, start, settings))
    .reduce((best, each) => (each.value > best.value + settings.tolerance ? each : best), {
      point: starts[0],
      value: -Infinity,
      converged: false,
    });
  mapToCoefficients(point, sizes, armaCoefficients);
  // Only the regression detects a regressor that the dummies explain.
  const logLikelihood = likelihood.evaluate(armaCoefficients);
  const parameterCount = armaCoefficients.length + problem.regressors.length + 1;
  const { observationCount } = likelihood;
  const aicc = -2 * logLikelihood + (2 * parameterCount * observationCount) / (observationCount - parameterCount - 1);
  const fit = { point, armaCoefficients, logLikelihood, parameterCount, aicc, isConverged: converged };
  return { specification, problem, likelihood, ...fit };
}

/** White noise, and the Yule–Walker autoregression with no MA part and with one of either sign. */
function listStarts({ columns }: PreparedProblem, specification: ArimaSpecification): Float64Array[] {
  const sizes = listGroupSizes(specification);
  const [p, q] = sizes;
  const createPoint = (): Float64Array => new Float64Array(sum(sizes));
  const partials = computePartialAutocorrelations(computeAutocorrelations(columns[columns.length - 1].values, p));
  const others = (p === 0 ? [] : q === 0 ? [0] : [0, -1, 1]).map((firstMa) =>
    createPoint().map((_, i) => (i < p ? Math.atanh(0.99 * partials[i]) : i === p ? firstMa : 0)),
  );
  return [createPoint(), ...others];
}

/**
 * @param start The only starting point. Default: several, since an ARMA likelihood can have several maxima.
 * @throws {AnalysisError} If the sample is too short, or does not identify the regression.
 */
export function estimateArima(
  sample: ArimaSample,
  specification: ArimaSpecification,
  start?: Float64Array,
): ArimaEstimate {
  requireObservations(sample, specification);
  const problem = prepareArimaProblem(sample, specification);
  const estimate = maximiseArimaLikelihood(
    problem,
    specification,
    start ? [start] : listStarts(problem, specification),
    { tolerance: 1e-8, maxIterations: 300 },
  );
  if (estimate.logLikelihood > -Infinity) return estimate;
  throw new AnalysisError({
    code: 'not-identified',
    message: `${formatArimaSpecification(specification)} cannot be estimated: a regressor or a season varies only in periods in which the series is missing.`,
    remedy: 'Leave out that regressor, or choose a sample with fewer gaps.',
  });
}

/** The posterior of the last `count` unknowns of the latest evaluation. The covariance is for a unit innovation variance. */
function solveUnknowns(
  { factor }: ArimaLikelihood,
  count = factor.rows - 1,
): { means: Float64Array; covariance: () => Matrix } {
  const [last, first] = [factor.rows - 1, factor.rows - 1 - count];
  const lower = buildMatrix(count, count, (i, j) => (j <= i ? at(factor, first + i, first + j) : 0));
  const means = solveLower(lower, columnMatrix(row(factor, last).subarray(first, last)), true).data;
  return { means, covariance: () => choleskySolve(lower) };
}

function computeRegression(
  { likelihood, problem }: ArimaEstimate,
  armaCoefficients: Float64Array,
): { coefficients: Float64Array; variance: number; covariance: () => Matrix } {
  likelihood.evaluate(armaCoefficients);
  const { means, covariance } = solveUnknowns(likelihood, problem.regressors.length);
  const variance = likelihood.factor.data[likelihood.factor.data.length - 1] ** 2 / likelihood.observationCount;
  return { coefficients: addScaledVector(problem.baseline, means, 1), variance, covariance };
}

export interface ArimaSummary {
  /** `ar1`, `ma1`, `sar1`, `sma1`, `mean` or `drift`, and the regressors. */
  readonly names: readonly string[];
  readonly coefficients: Float64Array;
  /** From the Hessian of the log likelihood; NaN if it is not negative definite. */
  readonly standardErrors: Float64Array;
  /** The maximum-likelihood estimate. */
  readonly innovationVariance: number;
  /** By row of the sample, the expected innovation divided by its scale; NaN in rows that are missing or lost to differencing. */
  readonly residuals: Float64Array;
}

export function summariseArima(sample: ArimaSample, estimate: ArimaEstimate): ArimaSummary {
  const { armaCoefficients, likelihood, problem, specification } = estimate;
  const step = 1e-4;
  const steps = armaCoefficients.map(() => step);
  const evaluate = selectEvaluator(problem, specification, likelihood);
  const factor = cholesky(computeNegativeHessian(evaluate, armaCoefficients, steps));
  const count = armaCoefficients.length;
  const armaCovariance = factor ? choleskySolve(factor) : buildMatrix(count, count, () => NaN);
  const shifted = range(0, count - 1).map(
    (i) => computeRegression(estimate, armaCoefficients.with(i, armaCoefficients[i] + step / 100)).coefficients,
  );
  const { coefficients, variance, covariance } = computeRegression(estimate, armaCoefficients);
  // The variance of the profiled coefficients, plus what they inherit from the ARMA coefficients.
  const slopes = shifted.map((each) => each.map((value, j) => (value - coefficients[j]) / (step / 100)));
  const inherited = count > 0 && coefficients.length > 0 ? sandwich(fromColumns(slopes), armaCovariance) : undefined;
  const conditional = covariance();
  const innovations = likelihood.computeInnovations(solveUnknowns(likelihood).means);
  const lostRows = sample.values.length - innovations.length;
  return {
    names: [
      ...listGroupSizes(specification).flatMap((size, group) =>
        range(1, size).map((lag) => ['ar', 'ma', 'sar', 'sma'][group] + lag),
      ),
      ...problem.regressors.map(({ name }) => name),
    ],
    coefficients: concatenate([armaCoefficients, coefficients]),
    standardErrors: concatenate([
      armaCoefficients.map((_, i) => at(armaCovariance, i, i)),
      coefficients.map((_, j) => variance * at(conditional, j, j) + (inherited ? at(inherited, j, j) : 0)),
    ]).map(Math.sqrt),
    innovationVariance: variance,
    residuals: sample.values.map((value, t) =>
      t < lostRows || Number.isNaN(value) ? NaN : innovations[t - lostRows] / problem.scales[t - lostRows],
    ),
  };
}

export interface ArimaForecast {
  readonly means: Float64Array;
  /** Given the coefficients, as in R and statsmodels. */
  readonly covariance: Matrix;
  /** Of the sample's regressors. */
  readonly regressorCoefficients: Float64Array;
}

/** @param future The innovations' scales and each regressor's values, for horizons 1 to H. */
export function forecastArima(
  sample: ArimaSample,
  estimate: ArimaEstimate,
  future: { readonly scales: Float64Array; readonly regressors: readonly Float64Array[] },
): ArimaForecast {
  const { specification, armaCoefficients } = estimate;
  const { coefficients, variance } = computeRegression(estimate, armaCoefficients);
  const extended = {
    ...sample,
    values: concatenate([sample.values, future.scales.map(() => NaN)]),
    scales: concatenate([sample.scales ?? sample.values.map(() => 1), future.scales]),
    regressors: sample.regressors.map(({ name, values }, j) => ({
      name,
      values: concatenate([values, future.regressors[j]]),
    })),
  };
  const problem = prepareArimaProblem(extended, specification, coefficients);
  const likelihood = createArimaLikelihood(problem, specification);
  if (likelihood.evaluate(armaCoefficients) === -Infinity) {
    throw new AnalysisError({
      code: 'horizon-too-long',
      message: `The forecast variance of ${formatArimaSpecification(specification)} grows too fast to be computed at horizon=${future.scales.length}.`,
      remedy: 'Choose a shorter horizon, or fewer differences.',
    });
  }
  const { means, covariance } = solveUnknowns(likelihood, future.scales.length);
  return {
    means: addScaledVector(problem.filled.subarray(sample.values.length), means, -1),
    covariance: scaleMatrix(covariance(), variance),
    regressorCoefficients: coefficients.subarray(Number(specification.hasConstant)),
  };
}
