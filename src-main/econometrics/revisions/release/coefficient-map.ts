/**
 * A non-centred parametrisation of M and A. The shocks that the data imply depend on θ, and so does the regression of the
 * revisions on them: a fixed A would reject most long steps in θ. With m(θ) and L(θ) L(θ)′ that regression's posterior
 * mean and precision,
 *
 *     (M, A) = m(θ) + L(θ)′⁻¹ z,
 *
 * and the scores z are nearly independent of θ. The posterior is exact for any m and L, which affect only the mixing.
 */
import { choleskyLogDeterminant } from '../../../numerics/linear-algebra/cholesky.ts';
import { at } from '../../../numerics/linear-algebra/matrix.ts';
import { Random } from '../../../numerics/random/random.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { listPeriodScales } from '../../dsge/estimation/period-scales.ts';
import { ReleaseFilter, type Latents, type ReleaseProblem } from './filter.ts';
import type { RevisionPrior } from './prior.ts';
import { mapScoresToValues, mapValuesToScores, RevisionRegression } from './regression.ts';
import type { TruthStateSpace, TruthSolver } from './truth.ts';

/**
 * Draws the truths and shocks given the known truths alone, always from the same standard normals, so that the draw is a
 * function of θ. Smoothed means would be collinear when a model has more shocks than observed series.
 */
export class ReferenceSmoother {
  readonly #filter: ReleaseFilter;
  readonly #normals: Float64Array;

  constructor(problem: ReleaseProblem, solver: TruthSolver) {
    this.#filter = new ReleaseFilter({ ...problem, processes: [] }, solver);
    this.#normals = new Random(0, 'revision prior').normals(this.#filter.normalCount);
  }

  /** Unpublished revisions are zero. Undefined if the truths have no likelihood. */
  drawLatents(truth: TruthStateSpace): Latents | undefined {
    if (!Number.isFinite(this.#filter.logLikelihood(truth, new Float64Array(0)))) return undefined;
    return { ...this.#filter.draw(this.#normals), getRevision: () => 0 };
  }
}

/** Converts between β and its scores: a copy of β with z in place of the M and A of each release that has news. */
export class CoefficientMap {
  readonly #regressions: readonly RevisionRegression[];

  constructor({ processes, truths, scales }: ReleaseProblem, prior: RevisionPrior) {
    const periodScales = listPeriodScales(scales, truths.rows);
    this.#regressions = processes
      .filter(({ news }) => news.length > 0)
      .map((process) => {
        const values = process.values.map((value, t) => (Number.isNaN(at(truths, t, process.series)) ? NaN : value));
        return new RevisionRegression({ ...process, values }, prior, periodScales);
      });
  }

  /** @param reference From `ReferenceSmoother`, at the current θ. */
  computeScores(beta: Float64Array, reference: Latents): Float64Array {
    const scores = beta.slice();
    for (const regression of this.#regressions) {
      const indices = regression.linearIndices;
      const conditional = regression.computeLinearConditional(beta, reference);
      if (!conditional)
        throw new Error('The posterior precision matrix of the revision coefficients is not positive definite.');
      mapValuesToScores(conditional, pickElements(beta, indices)).forEach((score, j) => (scores[indices[j]] = score));
    }
    return scores;
  }

  /** The inverse of `computeScores`, with log |dβ/dz|. Undefined if a regression's precision is singular. */
  computeBeta(scores: Float64Array, reference: Latents): { beta: Float64Array; logJacobian: number } | undefined {
    const beta = scores.slice();
    let logJacobian = 0;
    for (const regression of this.#regressions) {
      const indices = regression.linearIndices;
      const conditional = regression.computeLinearConditional(scores, reference);
      if (!conditional) return undefined;
      mapScoresToValues(conditional, pickElements(scores, indices)).forEach((value, j) => (beta[indices[j]] = value));
      logJacobian -= choleskyLogDeterminant(conditional.factor) / 2;
    }
    return { beta, logJacobian };
  }
}
