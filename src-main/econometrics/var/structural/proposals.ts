/** Draws of the reduced form, as the sampler of restricted rotations consumes them. */
import { solveLower } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  addCrossProduct,
  crossProduct,
  identity,
  multiply,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { VarParameters } from '../parameters.ts';
import { drawCovarianceFactorInPlace, type VarPosterior } from '../posterior.ts';
import { factoriseCovariance } from './identification.ts';

/** Valid until the next one is drawn. */
export interface Proposal {
  /** Any F with F F′ = Σ. */
  readonly factor: Matrix;
  /** Call it at most once. */
  drawParameters(): VarParameters;
}

export interface ProposalSource {
  /** How many rotations are tried on each proposal. */
  readonly rotationCount: number;
  drawProposal(): Proposal;
}

/**
 * For a normal–inverse-Wishart posterior. Most candidates fail a restriction on impact, which depends on Σ alone, so Σ is
 * drawn without allocation and the coefficients only on demand.
 */
export function createConjugateProposals(posterior: VarPosterior, random: Random): ProposalSource {
  const { mean, scaleFactor, degreesOfFreedom } = posterior;
  const { rows: k, columns: m } = mean;
  const inversePrecisionFactor = solveLower(posterior.precisionFactor, identity(k));
  const factor = zeros(m, m);
  const proposal: Proposal = {
    factor,
    drawParameters() {
      const root = transpose(factor);
      const coefficients = { ...mean, data: mean.data.slice() };
      const noise = multiply({ rows: k, columns: m, data: random.normals(k * m) }, root);
      addCrossProduct(inversePrecisionFactor, noise, coefficients);
      return { coefficients, covariance: crossProduct(root) };
    },
  };
  return {
    rotationCount: 1,
    drawProposal() {
      factor.data.set(scaleFactor.data);
      drawCovarianceFactorInPlace(factor, degreesOfFreedom, random);
      return proposal;
    },
  };
}

/** For any posterior. A draw costs far more than a rotation, so each is tried with many. */
export function createPosteriorProposals(getDraw: (index: number) => VarParameters): ProposalSource {
  let index = 0;
  return {
    rotationCount: Math.max(50, getDraw(0).coefficients.rows),
    drawProposal() {
      const parameters = getDraw(index++);
      return { factor: factoriseCovariance(parameters), drawParameters: () => parameters };
    },
  };
}
