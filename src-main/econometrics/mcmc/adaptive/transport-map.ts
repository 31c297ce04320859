/**
 * An invertible triangular map from latent coordinates z, which are roughly standard normal, to the target's x:
 *
 *     eᵢ = mᵢ(u₁ … uᵢ₋₁) + exp(sᵢ(u₁ … uᵢ₋₁)) zᵢ,    u = L e,    x[order[i]] = gᵢ(uᵢ)
 *
 * L carries the correlations, g the skewness and tails (marginal-map.ts), m curved ridges, and s funnels.
 */
import { at, buildMatrix, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Shape } from '../kernel.ts';
import { computeSlope, mapScoreToValue, mapValueToScore, type MarginalMap } from './marginal-map.ts';

/** With f = `saturate`: m = shift + Σ coefficient · f(u[first]) f(u[second]); s = logScale + Σ coefficient · f(u[index]). */
export interface Conditional {
  readonly shift: number;
  readonly shiftTerms: readonly { readonly first: number; readonly second: number; readonly coefficient: number }[];
  readonly logScale: number;
  readonly scaleTerms: readonly { readonly index: number; readonly coefficient: number }[];
}

/** Plain data. `marginals`, `factor` and `conditionals` are indexed like z. */
export interface TransportMap {
  readonly order: readonly number[];
  readonly marginals: readonly MarginalMap[];
  /** L, lower triangular. */
  readonly factor: Matrix;
  readonly conditionals: readonly Conditional[];
}

/** The identity near zero, and bounded by ±3, so that no fitted term is extrapolated far into a tail. */
export const saturate = (score: number): number => score / Math.sqrt(1 + (score * score) / 9);

/** The linear map that gives a standard normal the mean and covariance of `shape`. */
export function createLinearMap({ centre, factor }: Shape): TransportMap {
  const scales = Array.from(centre, (_, i) => Math.hypot(...row(factor, i)));
  return {
    order: scales.map((_, i) => i),
    marginals: scales.map((scale, i) => ({ centre: centre[i], scale, lowerCurvature: 0, upperCurvature: 0 })),
    factor: buildMatrix(centre.length, centre.length, (i, j) => at(factor, i, j) / scales[i]),
    conditionals: scales.map(() => ({ shift: 0, shiftTerms: [], logScale: 0, scaleTerms: [] })),
  };
}

/** The `factor` of the shape from which `createLinearMap` made this map. */
export function getLinearFactor({ marginals, factor }: TransportMap): Matrix {
  return buildMatrix(factor.rows, factor.columns, (i, j) => marginals[i].scale * at(factor, i, j));
}

/** Moves a map so that it takes zero to about where it took `latent`. */
export function recentreMap(map: TransportMap, latent: Float64Array): TransportMap {
  const conditionals = map.conditionals.map((conditional, i) => ({
    ...conditional,
    shift: conditional.shift + Math.exp(conditional.logScale) * latent[i],
  }));
  return { ...map, conditionals };
}

/** Applies a map in either direction without allocating. */
export class Transport {
  readonly #map: TransportMap;
  readonly #innovations: Float64Array;
  readonly #features: Float64Array;

  constructor(map: TransportMap) {
    this.#map = map;
    this.#innovations = new Float64Array(map.order.length);
    this.#features = new Float64Array(map.order.length);
  }

  /** Writes `point` from `latent` if `forward`, and otherwise the reverse. Returns log |dx/dz| in both cases. */
  apply(latent: Float64Array, point: Float64Array, forward: boolean): number {
    const { order, marginals, conditionals } = this.#map;
    const [factor, innovations, features] = [this.#map.factor.data, this.#innovations, this.#features];
    const n = order.length;
    let logJacobian = 0;
    for (let i = 0; i < n; i++) {
      const conditional = conditionals[i];
      let { shift, logScale } = conditional;
      for (const term of conditional.shiftTerms)
        shift += term.coefficient * features[term.first] * features[term.second];
      for (const term of conditional.scaleTerms) logScale += term.coefficient * features[term.index];
      const diagonal = factor[i * n + i];
      let score = 0;
      for (let j = 0; j < i; j++) score += factor[i * n + j] * innovations[j];
      if (forward) {
        innovations[i] = shift + Math.exp(logScale) * latent[i];
        score += diagonal * innovations[i];
        point[order[i]] = mapScoreToValue(marginals[i], score);
      } else {
        const predicted = score;
        score = mapValueToScore(marginals[i], point[order[i]]);
        innovations[i] = (score - predicted) / diagonal;
        latent[i] = (innovations[i] - shift) * Math.exp(-logScale);
      }
      features[i] = saturate(score);
      logJacobian += logScale + Math.log(diagonal * computeSlope(marginals[i], score));
    }
    return logJacobian;
  }
}
