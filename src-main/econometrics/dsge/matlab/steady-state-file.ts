/** `NAME_steadystate.m`, as `[ys, params, check] = f(ys, exo, M_, options_)` or `[ys, check] = f(ys, exo)`. */
import { AnalysisError } from '../../../contract/errors.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import type { SourceLocation } from '../language/syntax.ts';
import type { Calibration } from '../model/calibration.ts';
import type { SteadyStateProgram } from '../model/steady-state-block.ts';
import type { Symbols } from '../model/symbols.ts';
import type { Point } from '../model/tape.ts';
import { runWithBudget } from './budget.ts';
import { getStructure, listChangedFields, updateStructure } from './dynare-structures.ts';
import { createOperationError, createRaisedError, createSubsetError, isRaisedError, runLocated } from './errors.ts';
import { getField } from './indexing.ts';
import type { ModelScript } from './model-script.ts';
import { createColumn, createUnavailable, toArray } from './values.ts';
import { Workspace } from './workspace.ts';

/** The relative change of the parameters that shows which of them the program overwrites. */
const probeStep = 1e-6;
const maxRecentCalls = 3;

export class SteadyStateFile implements SteadyStateProgram {
  readonly label: string;
  readonly location: SourceLocation;
  readonly assignments = [];
  /** Which parameters the program reads is not known, and it may give a value to any. */
  readonly inputs = [];
  readonly #script: ModelScript;
  readonly #symbols: Symbols;
  readonly #getCalibration: () => Calibration;
  #assigned: ReadonlySet<number> | undefined;
  #failure: AnalysisError | undefined;
  /** The latest successful calls. Reading and solving a model repeat them, and a large program takes half a second. */
  #recentCalls: readonly Record<'key' | 'parameters' | 'levels', Float64Array>[] = [];

  /** @param getCalibration The values at which the model is solved. */
  constructor(path: string, script: ModelScript, symbols: Symbols, getCalibration: () => Calibration) {
    this.label = path;
    this.location = { file: path, line: 1, column: 1 };
    this.#script = script;
    this.#symbols = symbols;
    this.#getCalibration = getCalibration;
  }

  /** Found by running the program, once the whole model file has been read. */
  get parameters(): ReadonlySet<number> {
    return (this.#assigned ??= this.#findAssignedParameters());
  }

  run(point: Point): void {
    const missing = this.#symbols.declared.parameter.filter((_, i) => Number.isNaN(point.parameters[i]));
    const { variable, shock } = this.#symbols.declared;
    const levels = point.variables.subarray(0, variable.length);
    const key = concatenate([
      Float64Array.of(this.#script.revision),
      point.parameters,
      levels,
      point.shocks.subarray(0, shock.length),
    ]);
    const known = this.#recentCalls.find(
      (call) => call.key.length === key.length && call.key.every((value, i) => Object.is(value, key[i])),
    );
    this.#failure = undefined;
    if (known) {
      point.parameters.set(known.parameters);
      levels.set(known.levels);
      return;
    }
    try {
      runLocated(this.location, () => runWithBudget(() => this.#call(point)));
      const call = { key, parameters: point.parameters.slice(), levels: levels.slice() };
      this.#recentCalls = [call, ...this.#recentCalls].slice(0, maxRecentCalls);
    } catch (error) {
      if (!isRaisedError(error)) throw error;
      const names = missing.slice(0, 8).map(({ name }) => name);
      this.#failure = new AnalysisError({
        code: 'no-steady-state',
        message: `No steady state was found by ${this.label}. ${error.message}`,
        remedy:
          error.remedy +
          (names.length > 0 ? ` Parameters without a value when it is called: ${names.join(', ')}.` : ''),
        place: error.place,
      });
      point.variables.fill(NaN);
    }
  }

  createError(): AnalysisError | undefined {
    return this.#failure;
  }

  #call({ parameters, variables, shocks }: Point): void {
    const { run, definition } = this.#script.files.findProgram(this.label) ?? {};
    if (!run || !definition?.outputs.length)
      throw createOperationError(`${this.label} must define a function that returns ys.`);
    const { declared } = this.#symbols;
    const session = this.#script.createSession();
    const [guesses, means] = [
      createColumn(variables.subarray(0, declared.variable.length)),
      createColumn(shocks.subarray(0, declared.shock.length)),
    ];
    const covariance = createUnavailable(createSubsetError(`reading M_.Sigma_e in ${this.label}`));
    const model = updateStructure(session, 'M_', [
      ['params', createColumn(parameters)],
      ['Sigma_e', covariance],
    ]);
    updateStructure(session, 'oo_', [
      ['steady_state', guesses],
      ['exo_steady_state', means],
    ]);
    const args = [guesses, means, model, getStructure(session, 'options_')].slice(0, definition.inputs.length);
    const outputs = run(args, Math.min(3, definition.outputs.length), new Workspace(session));
    const check = outputs.length > 1 ? toArray(outputs[outputs.length - 1]).data.find((flag) => flag !== 0) : undefined;
    if (check !== undefined) throw createRaisedError(`It returned check = ${check}.`);
    const changedModel = getStructure(session, 'M_');
    const covarianceField = listChangedFields(model, changedModel).find((field) =>
      /^(Sigma_e|H|Correlation_matrix)$/.test(field),
    );
    if (covarianceField)
      throw createSubsetError(
        `an assignment to M_.${covarianceField} in ${this.label}`,
        'Scale the shocks by parameters in the equations.',
      );
    const results = [
      [
        'parameter',
        'params',
        toArray(outputs.length === 3 ? outputs[1] : getField(changedModel, 'params')).data,
        parameters,
      ],
      ['variable', 'ys', toArray(outputs[0]).data, variables],
    ] as const;
    for (const [kind, output, values, target] of results) {
      const { length } = declared[kind];
      if (values.length < length)
        throw createOperationError(
          `${this.label} returned ${values.length} values in ${output}, for ${length} ${kind}s.`,
        );
      const invalid = declared[kind].find(
        (_, i) => !Number.isFinite(values[i]) && (kind === 'variable' || Number.isFinite(target[i])),
      );
      if (invalid) throw createRaisedError(`The value of "${invalid.name}" is not a finite real number.`);
      target.set(values.subarray(0, length));
    }
  }

  #findAssignedParameters(): Set<number> {
    const { parameters, approximation } = this.#getCalibration();
    const { variable, shock } = this.#symbols.declared;
    const assigned = new Set<number>();
    // Integers may be switches or counts, so they are not moved.
    for (const given of [
      parameters,
      parameters.map((value) => (Number.isInteger(value) ? value : value * (1 + probeStep))),
    ]) {
      const point = {
        parameters: given.slice(),
        variables: Float64Array.from(variable, (_, i) => approximation?.variables.get(i) ?? 0),
        shocks: Float64Array.from(shock, (_, i) => approximation?.shocks.get(i) ?? 0),
      };
      this.run(point);
      // If the program fails, its error is reported rather than the lack of the values that it would have given.
      const isAssigned = (i: number): boolean =>
        (Number.isNaN(given[i]) && !!this.#failure) || !Object.is(given[i], point.parameters[i]);
      for (const i of given.keys()) if (isAssigned(i)) assigned.add(i);
    }
    return assigned;
  }
}
