/** The Gibbs step for β, given the truths and the shocks (Galvão 2017, appendix A.2, step 3). */
import { cholesky, solveLower } from '../../../numerics/linear-algebra/cholesky.ts';
import { at, columnMatrix, crossProduct, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { Latents } from './filter.ts';
import type { NoisePrior, NormalPrior, RevisionPrior } from './prior.ts';
import { getCoefficient, type RevisionProcess } from './processes.ts';

/** A normal distribution, whose draws are L′⁻¹(rotatedMean + z) for standard normal z. */
interface NormalConditional {
  /** L, the lower Cholesky factor of the precision. */
  readonly factor: Matrix;
  readonly rotatedMean: Float64Array;
}

/** L′⁻¹(rotatedMean + scores) */
export function mapScoresToValues({ factor, rotatedMean }: NormalConditional, scores: Float64Array): Float64Array {
  return solveLower(factor, columnMatrix(rotatedMean.map((value, i) => value + scores[i])), true).data;
}

/** L′ values − rotatedMean */
export function mapValuesToScores({ factor, rotatedMean }: NormalConditional, values: Float64Array): Float64Array {
  return crossProduct(factor, columnMatrix(values)).data.map((value, i) => value - rotatedMean[i]);
}

function drawNormal(conditional: NormalConditional | undefined, random: Random): Float64Array {
  if (!conditional)
    throw new Error('The posterior precision matrix of the revision coefficients is not positive definite.');
  return mapScoresToValues(conditional, random.normals(conditional.rotatedMean.length));
}

/** The regression of one release's revisions, in memory that is allocated once. */
export class RevisionRegression {
  /** The indices of M and A in β. */
  readonly linearIndices: readonly number[];
  readonly #process: RevisionProcess;
  readonly #prior: RevisionPrior;
  /** The periods with a release; for a persistent revision, also those before and between them. */
  readonly #periods: Int32Array;
  readonly #revisions: Float64Array;
  /** One over the scale in each of those periods. */
  readonly #weights: Float64Array;
  /** A buffer for [W z]. */
  readonly #table: Matrix;

  /** @param scales Of the noise in each period. */
  constructor(process: RevisionProcess, prior: RevisionPrior, scales: Float64Array) {
    const { values, bias, persistence, news } = process;
    const last = values.findLastIndex((value) => !Number.isNaN(value));
    const isUsed = (t: number): boolean => (persistence === undefined ? !Number.isNaN(values[t]) : t > 0 && t <= last);
    this.#process = process;
    this.#prior = prior;
    this.#periods = Int32Array.from(values.keys()).filter(isUsed);
    this.#revisions = new Float64Array(this.#periods.length);
    this.#weights = Float64Array.from(this.#periods, (t) => 1 / scales[t]);
    this.linearIndices = bias === undefined ? news : [bias, ...news];
    this.#table = zeros(this.#periods.length, this.linearIndices.length + 1);
  }

  /** Overwrites this release's part of β: M and A given K, then K given those, then σ. */
  update(beta: Float64Array, latents: Latents, random: Random): void {
    const { persistence, noise } = this.#process;
    this.#writeRevisions(latents);
    if (this.linearIndices.length > 0) {
      const drawn = drawNormal(this.#regressOnShocks(beta, latents.shocks), random);
      this.linearIndices.forEach((index, j) => (beta[index] = drawn[j]));
    }
    const { current, cross, lagged } = this.#computeMoments(beta, latents.shocks);
    if (persistence !== undefined) {
      // A draw outside (−1, 1) is a rejected Metropolis proposal, which leaves the truncated conditional invariant.
      const moments = { rows: 2, columns: 2, data: Float64Array.of(lagged, cross, cross, current) };
      const [proposed] = drawNormal(this.#computeConditional([persistence], moments, beta[noise]), random);
      if (Math.abs(proposed) < 1) beta[persistence] = proposed;
    }
    const k = getCoefficient(beta, persistence);
    const { scale, degreesOfFreedom } = this.#prior[noise] as NoisePrior;
    const squares = current - 2 * k * cross + k * k * lagged + degreesOfFreedom * scale ** 2;
    beta[noise] = Math.sqrt(squares / random.chiSquare(degreesOfFreedom + this.#periods.length));
  }

  /** The conditional posterior of M and A, given the latents and the K and σ in `beta`. Undefined if their precision is singular. */
  computeLinearConditional(beta: Float64Array, latents: Latents): NormalConditional | undefined {
    this.#writeRevisions(latents);
    return this.#regressOnShocks(beta, latents.shocks);
  }

  #writeRevisions(latents: Latents): void {
    const { series, values } = this.#process;
    const [periods, revisions, { columns, data: truths }] = [this.#periods, this.#revisions, latents.truths];
    for (let i = 0; i < periods.length; i++) {
      const t = periods[i];
      revisions[i] = Number.isNaN(values[t])
        ? latents.getRevision(this.#process, t)
        : values[t] - truths[t * columns + series];
    }
  }

  /** z(t) − K z(t−1) = (1 − K) M + A η(t) + ξ(t), where z is release less truth; the first row has no lag. */
  #regressOnShocks(beta: Float64Array, shocks: Matrix): NormalConditional | undefined {
    const { bias, persistence, news, noise } = this.#process;
    const [revisions, { data }] = [this.#revisions, this.#table];
    const k = getCoefficient(beta, persistence);
    for (let i = 0, cell = 0; i < revisions.length; i++) {
      const weight = this.#weights[i];
      if (bias !== undefined) data[cell++] = weight * (i > 0 ? 1 - k : 1);
      for (let j = 0; j < news.length; j++) data[cell++] = weight * at(shocks, this.#periods[i], j);
      data[cell++] = weight * (revisions[i] - (i > 0 ? k * revisions[i - 1] : 0));
    }
    return this.#computeConditional(this.linearIndices, crossProduct(this.#table), beta[noise]);
  }

  /** Weighted sums of squares and products of rev(t) − A η(t) and rev(t−1). */
  #computeMoments(beta: Float64Array, shocks: Matrix): { current: number; cross: number; lagged: number } {
    const { bias, news } = this.#process;
    const centre = getCoefficient(beta, bias);
    const [periods, revisions, { columns, data }] = [this.#periods, this.#revisions, shocks];
    let current = 0;
    let cross = 0;
    let lagged = 0;
    for (let i = 0, previous = 0; i < periods.length; previous = revisions[i++] - centre) {
      let residual = revisions[i] - centre;
      for (let j = 0; j < news.length; j++) residual -= beta[news[j]] * data[periods[i] * columns + j];
      const precision = this.#weights[i] * this.#weights[i];
      current += precision * residual * residual;
      cross += precision * residual * previous;
      lagged += precision * previous * previous;
    }
    return { current, cross, lagged };
  }

  /**
   * N(V (V₀⁻¹b₀ + W′z/σ²), V), with V = (V₀⁻¹ + W′W/σ²)⁻¹.
   * @param moments [W z]′[W z]
   */
  #computeConditional(indices: readonly number[], moments: Matrix, sigma: number): NormalConditional | undefined {
    const count = indices.length;
    const [precision, score] = [zeros(count, count), zeros(count, 1)];
    indices.forEach((index, i) => {
      const { mean, sd } = this.#prior[index] as NormalPrior;
      for (let j = 0; j < count; j++) precision.data[i * count + j] = at(moments, i, j) / sigma ** 2;
      precision.data[i * count + i] += 1 / sd ** 2;
      score.data[i] = at(moments, i, count) / sigma ** 2 + mean / sd ** 2;
    });
    const factor = cholesky(precision, 0);
    return factor && { factor, rotatedMean: solveLower(factor, score).data };
  }
}
