/**
 * The piecewise-linear solution of Guerrieri and Iacoviello (2015). Given a guess of the regime in each future period,
 * the wedges (see model/constraints.ts) solve a small linear system; the guess is then updated until the path confirms it.
 */
import { solveLinearSystem } from '../../../numerics/linear-algebra/linear-system.ts';
import {
  add,
  buildMatrix,
  column,
  columnMatrix,
  fromColumns,
  multiply,
  multiplyVector,
  transpose,
  zeros,
  concatenateMatrixColumns,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { createInvalidModelError } from '../language/syntax.ts';
import type { Calibration } from '../model/calibration.ts';
import type { Constraint, WedgeEquation } from '../model/constraints.ts';
import type { Model } from '../model/model.ts';
import {
  isAnticipated,
  NewsResponses,
  Projection,
  solveWithAnticipation,
  type AnticipatingSolution,
} from './anticipation.ts';
import { createRegimeTest, getSteadyBranchSign, listTestedVariables, type RegimeTest } from './regime-test.ts';

/** Element t · (number of constraints) + c is 1 if constraint c binds t periods ahead. */
export type Regimes = Uint8Array;

/** An impulse whose size is chosen so that `variable + ownCoefficient · size` has the deviation `value`, `lead` periods ahead. */
export interface Instrument {
  readonly responses: NewsResponses;
  readonly lead: number;
  readonly variable: number;
  readonly value: number;
  readonly ownCoefficient?: number;
}

/** What agents expect in one period, under one sequence of regimes. */
export interface Plan {
  readonly regimes: Regimes;
  /** The targets, and then the wedges. */
  readonly instruments: readonly Instrument[];
  readonly sizes: Float64Array;
  /** The deviations of the projected variables. */
  readonly path: Float64Array;
}

export interface RegimeFailure {
  /** `singular`: the guessed regimes and the targets do not determine a path. `horizon`: it binds in the last period. */
  readonly cause: 'cycle' | 'singular' | 'iterations' | 'horizon';
  /** The last guesses: for a cycle, its members. */
  readonly guesses: readonly Regimes[];
}

/** The model with its switching variables, and with the wedges as further shocks that have no variance. */
export function extendWithWedges(model: Model): Model {
  const { regimes } = model.compiled;
  if (!regimes) return model;
  const wedges = regimes.wedges.map((_, k) => ({ name: `wedge ${k + 1}`, location: regimes.constraints[0].location }));
  return { ...model, shocks: [...model.shocks, ...wedges], compiled: regimes.equations };
}

export const areRegimesEqual = (a: Regimes, b: Regimes): boolean => a.every((value, i) => value === b[i]);

const maxIterations = 100;
const noSizes = new Float64Array(0);

export class RegimeSolver {
  /** Of `extendWithWedges(model)`. */
  readonly solution: AnticipatingSolution;
  readonly constraints: readonly Constraint[];
  /** The number of periods in which the constraints are checked. */
  readonly horizon: number;
  readonly #wedgeResponses: readonly NewsResponses[];
  readonly #wedges: readonly (readonly WedgeEquation[])[];
  readonly #projection: Projection;
  readonly #tests: readonly RegimeTest[];
  /** By constraint: whether expecting it to bind has any effect beforehand. */
  readonly #isAnticipated: readonly boolean[];
  /** [G H] */
  readonly #policy: Matrix;
  readonly #transposedPolicy: Matrix;
  /** The row vector that `stepLinearly` multiplies by it. */
  readonly #inputs: Matrix;
  /** The projection of each column of `#policy`. */
  #policyPaths?: readonly Float64Array[];

  /**
   * @param settings.horizon How far agents look ahead. It is cut to `minHorizon` if no constraint is anticipated.
   * @param settings.targets The variables that instruments will be aimed at.
   * @throws {AnalysisError} If the reference regime has no unique stable solution, or a constraint binds in its steady state.
   */
  constructor(
    model: Model,
    calibration: Calibration,
    settings: { horizon: number; dividingModulus: number; minHorizon?: number; targets?: readonly number[] },
  ) {
    const { constraints = [], wedges = [] } = model.compiled.regimes ?? {};
    const solution = solveWithAnticipation(extendWithWedges(model), calibration, settings.dividingModulus);
    const impacts = wedges.map((_, k) => column(solution.impact, model.shocks.length + k));
    this.solution = solution;
    this.constraints = constraints;
    this.#wedges = wedges;
    this.#isAnticipated = constraints.map((_, c) =>
      wedges.some(
        (versions, k) => versions.some(({ bind }) => bind.includes(c)) && isAnticipated(solution, impacts[k]),
      ),
    );
    this.horizon = Math.max(settings.minHorizon ?? 1, this.#isAnticipated.includes(true) ? settings.horizon : 1);
    const projected = new Set([
      ...constraints.flatMap(listTestedVariables),
      ...wedges.flat().map(({ variable }) => variable),
      ...(settings.targets ?? []),
    ]);
    const projection = (this.#projection = new Projection(solution, [...projected], this.horizon));
    this.#wedgeResponses = impacts.map((impact) => new NewsResponses(projection, impact));
    const isLoglinear = calibration.approximation?.loglinear ?? false;
    this.#tests = constraints.map((constraint) => createRegimeTest(constraint, projection, isLoglinear));
    this.#policy = concatenateMatrixColumns(solution.transition, solution.impact);
    this.#transposedPolicy = transpose(this.#policy);
    this.#inputs = zeros(1, this.#policy.columns);
    this.#requireSlackSteadyState();
  }

  createSlackRegimes(): Regimes {
    return new Uint8Array(this.horizon * this.constraints.length);
  }

  /** The same expectations one period later. */
  shiftRegimes(regimes: ArrayLike<number>): Regimes {
    const shifted = this.createSlackRegimes();
    for (let i = this.constraints.length; i < regimes.length; i++) shifted[i - this.constraints.length] = regimes[i];
    return shifted;
  }

  /** @param shocks The pattern of shocks that makes up a unit impulse. */
  createResponses(shocks: Float64Array): NewsResponses {
    return new NewsResponses(this.#projection, multiplyVector(this.solution.impact, shocks));
  }

  /** The deviations of all variables if no constraint were expected to bind. Shocks that are left out are zero. */
  stepLinearly(state: Float64Array, shocks: Float64Array): Float64Array {
    const { data } = this.#inputs;
    data.fill(0).set(state);
    data.set(shocks, state.length);
    return multiply(this.#inputs, this.#transposedPolicy).data;
  }

  /**
   * Adds the current effect of a plan's instruments to the result of `stepLinearly`.
   * @param age The number of periods since the plan was made.
   */
  applyPlan(current: Float64Array, { instruments, sizes }: Plan, age = 0): Float64Array {
    if (sizes.length === 0) return current;
    const total = current.slice();
    for (let k = 0; k < sizes.length; k++) {
      const { responses, lead } = instruments[k];
      if (lead < age) continue;
      const impact = responses.getImpact(lead - age);
      for (let i = 0; i < total.length; i++) total[i] += sizes[k] * impact[i];
    }
    return total;
  }

  /** The plan under given regimes; undefined if they do not determine one. */
  computePlan(current: Float64Array, regimes: Regimes, targets: readonly Instrument[] = []): Plan | undefined {
    return this.#solveInstruments(this.#projection.project(current), regimes, targets);
  }

  /** [G H c] in x(t) = G s(t−1) + H e(t) + c, for deviations under given regimes; undefined if they do not determine it. */
  computePolicy(regimes: Regimes): Matrix | undefined {
    const policy = this.#policy;
    const reference = concatenateMatrixColumns(policy, zeros(policy.rows, 1));
    const wedges = this.#listWedges(regimes);
    if (wedges.length === 0) return reference;
    const baselines = (this.#policyPaths ??= Array.from({ length: policy.columns }, (_, j) =>
      this.#projection.project(column(policy, j)),
    ));
    const { cells, effects } = this.#buildEffects(wedges);
    const gaps = buildMatrix(wedges.length, reference.columns, (i, j) =>
      j < policy.columns ? -baselines[j][cells[i]] : wedges[i].value,
    );
    const sizes = solveLinearSystem(effects, gaps);
    return (
      sizes &&
      add(reference, multiply(fromColumns(wedges.map(({ responses, lead }) => responses.getImpact(lead))), sizes))
    );
  }

  /**
   * The regimes that a plan's path calls for.
   * @param targets A tie does not switch a regime in the period of a target, which may lie exactly on the bound.
   */
  updateRegimes({ regimes, path }: Plan, targets: readonly Instrument[] = []): Regimes {
    const count = this.constraints.length;
    const { horizon } = this;
    const updated = new Uint8Array(regimes.length);
    this.#tests.forEach((test, c) => {
      test.evaluate(path);
      for (let t = 0, cell = c; t < horizon; t++, cell += count)
        if (test.shouldBind(t, regimes[cell] === 1)) updated[cell] = 1;
      for (const { lead } of targets)
        if (test.isTie(lead, regimes[lead * count + c] === 1)) updated[lead * count + c] = regimes[lead * count + c];
    });
    return updated;
  }

  /** Whether constraint c binds in a plan's current period, or only just fails to. Call it after `updateRegimes`. */
  isAtBound({ regimes }: Plan, c: number): boolean {
    return regimes[c] === 1 || this.#tests[c].isTie(0, false);
  }

  /**
   * Iterates from `guess`, switching every violated period at once as Dynare does. If that fails, it starts again from
   * slack constraints and switches one period at a time.
   * @param current From `stepLinearly`.
   * @param leadCount Agents expect the constraints to apply in this many periods only.
   */
  findPlan(
    current: Float64Array,
    guess: Regimes,
    targets: readonly Instrument[] = [],
    leadCount = this.horizon,
  ): Plan | RegimeFailure {
    const problem = { baseline: this.#projection.project(current), targets, leadCount };
    const first = this.#iterate(problem, guess, false);
    if (!('cause' in first) || first.cause === 'horizon') return first;
    const second = this.#iterate(problem, this.createSlackRegimes(), true);
    return 'cause' in second ? first : second;
  }

  #iterate(
    { baseline, targets, leadCount }: { baseline: Float64Array; targets: readonly Instrument[]; leadCount: number },
    start: Regimes,
    isStepwise: boolean,
  ): Plan | RegimeFailure {
    const count = this.constraints.length;
    const guesses: Regimes[] = [];
    for (let regimes = start; guesses.push(regimes) <= maxIterations;) {
      const plan = this.#solveInstruments(baseline, regimes, targets);
      if (!plan) return { cause: 'singular', guesses: [regimes] };
      let updated = this.updateRegimes(plan, targets).fill(0, leadCount * count);
      const { regimes: assumed } = plan;
      let changed = updated.length - 1;
      while (changed >= 0 && updated[changed] === assumed[changed]) changed--;
      if (
        this.#isAnticipated.some(
          (matters, c) => matters && assumed[assumed.length - count + c] & updated[assumed.length - count + c],
        )
      )
        return { cause: 'horizon', guesses: [regimes] };
      if (changed < 0) return plan;
      if (isStepwise) updated = regimes.with(changed, updated[changed]);
      const cycleStart = guesses.findIndex((earlier) => areRegimesEqual(earlier, updated));
      if (cycleStart >= 0) return { cause: 'cycle', guesses: guesses.slice(cycleStart) };
      regimes = updated;
    }
    return { cause: 'iterations', guesses: guesses.slice(-1) };
  }

  #listWedges(regimes: Regimes): Instrument[] {
    const { constraints, solution } = this;
    const count = constraints.length;
    const wedges: Instrument[] = [];
    for (let lead = 0, end = regimes.lastIndexOf(1); lead * count <= end && count > 0; lead++) {
      const isBinding = (c: number): boolean => regimes[lead * count + c] === 1;
      this.#wedges.forEach((versions, k) => {
        const version = versions.find(({ bind, relax }) => bind.every(isBinding) && !relax.some(isBinding));
        if (!version) return;
        const { kind } = constraints[version.bind[0]];
        const steadyValue = solution.steadyState[version.variable];
        const ownCoefficient = kind === 'declared' ? 0 : getSteadyBranchSign(kind, steadyValue);
        wedges.push({
          responses: this.#wedgeResponses[k],
          lead,
          variable: version.variable,
          value: -steadyValue,
          ownCoefficient,
        });
      });
    }
    return wedges;
  }

  /** Each instrument's projected path, the cell of that path which it aims at, and the effect of each on those cells. */
  #buildEffects(instruments: readonly Instrument[]): { paths: Float64Array[]; cells: number[]; effects: Matrix } {
    const [count, { variables }] = [instruments.length, this.#projection];
    const cells = instruments.map(({ lead, variable }) => lead * variables.length + variables.indexOf(variable));
    const paths = instruments.map(({ responses, lead }) => responses.getPath(lead));
    const effects = zeros(count, count);
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < count; k++) effects.data[i * count + k] = paths[k][cells[i]];
      effects.data[i * count + i] += instruments[i].ownCoefficient ?? 0;
    }
    return { paths, cells, effects };
  }

  #solveInstruments(baseline: Float64Array, regimes: Regimes, targets: readonly Instrument[]): Plan | undefined {
    const instruments = [...targets, ...this.#listWedges(regimes)];
    const count = instruments.length;
    if (count === 0) return { regimes, instruments, sizes: noSizes, path: baseline };
    const { paths, cells, effects } = this.#buildEffects(instruments);
    const gaps = new Float64Array(count);
    for (let i = 0; i < count; i++) gaps[i] = instruments[i].value - baseline[cells[i]];
    const sizes = solveLinearSystem(effects, columnMatrix(gaps))?.data;
    if (!sizes) return undefined;
    const path = baseline.slice();
    for (let k = 0; k < count; k++) {
      const response = paths[k];
      const size = sizes[k];
      for (let i = 0; i < path.length; i++) path[i] += size * response[i];
    }
    // Rounding error can hide a singular system. Its path then misses the conditions.
    const isAccurate = instruments.every(
      ({ value, ownCoefficient = 0 }, i) =>
        Math.abs(path[cells[i]] + ownCoefficient * sizes[i] - value) <=
        1e-7 * (1 + Math.abs(value) + Math.abs(gaps[i])),
    );
    return isAccurate ? { regimes, instruments, sizes, path } : undefined;
  }

  #requireSlackSteadyState(): void {
    const path = new Float64Array(this.horizon * this.#projection.variables.length);
    this.#tests.forEach((test, c) => {
      test.evaluate(path);
      if (!test.shouldBind(0, false)) return;
      const { name, location } = this.constraints[c];
      throw createInvalidModelError(
        location,
        `The bind condition of the constraint "${name}" holds in the steady state, which must be in the regime tagged relax.`,
        'Exchange bind and relax, in the conditions and in the tags.',
      );
    });
  }
}
