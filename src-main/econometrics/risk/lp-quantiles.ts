/**
 * Sample Lp-quantiles of losses: the quantile is order 1 and the expectile order 2. Samples are sorted ascending, and
 * levels are given as tail probabilities ε. Equation numbers are those of Zhong and Hou.
 */
import { logBeta } from '../../numerics/distributions/distributions.ts';
import { findBracketedRoot } from '../../numerics/optimization/roots.ts';

export interface Orders {
  /** p */
  readonly order: number;
  /** q, with 1 ≤ q < p. */
  readonly baseOrder: number;
}

/** Σ (X − u)₊^(r−1) and Σ (u − X)₊^(r−1). Order 1 counts the values above u, and the others. */
function computePartialMoments(ascending: Float64Array, order: number, u: number): [above: number, below: number] {
  const unit = ascending[ascending.length - 1] - ascending[0];
  let [above, below] = [0, 0];
  for (let i = 0; i < ascending.length; i++) {
    const distance = Math.abs(ascending[i] - u) / unit;
    const term = order === 1 ? 1 : order === 2 ? distance : distance ** (order - 1);
    if (ascending[i] > u) above += term;
    else below += term;
  }
  return [above, below];
}

/** T(u) = Σ (X − u)₊^(r−1) / Σ |X − u|^(r−1): the tail probability at which u is the Lr-quantile. */
export function computeLpTailProbability(ascending: Float64Array, order: number, u: number): number {
  const [above, below] = computePartialMoments(ascending, order, u);
  return above / (above + below);
}

/** θ(1 − ε), the root of T(u) = ε; for order 1, X(n − ⌊nε⌋). */
export function lpQuantile(ascending: Float64Array, order: number, tail: number): number {
  const last = ascending.length - 1;
  if (order === 1) return ascending[last - Math.floor(ascending.length * tail + 1e-9)];
  const computeFirstOrderCondition = (u: number): number => {
    const [above, below] = computePartialMoments(ascending, order, u);
    return (1 - tail) * above - tail * below;
  };
  return findBracketedRoot(computeFirstOrderCondition, ascending[0], ascending[last]);
}

/**
 * T_p(u)/T_q(u). At u = θ_q(1 − ε) it is the Π of θ_p(1 − Πε) = θ_q(1 − ε) (3.31); at u = θ_p(1 − ε), the dual π of
 * θ_p(1 − ε) = θ_q(1 − ε/π). NaN if no value lies above u.
 */
export function computeTransitionMultiplier(ascending: Float64Array, { order, baseOrder }: Orders, u: number): number {
  return computeLpTailProbability(ascending, order, u) / computeLpTailProbability(ascending, baseOrder, u);
}

/** ℓ = B(p, 1/γ − p + 1)/B(q, 1/γ − q + 1), to which Π and π tend (2.17). Infinite from p = 1 + 1/γ. */
export function computeLimitMultiplier(index: number, { order, baseOrder }: Orders): number {
  const computeLogBeta = (r: number): number => logBeta(r, 1 / index - r + 1);
  return order < 1 + 1 / index ? Math.exp(computeLogBeta(order) - computeLogBeta(baseOrder)) : Infinity;
}

/** |dℓ/dγ| γ/√k (Theorem 1, without bias). The slope is a central difference that stays clear of ℓ's pole. */
export function computeLimitMultiplierError(index: number, orders: Orders, count: number): number {
  const step = 1e-5 * Math.min(index, 1 / (orders.order - 1) - index);
  const slope =
    (computeLimitMultiplier(index + step, orders) - computeLimitMultiplier(index - step, orders)) / (2 * step);
  return (Math.abs(slope) * index) / Math.sqrt(count);
}

/**
 * τ₀ (2.12): the last level on a grid of 0.001 at which θ_p − θ_q lacks the sign that it has far in the tail, or 0.
 * That sign is T_p(u) − T_q(u)'s at u = θ_q, so the search runs down the losses. It starts at the tail probability
 * given, since among the last few losses the sign is noise.
 * @param rising Whether θ_p ends above θ_q, as it does if ℓ > 1.
 */
export function findTransitionStart(ascending: Float64Array, orders: Orders, isRising: boolean, tail: number): number {
  const computeSignedGap = (u: number): number =>
    (isRising ? 1 : -1) * (computeTransitionMultiplier(ascending, orders, u) - 1);
  const roundToGrid = (level: number): number => Math.floor(1000 * level + 1e-6) / 1000;
  let upper = lpQuantile(ascending, orders.baseOrder, tail);
  if (!(computeSignedGap(upper) > 0)) return roundToGrid(1 - tail);
  const stride = Math.ceil(ascending.length / 1000);
  for (let i = ascending.findLastIndex((x) => x < upper); i > 0; i -= stride) {
    if (computeSignedGap(ascending[i]) <= 0) {
      const crossing = orders.baseOrder === 1 ? ascending[i] : findBracketedRoot(computeSignedGap, ascending[i], upper);
      return roundToGrid(1 - computeLpTailProbability(ascending, orders.baseOrder, crossing));
    }
    upper = ascending[i];
  }
  return 0;
}

/** PELVE (Li and Wang 2023): the c with ES(1 − cε) = VaR(1 − ε). NaN if even the mean is above that VaR. */
export function pelve(ascending: Float64Array, tail: number): number {
  const valueAtRisk = lpQuantile(ascending, 1, tail);
  let surplus = 0;
  for (let taken = 0; taken < ascending.length; taken++) {
    const excess = ascending[ascending.length - 1 - taken] - valueAtRisk;
    if (surplus + excess < 0) return (taken - surplus / excess) / (ascending.length * tail);
    surplus += excess;
  }
  return NaN;
}
