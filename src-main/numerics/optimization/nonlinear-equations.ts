/** Solves r(x) = 0, with as many equations as unknowns and an exact Jacobian J. */
import { zeros, type Matrix } from '../linear-algebra/matrix.ts';

export interface NonlinearSystem {
  /** x, which the solver overwrites. */
  readonly unknowns: Float64Array;
  /** Starts with r(x) as last evaluated. */
  readonly values: Float64Array;
  /** Evaluates at `unknowns`: the largest residual, or NaN outside the domain. */
  evaluate(): number;
  /** Writes the size of each equation's terms: Σ |∂term/∂xⱼ| max(|xⱼ|, minMagnitude), before any of them cancel. */
  writeTermSizes(minMagnitude: number, sizes: Float64Array): void;
  /** [J −r] as last evaluated, which may be overwritten. */
  getNewtonSystem(): Matrix;
}

/** Overwrites the last column of [A b] by A⁻¹b; false if A is singular. */
export type LinearSolver = (augmented: Matrix) => boolean;

/**
 * Of a residual relative to its equation's terms: what is aimed at, what is accepted if rounding allows no more, and
 * what is accepted at a least-squares point, as when rounded parameters leave a singular system slightly inconsistent.
 */
const tolerances = { aim: 1e-14, accepted: 1e-10, inconsistent: 1e-7 };
const maxUnknownMagnitude = 1e50;
const iterationLimits = { newton: 60, halvings: 20, marquardt: 200, dampings: 25 };

/**
 * Damped Newton, and Levenberg–Marquardt where that stalls or J is singular. Each equation is scaled by the size of its
 * terms, so that neither its units nor divergence to infinity can be mistaken for convergence.
 */
export class NonlinearSolver {
  readonly #system: NonlinearSystem;
  readonly #solveLinear: LinearSolver;
  readonly #size: number;
  readonly #weights: Float64Array;
  readonly #origin: Float64Array;

  constructor(system: NonlinearSystem, solveLinear: LinearSolver) {
    this.#system = system;
    this.#solveLinear = solveLinear;
    this.#size = system.unknowns.length;
    this.#weights = new Float64Array(this.#size);
    this.#origin = new Float64Array(this.#size);
  }

  /** Searches from the system's unknowns, and leaves it evaluated where the search ended. */
  solve(): boolean {
    const system = this.#system;
    const start = system.unknowns.slice();
    if (this.solveByNewton()) return true;
    system.unknowns.set(start);
    return !Number.isNaN(system.evaluate()) && this.#solveByMarquardt();
  }

  /** Damped Newton only, without the Levenberg–Marquardt fallback. */
  solveByNewton(): boolean {
    if (Number.isNaN(this.#system.evaluate())) return false;
    for (let step = 0; step < iterationLimits.newton; step++) {
      const scaled = this.#buildScaledSystem();
      const error = this.#computeError();
      if (error <= tolerances.aim) return true;
      const merit = this.#computeMerit();
      let hasMoved = false;
      const halvings = !this.#solveLinear(scaled) ? 0 : error <= tolerances.accepted ? 1 : iterationLimits.halvings;
      for (let i = 0; i < halvings && !hasMoved; i++)
        hasMoved = this.#tryStep(scaled, 2 ** -i, merit * (1 - 1e-4 * 2 ** -i));
      if (!hasMoved) return this.#restoreOrigin() <= tolerances.accepted;
    }
    return false;
  }

  /** Solves (J′J + λD)d = −J′r, with D = diag(max(|x|, 1))⁻². A small λ gives the shortest step where J is singular. */
  #solveByMarquardt(): boolean {
    const size = this.#size;
    const damped = zeros(size, size + 1);
    let [damping, tolerance] = [1, tolerances.accepted];
    for (let step = 0; step < iterationLimits.marquardt; step++) {
      const normal = buildNormalEquations(this.#buildScaledSystem(1));
      if (this.#computeError() <= tolerances.aim) break;
      const merit = this.#computeMerit();
      let hasMoved = false;
      for (let i = 0; i < iterationLimits.dampings && !hasMoved; i++) {
        damped.data.set(normal.data);
        for (let j = 0; j < size; j++) damped.data[j * (size + 2)] += damping / Math.max(this.#origin[j] ** 2, 1);
        hasMoved = this.#solveLinear(damped) && this.#tryStep(damped, 1, merit * (1 - 1e-6));
        damping = hasMoved ? Math.max(damping / 5, 1e-15) : damping * 4;
      }
      if (hasMoved) continue;
      this.#restoreOrigin();
      tolerance = tolerances.inconsistent;
      break;
    }
    this.#buildScaledSystem();
    return this.#computeError() <= tolerance;
  }

  /** Takes the current point as the origin of the next step, and weighs the equations there. */
  #buildScaledSystem(minMagnitude = 0.01): Matrix {
    const size = this.#size;
    const augmented = this.#system.getNewtonSystem();
    const { data } = augmented;
    this.#origin.set(this.#system.unknowns);
    this.#system.writeTermSizes(minMagnitude, this.#weights);
    for (let i = 0, first = 0; i < size; i++, first += size + 1) {
      // An equation whose derivatives are all zero here keeps its unscaled residual.
      this.#weights[i] = this.#weights[i] > 1e-12 * Math.abs(data[first + size]) ? 1 / this.#weights[i] : 1;
      for (let j = 0; j <= size; j++) data[first + j] *= this.#weights[i];
    }
    return augmented;
  }

  #computeError(): number {
    return this.#weights.reduce((max, weight, i) => Math.max(max, weight * Math.abs(this.#system.values[i])), 0);
  }

  #computeMerit(): number {
    return this.#weights.reduce((sum, weight, i) => sum + (weight * this.#system.values[i]) ** 2, 0);
  }

  #tryStep({ data, columns }: Matrix, length: number, maxMerit: number): boolean {
    const { unknowns } = this.#system;
    for (let j = 0; j < unknowns.length; j++) unknowns[j] = this.#origin[j] + length * data[(j + 1) * columns - 1];
    if (!unknowns.every((value) => Math.abs(value) < maxUnknownMagnitude)) return false;
    return !Number.isNaN(this.#system.evaluate()) && this.#computeMerit() < maxMerit;
  }

  /** Goes back to the origin, and gives the error there. */
  #restoreOrigin(): number {
    this.#system.unknowns.set(this.#origin);
    this.#system.evaluate();
    return this.#computeError();
  }
}

/** [A′A A′b] from a sparse [A b]. */
function buildNormalEquations({ data, rows, columns }: Matrix): Matrix {
  const normal = zeros(rows, columns);
  for (let first = 0; first < data.length; first += columns) {
    const used: number[] = [];
    for (let j = 0; j < columns; j++) if (data[first + j] !== 0) used.push(j);
    for (const i of used) {
      if (i < rows) for (const j of used) normal.data[i * columns + j] += data[first + i] * data[first + j];
    }
  }
  return normal;
}
