/** Solves a MATLAB function for zero residuals, with a Jacobian from finite differences. */
import { LuDecomposition, Matrix as DenseMatrix } from 'ml-matrix';
import { zeros, type Matrix } from '../../../../numerics/linear-algebra/matrix.ts';
import { NonlinearSolver, type NonlinearSystem } from '../../../../numerics/optimization/nonlinear-equations.ts';
import { reserveElements, spendSteps } from '../budget.ts';
import { createOperationError } from '../errors.ts';

type Residuals = (point: Float64Array) => Float64Array;

const relativeStep = Math.sqrt(Number.EPSILON);

function solveAugmented({ rows, columns, data }: Matrix): boolean {
  spendSteps(rows ** 3 / 4);
  if (!data.every(Number.isFinite)) return false;
  const augmented = DenseMatrix.from1DArray(rows, columns, data);
  const decomposition = new LuDecomposition(augmented.subMatrix(0, rows - 1, 0, rows - 1));
  if (decomposition.isSingular()) return false;
  const solution = decomposition.solve(augmented.getColumnVector(rows));
  for (let i = 0; i < rows; i++) data[i * columns + rows] = solution.get(i, 0);
  return true;
}

/** A system that is not square is padded with zero residuals or unused unknowns, and solved by least squares. */
class DifferencedSystem implements NonlinearSystem {
  readonly unknowns: Float64Array;
  readonly values: Float64Array;
  readonly #computeResiduals: Residuals;
  readonly #unknownCount: number;
  readonly #residualCount: number;
  readonly #jacobian: Matrix;

  constructor(computeResiduals: Residuals, start: Float64Array) {
    this.#computeResiduals = computeResiduals;
    this.#unknownCount = start.length;
    this.#residualCount = computeResiduals(start).length;
    const size = Math.max(this.#unknownCount, this.#residualCount, 1);
    reserveElements(size, size);
    this.unknowns = new Float64Array(size);
    this.unknowns.set(start);
    this.values = new Float64Array(size);
    this.#jacobian = zeros(size, size + 1);
  }

  get point(): Float64Array {
    return this.unknowns.subarray(0, this.#unknownCount);
  }

  #evaluateResiduals(): Float64Array {
    const residuals = this.#computeResiduals(this.point);
    if (residuals.length === this.#residualCount) return residuals;
    throw createOperationError(`The function returned ${this.#residualCount} residuals, and then ${residuals.length}.`);
  }

  evaluate(): number {
    this.values.set(this.#evaluateResiduals());
    const largest = this.values.reduce((max, value) => Math.max(max, Math.abs(value)), 0);
    return Number.isFinite(largest) ? largest : NaN;
  }

  getNewtonSystem(): Matrix {
    const { unknowns, values } = this;
    const { data, columns } = this.#jacobian;
    spendSteps(data.length);
    for (let j = 0; j < this.#unknownCount; j++) {
      const centre = unknowns[j];
      // The backward difference is for a point at the edge of the function's domain.
      for (const direction of [1, -1]) {
        unknowns[j] = centre + direction * relativeStep * Math.max(Math.abs(centre), 0.01);
        const shifted = this.#evaluateResiduals();
        shifted.forEach((value, i) => (data[i * columns + j] = (value - values[i]) / (unknowns[j] - centre)));
        if (shifted.every(Number.isFinite)) break;
      }
      unknowns[j] = centre;
    }
    values.forEach((value, i) => (data[(i + 1) * columns - 1] = -value));
    return { ...this.#jacobian, data: data.slice() };
  }

  writeTermSizes(minMagnitude: number, sizes: Float64Array): void {
    const { data, columns } = this.#jacobian;
    const addTerm = (i: number) => (total: number, x: number, j: number) =>
      total + Math.abs(data[i * columns + j]) * Math.max(Math.abs(x), minMagnitude);
    const isSquare = this.#unknownCount === this.#residualCount;
    for (let i = 0; i < sizes.length; i++) sizes[i] = isSquare ? this.unknowns.reduce(addTerm(i), 0) : 1;
  }
}

/** Iterates to rounding error, whatever tolerance the code asks for, so that the result is smooth in the parameters. */
export function solveEquations(
  computeResiduals: Residuals,
  start: Float64Array,
): { point: Float64Array; isSolved: boolean } {
  const system = new DifferencedSystem(computeResiduals, start);
  const isSolved = new NonlinearSolver(system, solveAugmented).solve() || system.evaluate() < 1e-8;
  return { point: system.point, isSolved };
}
