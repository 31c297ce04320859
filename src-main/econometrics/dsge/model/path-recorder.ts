import { AnalysisError } from '../../../contract/errors.ts';
import { isPathCommand, listIgnoredOptions, type IgnoredStatement } from '../language/keywords.ts';
import { pluralize } from '../language/pluralize.ts';
import {
  createInvalidModelError,
  createUnsupportedFeatureError,
  type Assignment,
  type Command,
  type Expression,
  type HomotopyEntry,
  type Option,
  type ShockPathEntry,
  type SourceLocation,
  type Statement,
} from '../language/syntax.ts';
import { Graph } from './graph.ts';
import { lowerExpression, type SymbolUse } from './lower.ts';
import type { DeferredValue, PathSettings, PathStep, ShockRange, TargetValue } from './path-settings.ts';
import type { Scope } from './scope.ts';
import { isOptionSet, readNumberOption } from './settings.ts';
import { Tape } from './tape.ts';

/** An assignment to one of the arrays in which Dynare keeps a simulation's inputs. */
const pathArrayAssignment =
  /^(oo_\.(?:endo|exo|exo_det)_simul|ys0_|ex0_|options_\.(?:lmmcp|periods))\b(?:[^=]|[<>~=]=)*=(?!=)/;

/** `oo_.endo_simul(row, 1) = number`, where the row is `:`, a number or a search of `M_.endo_names`. */
const initialValueAssignment =
  /^oo_\.endo_simul\((?::|(\d+)|str(?:match|cmp)\('(\w+)',M_\.endo_names(?:,'exact')?\)),1\)=([-+]?[\d.]+(?:e[-+]?\d+)?)$/;

/** Records the statements that set up a deterministic or OccBin simulation, up to the first solver command. */
export class PathRecorder {
  readonly ignoredStatements: IgnoredStatement[] = [];
  readonly #scope: Scope;
  readonly #steps: PathStep[] = [];
  readonly #options: Option[] = [];
  readonly #deterministic: number[] = [];
  readonly #reported = new Set<number>();
  /** By method: how many steps preceded its last setup command. */
  readonly #setupStepCounts = new Map<string, number>();
  #initialOverrides: PathSettings['initialOverrides'] = [];
  #homotopy: readonly HomotopyEntry[] = [];
  #solver: PathSettings['solver'];
  #failure: AnalysisError | undefined;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  get solver(): PathSettings['solver'] {
    return this.#solver;
  }

  /** Keeps the first error that precedes the solver command. */
  recordFailure(error: AnalysisError): void {
    if (!this.#solver) this.#failure ??= error;
  }

  /** Is called after the scope has run the statement. */
  record(statement: Statement): void {
    try {
      if (statement.kind === 'command') this.#recordCommand(statement);
      else if (statement.kind === 'homotopy_setup') this.#homotopy = statement.entries;
      else if (!this.#solver) this.#recordBlock(statement);
    } catch (error) {
      if (!(error instanceof AnalysisError)) throw error;
      this.recordFailure(error);
    }
  }

  /** Runs `steady`'s homotopy as far as the scope is concerned: each value of `homotopy_setup` takes its end value. */
  applyHomotopy(options: readonly Option[]): TargetValue[] {
    this.#options.push(...options.filter(({ name }) => name === 'homotopy_mode'));
    if (!isOptionSet(this.#options, 'homotopy_mode')) return [];
    const starts = this.#homotopy.map((entry) => {
      const value = entry.start ?? { kind: 'symbol', name: entry.name, shift: 0, location: entry.location };
      return this.#compileAssignment({ ...entry, value });
    });
    for (const entry of this.#homotopy) {
      if (this.#scope.symbols.find(entry, 'parameter', 'shock').kind === 'parameter') this.#scope.assign(entry);
      else this.#scope.setInitialValue(entry);
    }
    if (!this.#solver) this.#steps.push({ kind: 'initval', values: this.#homotopy.map(this.#compileAssignment, this) });
    return starts;
  }

  recordSteady(homotopyStart: readonly TargetValue[] = []): void {
    if (!this.#solver) this.#steps.push({ kind: 'steady', calibration: this.#scope.getCalibration(), homotopyStart });
  }

  finish(): PathSettings {
    const [solver, options] = [this.#solver, this.#options];
    const readCount = (name: string): number | undefined =>
      this.#failure ? undefined : readNumberOption(options, name, 1);
    return {
      solver,
      steps: this.#steps.slice(0, solver && this.#setupStepCounts.get(solver.method)),
      initialOverrides: this.#initialOverrides,
      periods: { 'perfect-foresight': readCount('periods'), occbin: readCount('simul_periods') },
      checkAheadPeriods: readCount('simul_check_ahead_periods'),
      usesComplementarity:
        solver?.method !== 'perfect-foresight' ||
        isOptionSet(options, 'lmmcp') ||
        options.some(({ name, value }) => name === 'solve_algo' && (value === '10' || value === '11')),
      isLinearised: isOptionSet(options, 'linear_approximation'),
      deterministic: this.#deterministic,
      reported: [...this.#reported],
      failure: this.#failure,
    };
  }

  #recordCommand({ name, options, symbols, location }: Command & { location: SourceLocation }): void {
    if (!isPathCommand(name)) return;
    const scope = this.#scope;
    if (name === 'rplot' || name === 'occbin_graph') {
      for (const symbol of symbols) {
        const found = scope.symbols.has(symbol.name) ? scope.symbols.find(symbol) : undefined;
        if (found?.kind === 'variable') this.#reported.add(found.index);
      }
      return;
    }
    if (this.#solver) return void this.ignoredStatements.push({ what: `a later ${name}`, place: location });
    const method = name.startsWith('occbin') ? 'occbin' : 'perfect-foresight';
    try {
      for (const option of listIgnoredOptions(name, options))
        this.ignoredStatements.push({ what: `${name} option ${option.name}`, place: option.location });
      for (const count of ['periods', 'simul_periods', 'simul_check_ahead_periods'])
        readNumberOption(options, count, 1);
      this.#options.push(...options);
      if (isOptionSet(options, 'endval_steady')) this.recordSteady();
      if (!name.endsWith('_solver')) {
        this.#setupStepCounts.set(method, this.#steps.length);
        this.#initialOverrides = [];
      }
    } catch (error) {
      if (!(error instanceof AnalysisError)) throw error;
      this.recordFailure(error);
    }
    if (/^simul$|_solver$/.test(name)) this.#solver = { method, location, calibration: scope.getCalibration() };
  }

  #recordBlock(statement: Statement): void {
    const { kind, location } = statement;
    if (kind === 'varexo_det') {
      this.#deterministic.push(...statement.symbols.map((symbol) => this.#scope.symbols.find(symbol).index));
    } else if (kind === 'initval' || kind === 'endval') {
      this.#steps.push({ kind, values: statement.assignments.map(this.#compileAssignment, this) });
    } else if (kind === 'histval') {
      const values = statement.entries.map((entry) => {
        if (entry.period <= 0) return { ...this.#compileAssignment(entry), period: entry.period };
        const message = `The period of "${entry.name}" in histval must be 0 or negative; it is ${entry.period}.`;
        throw createInvalidModelError(entry.location, message, 'Period 0 is the one before the simulation.');
      });
      this.#steps.push({ kind, values, location });
    } else if (kind === 'shocks' || kind === 'mshocks') {
      this.#steps.push({
        kind: isOptionSet(statement.options, 'surprise') ? 'surprises' : 'shocks',
        overwrite: isOptionSet(statement.options, 'overwrite'),
        ranges: statement.paths.flatMap((entry) => this.#compileRanges(entry, kind === 'mshocks')),
      });
    } else if (kind === 'matlab') {
      this.#recordMatlab(statement.code, location);
    } else if (kind === 'unread' && /^(histval_file|smoother2histval|perfect_foresight_\w+)$/.test(statement.name)) {
      throw createUnsupportedFeatureError(location, `${statement.name} in a simulation`, 'Use histval and shocks.');
    }
  }

  #recordMatlab(code: string, location: SourceLocation): void {
    const [, field, value] = /^options_\.(periods|lmmcp)(?:\.status)?\s*=\s*(\d+|true|false)$/.exec(code) ?? [];
    if (field) return void this.#options.push({ name: field, value, location });
    if (this.#recordInitialOverride(code)) return;
    const array = pathArrayAssignment.exec(code)?.[1] ?? this.#scope.matlab.changedPathArray;
    if (!array) return;
    const remedy = 'Set the values with histval, endval and shocks, and the options in the solver command.';
    throw createUnsupportedFeatureError(location, `an assignment to ${array} before a simulation`, remedy);
  }

  /** False unless the code is an assignment of that form to a declared variable, or to all. */
  #recordInitialOverride(code: string): boolean {
    const [, rowText, name, valueText] = initialValueAssignment.exec(code.replace(/\s/g, '')) ?? [];
    const names = this.#scope.symbols.declared.variable.map((declaration) => declaration.name);
    const variable = name ? names.indexOf(name) : rowText ? Number(rowText) - 1 : undefined;
    const value = Number(valueText);
    if (!Number.isFinite(value) || (variable !== undefined && !names[variable])) return false;
    this.#initialOverrides = [...this.#initialOverrides, { variable, value }];
    this.#scope.matlab.changedPathArray = undefined;
    return true;
  }

  #compileRanges({ shock, periods, values }: ShockPathEntry, isMultiplicative: boolean): ShockRange[] {
    const { symbols } = this.#scope;
    const found = symbols.find(shock);
    const isDeterministic = found.kind === 'parameter' && this.#deterministic.includes(found.index);
    const target = isDeterministic ? found : symbols.find(shock, 'shock');
    if (periods.length !== values.length)
      throw createInvalidModelError(
        shock.location,
        `The path of "${shock.name}" has ${pluralize(periods.length, 'item')} under periods and ${values.length} under values.`,
        'Give one value for each period or range.',
      );
    return periods.flatMap(([firstPeriod, lastPeriod], i): ShockRange[] => {
      const elements = this.#compileElements(values[i]);
      if (elements.length !== 1 && elements.length !== lastPeriod - firstPeriod + 1)
        throw createInvalidModelError(
          values[i].location,
          `The periods ${firstPeriod}:${lastPeriod} of "${shock.name}" are given a vector of ${elements.length} values.`,
          'Give one value, or one for each period.',
        );
      if (firstPeriod === 0)
        this.ignoredStatements.push({ what: `period 0 of ${shock.name}; use histval`, place: shock.location });
      return [{ ...shock, target, firstPeriod, lastPeriod, values: elements, isMultiplicative }];
    });
  }

  #compileAssignment({ name, location, value }: Assignment): TargetValue {
    return {
      name,
      location,
      target: this.#scope.symbols.find({ name, location }),
      evaluate: this.#compileValue(value),
    };
  }

  /** One value for each element of the MATLAB vectors that the expression uses. */
  #compileElements(expression: Expression): DeferredValue[] {
    const { matlab, symbols } = this.#scope;
    const findVector = (use: SymbolUse): Float64Array | undefined => {
      const array = symbols.has(use.name) ? undefined : matlab.getArray(use);
      return array?.length === 1 ? undefined : array;
    };
    let count = 1;
    const compileElement = (index: number): DeferredValue =>
      this.#compileValue(expression, (use) => {
        const vector = findVector(use);
        count = Math.max(count, vector?.length ?? 1);
        return vector && (vector[index] ?? NaN);
      });
    const elements = [compileElement(0)];
    while (elements.length < count) elements.push(compileElement(elements.length));
    return elements;
  }

  /** Parameters and MATLAB variables take their current values. */
  #compileValue(expression: Expression, getElement?: (use: SymbolUse) => number | undefined): DeferredValue {
    const [graph, scope] = [new Graph(), this.#scope];
    const resolveSymbol = (use: SymbolUse): number => {
      const found = scope.symbols.has(use.name) ? scope.symbols.find(use) : undefined;
      if (found && found.kind !== 'parameter')
        return graph.addInput(found.kind === 'shock' ? 'shock' : 'current', found.index);
      return graph.addConstant(getElement?.(use) ?? scope.evaluate(use));
    };
    const node = lowerExpression(graph, expression, {
      resolveSymbol,
      resolveCall: (call) => graph.addConstant(scope.evaluate(call)),
    });
    const constant = graph.getConstantValue(node);
    if (constant !== undefined) return () => constant;
    const [tape, result] = [new Tape(graph, [node]), new Float64Array(1)];
    return (point) => (tape.evaluate(point, result), result[0]);
  }
}
