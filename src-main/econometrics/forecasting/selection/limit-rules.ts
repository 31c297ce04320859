/** The large-sample forms of the rules, Hirano and Wright's (2014) equations (3) to (7), in units in which σ = 1. */
import { choleskySolve, solveLower, requireCholesky } from '../../../numerics/linear-algebra/cholesky.ts';
import { at, buildMatrix, identity, multiply, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';

export type LimitRule = 'aic' | 'out-of-sample' | 'split-sample';

function factoriseMoments(matrix: Matrix): Matrix {
  return requireCholesky(matrix, 'second-moment matrix of the predictors', 0);
}

/** v′M v */
export function computeDenseQuadraticForm(m: Float64Array, v: Float64Array): number {
  let total = 0;
  for (let i = 0; i < v.length; i++) for (let j = 0; j < v.length; j++) total += v[i] * m[i * v.length + j] * v[j];
  return total;
}

/**
 * With Y the limit of √T b̂ and Y(π) that of its first part, H(g) = Σ(g)⁺Σ and M(g) = Σ H(g), a rule maximises
 *
 *     AIC: Y′M Y − 2 n(g);   out of sample: Y′M Y − Y(π)′M Y(π) / π + n(g) ln π;   split: Y(π)′M Y(π) / π − 2 n(g)
 *
 * and estimates H Y, or for the split H (Y − Y(π)) / (1 − π). The second is their (6) after Itô's lemma.
 */
export class LimitRules {
  /** By model: its weight in the last estimate. */
  readonly weights: Float64Array;
  readonly #models: readonly { size: number; projection: Float64Array; form: Float64Array }[];
  readonly #root: Float64Array;
  readonly #split: number;
  readonly #combine: boolean;

  constructor(
    sigma: Matrix,
    models: readonly (readonly number[])[],
    { split, combine }: { split: number; combine: boolean },
  ) {
    const k = sigma.rows;
    this.#models = models.map((g) => {
      const inverse = choleskySolve(factoriseMoments(buildMatrix(g.length, g.length, (i, j) => at(sigma, g[i], g[j]))));
      const padded = buildMatrix(k, k, (i, j) =>
        g.includes(i) && g.includes(j) ? at(inverse, g.indexOf(i), g.indexOf(j)) : 0,
      );
      const projection = multiply(padded, sigma);
      return { size: g.length, projection: projection.data, form: multiply(sigma, projection).data };
    });
    this.#root = solveLower(factoriseMoments(sigma), identity(k), true).data;
    this.weights = new Float64Array(models.length);
    [this.#split, this.#combine] = [split, combine];
  }

  /** Sets `into` to weight · centre + scale · N(0, Σ⁻¹). */
  draw(output: Float64Array, centre: Float64Array, weight: number, scale: number, random: Random): void {
    for (let j = 0; j < output.length; j++) {
      const shock = scale * random.normal();
      output[j] = weight * centre[j];
      for (let i = 0; i <= j; i++) output[i] += this.#root[i * output.length + j] * shock;
    }
  }

  /** Draws Y(π) given Y: π Y plus a Brownian bridge. */
  drawEarly(output: Float64Array, whole: Float64Array, random: Random): void {
    this.draw(output, whole, this.#split, Math.sqrt(this.#split * (1 - this.#split)), random);
  }

  /** Adds the rule's estimate to `total`. @param longRun ω² / σ², for errors that overlap. */
  addEstimate(total: Float64Array, rule: LimitRule, whole: Float64Array, early: Float64Array, longRun = 1): void {
    const { weights } = this;
    const split = this.#split;
    const outOfSamplePenalty = rule === 'out-of-sample' ? longRun * Math.log(split) : 0;
    let best = 0;
    for (let g = 0; g < weights.length; g++) {
      const { size, form } = this.#models[g];
      if (size === 0) weights[g] = 0;
      else if (rule === 'aic') weights[g] = computeDenseQuadraticForm(form, whole) / 2 - size;
      else if (rule === 'split-sample') weights[g] = computeDenseQuadraticForm(form, early) / (2 * split) - size;
      else
        weights[g] =
          computeDenseQuadraticForm(form, whole) -
          computeDenseQuadraticForm(form, early) / split +
          size * outOfSamplePenalty;
      if (weights[g] > weights[best]) best = g;
    }
    const top = weights[best];
    let mass = 0;
    for (let g = 0; g < weights.length; g++)
      mass += weights[g] = this.#combine ? Math.exp(weights[g] - top) : Number(g === best);
    for (let g = 0; g < weights.length; g++) {
      if ((weights[g] /= mass) === 0) continue;
      const { projection } = this.#models[g];
      for (let j = 0; j < total.length; j++) {
        const value = weights[g] * (rule === 'split-sample' ? (whole[j] - early[j]) / (1 - split) : whole[j]);
        for (let i = 0; i < total.length; i++) total[i] += projection[i * total.length + j] * value;
      }
    }
  }
}
