import { findTriangularBlocks, type Block } from '../../../numerics/linear-algebra/block-triangular.ts';
import { zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { NonlinearSystem } from '../../../numerics/optimization/nonlinear-equations.ts';
import type { StaticSystem } from './static-system.ts';

/** A square block of the static equations. Residuals outside the block are ignored, even if they are not finite. */
class StaticBlock implements NonlinearSystem {
  readonly unknowns: Float64Array;
  readonly values: Float64Array;
  readonly #fullSystem: StaticSystem;
  readonly #block: Block;
  /** The derivatives of these equations by any variable; `column` is −1 for one outside the block. */
  readonly #terms: readonly { row: number; column: number; variable: number; position: number }[];

  constructor(system: StaticSystem, block: Block) {
    const { equations, unknowns } = block;
    this.unknowns = Float64Array.from(unknowns, (variable) => system.unknowns[variable]);
    this.values = new Float64Array(equations.length);
    this.#fullSystem = system;
    this.#block = block;
    this.#terms = system.equations.derivatives.flatMap(({ equation, input: { kind, index } }, i) => {
      const row = kind === 'shock' ? -1 : equations.indexOf(equation);
      return row < 0
        ? []
        : [{ row, column: unknowns.indexOf(index), variable: index, position: system.unknowns.length + i }];
    });
  }

  evaluate(): number {
    const system = this.#fullSystem;
    this.#block.unknowns.forEach((variable, j) => (system.unknowns[variable] = this.unknowns[j]));
    system.evaluate();
    this.#block.equations.forEach((equation, i) => (this.values[i] = system.values[equation]));
    const isFinite =
      this.values.every(Number.isFinite) &&
      this.#terms.every(({ position }) => Number.isFinite(system.values[position]));
    return isFinite ? Math.max(...this.values.map(Math.abs)) : NaN;
  }

  writeTermSizes(minMagnitude: number, sizes: Float64Array): void {
    const { values, unknowns } = this.#fullSystem;
    sizes.fill(0);
    for (const { row, variable, position } of this.#terms) {
      sizes[row] += Math.abs(values[position]) * Math.max(Math.abs(unknowns[variable]), minMagnitude);
    }
  }

  getNewtonSystem(): Matrix {
    const size = this.unknowns.length;
    const augmented = zeros(size, size + 1);
    for (const { row, column, position } of this.#terms) {
      if (column >= 0) augmented.data[row * (size + 1) + column] += this.#fullSystem.values[position];
    }
    this.values.forEach((residual, i) => (augmented.data[i * (size + 1) + size] = -residual));
    return augmented;
  }
}

/** Yields the blocks of the block-triangular form. Each starts from the solution of the earlier blocks. */
export function* splitStaticSystem(system: StaticSystem): Generator<NonlinearSystem> {
  const uses = Array.from(system.unknowns, (): number[] => []);
  for (const { equation, input } of system.equations.derivatives)
    if (input.kind !== 'shock') uses[equation].push(input.index);
  for (const block of findTriangularBlocks(uses)) yield new StaticBlock(system, block);
}
