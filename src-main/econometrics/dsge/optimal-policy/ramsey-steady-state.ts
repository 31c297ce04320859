/** The steady state under commitment. Given the other variables, the static equations are linear in the multipliers. */
import { Matrix as DenseMatrix, SingularValueDecomposition } from 'ml-matrix';
import { cholesky, choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  columnMatrix,
  crossProduct,
  dot,
  fromColumns,
  multiply,
  toRows,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import type { CompiledEquations } from '../model/equations.ts';
import type { StaticSystem } from '../solution/static-system.ts';

const iterationLimits = { gaussNewton: 50, halvings: 25, refinements: 3 };

/** The x that minimises ‖A x − b‖; the shortest one if A is rank-deficient. */
function solveMinimumNorm(a: Matrix, b: Float64Array): Float64Array {
  const factor = cholesky(crossProduct(a), 1e-10);
  if (!factor) {
    const decomposition = new SingularValueDecomposition(toRows(a));
    return Float64Array.from(decomposition.solve(DenseMatrix.columnVector(b)).to1DArray());
  }
  let x = zeros(a.columns, 1);
  for (let step = 0; step < iterationLimits.refinements; step++)
    x = add(x, choleskySolve(factor, crossProduct(a, add(columnMatrix(b), multiply(a, x), -1))));
  return x.data;
}

/** Sets the multipliers, and the auxiliary variables that depend on them, to their least-squares values. */
export function fitMultipliers(system: StaticSystem, { size, auxiliaries, planner }: CompiledEquations): void {
  const first = planner?.multipliers.at(0);
  if (first === undefined || !(system.evaluate() > 0)) return;
  const unknowns = auxiliaries.flatMap(({ of }, i) =>
    of.kind === 'variable' && of.index >= first ? [size - auxiliaries.length + i] : [],
  );
  const newton = system.getNewtonSystem();
  const jacobian = buildMatrix(size, unknowns.length, (i, j) => at(newton, i, unknowns[j]));
  solveMinimumNorm(jacobian, column(newton, size)).forEach((step, j) => (system.unknowns[unknowns[j]] += step));
}

/**
 * Searches by Gauss–Newton for the instruments at which the static equations hold, and leaves `system` at the best ones.
 * @param setConditionalSteadyState Sets every unknown of `system`, given the instruments' values.
 */
export function searchInstruments(
  system: StaticSystem,
  start: Float64Array,
  setConditionalSteadyState: (instruments: Float64Array) => void,
): void {
  const evaluatePoint = (point: Float64Array): { point: Float64Array; residuals: Float64Array; loss: number } => {
    setConditionalSteadyState(point);
    system.evaluate();
    const residuals = system.values.slice(0, system.unknowns.length);
    return { point, residuals, loss: dot(residuals, residuals) };
  };
  let best = evaluatePoint(start);
  for (let iteration = 0; iteration < iterationLimits.gaussNewton && best.loss > 1e-26; iteration++) {
    const { point, residuals, loss } = best;
    const slopes = Array.from(point, (value, j) => {
      const step = 1e-7 * Math.max(Math.abs(value), 1);
      return evaluatePoint(point.with(j, value + step)).residuals.map((moved, i) => (moved - residuals[i]) / step);
    });
    if (!slopes.every((slope) => slope.every(Number.isFinite))) break;
    const direction = solveMinimumNorm(fromColumns(slopes), residuals);
    for (let halving = 0; halving < iterationLimits.halvings && best.loss === loss; halving++) {
      const trial = evaluatePoint(addScaledVector(point, direction, -(2 ** -halving)));
      if (trial.loss < loss) best = trial;
    }
    if (best.loss > (1 - 1e-6) * loss) break;
  }
  setConditionalSteadyState(best.point);
}
