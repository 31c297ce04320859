/**
 * The Minnesota prior in its conjugate form (Kadiyala and Karlsson 1997):
 *
 *     Σ ~ inverse Wishart(diag(σ²), n + 2),   vec(B) | Σ ~ N(vec(B₀), Σ ⊗ Ω)
 *
 * B₀ is zero but for each series' own first lag. Ω is diagonal: λ² / (l² σ²(j)) for series j at lag l, and next to flat
 * for the constant. σ²(j) is the residual variance of an autoregression of series j in the same window.
 */

export interface MinnesotaPrior {
  /** λ */
  readonly tightness: number;
  /** The prior mean of each series' own first lag; `ar1` takes its first-order autoregression in the window. */
  readonly ownLag: number | 'ar1';
}

/** The constant's element of Ω⁻¹. */
export const constantPrecision = 1e-7;

/** The element of Ω⁻¹ for one lag of a series whose σ² is `variance`. */
export function computeLagPrecision(tightness: number, lag: number, variance: number): number {
  return variance * (lag / tightness) ** 2;
}

export function getPriorDegreesOfFreedom(seriesCount: number): number {
  return seriesCount + 2;
}

/** Smaller values shrink more. A dummy prior that is switched off has no entry. */
export interface Hyperparameters {
  /** λ */
  readonly tightness: number;
  /** μ */
  readonly sumOfCoefficients?: number;
  /** δ */
  readonly singleUnitRoot?: number;
}
