/** Finds a perfect-foresight path: directly, by homotopy, or period by period. */
import { AnalysisError } from '../../../contract/errors.ts';
import { buildMatrix, sliceRows } from '../../../numerics/linear-algebra/matrix.ts';
import { concatenate, interpolateVectors, maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { continueSolution } from '../../../numerics/optimization/continuation.ts';
import type { Model } from '../model/model.ts';
import { StaticSystem } from '../solution/static-system.ts';
import { formatEquationLabel } from '../solution/steady-state-errors.ts';
import type { BoundaryConditions } from './boundary-conditions.ts';
import type { Complementarity } from './complementarity.ts';
import { solveStackedSystem, type StackedProblem } from './newton.ts';
import { createLinearPathEquations, createPathEquations, type PathEquations } from './path-equations.ts';
import { StackedSystem } from './stacked-system.ts';

const maxFactorisations = { direct: 50, homotopy: 15 };

export interface SolvedPath {
  /** The variables in the periods from 0 to the one after the last, by rows. */
  readonly path: Float64Array;
  readonly algorithm: 'newton' | 'homotopy';
  readonly maxResidual: number;
  readonly undetermined: ReturnType<StackedSystem['listUndetermined']>;
}

class PathSolver {
  readonly system: StackedSystem;
  readonly #model: Model;
  readonly #boundary: BoundaryConditions;
  readonly #bounds: readonly Complementarity[];
  readonly #equations: PathEquations;

  constructor(model: Model, boundary: BoundaryConditions, bounds: readonly Complementarity[]) {
    const { compiled, paths } = model;
    this.#model = model;
    this.#boundary = boundary;
    this.#bounds = bounds;
    this.#equations = paths.isLinearised
      ? createLinearPathEquations(compiled, boundary.terminal)
      : createPathEquations(compiled, boundary.terminal, paths.deterministic);
    this.system = new StackedSystem(compiled, this.#equations, bounds, boundary.exogenous.rows);
  }

  /** The terminal values in every period from 1. */
  buildGuess(): Float64Array {
    const { initial, terminal, exogenous } = this.#boundary;
    return concatenate([initial, ...new Array<Float64Array>(exogenous.rows + 1).fill(terminal.variables)]);
  }

  solveDirectly(path = this.buildGuess()): Float64Array | undefined {
    return this.#solve(this.system, { path, exogenous: this.#boundary.exogenous }, maxFactorisations.direct);
  }

  /** Solves each period alone, with leads at their terminal values. That is exact without leads, and else a guess. */
  solveSequentially(): Float64Array | undefined {
    const { exogenous } = this.#boundary;
    const { size } = this.system;
    const single = new StackedSystem(this.#model.compiled, this.#equations, this.#bounds, 1);
    const path = this.buildGuess();
    for (let t = 0; t < exogenous.rows; t++) {
      const fromTerminal = path.slice(t * size, (t + 3) * size);
      const fromPrevious = fromTerminal.slice().copyWithin(size, 0, size);
      const solvePeriod = (guess: Float64Array): Float64Array | undefined =>
        this.#solve(single, { path: guess, exogenous: sliceRows(exogenous, t, t + 1) }, maxFactorisations.direct);
      const solved = solvePeriod(fromPrevious) ?? solvePeriod(fromTerminal);
      if (!solved) return undefined;
      path.set(solved, t * size);
    }
    return this.solveDirectly(path);
  }

  /**
   * Moves the initial values and the shocks from the terminal ones to their own. The residuals of the terminal values,
   * if they are not a steady state, are removed at first and return in the same steps.
   */
  solveByHomotopy(): { solution: Float64Array; weight: number } {
    const { initial, terminal, exogenous } = this.#boundary;
    const { compiled, paths } = this.#model;
    const levels = [...terminal.shocks, ...paths.deterministic.map((index) => terminal.parameters[index])];
    const constant = buildMatrix(exogenous.rows, exogenous.columns, (_, j) => levels[j]);
    const statics = new StaticSystem(compiled, terminal);
    statics.evaluate();
    const start = this.buildGuess();
    return continueSolution(start, (weight, previous) => {
      const path = previous.slice();
      path.set(interpolateVectors(terminal.variables, initial, weight));
      const data = interpolateVectors(constant.data, exogenous.data, weight);
      const offsets = statics.values.subarray(0, compiled.size).map((residual) => (1 - weight) * residual || 0);
      return this.#solve(this.system, { path, exogenous: { ...exogenous, data }, offsets }, maxFactorisations.homotopy);
    });
  }

  /** A line search can stall at a kink, where full steps act as guesses of the active constraints. */
  #solve(system: StackedSystem, problem: StackedProblem, limit: number): Float64Array | undefined {
    const hasKinks = this.#bounds.length > 0 || this.#model.compiled.switching !== undefined;
    return (
      (hasKinks ? solveStackedSystem(system, problem, false, limit) : undefined) ??
      solveStackedSystem(system, problem, true, limit)
    );
  }
}

/** @param path The last one that the homotopy solved, or the guess. */
function createConvergenceError(
  model: Model,
  { initial, exogenous }: BoundaryConditions,
  system: StackedSystem,
  { solution, weight }: { solution: Float64Array; weight: number },
): AnalysisError {
  const path = solution.slice();
  path.set(initial);
  const isRegular = system.linearise(path, exogenous);
  const sizes = system.residuals.map((residual, i) => Math.abs(residual) * (isRegular ? system.scales[i] : 1));
  const nonFinite = sizes.findIndex((size) => !Number.isFinite(size));
  const row = nonFinite >= 0 ? nonFinite : sizes.indexOf(maxAbsoluteValue(sizes));
  const location = model.compiled.locations[row % system.size];
  const where = `the equation in ${formatEquationLabel(model, location)}, in period ${Math.floor(row / system.size) + 1}`;
  const [undetermined] = isRegular ? system.listUndetermined() : [];
  const causes = [
    weight > 0
      ? `Homotopy solved ${(100 * weight).toPrecision(3)}% of the shocks and of the initial displacement, and could go no further.`
      : 'Homotopy failed at its first step.',
    nonFinite >= 0
      ? `The residual of ${where}, is not a finite number.`
      : `The largest remaining residual is ${system.residuals[row].toPrecision(3)}, of ${where}.`,
    undetermined &&
      `The Jacobian is singular: no equation determines "${model.variables.at(undetermined.variable)?.name ?? 'an auxiliary variable'}" in period ${undetermined.period}.`,
  ];
  return new AnalysisError({
    code: 'no-convergence',
    message: `No perfect-foresight path of ${exogenous.rows} periods was found. ${causes.filter(Boolean).join(' ')}`,
    remedy:
      weight > 0
        ? 'The model may have no equilibrium for shocks this large. Reduce them, or check the equation.'
        : 'Check initval, endval and histval: a variable that they do not set is zero. Add steady after them.',
    place: location,
  });
}

/** @throws {AnalysisError} If no algorithm converges. */
export function solvePath(model: Model, boundary: BoundaryConditions, bounds: readonly Complementarity[]): SolvedPath {
  const solver = new PathSolver(model, boundary, bounds);
  const { system } = solver;
  const describe = (path: Float64Array, algorithm: SolvedPath['algorithm']): SolvedPath => {
    system.evaluate(path, boundary.exogenous);
    return {
      path,
      algorithm,
      maxResidual: maxAbsoluteValue(system.residuals),
      undetermined: system.listUndetermined(),
    };
  };
  const isBackward = model.compiled.led.length === 0;
  const direct = (isBackward ? solver.solveSequentially() : undefined) ?? solver.solveDirectly();
  if (direct) return describe(direct, 'newton');
  const homotopy = solver.solveByHomotopy();
  if (homotopy.weight === 1) return describe(homotopy.solution, 'homotopy');
  const sequential = isBackward ? undefined : solver.solveSequentially();
  if (sequential) return describe(sequential, 'newton');
  throw createConvergenceError(model, boundary, system, homotopy);
}
