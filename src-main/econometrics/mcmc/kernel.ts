/** The Metropolis–Hastings step that chains and particles share. It is independent of the model. */
import { solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import { columnMatrix, dot, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Objective } from '../../numerics/optimization/maximise.ts';
import type { Random } from '../../numerics/random/random.ts';

/**
 * With μ and L L′ the guessed mean and covariance of the target, z standard normal and s the scale:
 *
 * - `random-walk` proposes x + s L z.
 * - `crank-nicolson` proposes μ + √(1 − s²)(x − μ) + s w L z, where the random w makes the step reversible for a
 *   Student's t around μ (Grumitt, Karamanis and Seljak 2024). Only the target's departure from that t causes
 *   rejections, so the steps can be far longer when there are many parameters.
 */
export type Move = 'random-walk' | 'crank-nicolson';

/** An approximation to a density's mean and covariance. */
export interface Shape {
  readonly centre: Float64Array;
  /** The lower Cholesky factor of its covariance. */
  readonly factor: Matrix;
}

/** Of the t proposal. It is low, since a chain gets stuck wherever the target's tails are heavier than the t's. */
const degreesOfFreedom = 5;

/** For a random walk, the best for a normal target (Roberts, Gelman and Gilks 1997). */
export function getInitialScale(move: Move, dimension: number): number {
  return Math.min(2.38 / Math.sqrt(dimension), getMaxScale(move));
}

export const getMaxScale = (move: Move): number => (move === 'random-walk' ? Infinity : 1);

/** The best acceptance rate falls from 0.44 in one dimension to 0.234 in many. */
export const getTargetAcceptanceRate = (dimension: number): number => 0.234 + 0.2 / dimension;

/** to = from + L step */
export function displacePoint(from: Float64Array, { data }: Matrix, step: Float64Array, to: Float64Array): void {
  const n = from.length;
  for (let i = 0; i < n; i++) {
    let total = from[i];
    for (let j = 0; j <= i; j++) total += data[i * n + j] * step[j];
    to[i] = total;
  }
}

/** L⁻¹(x − μ) */
export function standardisePoint({ centre, factor }: Shape, point: Float64Array): Float64Array {
  return solveLower(factor, columnMatrix(point.map((x, i) => x - centre[i]))).data;
}

/**
 * Writes to `to` a step from `from` that is reversible for the standard Student's t, and returns the log of that
 * density at `from` over that at `to`.
 */
export function proposeCrankNicolson(
  from: Float64Array,
  to: Float64Array,
  scale: number,
  degrees: number,
  random: Random,
): number {
  const power = degrees + to.length;
  const radius = degrees + dot(from, from);
  const noiseScale = scale * Math.sqrt(radius / random.chiSquare(power));
  const persistence = Math.sqrt(1 - scale * scale);
  for (let i = 0; i < to.length; i++) to[i] = persistence * from[i] + noiseScale * random.normal();
  return (power / 2) * Math.log((degrees + dot(to, to)) / radius);
}

export class MetropolisKernel {
  point: Float64Array;
  /** The log density at `point`. */
  value: number;
  /** The acceptance probability of the last proposal. */
  probability = 0;
  readonly #logDensity: Objective;
  readonly #move: Move;
  readonly #shape: Shape;
  #candidate: Float64Array;
  #standardised: Float64Array;
  #step: Float64Array;

  constructor(logDensity: Objective, move: Move, shape: Shape, start: { point: Float64Array; value: number }) {
    this.point = start.point.slice();
    this.value = start.value;
    this.#logDensity = logDensity;
    this.#move = move;
    this.#shape = shape;
    this.#candidate = start.point.slice();
    this.#step = start.point.slice();
    this.#standardised = move === 'random-walk' ? start.point.slice() : standardisePoint(shape, start.point);
  }

  /** Proposes once, and says whether it moved. */
  advance(scale: number, random: Random): boolean {
    const correction =
      this.#move === 'random-walk'
        ? this.#proposeRandomWalkStep(scale, random)
        : this.#proposeCrankNicolsonStep(scale, random);
    const proposed = this.#logDensity(this.#candidate);
    this.probability = proposed > -Infinity ? Math.min(1, Math.exp(proposed - this.value + correction)) : 0;
    if (!(random.uniform() < this.probability)) return false;
    [this.point, this.#candidate] = [this.#candidate, this.point];
    [this.#standardised, this.#step] = [this.#step, this.#standardised];
    this.value = proposed;
    return true;
  }

  /** Like `#proposeCrankNicolsonStep`, it writes the candidate and returns the log of the Hastings ratio. */
  #proposeRandomWalkStep(scale: number, random: Random): number {
    const step = this.#step;
    for (let i = 0; i < step.length; i++) step[i] = scale * random.normal();
    displacePoint(this.point, this.#shape.factor, step, this.#candidate);
    return 0;
  }

  #proposeCrankNicolsonStep(scale: number, random: Random): number {
    const correction = proposeCrankNicolson(this.#standardised, this.#step, scale, degreesOfFreedom, random);
    displacePoint(this.#shape.centre, this.#shape.factor, this.#step, this.#candidate);
    return correction;
  }
}
