import { zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { ExpectationsSolver } from '../../../numerics/state-space/rational-expectations.ts';
import type { Model } from '../model/model.ts';
import { DiscretionSolver, type DiscretionFailure } from '../optimal-policy/discretion.ts';
import { SteadyState, type SteadyStateFailure } from './steady-state.ts';

export type LinearisationFailure = SteadyStateFailure | DiscretionFailure;

/** A model's steady state and its Jacobian there, recomputed for each parameter vector without allocating. */
export class Linearisation {
  readonly model: Model;
  /** Auxiliary variables included. Under `loglinear`, its logarithm. */
  readonly steadyState: Float64Array;
  /** [A₀ A₋ A₊ B], which `solver` reads. */
  readonly jacobian: Matrix;
  readonly solver: ExpectationsSolver;
  readonly search: SteadyState;
  /** Each derivative's index in the Jacobian's data; −1 for a derivative with respect to `steady_state(…)`. */
  readonly #cells: Int32Array;
  /** The variables that are taken in logarithms. */
  readonly #logged: ReadonlySet<number>;
  readonly #discretion?: DiscretionSolver;
  #nonzeroCells?: Int32Array;

  constructor(model: Model, approximation = model.estimation.calibration.approximation) {
    const { size, lagged, led, derivatives, planner } = model.compiled;
    const firstShock = size + lagged.length + led.length;
    this.model = model;
    this.jacobian = zeros(size, firstShock + model.shocks.length);
    this.solver = new ExpectationsSolver({ jacobian: this.jacobian, lagged, led }, model.observed.length);
    this.search = new SteadyState(model, approximation, (augmented) => this.solver.solveStatic(augmented));
    this.#logged = approximation?.loglinear ? listLoggedVariables(model) : new Set();
    this.steadyState = this.#logged.size > 0 ? new Float64Array(size) : this.search.point.variables;
    this.#cells = new Int32Array(
      derivatives.map(({ equation, input: { kind, index } }) => {
        const row = equation * this.jacobian.columns;
        if (kind === 'lagged') return row + size + lagged.indexOf(index);
        if (kind === 'led') return row + size + lagged.length + led.indexOf(index);
        return kind === 'steady' ? -1 : row + index + (kind === 'shock' ? firstShock : 0);
      }),
    );
    if (planner?.regime === 'discretion')
      this.#discretion = new DiscretionSolver(model, planner, this.#logged.size > 0);
  }

  /** The indices into the Jacobian's data of the elements that can differ from zero. */
  get nonzeroCells(): Int32Array {
    return (this.#nonzeroCells ??= Int32Array.from(
      this.#discretion ? this.jacobian.data.keys() : new Set(this.#cells.filter((cell) => cell >= 0)),
    ));
  }

  /** Recomputes the steady state and the Jacobian at `parameters`. Returns the failure, or undefined on success. */
  update(parameters: Float64Array): LinearisationFailure | undefined {
    const failure = this.search.find(parameters);
    if (failure) return failure;
    this.search.dynamic.scatter(this.#cells, this.jacobian);
    if (this.#discretion) return this.#discretion.replaceSystem(this.jacobian, this.search.point);
    return this.#logged.size > 0 ? this.#takeLogarithms() : undefined;
  }

  /** ∂f/∂log x = x ∂f/∂x. */
  #takeLogarithms(): LinearisationFailure | undefined {
    const levels = this.search.point.variables;
    this.model.compiled.derivatives.forEach(({ input: { kind, index } }, i) => {
      if (kind === 'shock' || kind === 'steady' || !this.#logged.has(index)) return;
      this.jacobian.data[this.#cells[i]] *= levels[index];
    });
    levels.forEach((level, i) => (this.steadyState[i] = this.#logged.has(i) ? Math.log(level) : level));
    return this.steadyState.every(Number.isFinite) ? undefined : 'not-finite';
  }
}

function listLoggedVariables({ variables, compiled }: Model): Set<number> {
  const shifts = compiled.auxiliaries.flatMap(({ of }, i) =>
    of.kind === 'variable' && of.index < variables.length ? [variables.length + i] : [],
  );
  return new Set([...variables.keys(), ...shifts]);
}
