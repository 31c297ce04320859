import { add, transpose, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { CompiledEquations } from '../model/equations.ts';
import type { Point } from '../model/tape.ts';
import { TaylorExpansion } from '../model/taylor-expansion.ts';
import type { CompiledPlanner } from './planner.ts';

/** U(ȳ + d) ≈ value + gradient′d + ½ d′ hessian d. */
export interface QuadraticObjective {
  readonly value: number;
  readonly gradient: Float64Array;
  readonly hessian: Matrix;
  readonly discount: number;
  /** Whether the approximation is exact. */
  readonly isQuadratic: boolean;
}

/** Returns a function that expands the planner's period objective around a point. */
export function compileObjective(
  { graph, size }: CompiledEquations,
  { objective, discount }: CompiledPlanner,
): (point: Point) => QuadraticObjective {
  const expansion = new TaylorExpansion(graph, [objective, discount], 3, ({ kind, index }) =>
    kind === 'current' ? index : -1,
  );
  const [terms] = expansion.terms;
  const isQuadratic = terms.every((term) => term.children.every(({ children }) => children.length === 0));
  return (point) => {
    const coefficients = expansion.evaluate(point);
    const [gradient, upper] = [new Float64Array(size), zeros(size, size)];
    for (const { column, slot, children } of terms) {
      gradient[column] = coefficients[slot];
      for (const child of children) upper.data[column * size + child.column] = coefficients[child.slot];
    }
    const hessian = add(upper, transpose(upper));
    return { value: coefficients[0], gradient, hessian, discount: coefficients[1], isQuadratic };
  };
}
