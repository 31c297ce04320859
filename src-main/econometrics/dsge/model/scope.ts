import type { AnalysisError } from '../../../contract/errors.ts';
import {
  createInvalidModelError,
  type Assignment,
  type Declaration,
  type Expression,
  type Name,
  type Option,
  type ShockEntry,
  type SymbolKind,
} from '../language/syntax.ts';
import {
  copyCalibration,
  computePairCovariance,
  createEmptyDisturbances,
  type Calibration,
  type CovarianceEntry,
  type Slot,
} from './calibration.ts';
import { Graph } from './graph.ts';
import { lowerExpression, type Call, type SymbolUse } from './lower.ts';
import { ModelScript, type ScriptSource } from '../matlab/model-script.ts';
import { toScalar, type Value } from '../matlab/values.ts';
import { runLocated } from '../matlab/errors.ts';
import { isBuiltinName } from '../language/operations.ts';
import { at, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { SteadyStateProgram } from './steady-state-block.ts';
import { Symbols } from './symbols.ts';

/** The symbols and values in effect as a file's statements run in order. */
export class Scope {
  readonly symbols = new Symbols();
  /** Each variable that has been given a measurement error, where it was first given one. */
  readonly measurementErrorVariables = new Map<number, Name>();
  /** The parameters that a `shocks` block uses, each with the location of one use. */
  readonly shockBlockParameters = new Map<number, Name>();
  /** Why a parameter has no value though it was assigned one. As in Dynare, that matters only if it is used. */
  readonly unassigned = new Map<number, AnalysisError>();
  /** The options set so far, in order. As in Dynare's `options_`, they hold for later commands. */
  readonly options: Option[] = [];
  readonly matlab: ModelScript;
  /** Solves for the variables as the last `steady` would have left them. Undefined if `initval` came later. */
  getSteadyState: (() => Float64Array) | undefined;
  /** Once a command has set one, it holds for the later commands too. */
  readonly conventions = { loglinear: false, unchecked: false };
  readonly #values = {
    parameter: new Map<number, number>(),
    variable: new Map<number, number>(),
    shock: new Map<number, number>(),
  };
  #covariances = { shocks: createEmptyDisturbances(), errors: createEmptyDisturbances() };

  /** Dynare's `Correlation_matrix`: the last correlation declared for each pair, whatever was declared after it. */
  readonly #correlations = { shocks: new Map<string, CovarianceEntry>(), errors: new Map<string, CovarianceEntry>() };

  constructor(source: ScriptSource) {
    this.matlab = new ModelScript(this, source);
  }

  /**
   * The values as estimation uses them. If any standard deviation or correlation of the shocks is estimated, Dynare
   * rebuilds their covariances from the non-zero declared correlations; likewise for the measurement errors.
   */
  getEstimationCalibration(estimatedSlots: readonly Slot[]): Calibration {
    const calibration = this.getCalibration();
    for (const group of new Set(estimatedSlots.flatMap((slot) => (slot.kind === 'parameter' ? [] : [slot.of])))) {
      for (const pair of this.#correlations[group].values())
        if (pair.value !== 0) calibration[group].pairs.push({ ...pair });
    }
    return calibration;
  }

  /** A copy of the current values. */
  getCalibration(): Calibration {
    const { variable, shock } = this.#values;
    const approximation = { variables: new Map(variable), shocks: new Map(shock), ...this.conventions };
    return copyCalibration({ parameters: this.#getValues('parameter', NaN), ...this.#covariances, approximation });
  }

  /** @throws {AnalysisError} If it uses a name that has no value. */
  evaluate(expression: Expression, uses?: Map<number, Name>): number {
    return this.#compute(expression, (use) => this.#getValue(use, uses));
  }

  assign(assignment: Assignment): void {
    const { index } = this.symbols.find(assignment, 'parameter');
    let error: AnalysisError | undefined;
    const value = this.#compute(assignment.value, (use) => {
      const kind = this.symbols.has(use.name) ? this.symbols.find(use).kind : undefined;
      if (kind === 'variable' || kind === 'shock') return this.#getLevel(use);
      error ??= this.#findUnassignedError(use);
      return error ? NaN : this.#getValue(use);
    });
    error ??= Number.isFinite(value) ? undefined : createNonFiniteError(assignment, value);
    if (error) {
      this.#values.parameter.delete(index);
      this.unassigned.set(index, error);
    } else this.#values.parameter.set(index, value);
    this.matlab.setVariable(assignment.name, error ?? value);
  }

  /** A `varexo_det` is perfectly anticipated, so at first order it is a constant: zero, unless `initval` says otherwise. */
  declareDeterministic(declaration: Declaration): void {
    this.symbols.declare('parameter', declaration);
    this.#values.parameter.set(this.symbols.find(declaration).index, 0);
  }

  /** A line of `initval` or `endval`, which may use the values of variables and shocks. */
  setInitialValue(assignment: Assignment): void {
    const { kind, index } = this.symbols.find(assignment);
    const value = this.#compute(assignment.value, (use) => {
      const found = this.symbols.has(use.name) ? this.symbols.find(use) : undefined;
      return found && found.kind !== 'parameter'
        ? (this.#values[found.kind].get(found.index) ?? 0)
        : this.#getValue(use);
    });
    this.#values[kind].set(index, requireFinite(assignment, value));
    this.getSteadyState = undefined;
  }

  /** From an assignment to `M_.params` or to `oo_`. NaN is no value. */
  setValues(kind: SymbolKind, values: Float64Array): void {
    values.forEach((value, index) => {
      if (Number.isNaN(value)) this.#values[kind].delete(index);
      else this.#values[kind].set(index, requireFinite(this.symbols.declared[kind][index], value));
    });
    if (kind === 'variable') this.getSteadyState = undefined;
  }

  /** From an assignment to `M_.Sigma_e`. */
  setShockCovariance(covariance: Matrix): void {
    const shocks = createEmptyDisturbances();
    this.symbols.declared.shock.forEach((shock, second) => {
      for (let first = 0; first <= second; first++) {
        const value = requireFinite(shock, at(covariance, first, second));
        if (value !== at(covariance, second, first) || (first === second && value < 0))
          throw createInvalidModelError(
            shock.location,
            `M_.Sigma_e is not a covariance matrix in the row of "${shock.name}".`,
            'Make it symmetric, with a non-negative diagonal.',
          );
        if (value !== 0 && first === second) shocks.variances.set(first, value);
        else if (value !== 0) shocks.pairs.push({ first, second, kind: 'covariance', value });
      }
    });
    this.#covariances.shocks = shocks;
  }

  /** The parameters that the block sets keep their new values, which later statements may use. */
  runSteadyState(block: SteadyStateProgram | undefined): void {
    const parameters = this.#getValues('parameter', NaN);
    block?.run({ parameters, variables: this.#getValues('variable', 0), shocks: this.#getValues('shock', 0) });
    parameters.forEach((value, index) => Number.isFinite(value) && this.#values.parameter.set(index, value));
  }

  #compute(expression: Expression, resolveSymbol: (use: SymbolUse) => number): number {
    const graph = new Graph();
    // The argument of a MATLAB function may be an array.
    const evaluateOperand = (operand: Expression): Value => {
      if (operand.kind === 'call' && !isBuiltinName(operand.name)) return evaluateCall(operand);
      const isForeign = operand.kind === 'symbol' && !this.symbols.has(operand.name);
      return (isForeign ? this.matlab.evaluate(operand) : undefined) ?? this.#compute(operand, resolveSymbol);
    };
    const evaluateCall = (call: Call): Value => this.matlab.evaluate(call, call.operands.map(evaluateOperand)) ?? NaN;
    const node = lowerExpression(graph, expression, {
      resolveSymbol: (use) => graph.addConstant(resolveSymbol(use)),
      resolveCall: (call) => graph.addConstant(runLocated(call.location, () => toScalar(evaluateCall(call)))),
    });
    return graph.getConstantValue(node) ?? NaN;
  }

  /** As in Dynare, a variable or shock in a parameter's assignment stands for its value in `oo_`. */
  #getLevel(use: SymbolUse): number {
    const { kind, index } = this.symbols.find(use);
    return (kind === 'variable' ? this.getSteadyState?.()[index] : undefined) ?? this.#values[kind].get(index) ?? 0;
  }

  #getValues(kind: SymbolKind, defaultValue: number): Float64Array {
    return Float64Array.from(this.symbols.declared[kind], (_, i) => this.#values[kind].get(i) ?? defaultValue);
  }

  #getValue(use: SymbolUse, uses?: Map<number, Name>): number {
    const value = this.symbols.has(use.name) ? undefined : this.matlab.evaluate(use);
    if (value !== undefined) return runLocated(use.location, () => toScalar(value));
    const { index } = this.symbols.find(use, 'parameter');
    const error = this.#findUnassignedError(use);
    if (error) throw error;
    uses?.set(index, use);
    return this.#values.parameter.get(index) ?? NaN;
  }

  #findUnassignedError(use: SymbolUse): AnalysisError | undefined {
    if (!this.symbols.has(use.name)) return undefined;
    const { index } = this.symbols.find(use, 'parameter');
    if (this.#values.parameter.has(index)) return undefined;
    const message = `The parameter "${use.name}" is used before it is assigned a value.`;
    return (
      this.unassigned.get(index) ?? createInvalidModelError(use.location, message, 'Assign it on an earlier line.')
    );
  }

  /** One or two shocks, or observed variables with measurement errors; the indices ascend. */
  resolveDisturbances(names: readonly Name[]): { of: 'shocks' | 'errors'; indices: number[] } {
    const { kind } = this.symbols.find(names[0], 'shock', 'variable');
    const indices = names.map((name) => this.symbols.find(name, kind).index);
    if (indices[0] === indices[1])
      throw createInvalidModelError(
        names[1].location,
        `A covariance or correlation requires two different names; "${names[1].name}" is given twice.`,
        'Name two different shocks, or two different observed variables.',
      );
    if (kind === 'variable')
      indices.forEach((index, i) =>
        this.measurementErrorVariables.set(index, this.measurementErrorVariables.get(index) ?? names[i]),
      );
    return { of: kind === 'shock' ? 'shocks' : 'errors', indices: indices.sort((a, b) => a - b) };
  }

  /** Runs a `shocks` block, which amends the earlier ones unless it overwrites them. */
  setShocks(settings: readonly ShockEntry[], overwrite: boolean): void {
    if (overwrite) {
      this.#covariances = { shocks: createEmptyDisturbances(), errors: createEmptyDisturbances() };
      for (const correlations of Object.values(this.#correlations)) correlations.clear();
    }
    for (const entry of settings) if (entry.names.length === 1) this.#setVariance(entry);
    for (const { kind, names, value: expression } of settings) {
      if (kind !== 'covariance' && kind !== 'correlation') continue;
      const { of, indices } = this.resolveDisturbances(names);
      const value = this.evaluateShockSize(names[0], expression);
      if (kind === 'correlation' && Math.abs(value) > 1) {
        throw createInvalidModelError(
          names[0].location,
          `The correlation of "${names[0].name}" and "${names[1].name}" must lie between −1 and 1; it is ${value}.`,
          'Correct its corr line in the shocks block.',
        );
      }
      const pair = { first: indices[0], second: indices[1], kind, value };
      this.#covariances[of].pairs.push(pair);
      if (kind === 'correlation') this.#correlations[of].set(indices.join(), pair);
    }
  }

  #setVariance({ kind, names, value: expression }: ShockEntry): void {
    const { of, indices } = this.resolveDisturbances(names);
    const sizes = this.#covariances[of];
    const variance = this.evaluateShockSize(names[0], expression) ** (kind === 'stderr' ? 2 : 1);
    if (variance < 0)
      throw createInvalidModelError(
        names[0].location,
        `The variance of "${names[0].name}" must be non-negative; it is ${variance}.`,
        'Correct its var line in the shocks block.',
      );
    // Dynare has already turned an earlier block's correlations into covariances, and keeps those.
    sizes.pairs.forEach((pair, i) => {
      if (pair.first !== indices[0] && pair.second !== indices[0]) return;
      sizes.pairs[i] = { ...pair, kind: 'covariance', value: computePairCovariance(sizes, pair) };
    });
    sizes.variances.set(indices[0], variance);
  }

  /** Evaluates an expression of a shocks block, and records the parameters that it uses in `sizingShocks`. */
  evaluateShockSize(target: Name, expression: Expression): number {
    return requireFinite(target, this.evaluate(expression, this.shockBlockParameters));
  }
}

function requireFinite(target: Name, value: number): number {
  if (Number.isFinite(value)) return value;
  throw createNonFiniteError(target, value);
}

function createNonFiniteError({ name, location }: Name, value: number): AnalysisError {
  const remedy = 'Look for a division by zero, or a root or logarithm of a negative number.';
  return createInvalidModelError(
    location,
    `The expression for "${name}" evaluates to ${value}, which is not a finite number.`,
    remedy,
  );
}
