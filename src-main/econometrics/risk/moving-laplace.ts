/**
 * GARCH or GJR about a zero mean, with asymmetric Laplace errors whose shape p moves (Chen, Gerlach and Lu 2012):
 *
 *     p = 1/(1 + √(u/v)),   u′ = λ u + (1 − λ) max(z, 0),   v′ = λ v + (1 − λ) max(−z, 0)
 */
import { minimiseByNelderMead } from '../../numerics/optimization/nelder-mead.ts';
import { standardDeviation } from '../../numerics/statistics.ts';
import { errorDistributions } from './error-distributions.ts';
import { fitGarch } from './garch.ts';
import { varianceEquations } from './variance-equations.ts';

export interface MovingLaplace {
  /** σ′² = ω + (α + γ 1{r < 0}) r² + β σ² */
  readonly coefficients: Readonly<Record<'omega' | 'alpha' | 'gamma' | 'beta', number>>;
  /** λ */
  readonly memory: number;
  /** σ on the first day of the window. */
  readonly first: number;
}

/** E max(z, 0) under the symmetric distribution. */
const initialPartialMean = 0.35;

/** σ and p on the day of each return and on the day after. */
export function computeLaplacePaths(
  { coefficients, memory, first }: MovingLaplace,
  returns: Float64Array,
): { volatility: Float64Array; shapes: Float64Array } {
  const { omega, alpha, gamma, beta } = coefficients;
  const [volatility, shapes] = [first, 0.5].map((start) => new Float64Array(returns.length + 1).fill(start));
  for (let t = 0, gains = initialPartialMean, losses = initialPartialMean; t < returns.length; t++) {
    const z = returns[t] / volatility[t];
    volatility[t + 1] = Math.sqrt(omega + ((z < 0 ? alpha + gamma : alpha) * z * z + beta) * volatility[t] ** 2);
    gains = memory * gains + (1 - memory) * Math.max(z, 0);
    losses = memory * losses + (1 - memory) * Math.max(-z, 0);
    shapes[t + 1] = 1 / (1 + Math.sqrt(gains / losses));
  }
  return { volatility, shapes };
}

/** Maximum likelihood, from the fit with a constant shape. The search is in square roots, which keep σ² positive. */
export function fitMovingLaplace(
  returns: Float64Array,
  equation: 'garch' | 'gjr',
): MovingLaplace & { converged: boolean } {
  const first = standardDeviation(returns);
  const buildModel = (point: Float64Array): MovingLaplace => {
    const [updateWeight, level, beta, alpha, loss = alpha] = point.map((x) => x * x);
    const coefficients = { omega: level * first ** 2, alpha, gamma: loss - alpha, beta };
    return { first, memory: 1 - updateWeight, coefficients };
  };
  const loss = (point: Float64Array): number => {
    const model = buildModel(point);
    if (model.memory < 0.5 || model.coefficients.beta > 1) return Infinity;
    const { volatility, shapes } = computeLaplacePaths(model, returns);
    let total = 0;
    for (let t = 0; t < returns.length; t++) {
      const p = shapes[t];
      const b = Math.sqrt(p * p + (1 - p) ** 2);
      const e = (b * returns[t]) / volatility[t] + 1 - 2 * p;
      total += Math.log(volatility[t] / (first * b)) + e / (e < 0 ? -p : 1 - p);
    }
    return Number.isNaN(total) ? Infinity : total;
  };
  const { omega, alpha, gamma, beta } = fitGarch(
    returns,
    varianceEquations[equation],
    errorDistributions.laplace,
    'zero',
  ).coefficients;
  const squares = [
    0.02,
    omega / first ** 2,
    Math.min(beta, 0.999),
    alpha,
    ...(equation === 'gjr' ? [alpha + gamma] : []),
  ];
  const { point, converged } = minimiseByNelderMead(
    loss,
    Float64Array.from(squares, (x) => Math.sqrt(Math.max(0, x))),
  );
  return { ...buildModel(point), converged };
}
