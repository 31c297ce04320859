/**
 * Clark's (1987) unobserved-components model, with a transitory term n that exists only in extreme periods:
 *
 *     y = τ + c + n,   τ(t) = τ(t − 1) + g(t − 1) + η(t),   g(t) = g(t − 1) + ζ(t),   c(t) = φ₁ c(t − 1) + φ₂ c(t − 2) + ε(t)
 *
 * The gap is y − τ. The variance of n is (s² − 1) times the ordinary variance of Δy, for the scale s of the period.
 */
import { AnalysisError } from '../../contract/errors.ts';
import { cholesky, solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import { column, identity } from '../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../numerics/linear-algebra/vectors.ts';
import { computeNegativeHessian, maximise } from '../../numerics/optimization/maximise.ts';
import { mean, range, standardDeviation } from '../../numerics/statistics.ts';
import {
  buildTrendEquations,
  computeComponentVariances,
  createComponentSolver,
  getComponent,
  type ComponentEquation,
  type ComponentSolution,
} from './components.ts';
import { computeDifferences, removeDeterministicTerms } from './unit-root.ts';

export interface OutputGapParameters {
  readonly ar1: number;
  readonly ar2: number;
  /** The standard deviations of ε, η and ζ. */
  readonly cycleDeviation: number;
  readonly levelDeviation: number;
  readonly slopeDeviation: number;
}

export interface OutputGapEstimate {
  readonly parameters: OutputGapParameters;
  readonly gap: Float64Array;
  /** With the uncertainty about the parameters. */
  readonly standardErrors: Float64Array;
  readonly isConverged: boolean;
}

const [trend, noise, componentCount] = [0, 2, 3];
/** The relative variance of n in ordinary periods, which stands for zero. */
const negligibleVariance = 1e-14;

interface GapModel {
  /** The standard deviation of Δy in ordinary periods. */
  readonly unit: number;
  solve(parameters: OutputGapParameters): ComponentSolution | undefined;
  getGap(solution: ComponentSolution): Float64Array;
}

/** @param scales One for each value. */
export function createGapModel(values: Float64Array, scales: Float64Array): GapModel {
  // The diffuse trend absorbs a straight line, whose removal limits rounding error.
  const y = removeDeterministicTerms(values, 'trend');
  const unit = standardDeviation(computeDifferences(y).filter((_, t) => scales[t + 1] < 2));
  if (!(unit > 1e-12 * Math.abs(mean(values)))) {
    throw new AnalysisError({
      code: 'deterministic-series',
      message: 'The series is an exact linear trend, so the variances of its components are zero.',
      remedy: 'Use a series that has a random component.',
    });
  }
  const weights = scales.map((scale) => Math.max(negligibleVariance, scale * scale - 1));
  /** The polynomial applied to c = y − τ − n. */
  const buildCycleEquation = (polynomial: readonly number[], variance: number, end = y.length): ComponentEquation => {
    const targets = new Float64Array(end);
    for (let lag = 0; lag < polynomial.length; lag++)
      for (let t = lag; t < end; t++) targets[t] += polynomial[lag] * y[t - lag];
    const terms = polynomial.flatMap((value, lag) => [[trend, lag, value] as const, [noise, lag, value] as const]);
    return { terms, targets, variance, end };
  };
  const buildEquations = (parameters: OutputGapParameters): ComponentEquation[] => {
    const { ar1, ar2, cycleDeviation, levelDeviation, slopeDeviation } = parameters;
    const [correlation, secondVariance] = [ar1 / (1 - ar2), cycleDeviation ** 2 / (1 - ar2 ** 2)];
    return [
      ...buildTrendEquations(levelDeviation ** 2, slopeDeviation ** 2),
      { terms: [[noise, 0, 1]], variance: unit ** 2, weights },
      buildCycleEquation([1], secondVariance / (1 - correlation ** 2), 1),
      buildCycleEquation([1, -correlation], secondVariance, 2),
      buildCycleEquation([1, -ar1, -ar2], cycleDeviation ** 2),
    ];
  };
  const solve = createComponentSolver(
    buildEquations(toParameters(new Float64Array(5), unit)),
    componentCount,
    y.length,
  );
  return {
    unit,
    solve: (parameters) => solve(buildEquations(parameters)),
    getGap: (solution) => addScaledVector(y, getComponent(solution, trend), -1),
  };
}

/** @param point The cycle's two partial autocorrelations under atanh, and the logarithms of the deviations in `unit`. */
function toParameters(point: Float64Array, unit: number): OutputGapParameters {
  const [first, second] = point.subarray(0, 2).map(Math.tanh);
  const [cycleDeviation, levelDeviation, slopeDeviation] = point.subarray(2).map((value) => unit * Math.exp(value));
  return { ar1: first * (1 - second), ar2: second, cycleDeviation, levelDeviation, slopeDeviation };
}

/** The means and standard deviations of independent normal priors on the argument of `toParameters`. */
function getGapPrior(rowsPerYear: number): { means: Float64Array; deviations: Float64Array } {
  const quarters = 4 / rowsPerYear;
  const deviations = [0.6, 0.5, 0.04 * quarters];
  return {
    means: Float64Array.of(Math.atanh(0.92 ** quarters), -0.3, ...deviations.map(Math.log)),
    deviations: Float64Array.of(0.4, 0.6, 0.7, 0.7, 0.7),
  };
}

/**
 * At the posterior mode. The likelihood alone often peaks at a zero variance or at a unit root in the cycle, where the
 * gap is not identified. The standard errors average over 2k points of the posterior's normal approximation (Hamilton 1986).
 */
export function estimateOutputGap(values: Float64Array, scales: Float64Array, rowsPerYear: number): OutputGapEstimate {
  const { unit, solve, getGap } = createGapModel(values, scales);
  const { means, deviations } = getGapPrior(rowsPerYear);
  const objective = (point: Float64Array): number =>
    point.reduce(
      (total, value, i) => total - 0.5 * ((value - means[i]) / deviations[i]) ** 2,
      solve(toParameters(point, unit))?.logLikelihood ?? -Infinity,
    );
  const { point, converged } = maximise(objective, means, { tolerance: 1e-5 });
  const parameters = toParameters(point, unit);
  const gap = getGap(solve(parameters) as ComponentSolution);
  const factor = cholesky(
    computeNegativeHessian(
      objective,
      point,
      deviations.map((each) => 0.05 * each),
    ),
  );
  const root = factor && solveLower(factor, identity(point.length), true);
  const points = root
    ? range(0, point.length - 1).flatMap((j) =>
        [-1, 1].map((sign) => addScaledVector(point, column(root, j), sign * Math.sqrt(point.length))),
      )
    : [point];
  const squaredErrors = points.flatMap((each) => {
    const solution = solve(toParameters(each, unit));
    if (!solution) return [];
    const own = getGap(solution);
    return [computeComponentVariances(solution, trend).map((variance, t) => variance + (own[t] - gap[t]) ** 2)];
  });
  const standardErrors = gap.map((_, t) => Math.sqrt(mean(squaredErrors.map((each) => each[t]))));
  return { parameters, gap, standardErrors, isConverged: converged && root !== undefined };
}
