/** Extreme Lp-quantiles by tail risk equivalent level transition (Zhong and Hou). */
import { estimateHillTail, computeWeissmanQuantile } from './hill.ts';
import {
  computeLimitMultiplier,
  lpQuantile,
  computeLpTailProbability,
  computeTransitionMultiplier,
  type Orders,
} from './lp-quantiles.ts';

export interface TransitionSettings extends Orders {
  /** k, which sets the intermediate tail probability k/n. */
  readonly count: number;
  /** The extreme tail probability ε′. */
  readonly tail: number;
}

export type Extrapolation = 'benchmark' | 'fromQuantile' | 'byIntermediate' | 'byExtreme' | 'byLimit';

export type TransitionEstimates = Readonly<
  Record<'index' | 'limit' | 'intermediate' | 'dual' | 'extreme' | 'extremeBase' | Extrapolation, number>
>;

/**
 * With Hill's γ (`index`) and W = (k/nε′)^γ:
 *
 * - `limit` is ℓ(γ, p, q), `intermediate` Π at k/n, `dual` π there, and `extreme` Π at `extremeBase` = W θ_q(1 − k/n);
 * - `benchmark` is W θ_p(1 − k/n) (1.6), and `fromQuantile` ℓ(γ, p, 1)^γ times Weissman's quantile (1.7);
 * - `byIntermediate`, `byExtreme` and `byLimit` are Π^γ × `extremeBase` with each Π: ExtraM-I to III (4.36 to 4.38).
 *
 * The five are infinite if the Lp-quantile does not exist. If ε′ ≥ k/n they are NaN, and `extremeBase` is the sample's.
 * @throws {AnalysisError} As `estimateHillTail` does.
 */
export function estimateLevelTransition(ascending: Float64Array, settings: TransitionSettings): TransitionEstimates {
  const { order, baseOrder, count, tail } = settings;
  const fit = estimateHillTail(ascending, count);
  const { index, share } = fit;
  const sampleLpQuantile = lpQuantile(ascending, order, share);
  const base = lpQuantile(ascending, baseOrder, share);
  const extrapolateThreshold = (threshold: number): number => computeWeissmanQuantile({ ...fit, threshold }, tail);
  const extremeBase = tail < share ? extrapolateThreshold(base) : lpQuantile(ascending, baseOrder, tail);
  const limit = computeLimitMultiplier(index, settings);
  // T_q(θ_q) is the tail probability itself, except for a quantile among tied losses, where only the latter is right.
  const intermediate = computeLpTailProbability(ascending, order, base) / share;
  const [dual, extreme] = [sampleLpQuantile, extremeBase].map((u) =>
    computeTransitionMultiplier(ascending, settings, u),
  );
  const extrapolateQuantile = (anchor: number, coefficient: number): number => {
    if (tail >= share || !(anchor > 0)) return NaN;
    return limit === Infinity ? Infinity : coefficient ** index * extrapolateThreshold(anchor);
  };
  return {
    index,
    limit,
    intermediate,
    dual,
    extreme,
    extremeBase,
    benchmark: extrapolateQuantile(sampleLpQuantile, 1),
    fromQuantile: extrapolateQuantile(fit.threshold, computeLimitMultiplier(index, { order, baseOrder: 1 })),
    byIntermediate: extrapolateQuantile(base, intermediate),
    byExtreme: extrapolateQuantile(base, extreme),
    byLimit: extrapolateQuantile(base, limit),
  };
}
