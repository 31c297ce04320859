import { row } from '../../../numerics/linear-algebra/matrix.ts';
import type { Linearisation } from './linearisation.ts';

/**
 * Solves in units of each variable's steady state, and converts the solver's policy back. Recursive preferences give
 * variables of 10⁻³⁰ or so, which make a regular system numerically singular. The Jacobian stays in the new units.
 */
export function solveRescaled(
  { model, jacobian, solver, steadyState }: Linearisation,
  dividingModulus: number,
): boolean {
  const { lagged, led } = model.compiled;
  const units = steadyState.map((level) => Math.abs(level) || 1);
  const columnUnits = [...units.keys(), ...lagged, ...led].map((variable) => units[variable]);
  for (let i = 0; i < jacobian.rows; i++) {
    const coefficients = row(jacobian, i);
    const scaled = coefficients.map((value, j) => value * (columnUnits.at(j) ?? 1));
    const largest = Math.max(...scaled.subarray(0, columnUnits.length).map(Math.abs)) || 1;
    jacobian.data.set(
      scaled.map((value) => value / largest),
      i * jacobian.columns,
    );
  }
  if (solver.solve(dividingModulus) !== 'unique') return false;
  const { data, rows, columns } = solver.policy;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) data[i * columns + j] *= units[i] / (j < lagged.length ? units[lagged[j]] : 1);
  }
  return true;
}
