/**
 * Generalised Hamiltonian Monte Carlo (Horowitz 1991) for the Metropolis block of a Gibbs sampler. A trajectory is short,
 * and most of its momentum is kept across the updates of the other blocks, so the chain moves on in one direction.
 */
import { dot, multiplyVector, transpose, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { displacePoint } from '../kernel.ts';
import { addToScatter, createEmptyScatter, type Scatter } from '../scatter.ts';
import type { BlockProposer, Candidate, Gradient } from './proposer.ts';

/** Leapfrog steps in one proposal. Each takes one gradient. */
export const leapfrogStepCount = 2;
/** The correlation of the momentum before and after it is refreshed. */
const momentumPersistence = 0.85;
/** How far the acceptance threshold moves through [−1, 1] in each proposal. */
const thresholdDrift = 0.05;
/** The limit of a recorded gradient's root mean square, in the coordinates in which the mass matrix is the identity. */
const maxRecordedForce = 10;

export class HamiltonianProposer implements BlockProposer {
  /** A rejection reverses the momentum, so it must be rare. */
  readonly targetRate = 0.85;
  /** The mean step size. */
  scale: number;
  /** Of each trajectory's first gradient. Later ones diverge if the step size is unstable. */
  readonly gradients: Scatter;
  readonly #factor: Matrix;
  readonly #factorTransposed: Matrix;
  /** In the coordinates in which the mass matrix is the identity. Empty before the first proposal. */
  #momentum: Float64Array = new Float64Array(0);
  #proposedMomentum: Float64Array = new Float64Array(0);
  /** Uniform on [−1, 1]. It drifts in place of being redrawn, which clusters the rejections (Neal 2020). */
  #threshold = NaN;

  /** @param factor The lower Cholesky factor of the inverse mass matrix. */
  constructor(factor: Matrix, scale: number) {
    this.scale = scale;
    this.gradients = createEmptyScatter(factor.rows);
    this.#factor = factor;
    this.#factorTransposed = transpose(factor);
  }

  propose(current: Float64Array, random: Random, computeGradient?: Gradient): Candidate {
    if (!computeGradient) throw new Error('A Hamiltonian proposal requires computeGradient.');
    this.#refreshMomentum(current.length, random);
    // The step size has no lower bound, so that some trajectories are stable in a region of any curvature.
    const stepSize = 1.5 * this.scale * Math.sqrt(random.uniform());
    const [point, momentum] = [current.slice(), this.#momentum.slice()];
    const driftHalfStep = (): void =>
      displacePoint(
        point,
        this.#factor,
        momentum.map((value) => (stepSize / 2) * value),
        point,
      );
    for (let step = 0; step < leapfrogStepCount; step++) {
      driftHalfStep();
      const gradient = computeGradient(point);
      if (!gradient) return { point: current, logCorrection: -Infinity };
      const forces = multiplyVector(this.#factorTransposed, gradient);
      if (step === 0) this.#recordGradient(gradient, forces);
      forces.forEach((force, i) => (momentum[i] += stepSize * force));
      driftHalfStep();
    }
    this.#proposedMomentum = momentum;
    return { point, logCorrection: (dot(this.#momentum, this.#momentum) - dot(momentum, momentum)) / 2 };
  }

  accept(logRatio: number): boolean {
    const ratio = Math.exp(logRatio);
    const isAccepted = Math.abs(this.#threshold) < ratio;
    this.#momentum = isAccepted ? this.#proposedMomentum : this.#momentum.map((value) => -value);
    if (isAccepted) this.#threshold /= ratio;
    return isAccepted;
  }

  #recordGradient(gradient: Float64Array, forces: Float64Array): void {
    const weight = Math.min(1, maxRecordedForce / Math.sqrt(dot(forces, forces) / forces.length));
    addToScatter(
      this.gradients,
      gradient.map((value) => weight * value),
    );
  }

  #refreshMomentum(dimension: number, random: Random): void {
    const noise = random.normals(dimension);
    if (Number.isNaN(this.#threshold)) {
      [this.#momentum, this.#threshold] = [noise, 2 * random.uniform() - 1];
      return;
    }
    const noiseScale = Math.sqrt(1 - momentumPersistence ** 2);
    this.#momentum = this.#momentum.map((value, i) => momentumPersistence * value + noiseScale * noise[i]);
    this.#threshold = ((this.#threshold + 1 + thresholdDrift) % 2) - 1;
  }
}
