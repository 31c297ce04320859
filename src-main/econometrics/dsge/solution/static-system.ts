import { zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { NonlinearSystem } from '../../../numerics/optimization/nonlinear-equations.ts';
import type { EquationSystem } from '../model/equations.ts';
import type { Point } from '../model/tape.ts';

/** The static model: the equations when each variable has one value for all periods. */
export class StaticSystem implements NonlinearSystem {
  readonly equations: EquationSystem;
  readonly unknowns: Float64Array;
  /** The residuals at the last point evaluated, and then the derivatives. */
  readonly values: Float64Array;
  readonly #point: Point;
  readonly #newton: Matrix;
  readonly #cells: Int32Array;

  /** @param point Is read afresh at each evaluation. */
  constructor(equations: EquationSystem, point: Point) {
    const size = point.variables.length;
    this.equations = equations;
    this.unknowns = point.variables;
    this.values = new Float64Array(size + equations.derivatives.length);
    this.#point = point;
    this.#newton = zeros(size, size + 1);
    this.#cells = new Int32Array(
      equations.derivatives.map(({ equation, input }) =>
        input.kind === 'shock' ? -1 : equation * (size + 1) + input.index,
      ),
    );
  }

  /** The largest residual; NaN if a residual or derivative is not finite. */
  evaluate(): number {
    const { values } = this;
    this.equations.tape.evaluate(this.#point, values);
    let largest = 0;
    for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return NaN;
    for (let i = 0; i < this.unknowns.length; i++) largest = Math.max(largest, Math.abs(values[i]));
    return largest;
  }

  writeTermSizes(minMagnitude: number, sizes: Float64Array): void {
    sizes.fill(0);
    this.equations.derivatives.forEach(({ equation, input }, i) => {
      if (input.kind === 'shock') return;
      sizes[equation] +=
        Math.abs(this.values[sizes.length + i]) * Math.max(Math.abs(this.unknowns[input.index]), minMagnitude);
    });
  }

  getNewtonSystem(): Matrix {
    const size = this.unknowns.length;
    this.scatter(this.#cells, this.#newton);
    for (let i = 0; i < size; i++) this.#newton.data[i * (size + 1) + size] = -this.values[i];
    return this.#newton;
  }

  /** Sums the derivatives into their cells of a matrix; a cell of −1 skips the derivative. */
  scatter(cells: Int32Array, { data, rows }: Matrix): void {
    data.fill(0);
    for (let i = 0; i < cells.length; i++) if (cells[i] >= 0) data[cells[i]] += this.values[rows + i];
  }

  /** The first equation whose residual or derivative was not finite. */
  findNonFiniteEquation(): number | undefined {
    const size = this.unknowns.length;
    const nonFiniteIndex = this.values.findIndex((value) => !Number.isFinite(value));
    return nonFiniteIndex < 0
      ? undefined
      : nonFiniteIndex < size
        ? nonFiniteIndex
        : this.equations.derivatives[nonFiniteIndex - size].equation;
  }
}
