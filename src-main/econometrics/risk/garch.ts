/** Volatility filters: the GARCH family, by maximum likelihood, and RiskMetrics. */
import { AnalysisError } from '../../contract/errors.ts';
import { normalInterval } from '../../numerics/distributions/distributions.ts';
import { dot } from '../../numerics/linear-algebra/matrix.ts';
import { findProfileLimits } from '../../numerics/optimization/profile-likelihood.ts';
import { isConstant, mean, standardDeviation } from '../../numerics/statistics.ts';
import type { ErrorDistribution } from './error-distributions.ts';
import {
  computeSandwichErrors,
  maximiseLikelihood,
  isOnBound,
  type LikelihoodMaximum,
  type ScoredLikelihood,
  type Parameter,
} from '../../numerics/optimization/maximum-likelihood.ts';
import type { VarianceEquation } from './variance-equations.ts';
import { computeVolatilityError } from './volatility-error.ts';

/** `autoregressive` is a constant and one lag. */
export type MeanEquation = 'zero' | 'constant' | 'autoregressive';

const meanParameters: Record<MeanEquation, readonly Parameter[]> = {
  zero: [],
  constant: [{ start: 0, lower: -2, upper: 2 }],
  autoregressive: [
    { start: 0, lower: -2, upper: 2 },
    { start: 0, lower: -0.99, upper: 0.99 },
  ],
};

export interface Filtered {
  /** The mean of the day after the sample. */
  readonly mean: number;
  /** (return − mean) ÷ volatility, for each day. */
  readonly residuals: Float64Array;
  /** The standard deviation of the day after the sample. */
  readonly nextVolatility: number;
  readonly converged: boolean;
}

export interface Estimate {
  readonly name: string;
  readonly value: number;
  readonly standardError: number | null;
  /** Lower and upper limits, if requested; null where there is no standard error. */
  readonly interval?: readonly number[] | null;
}

export interface GarchFit extends Filtered {
  /** ω, α, γ if there is one, and β. */
  readonly coefficients: Readonly<Record<string, number>>;
  readonly persistence: number;
  /** The standard deviation of each day. */
  readonly volatility: Float64Array;
  /** In the error distribution's own coordinates. */
  readonly shape: Float64Array;
  /** For the standardised returns, in the coordinates in which the parameters are estimated. */
  readonly maximum: LikelihoodMaximum;
  readonly logLikelihood: number;
  /**
   * All parameters, with robust standard errors unless one is on a bound. Costs about another fit.
   * @param confidence Adds profile-likelihood intervals, at the cost of about ten fits for each parameter.
   */
  computeEstimates(confidence?: number): Estimate[];
  /** The standard error of the log of `nextVolatility`, relative to the average day's. */
  getVolatilityError(): number;
  /** With the parameters held, the forecasts for each of these days after the sample, from the days before it. */
  forecastPath(later: Float64Array): { means: Float64Array; volatility: Float64Array };
}

function requireNonConstantReturns(returns: Float64Array): void {
  if (!isConstant(returns)) return;
  throw new AnalysisError({
    code: 'constant-returns',
    message: `All ${returns.length} returns in the window equal ${returns[0]}, so their variance is zero.`,
    remedy: 'Lengthen the window, or leave out the days on which the price was stale.',
  });
}

/**
 * The parameter vector is the mean's, the variance equation's and the distribution's. Each call rewrites `volatility`
 * and `residuals`.
 */
export function createGarchLikelihood(
  returns: Float64Array,
  equation: VarianceEquation,
  distribution: ErrorDistribution,
  meanEquation: MeanEquation = 'constant',
): { likelihood: ScoredLikelihood; volatility: Float64Array; residuals: Float64Array } {
  const n = returns.length;
  const [volatility, shocks, residuals, slopes, lagged, factors] = [n + 1, n, n, n, n, n].map(
    (length) => new Float64Array(length),
  );
  lagged.set(returns.subarray(0, -1), 1);
  const means = meanParameters[meanEquation].length;
  const size = means + equation.parameters.length;
  const likelihood: ScoredLikelihood = (point, scores) => {
    const constant = means > 0 ? point[0] : 0;
    const lag = means > 1 ? point[1] : 0;
    for (let t = 0; t < n; t++) shocks[t] = returns[t] - constant - lag * lagged[t];
    // The slopes in a coefficient that the mean lacks go to `factors`, which is then overwritten.
    const [byConstant = factors, byLag = factors] = scores.slice(0, means);
    const logs = equation.filter(shocks, lagged, point.subarray(means), volatility, [
      byConstant,
      byLag,
      ...scores.slice(means),
    ]);
    for (let t = 0; t < n; t++) residuals[t] = shocks[t] / volatility[t];
    const density = distribution.logLikelihood(residuals, point.subarray(size), slopes, scores.slice(size));
    // ℓ = log f(z) − ½ log h, so ∂ℓ/∂ log h = −½ (1 + z f′/f); the mean also moves z directly.
    for (let t = 0; t < n; t++) {
      const factor = -0.5 * (1 + residuals[t] * slopes[t]);
      const direct = slopes[t] / volatility[t];
      byConstant[t] = byConstant[t] * factor - direct;
      byLag[t] = byLag[t] * factor - direct * lagged[t];
      factors[t] = factor;
    }
    for (let i = means; i < size; i++) {
      const score = scores[i];
      for (let t = 0; t < n; t++) score[t] *= factors[t];
    }
    return density - logs / 2;
  };
  return { likelihood, volatility, residuals };
}

/**
 * Where volatility barely clusters, the search can stop at a corner such as α = 0, β = 1, below an interior maximum.
 */
function maximiseWithRestarts(
  likelihood: ScoredLikelihood,
  parameters: readonly Parameter[],
  equation: VarianceEquation,
  varianceFrom: number,
  count: number,
): LikelihoodMaximum {
  let best = maximiseLikelihood(likelihood, parameters, count);
  if (best.converged && !isOnBound(equation.parameters, best.point.subarray(varianceFrom))) return best;
  for (const starts of equation.otherStarts) {
    const moved = parameters.map((parameter, i) => ({
      ...parameter,
      start: starts[i - varianceFrom] ?? parameter.start,
    }));
    const other = maximiseLikelihood(likelihood, moved, count);
    if (other.converged && other.value > best.value) best = other;
  }
  return best;
}

/**
 * Undefined unless it starts and converges inside the variance equation's bounds; on a bound, other maxima are likely.
 */
function maximiseFromNearby(
  likelihood: ScoredLikelihood,
  parameters: readonly Parameter[],
  isInterior: (point: Float64Array) => boolean,
  nearby: LikelihoodMaximum,
  count: number,
): LikelihoodMaximum | undefined {
  if (!isInterior(nearby.point)) return undefined;
  const moved = parameters.map((parameter, i) => ({ ...parameter, start: nearby.point[i] }));
  const maximum = maximiseLikelihood(likelihood, moved, count, nearby.information);
  return maximum.converged && isInterior(maximum.point) ? maximum : undefined;
}

/** The likelihood is that of (returns − centre) ÷ scale, and its arrays hold their values at the maximum. */
interface StandardisedEstimate extends ReturnType<typeof createGarchLikelihood> {
  readonly centre: number;
  readonly scale: number;
  readonly parameters: readonly Parameter[];
  readonly maximum: LikelihoodMaximum;
  computeNextMean(lastReturn: number): number;
}

function estimateStandardised(
  returns: Float64Array,
  equation: VarianceEquation,
  distribution: ErrorDistribution,
  meanEquation: MeanEquation,
  nearby?: LikelihoodMaximum,
): StandardisedEstimate {
  requireNonConstantReturns(returns);
  const n = returns.length;
  const [centre, scale] = [meanEquation === 'zero' ? 0 : mean(returns), standardDeviation(returns)];
  const standardised = returns.slice();
  for (let t = 0; t < n; t++) standardised[t] = (returns[t] - centre) / scale;
  const filter = createGarchLikelihood(standardised, equation, distribution, meanEquation);
  let lastPoint: Float64Array | undefined;
  const likelihood: ScoredLikelihood = (point, scores) => filter.likelihood((lastPoint = point), scores);
  const parameters = [...meanParameters[meanEquation], ...equation.parameters, ...distribution.parameters];
  const varianceFrom = meanParameters[meanEquation].length;
  const isInterior = (point: Float64Array): boolean => !isOnBound(equation.parameters, point.subarray(varianceFrom));
  const maximum =
    (nearby && maximiseFromNearby(likelihood, parameters, isInterior, nearby, n)) ??
    maximiseWithRestarts(likelihood, parameters, equation, varianceFrom, n);
  if (lastPoint !== maximum.point)
    likelihood(
      maximum.point,
      parameters.map(() => new Float64Array(n)),
    );
  const [constant = 0, lag = 0] = maximum.point.subarray(0, varianceFrom);
  const computeNextMean = (last: number): number => centre + scale * constant + lag * (last - centre);
  return { ...filter, centre, scale, parameters, maximum, computeNextMean };
}

/**
 * The forecast of `fitGarch` alone, for a rolling window.
 * @param nearby The `maximum` for nearly the same returns, from which the search is several times shorter.
 */
export function refitGarch(
  returns: Float64Array,
  equation: VarianceEquation,
  distribution: ErrorDistribution,
  meanEquation: MeanEquation,
  nearby: LikelihoodMaximum,
): Pick<GarchFit, 'mean' | 'nextVolatility' | 'maximum'> {
  const { computeNextMean, scale, volatility, maximum } = estimateStandardised(
    returns,
    equation,
    distribution,
    meanEquation,
    nearby,
  );
  return {
    mean: computeNextMean(returns[returns.length - 1]),
    nextVolatility: scale * volatility[returns.length],
    maximum,
  };
}

/** Works on standardised returns from fixed starts, so a fit depends neither on units nor on any earlier fit. */
export function fitGarch(
  returns: Float64Array,
  equation: VarianceEquation,
  distribution: ErrorDistribution,
  meanEquation: MeanEquation = 'constant',
): GarchFit {
  const estimated = estimateStandardised(returns, equation, distribution, meanEquation);
  const { likelihood, volatility, residuals, centre, scale, parameters, computeNextMean } = estimated;
  const { point, value, converged } = estimated.maximum;
  const n = returns.length;
  const varianceFrom = meanParameters[meanEquation].length;
  const next = volatility[n];
  const fittedResiduals = residuals.slice();
  const shocks = residuals.map((residual, t) => residual * volatility[t]);
  const shapeFrom = varianceFrom + equation.parameters.length;
  const variance = point.subarray(varianceFrom, shapeFrom);
  const getNamedParameters = (candidate: Float64Array): Record<string, number> => ({
    ...(meanEquation === 'constant' && { mean: centre + scale * candidate[0] }),
    ...(meanEquation === 'autoregressive' && {
      constant: centre * (1 - candidate[1]) + scale * candidate[0],
      lag: candidate[1],
    }),
    ...equation.coefficients(candidate.subarray(varianceFrom), scale),
    ...distribution.describe(candidate.subarray(shapeFrom)),
  });
  const computeEstimates = (confidence?: number): Estimate[] => {
    // Long steps span the kinks of EGARCH's |z| and of a kinked distribution. Those in the variance are shorter, since its
    // parameters are nearly collinear and a long step would shrink their errors.
    const [shapeStep, varianceStep] = distribution.kinked ? [1, 0.3] : [0.001, 0.001];
    const steps = parameters.map((_, i) => (i < varianceFrom ? 1 : i < shapeFrom ? varianceStep : shapeStep));
    const errors = computeSandwichErrors(likelihood, parameters, { point, count: n, steps }, (candidate) =>
      Object.values(getNamedParameters(candidate)),
    );
    const maximum = { likelihood, parameters, point, value, observationCount: n };
    const computeInterval = (name: string, i: number, level: number): number[] | null => {
      if (!errors) return null;
      const isVariance = i >= varianceFrom && i < shapeFrom;
      if (distribution.kinked && !isVariance) {
        // The kinks lie in these parameters, and stop a constrained maximisation early.
        return normalInterval(getNamedParameters(point)[name], errors[i].standardError, level);
      }
      const pooledErrors = isVariance ? errors.slice(varianceFrom, shapeFrom) : [errors[i]];
      return findProfileLimits(maximum, errors[i], pooledErrors, level).map((limit) => getNamedParameters(limit)[name]);
    };
    return Object.entries(getNamedParameters(point)).map(([name, estimate], i) => ({
      name,
      value: estimate,
      standardError: errors?.[i].standardError ?? null,
      ...(confidence !== undefined && { interval: computeInterval(name, i, confidence) }),
    }));
  };
  return {
    mean: computeNextMean(returns[n - 1]),
    computeEstimates,
    getVolatilityError: () =>
      computeVolatilityError(equation, distribution, {
        point: point.subarray(varianceFrom),
        shape: point.subarray(shapeFrom),
        shocks,
        residuals: fittedResiduals,
      }),
    forecastPath(later) {
      const means = later.map((_, t) => computeNextMean(t === 0 ? returns[n - 1] : later[t - 1]));
      const path = later.map(() => next);
      for (let t = 1; t < later.length; t++)
        path[t] = equation.next(variance, path[t - 1], (later[t - 1] - means[t - 1]) / scale);
      return { means, volatility: path.map((each) => scale * each) };
    },
    persistence: equation.persistence(variance, distribution.lossShare?.(point.subarray(shapeFrom)) ?? 0.5),
    volatility: volatility.subarray(0, n).map((each) => scale * each),
    residuals: fittedResiduals,
    nextVolatility: scale * next,
    converged,
    coefficients: equation.coefficients(variance, scale),
    shape: point.slice(shapeFrom),
    maximum: estimated.maximum,
    logLikelihood: value - n * Math.log(scale),
  };
}

/** h′ = λ h + (1 − λ) r² about a mean of zero, from the sample's mean square. */
export function applyRiskMetricsFilter(returns: Float64Array, decay: number): Filtered {
  requireNonConstantReturns(returns);
  let h = dot(returns, returns) / returns.length;
  const residuals = returns.map((value) => {
    const residual = value / Math.sqrt(h);
    h = decay * h + (1 - decay) * value * value;
    return residual;
  });
  return { mean: 0, residuals, nextVolatility: Math.sqrt(h), converged: true };
}
