/**
 * CAViaR, in which the value at risk q follows its own past, q′ = β₀ + β₁ q + news(r), and the shortfall versions of
 * Liu (2020, eq. 6.1 to 6.4), in which ES = (1 + δ) q. Fitted in units of the returns' standard deviation.
 */
import { AnalysisError } from '../../contract/errors.ts';
import { fromColumns } from '../../numerics/linear-algebra/matrix.ts';
import { minimiseByNelderMead } from '../../numerics/optimization/nelder-mead.ts';
import { standardDeviation, sum } from '../../numerics/statistics.ts';
import { fitExactQuantile } from '../quantile/exact.ts';
import { computeEmpiricalTailRisk } from './sample-tails.ts';

export interface CaviarModel {
  /** The news: β₂ |r|; β₂ max(r, 0) + β₃ max(−r, 0); or β₂ |r − β₃|. */
  readonly news: 'symmetric' | 'asymmetric' | 'shifted';
  /**
   * `two-step` fits q by the tick loss and then a constant δ. The others fit both by the joint loss, with a constant δ
   * or with log δ′ = γ₀ + γ₁ log δ + γ₂ |r|.
   */
  readonly ratio: 'two-step' | 'constant' | 'autoregressive';
}

export interface CaviarFit {
  /** β, in the units of the returns. */
  readonly coefficients: Float64Array;
  readonly converged: boolean;
  /**
   * For each day and the next, from the returns before it; NaN where q is not a loss.
   * @param returns The sample, and any days after it.
   */
  readonly computePaths: (returns: Float64Array) => { valueAtRisk: Float64Array; shortfall: Float64Array };
}

interface Window {
  readonly returns: Float64Array;
  readonly tail: number;
  readonly news: CaviarModel['news'];
  /** q on the first day. */
  readonly first: number;
}

const persistences = [0.3, 0.6, 0.8, 0.9, 0.95, 0.98];
const shifts = [0, 0.5, 1];
const initialDayCount = 300;

/** Writes q for each day and the next. False unless q is a loss throughout and does not explode. */
function filterQuantile({ returns, news, first }: Window, beta: Float64Array, path: Float64Array): boolean {
  const [level, persistence, gain] = beta;
  const loss = news === 'asymmetric' ? beta[3] : gain;
  const shift = news === 'shifted' ? beta[3] : 0;
  let isAlwaysNegative = true;
  path[0] = first;
  for (let t = 0; t < returns.length; t++) {
    const move = returns[t] - shift;
    path[t + 1] = level + persistence * path[t] + (move > 0 ? gain * move : -loss * move);
    if (!(path[t + 1] < 0)) isAlwaysNegative = false;
  }
  return isAlwaysNegative && persistence >= 0 && persistence < 1;
}

function computeTickLoss({ returns, tail }: Window, path: Float64Array, t: number): number {
  const error = returns[t] - path[t];
  return error * (error < 0 ? tail - 1 : tail);
}

/** Given β₁ and the shift, q is linear in the other coefficients, which a quantile regression finds. */
function computeProfiledStart(
  { returns, tail, news, first }: Window,
  persistence: number,
  shift: number,
): Float64Array {
  const impulses =
    news === 'asymmetric'
      ? [1, -1].map((sign) => returns.map((r) => Math.max(sign * r, 0)))
      : [returns.map((r) => Math.abs(r - shift))];
  const columns = [returns.map(() => 1), ...impulses].map((impulse) => {
    const filtered = new Float64Array(impulse.length);
    for (let t = 1; t < filtered.length; t++) filtered[t] = persistence * filtered[t - 1] + impulse[t - 1];
    return filtered;
  });
  const y = returns.map((r, t) => r - first * persistence ** t);
  const [level, ...slopes] = fitExactQuantile({ x: fromColumns(columns), y }, tail).coefficients;
  return Float64Array.of(level, persistence, ...slopes, ...(news === 'shifted' ? [shift] : []));
}

function fitQuantile(window: Window, path: Float64Array): { point: Float64Array; converged: boolean } {
  const computeObjective = (beta: Float64Array): number => {
    if (!filterQuantile(window, beta, path)) return Infinity;
    let total = 0;
    for (let t = 0; t < window.returns.length; t++) total += computeTickLoss(window, path, t);
    return total / window.tail;
  };
  const starts = (window.news === 'shifted' ? shifts : [0]).flatMap((shift) =>
    persistences.map((persistence) => computeProfiledStart(window, persistence, shift)),
  );
  const flat = starts[0].map((_, j) => [0.1 * window.first, 0.9][j] ?? 0);
  const best = [flat, ...starts].reduce((a, b) => (computeObjective(b) < computeObjective(a) ? b : a));
  return minimiseByNelderMead(computeObjective, best);
}

/** Writes 1 + δ for each day and the next. γ is the long-run log δ without news and then, if it moves, γ₁ and γ₂. */
function filterRatio(returns: Float64Array, gamma: Float64Array, ratios: Float64Array): boolean {
  ratios.fill(1 + Math.exp(gamma[0]));
  if (gamma.length === 1) return true;
  for (let t = 0, deviation = 0; t < returns.length; t++) {
    deviation = gamma[1] * deviation + gamma[2] * Math.abs(returns[t]);
    ratios[t + 1] = 1 + Math.exp(gamma[0] + deviation);
  }
  return Math.abs(gamma[1]) < 1;
}

function requireLosses(first: number): void {
  if (first < 0) return;
  throw new AnalysisError({
    code: 'tail-without-losses',
    message: `CAViaR requires an initial value at risk that is a loss (a negative return); the empirical quantile at the start of the window is ${first.toPrecision(3)}.`,
    remedy: 'Take a smaller tail probability, or leave out the days on which the price was stale.',
  });
}

/**
 * The joint loss is Σ log(−ES) − tick loss / (τ ES).
 * @throws {AnalysisError} `too-few-exceedances`, `tail-without-losses` or `collinear-regressors`.
 */
export function fitCaviar(sample: Float64Array, { news, ratio }: CaviarModel, tail: number): CaviarFit {
  const initialQuantile = computeEmpiricalTailRisk(
    sample.subarray(0, Math.max(initialDayCount, Math.ceil(1 / tail))),
    tail,
  ).valueAtRisk;
  requireLosses(initialQuantile);
  const [n, scale] = [sample.length, standardDeviation(sample)];
  const returns = sample.map((r) => r / scale);
  const window = { returns, tail, news, first: initialQuantile / scale };
  const [path, ratios] = [new Float64Array(n + 1), new Float64Array(n + 1)];
  const quantile = fitQuantile(window, path);
  const size = quantile.point.length;
  filterQuantile(window, quantile.point, path);
  // The mean of (r/q − 1) beyond the quantile. A window whose fit leaves no exceedance gets δ = 1e-6.
  const excess = Math.max(1e-6, sum(returns.map((r, t) => Math.max(0, r / path[t] - 1))) / (n * tail));
  const filter = (point: Float64Array): boolean =>
    filterQuantile(window, point, path) && filterRatio(returns, point.subarray(size), ratios);
  const computeObjective = (point: Float64Array): number => {
    if (!filter(point)) return Infinity;
    let total = 0;
    for (let t = 0; t < n; t++) {
      const depth = -ratios[t] * path[t];
      total += Math.log(depth) + computeTickLoss(window, path, t) / (tail * depth);
    }
    return total;
  };
  const start = Float64Array.of(...quantile.point, Math.log(excess), ...(ratio === 'autoregressive' ? [0.5, 0] : []));
  const { point, converged } =
    ratio === 'two-step' ? { ...quantile, point: start } : minimiseByNelderMead(computeObjective, start);
  return {
    coefficients: point
      .slice(0, size)
      .map((value, j) => (j === 0 || (j === 3 && news === 'shifted') ? scale * value : value)),
    converged,
    computePaths(extendedReturns) {
      const standardised = extendedReturns.map((r) => r / scale);
      const [quantiles, multiples] = [0, 1].map(() => new Float64Array(extendedReturns.length + 1));
      filterQuantile({ ...window, returns: standardised }, point, quantiles);
      filterRatio(standardised, point.subarray(size), multiples);
      const valueAtRisk = quantiles.map((q) => (q < 0 ? scale * q : NaN));
      return { valueAtRisk, shortfall: valueAtRisk.map((q, t) => multiples[t] * q) };
    },
  };
}
