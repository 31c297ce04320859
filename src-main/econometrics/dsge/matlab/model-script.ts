/** Runs the MATLAB statements of a model file, and keeps `M_`, `oo_` and `options_` in step with Dynare's statements. */
import { AnalysisError } from '../../../contract/errors.ts';
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { classifyOptionField, type IgnoredStatement } from '../language/keywords.ts';
import type { MatlabCode, Name, Option, SourceLocation, SymbolKind } from '../language/syntax.ts';
import type { Calibration, Slot } from '../model/calibration.ts';
import type { Symbols } from '../model/symbols.ts';
import { resetBudget, spendSteps } from './budget.ts';
import { applySelector, requireFunction, takeFirst } from './compile-expression.ts';
import { compileStatements } from './compile-statement.ts';
import {
  createEstimationStructure,
  defaultOptionFields,
  deferCovariance,
  getStructure,
  listChangedFields,
  listDeclarationFields,
  listTimingFields,
  updateStructure,
  type Fields,
} from './dynare-structures.ts';
import {
  classifyEffect,
  flattenStatements,
  isDynareStructure,
  isEstimationStructure,
  isHarmlessField,
  listTargets,
} from './effects.ts';
import { createOperationError, createSubsetError, isRaisedError, locateError, runLocated } from './errors.ts';
import { CompanionFiles, type CompanionSource } from './files.ts';
import { getField } from './indexing.ts';
import { ProgramBuilder } from './parse-program.ts';
import { Session } from './session.ts';
import type { Origin, Statement } from './syntax.ts';
import {
  createColumn,
  createNameList,
  createUnavailable,
  deferValue,
  describeValue,
  resolveStored,
  toArray,
  toMatrix,
  toScalar,
  type Struct,
  type Value,
} from './values.ts';

/** The state that MATLAB statements share with Dynare's. */
interface ScriptHost {
  readonly symbols: Symbols;
  readonly options: Option[];
  getCalibration(): Calibration;
  /** The declared variables' values after the last `steady`; undefined if they are those of `initval`. */
  readonly getSteadyState: (() => Float64Array) | undefined;
  setValues(kind: SymbolKind, values: Float64Array): void;
  setShockCovariance(covariance: Matrix): void;
}

export type ScriptSource = CompanionSource & { readonly name: string };

/** The cost of one of Dynare's statements inside a MATLAB loop. */
const embeddedSteps = 5000;

const kindByField: ReadonlyMap<string, SymbolKind> = new Map(
  Object.entries({
    'M_.params': 'parameter',
    'oo_.steady_state': 'variable',
    'oo_.exo_steady_state': 'shock',
  } as const),
);

const truncateCode = (code: string): string => (code.length > 50 ? `${code.slice(0, 50)}…` : code).replace(/\s+/g, ' ');

function createModelChangeError(name: string): AnalysisError {
  const remedy = 'Check its spelling, remove it, or replace it with Dynare statements.';
  return createSubsetError(`the MATLAB statement with "${name}", which could change the model`, remedy);
}

export class ModelScript {
  readonly files: CompanionFiles;
  /** The model's file name without its extension. */
  readonly modelName: string;
  /** After the last solver command, only a failure to change the model directly is an error. */
  isPostProcessing = false;
  /** A field such as `oo_.exo_simul` that the code has assigned. Only a deterministic simulation depends on it. */
  changedPathArray: string | undefined;
  /** Changes whenever the session that `createSession` copies may have changed. */
  revision = 0;
  /** Of the model's equations, for `M_.maximum_lag` and its relatives. */
  getTiming?: Parameters<typeof listTimingFields>[0];
  readonly #host: ScriptHost;
  readonly #session: Session;
  readonly #builder = new ProgramBuilder();
  readonly #skipped = new Map<SourceLocation, string>();
  /** The assignments to names that nothing has read, which may be misspelt parameters. */
  readonly #unread = new Map<string, Origin>();
  readonly #published = new Map<string, Struct>();
  #declarations: { count: number; fields: Fields } | undefined;
  #frozenSession: Session | undefined;

  constructor(host: ScriptHost, source: ScriptSource) {
    resetBudget();
    this.#host = host;
    this.modelName = source.name.replace(/\.\w+$/, '');
    this.files = new CompanionFiles(source);
    this.#session = new Session(this.files);
    this.#session.recordSkipped = (statement) => this.skip(statement);
    this.#session.base.onRead = (name) => void this.#unread.delete(name);
    updateStructure(this.#session, 'options_', defaultOptionFields);
  }

  get isInsideBlock(): boolean {
    return this.#builder.isInsideBlock;
  }

  /** The statements that have had no effect. */
  listIgnoredStatements(): IgnoredStatement[] {
    const unread = [...this.#unread.values()].flatMap(({ location, code }) =>
      location ? [[location, code] as const] : [],
    );
    return Array.from(new Map([...this.#skipped, ...unread]), ([place, code]) => ({
      what: `MATLAB: ${truncateCode(code)}`,
      place,
    }));
  }

  skip({ code, location }: Origin): void {
    if (location) this.#skipped.set(location, code);
  }

  /** Runs the statement, or the block that it ends. */
  addCode(code: MatlabCode): void {
    try {
      this.#builder.addCode(code);
    } catch (error) {
      if (!this.isPostProcessing || this.isInsideBlock) throw error;
      this.skip(code);
    }
    for (const statement of this.#builder.takeCompleted()) this.#execute(statement);
  }

  /**
   * Adds a statement of Dynare's to the MATLAB block that is open.
   * @param run Returns whether the rest of the block can no longer affect a result, and so is not run.
   */
  addEmbedded(location: SourceLocation, affectsModel: boolean, run: () => boolean): void {
    const runSynchronised = (): boolean => {
      spendSteps(embeddedSteps);
      this.#recordChange();
      this.#applyChanges(location);
      const isLast = run();
      this.#publishState();
      if (isLast) this.skip({ code: 'the rest of the block around this command', location });
      return isLast;
    };
    this.#builder.addStatement({ kind: 'embedded', code: '', location, affectsModel, run: runSynchronised });
  }

  /** @throws {AnalysisError} If a block is open. */
  finish(): void {
    this.#builder.finish();
  }

  /** Companion programs see the workspace and the globals as they are now, whatever later statements do. */
  freeze(): void {
    this.#frozenSession ??= this.#session.fork().detach();
  }

  /** A session for one call of a companion program. */
  createSession(): Session {
    const session = (this.#frozenSession ?? this.#session).fork();
    updateStructure(session, 'M_', this.#listDeclarationFields());
    return session;
  }

  /** @param slots Those of `estimated_params`, in Dynare's order. */
  setEstimatedSlots(slots: readonly Slot[]): void {
    this.#recordChange();
    this.#session.base.setVariable('estim_params_', createEstimationStructure(slots));
  }

  setInstruments(names: readonly string[]): void {
    this.#recordChange();
    updateStructure(this.#session, 'options_', [['instruments', createNameList(names)]]);
  }

  /** Dynare copies a parameter into MATLAB's workspace when it assigns it, but never back. */
  setVariable(name: string, value: number | AnalysisError): void {
    this.#recordChange();
    this.#session.base.setVariable(name, typeof value === 'number' ? value : createUnavailable(value));
  }

  /**
   * Evaluates `name` or `name(args)`, where the name may have fields, as in `calibration.beta`.
   * @returns Undefined if there are no arguments and MATLAB does not know the name.
   */
  evaluate({ name, location }: Name, args?: readonly Value[]): Value | undefined {
    const { base } = this.#session;
    this.#recordChange();
    const [root, ...fields] = name.split('.');
    return runLocated(location, () => {
      if (isDynareStructure(root) || !base.variables.has(root)) this.#publishState();
      const variable = base.getVariable(root);
      if (variable === undefined && !args && !/^(pi|eps|true|false|realmax|realmin)$/.test(root)) return undefined;
      if (variable === undefined) return takeFirst(requireFunction(base, name)(args ?? [], 1, base));
      const value = fields.reduce(getField, resolveStored(variable));
      return args ? takeFirst(applySelector(value, { kind: 'parentheses', subscripts: args }, 1)) : value;
    });
  }

  /** The elements of a MATLAB variable, or undefined if there is no such variable. */
  getArray(name: Name): Float64Array | undefined {
    const value = this.evaluate(name);
    return value === undefined ? undefined : runLocated(name.location, () => toArray(value).data);
  }

  #recordChange(): void {
    if (!this.#frozenSession) this.revision++;
  }

  #listDeclarationFields(): Fields {
    const { symbols } = this.#host;
    const count = Object.values(symbols.declared).reduce((total, { length }) => total + length, 0);
    if (this.#declarations?.count !== count)
      this.#declarations = {
        count,
        fields: [
          ...listDeclarationFields(symbols, this.modelName),
          ...(this.getTiming ? listTimingFields(this.getTiming) : []),
        ],
      };
    return this.#declarations.fields;
  }

  #publishState(): void {
    const { symbols, getSteadyState } = this.#host;
    const { parameters, shocks, approximation } = this.#host.getCalibration();
    const listInitial = (kind: SymbolKind, values?: ReadonlyMap<number, number>): number[] =>
      symbols.declared[kind].map((_, i) => values?.get(i) ?? 0);
    const fieldsByStructure: Record<string, Fields> = {
      M_: [
        ...this.#listDeclarationFields(),
        ['params', deferValue(() => createColumn(parameters))],
        ['Sigma_e', deferCovariance(shocks, symbols)],
      ],
      oo_: [
        [
          'steady_state',
          deferValue(() => createColumn(getSteadyState?.() ?? listInitial('variable', approximation?.variables))),
        ],
        ['exo_steady_state', deferValue(() => createColumn(listInitial('shock', approximation?.shocks)))],
      ],
      options_: [],
    };
    for (const [name, fields] of Object.entries(fieldsByStructure))
      this.#published.set(name, updateStructure(this.#session, name, fields));
  }

  /** Passes what the code has assigned in Dynare's structures to the host. Returns whether only harmless fields changed. */
  #applyChanges(location: SourceLocation): boolean {
    const changes = [...this.#published].flatMap(([name, before]) => {
      const after = getStructure(this.#session, name);
      this.#published.set(name, after);
      return listChangedFields(before, after).map((field) => ({ name, field, after }));
    });
    for (const { name, field } of changes)
      if (name === 'oo_' && field.endsWith('_simul')) this.changedPathArray = `oo_.${field}`;
    const relevant = changes.filter(({ name, field }) => !isHarmlessField(name, field));
    for (const { name, field, after } of relevant) {
      if (!after.fields.has(field)) throw createModelChangeError(name);
      this.#applyField(`${name}.${field}`, getField(after, field), location);
    }
    return changes.length > 0 && relevant.length === 0;
  }

  #applyField(path: string, value: Value, location: SourceLocation): void {
    const host = this.#host;
    const [kind, option] = [kindByField.get(path), /^options_\.(.*)/.exec(path)?.[1] ?? ''];
    if (classifyOptionField(option) === 'read')
      return void host.options.push({ name: option, value: `${toScalar(value)}`, location });
    if (!kind && path !== 'M_.Sigma_e') throw createModelChangeError(path);
    const matrix = toMatrix(value);
    const { length } = host.symbols.declared[kind ?? 'shock'];
    if (kind ? matrix.data.length < length : matrix.rows !== length || matrix.columns !== length)
      throw createOperationError(`${path} must have ${length} rows, but it is assigned ${describeValue(value)}.`);
    if (kind) host.setValues(kind, matrix.data.subarray(0, length));
    else host.setShockCovariance(matrix);
  }

  #execute(statement: Statement): void {
    const { location = { file: '', line: 1, column: 1 } } = statement;
    const { base } = this.#session;
    const targets = flattenStatements(statement).flatMap(listTargets);
    const unsupported = targets.find(isEstimationStructure);
    if (unsupported) throw locateError(createModelChangeError(unsupported.name), location);
    const assigned = targets.map(({ name }) => name).filter((name) => !isDynareStructure(name));
    runLocated(location, () => {
      this.#publishState();
      try {
        compileStatements([statement])(base);
        if (statement.kind === 'assignment') for (const name of assigned) this.#unread.set(name, statement);
        else if (statement.kind === 'expression' && /^\W|^save\b/.test(statement.code)) this.skip(statement);
      } catch (error) {
        this.#recover(error, statement, assigned);
      }
      this.#recordChange();
      if (this.#applyChanges(location)) this.skip(statement);
    });
  }

  /** A statement that cannot change the model is skipped. Its error is thrown if one of its variables is used. */
  #recover(error: unknown, statement: Statement, assigned: readonly string[]): void {
    if (!(error instanceof AnalysisError)) throw error;
    const { base } = this.#session;
    const effect = classifyEffect(statement, base);
    const isStop = error.code === 'limit-exceeded' || (isRaisedError(error) && assigned.length === 0);
    if (effect === 'direct' || (!this.isPostProcessing && (effect === 'indirect' || isStop))) throw error;
    for (const name of effect === 'indirect' ? [...assigned, ...base.variables.keys()] : assigned)
      base.setVariable(name, createUnavailable(error));
    this.skip(statement);
  }
}
