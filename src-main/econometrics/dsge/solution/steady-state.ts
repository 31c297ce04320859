/** Computes the deterministic steady state, from `steady_state_model` or numerically from the `initval` values. */
import { Matrix as DenseMatrix, SingularValueDecomposition } from 'ml-matrix';
import { toRows } from '../../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import {
  NonlinearSolver,
  type LinearSolver,
  type NonlinearSystem,
} from '../../../numerics/optimization/nonlinear-equations.ts';
import type { Approximation } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import type { Point } from '../model/tape.ts';
import { fitMultipliers, searchInstruments } from '../optimal-policy/ramsey-steady-state.ts';
import { splitStaticSystem } from './static-blocks.ts';
import { StaticSystem } from './static-system.ts';

export type SteadyStateFailure = 'not-finite' | 'no-steady-state';

/** The largest residual that Dynare accepts from `steady_state_model`. */
const blockTolerance = 1e-5;

/** Tried for the variables that start at zero, if the search from there fails. */
const fallbackGuesses = [1, 0.5, 0.1];

/** Reusable across parameter vectors. Each search starts from the file's `initval` values. */
export class SteadyState {
  /** The levels of the variables, auxiliary ones included, and the parameters as `steady_state_model` leaves them. */
  readonly point: Point;
  /** After a success, evaluated at the steady state. */
  readonly dynamic: StaticSystem;
  /** The equations that define the steady state. After a failure, evaluated where the search ended. */
  readonly defining: StaticSystem;
  readonly #model: Model;
  readonly #guesses: Float64Array;
  readonly #unchecked: boolean;
  readonly #solveLinear: LinearSolver;
  readonly #solver: NonlinearSolver;

  constructor(model: Model, approximation: Approximation | undefined, solveLinear: LinearSolver) {
    const { compiled } = model;
    this.point = {
      parameters: new Float64Array(model.parameters.length),
      variables: new Float64Array(compiled.size),
      shocks: Float64Array.from(model.shocks, (_, i) => approximation?.shocks.get(i) ?? 0),
    };
    this.dynamic = new StaticSystem(compiled, this.point);
    this.defining = compiled.statics ? new StaticSystem(compiled.statics, this.point) : this.dynamic;
    this.#model = model;
    this.#guesses = this.point.variables.map((_, i) => approximation?.variables.get(i) ?? 0);
    this.#unchecked = approximation?.unchecked ?? false;
    this.#solveLinear = solveLinear;
    this.#solver = new NonlinearSolver(this.defining, solveLinear);
  }

  find(parameters: Float64Array): SteadyStateFailure | undefined {
    const { compiled, steadyStateBlock } = this.#model;
    const { planner } = compiled;
    if (steadyStateBlock && planner?.regime === 'commitment' && planner.instruments.length > 0) {
      const { instruments } = planner;
      searchInstruments(this.defining, pickElements(this.#guesses, instruments), (values) => {
        const guesses = this.#guesses.slice();
        instruments.forEach((instrument, i) => (guesses[instrument] = values[i]));
        this.#applyFormulas(parameters, guesses);
      });
    } else this.#applyFormulas(parameters, this.#guesses);
    const isLinear = compiled.firstNonlinear === undefined && !compiled.statics;
    const failure = steadyStateBlock ? this.#check() : isLinear ? this.#solveLinearModel() : this.#search();
    if (failure || this.defining === this.dynamic) return failure;
    return Number.isNaN(this.dynamic.evaluate()) ? 'not-finite' : undefined;
  }

  #applyFormulas(parameters: Float64Array, guesses: Float64Array): void {
    this.point.parameters.set(parameters);
    this.point.variables.set(guesses);
    this.#model.steadyStateBlock?.run(this.point);
    this.#fillAuxiliaries();
  }

  #fillAuxiliaries(): void {
    const { compiled } = this.#model;
    this.#evaluateAuxiliaries();
    // A nested expectation may come after an auxiliary variable that uses it.
    if (compiled.source.block.nestsExpectations) this.#evaluateAuxiliaries();
    fitMultipliers(this.defining, compiled);
  }

  #evaluateAuxiliaries(): void {
    const { variables, shocks } = this.point;
    const { auxiliaries, planner } = this.#model.compiled;
    for (let i = 0, index = variables.length - auxiliaries.length; i < auxiliaries.length; i++, index++) {
      const { kind, index: source } = auxiliaries[i].of;
      variables[index] = (kind === 'shock' ? shocks : variables)[source];
      if (kind === 'shock' || source !== index || planner?.multipliers.includes(index)) continue;
      this.defining.evaluate();
      variables[index] -= this.defining.values[index];
    }
  }

  #check(): SteadyStateFailure | undefined {
    const largest = this.defining.evaluate();
    if (Number.isNaN(largest) || !this.point.variables.every(Number.isFinite)) return 'not-finite';
    return largest <= blockTolerance || this.#unchecked ? undefined : 'no-steady-state';
  }

  /** One Newton step reaches the steady state, and the derivatives are constant. */
  #solveLinearModel(): SteadyStateFailure | undefined {
    const { variables } = this.point;
    const size = variables.length;
    const initialResidual = this.defining.evaluate();
    if (Number.isNaN(initialResidual)) return 'not-finite';
    if (initialResidual === 0) return undefined;
    const newton = this.defining.getNewtonSystem();
    if (this.#solveLinear(newton)) {
      for (let i = 0; i < size; i++) variables[i] += newton.data[i * (size + 1) + size];
      return undefined;
    }
    // With a unit root there are many steady states or none. Take the one nearest to the guesses.
    const system = new DenseMatrix(toRows(this.defining.getNewtonSystem()));
    const decomposition = new SingularValueDecomposition(system.subMatrix(0, size - 1, 0, size - 1));
    const step = decomposition.solve(system.getColumnVector(size));
    for (let i = 0; i < size; i++) variables[i] += step.get(i, 0);
    return this.defining.evaluate() <= 1e-9 * initialResidual + 1e-12 ? undefined : 'no-steady-state';
  }

  /**
   * Tries Newton's method, which is fastest; then block by block, which is most robust to poor initial values; and then
   * the full solver on all equations at once, which a unit root may require.
   */
  #solveFromCurrentPoint(): boolean {
    const { variables } = this.point;
    const start = variables.slice();
    if (this.#solver.solveByNewton()) return true;
    variables.set(start);
    const solveBlock = (block: NonlinearSystem): boolean => new NonlinearSolver(block, this.#solveLinear).solve();
    if (splitStaticSystem(this.defining).every(solveBlock) && this.#solver.solveByNewton()) return true;
    variables.set(start);
    return this.#solver.solve();
  }

  #search(): SteadyStateFailure | undefined {
    if (this.#solveFromCurrentPoint()) return undefined;
    const { variables } = this.point;
    let best = { ending: variables.slice(), residual: this.defining.evaluate() };
    for (const guess of this.#guesses.subarray(0, this.#model.variables.length).includes(0) ? fallbackGuesses : []) {
      variables.set(this.#guesses.map((given) => given || guess));
      this.#fillAuxiliaries();
      if (this.#solveFromCurrentPoint()) return undefined;
      const residual = this.defining.evaluate();
      if (Number.isNaN(best.residual) && !Number.isNaN(residual)) best = { ending: variables.slice(), residual };
    }
    variables.set(best.ending);
    return Number.isNaN(this.defining.evaluate()) ? 'not-finite' : 'no-steady-state';
  }
}
