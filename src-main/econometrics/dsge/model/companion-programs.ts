/** The programs beside a model file, and the commands that refer to files of their own. */
import { getImplicitPrograms } from '../language/companions.ts';
import { listIgnoredOptions } from '../language/keywords.ts';
import {
  createInvalidModelError,
  createUnsupportedFeatureError,
  type Command,
  type Option,
  type SourceLocation,
} from '../language/syntax.ts';
import { traceExternalCall } from '../matlab/external-function.ts';
import { confinePath } from '../matlab/paths.ts';
import { createPriorRestrictions, type PriorRestrictions } from '../matlab/prior-restrictions.ts';
import { SteadyStateFile } from '../matlab/steady-state-file.ts';
import type { Calibration } from './calibration.ts';
import type { Scope } from './scope.ts';
import type { SteadyStateBlock } from './steady-state-block.ts';

export class CompanionPrograms {
  readonly steadyState: SteadyStateFile | undefined;
  readonly priorRestrictions: PriorRestrictions | undefined;
  readonly #scope: Scope;

  /** @param getCalibration The values at which the model is solved, once the file has been read. */
  constructor(scope: Scope, modelFile: string, getCalibration: () => Calibration) {
    const { matlab, symbols } = scope;
    const { steadyState, priorRestrictions, hooks } = getImplicitPrograms(modelFile);
    const hook = hooks.find((path) => matlab.files.hasFile(path));
    if (hook)
      throw createUnsupportedFeatureError(
        { file: modelFile, line: 1, column: 1 },
        `the MATLAB program ${hook}, which Dynare runs as a preprocessor hook`,
        'Make its changes in the model file, and move the program away.',
      );
    this.#scope = scope;
    if (matlab.files.hasFile(steadyState))
      this.steadyState = new SteadyStateFile(steadyState, matlab, symbols, getCalibration);
    if (matlab.files.hasFile(priorRestrictions))
      this.priorRestrictions = createPriorRestrictions(priorRestrictions, matlab, symbols);
  }

  /** Empty unless a program runs at each draw. Otherwise its effect is in the parameter values. */
  listCode(block: SteadyStateBlock | undefined): string[] {
    const { matlab, symbols } = this.#scope;
    const isUsed =
      this.steadyState ?? this.priorRestrictions ?? (block?.hasCalls || symbols.externalFunctions.size > 0);
    return isUsed ? matlab.files.listCode() : [];
  }

  /** The steady-state file of a Ramsey problem reads `options_.instruments`. */
  readInstruments(options: readonly Option[]): void {
    const names = options.find(({ name }) => name === 'instruments')?.value?.match(/\w+/g);
    if (names) this.#scope.matlab.setInstruments(names);
  }

  /** Returns whether the command is one that this class runs. */
  runCommand({ name, options, location }: Command & { readonly location: SourceLocation }): boolean {
    if (name === 'external_function') this.#declareFunction(options, location);
    else if (name === 'load_params_and_steady_state') this.#loadValues(options[0].value ?? '', location);
    else return false;
    return true;
  }

  /** Functions that provide derivatives are not used, since tracing gives exact ones. */
  #declareFunction(options: readonly Option[], location: SourceLocation): void {
    listIgnoredOptions('external_function', options);
    const name = options.find((option) => option.name === 'name')?.value;
    if (!name)
      throw createInvalidModelError(
        location,
        'external_function requires the option name.',
        'Write external_function(name=f, nargs=1);',
      );
    const { matlab, symbols } = this.#scope;
    symbols.externalFunctions.set(name, (call, graph, operands) => traceExternalCall(matlab, call, graph, operands));
  }

  /** Reads a file of names, each followed by its value. As in Dynare, a name that is not declared is skipped. */
  #loadValues(file: string, location: SourceLocation): void {
    const scope = this.#scope;
    const text = scope.matlab.files.readText(confinePath(file) ?? '');
    if (text === undefined)
      throw createInvalidModelError(
        location,
        `The file "${file}" was not found in the model's directory.`,
        'Put it beside the model, and import them together.',
      );
    const tokens = text.match(/\S+/g) ?? [];
    for (let i = 0; i < tokens.length; i += 2) {
      const [name, value] = [tokens[i], Number(tokens[i + 1])];
      if (scope.symbols.has(name) && tokens[i + 1] !== 'NaN')
        scope.setInitialValue({ name, location, value: { kind: 'number', value, location } });
    }
  }
}
