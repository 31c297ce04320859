import {
  at,
  buildMatrix,
  multiply,
  row,
  dot,
  transpose,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';

const maxPivotCount = 100_000;

/**
 * The constraints C μ ≥ 0 that say 0 ≤ μ(first) ≤ μ(second) ≤ … along each chain of indices. One chain of all gives the
 * difference operator D, and a chain for each index gives I.
 */
export function buildChainConstraints(chains: readonly (readonly number[])[], size: number): Matrix {
  const steps = chains.flatMap((chain) => chain.map((index, position) => [index, chain[position - 1]]));
  return buildMatrix(steps.length, size, (i, j) => (j === steps[i][0] ? 1 : j === steps[i][1] ? -1 : 0));
}

/**
 * Solves min (a − μ)′V⁻¹(a − μ) subject to C μ ≥ 0, exactly. The solution is μ = a + V C′λ, where λ ≥ 0 and the slack
 * C a + C V C′λ ≥ 0 are complementary. Murty's rule finds the constraints that bind in finitely many steps: switch the
 * first whose multiplier or slack is negative. V must be positive definite, and the rows of C independent.
 */
export class ConeProjection {
  /** C, with each row scaled so that C V C′ has a unit diagonal, and tolerances do not depend on units. */
  readonly #constraints: Matrix;
  readonly #directions: Matrix;
  readonly #gram: Matrix;
  readonly #isBinding: Uint8Array;
  readonly #gaps: Float64Array;
  readonly #multipliers: Float64Array;
  readonly #work: Float64Array;

  constructor(constraints: Matrix, variance: Matrix) {
    const size = constraints.rows;
    const weighted = multiply(constraints, variance);
    const scales = Array.from({ length: size }, (_, i) => Math.sqrt(dot(row(weighted, i), row(constraints, i))));
    this.#constraints = buildMatrix(size, constraints.columns, (i, j) => at(constraints, i, j) / scales[i]);
    this.#directions = multiply(variance, transpose(this.#constraints));
    this.#gram = multiply(this.#constraints, this.#directions);
    this.#isBinding = new Uint8Array(size);
    this.#gaps = new Float64Array(size);
    this.#multipliers = new Float64Array(size);
    this.#work = new Float64Array(size * size);
  }

  /** The minimum of (a − μ)′V⁻¹(a − μ) over the cone, for a = `point`. */
  computeDistance(point: ArrayLike<number>): number {
    const [gaps, size] = [this.#gaps, this.#gaps.length];
    for (let i = 0; i < size; i++) {
      gaps[i] = 0;
      for (let j = 0; j < point.length; j++) gaps[i] += at(this.#constraints, i, j) * point[j];
      this.#isBinding[i] = Number(gaps[i] < 0);
    }
    for (let step = 0; step < maxPivotCount; step++) {
      this.#solveBinding();
      const violatedIndex = this.#findFirstViolation();
      if (violatedIndex < 0) return -dot(this.#multipliers, gaps);
      this.#isBinding[violatedIndex] ^= 1;
    }
    throw new Error(`The cone projection with ${size} constraints did not converge in ${maxPivotCount} pivots.`);
  }

  /** The projection of `point` on the cone: the minimising μ. */
  project(point: ArrayLike<number>): Float64Array {
    this.computeDistance(point);
    return Float64Array.from(point, (value, i) => value + dot(row(this.#directions, i), this.#multipliers));
  }

  /** The multipliers that make the binding constraints' slacks zero, by Gaussian elimination; the others are zero. */
  #solveBinding(): void {
    const [work, binds, multipliers, size] = [this.#work, this.#isBinding, this.#multipliers, this.#gaps.length];
    work.set(this.#gram.data);
    for (let i = 0; i < size; i++) multipliers[i] = binds[i] ? -this.#gaps[i] : 0;
    for (let pivot = 0; pivot < size; pivot++) {
      for (let i = pivot + 1; binds[pivot] && i < size; i++) {
        if (!binds[i]) continue;
        const ratio = work[i * size + pivot] / work[pivot * size + pivot];
        for (let j = pivot + 1; j < size; j++) work[i * size + j] -= ratio * work[pivot * size + j];
        multipliers[i] -= ratio * multipliers[pivot];
      }
    }
    for (let i = size - 1; i >= 0; i--) {
      if (!binds[i]) continue;
      for (let j = i + 1; j < size; j++) multipliers[i] -= work[i * size + j] * multipliers[j];
      multipliers[i] /= work[i * size + i];
    }
  }

  #findFirstViolation(): number {
    for (let i = 0; i < this.#gaps.length; i++) {
      let slack = this.#gaps[i];
      for (let j = 0; j < this.#gaps.length; j++) slack += at(this.#gram, i, j) * this.#multipliers[j];
      if ((this.#isBinding[i] ? this.#multipliers[i] : slack) < -1e-10) return i;
    }
    return -1;
  }
}
