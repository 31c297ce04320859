import type { ModelSource } from '../../../contract/data.ts';
import type { Warning } from '../../../contract/result.ts';
import {
  createInvalidModelError,
  createUnsupportedFeatureError,
  type ConstraintClause,
  type Option,
  type SourceLocation,
  type Statement,
} from '../language/syntax.ts';
import { isPathCommand, listIgnoredOptions, type IgnoredStatement } from '../language/keywords.ts';
import { PolicyStatements } from '../optimal-policy/statements.ts';
import { copyCalibration, readSlot, writeSlot, type Calibration } from './calibration.ts';
import { disableLoglinear } from './calibration.ts';
import { isInReferenceRegime } from './constraints.ts';
import { compileEquations, hasTag } from './equations.ts';
import { EstimatedParameters, getPriorWarnings } from './estimated-parameters.ts';
import { appendHeteroskedasticShocks, type HeteroskedasticShock } from './heteroskedastic-shocks.ts';
import { startFromMode } from './mode-file.ts';
import type { EstimationSettings, Model, SimulationSettings } from './model.ts';
import { findObservedRows } from './observed-rows.ts';
import { PathRecorder } from './path-recorder.ts';
import { deferSteadyState } from '../solution/deferred-steady-state.ts';
import { Scope } from './scope.ts';
import { checkEstimable, readEstimationSettings, readSimulationSettings } from './settings.ts';
import { SteadyStateBlock, type SteadyStateProgram } from './steady-state-block.ts';
import { ObservationTrends } from './observation-trends.ts';
import { CompanionPrograms } from './companion-programs.ts';

type StatementWithKind<Kind> = Statement & { kind: Kind };

export type ReadableSource = Pick<ModelSource, 'name' | 'text'> & Partial<ModelSource>;

const hasOption = (options: readonly Option[], name: string): boolean => options.some((option) => option.name === name);

/** Runs a model file's statements in order, and records the settings in effect at `stoch_simul` and `estimation`. */
export class ModelInterpreter {
  readonly #source: ReadableSource;
  readonly #scope: Scope;
  readonly #companions: CompanionPrograms;
  readonly #estimated: EstimatedParameters;
  readonly paths: PathRecorder;
  readonly #policy: PolicyStatements;
  readonly #constraints: ConstraintClause[] = [];
  readonly #blocks: StatementWithKind<'model'>[] = [];
  readonly #ignoredStatements: IgnoredStatement[] = [];
  readonly #observed: number[] = [];
  readonly #warnings: Warning[] = [];
  #heteroskedasticShocks: HeteroskedasticShock[] = [];
  #steadyStateBlock: SteadyStateBlock | undefined;
  #trends: ObservationTrends | undefined;
  #simulation: SimulationSettings | undefined;
  #estimation: EstimationSettings | undefined;
  #estimationLocation: SourceLocation | undefined;
  /** After an error has been ignored, the values at the end of the file may be wrong. */
  #hasIgnoredError = false;

  constructor(source: ReadableSource) {
    this.#source = source;
    const scope = (this.#scope = new Scope(source));
    scope.matlab.getTiming = () => this.finish().compiled;
    this.#estimated = new EstimatedParameters(scope);
    this.paths = new PathRecorder(scope);
    this.#policy = new PolicyStatements(scope);
    this.#companions = new CompanionPrograms(scope, source.name, () => this.#listKnownValues());
  }

  get matlab(): Scope['matlab'] {
    return this.#scope.matlab;
  }

  /** As in Dynare, a steady-state file takes precedence over the block. */
  get #steadyStateProgram(): SteadyStateProgram | undefined {
    return this.#companions.steadyState ?? this.#steadyStateBlock;
  }

  /** The calibration of the first solver command, with initial values for the estimated parameters that it lacks. */
  #listKnownValues(): Calibration {
    const calibration = copyCalibration(
      (this.#simulation ?? this.#estimation)?.calibration ?? this.#scope.getCalibration(),
    );
    for (const { slot, start, prior } of this.#estimation?.estimated ?? this.#estimated.list())
      if (slot.kind === 'parameter' && Number.isNaN(readSlot(calibration, slot)))
        writeSlot(calibration, slot, start ?? prior?.mean ?? NaN);
    return calibration;
  }

  get hasSimulated(): boolean {
    return this.#simulation !== undefined;
  }

  get hasEstimated(): boolean {
    return this.#estimation !== undefined;
  }

  recordIgnoredError(what: string, location: SourceLocation): void {
    this.#hasIgnoredError = true;
    this.#ignoredStatements.push({ what, place: location });
  }

  run(statement: Statement): void {
    this.#execute(statement);
    if (statement.kind.startsWith('estimated_params'))
      this.matlab.setEstimatedSlots(this.#estimated.list().map(({ slot }) => slot));
    this.paths.record(statement);
  }

  #execute(statement: Statement): void {
    const scope = this.#scope;
    const { kind, location } = statement;
    if ('options' in statement) this.#companions.readInstruments(statement.options);
    if ('options' in statement && kind !== 'command') this.#recordIgnoredOptions(kind, statement.options);
    switch (kind) {
      case 'declaration':
        return statement.symbols.forEach((symbol) => scope.symbols.declare(statement.of, symbol, statement.deflator));
      case 'varexo_det':
        return statement.symbols.forEach((symbol) => scope.declareDeterministic(symbol));
      case 'trend_var':
        return statement.symbols.forEach((symbol) => scope.symbols.declareTrend(symbol, statement.growth));
      case 'model_local_variable':
      case 'histval':
      case 'homotopy_setup':
        return;
      case 'occbin_constraints':
        return void this.#constraints.push(...statement.clauses);
      case 'assignment':
        return scope.assign(statement.assignment);
      case 'matlab':
        return scope.matlab.addCode(statement);
      case 'observation_trends':
        this.#trends = new ObservationTrends([...(this.#trends?.entries ?? []), ...statement.entries], scope, location);
        return;
      case 'model':
        return void this.#blocks.push(statement);
      case 'initval':
      case 'endval':
        return statement.assignments.forEach((assignment) => scope.setInitialValue(assignment));
      case 'steady_state_model':
        if (this.#steadyStateBlock)
          throw createInvalidModelError(
            location,
            `Only one steady_state_model block is allowed, and there is already one in line ${this.#steadyStateBlock.location.line}.`,
            'Merge the two blocks.',
          );
        this.#steadyStateBlock = new SteadyStateBlock(statement.assignments, scope.symbols, scope.matlab, location);
        return;
      case 'shocks':
      case 'mshocks': {
        const setsCovariances = kind === 'shocks' && !hasOption(statement.options, 'surprise');
        return scope.setShocks(statement.settings, setsCovariances && hasOption(statement.options, 'overwrite'));
      }
      case 'heteroskedastic_shocks': {
        const earlier = hasOption(statement.options, 'overwrite') ? [] : this.#heteroskedasticShocks;
        this.#heteroskedasticShocks = appendHeteroskedasticShocks(earlier, statement.entries, scope);
        return;
      }
      case 'estimated_params':
        return this.#estimated.declare(statement.lines, hasOption(statement.options, 'overwrite'));
      case 'estimated_params_init':
        return this.#estimated.setStarts(statement.lines, hasOption(statement.options, 'use_calibration'));
      case 'estimated_params_bounds':
        return this.#estimated.setBounds(statement.lines);
      case 'estimated_params_remove':
        return this.#estimated.remove(statement.lines);
      case 'planner_objective':
      case 'optim_weights':
      case 'osr_params_bounds':
        return this.#policy.readStatement(statement);
      case 'unread':
        return this.#handleUnreadStatement(statement);
      case 'command':
        if (isPathCommand(statement.name) || this.#companions.runCommand(statement)) return;
        return this.#runCommand(this.#policy.readCommand(statement, this.hasSimulated));
    }
  }

  finish(): Model {
    const [scope, blocks, file] = [this.#scope, this.#blocks, this.#source.name];
    if (blocks.length === 0) {
      const remedy = 'Put the equations between "model;" and "end;".';
      throw createInvalidModelError({ file, line: 1, column: 1 }, 'The file has no model block.', remedy);
    }
    const equations = blocks.flatMap((block) => block.equations);
    const locals = blocks.flatMap((block) => block.locals);
    const declaredLinear = blocks.some(({ options }) => hasOption(options, 'linear'));
    const compiled = compileEquations(
      {
        equations,
        locals,
        constraints: this.#constraints,
        declaredLinear,
        planner: this.#policy.getPlanner(),
        location: blocks[0].location,
      },
      scope.symbols,
    );
    const paths = this.paths.finish();
    for (const { name, location } of equations.flatMap(({ tags }) => tags)) {
      if (name === 'mcp' && !(paths.solver?.method === 'perfect-foresight' && paths.usesComplementarity))
        this.#ignoredStatements.push({
          what: 'the tag mcp, a bound for perfect_foresight_solver(lmmcp)',
          place: location,
        });
    }
    const { variable, shock, parameter } = scope.symbols.declared;
    const calibrationBeforeError = this.#hasIgnoredError
      ? (this.#simulation ?? this.#estimation ?? paths.solver)?.calibration
      : undefined;
    const calibration = calibrationBeforeError ?? scope.getCalibration();
    const estimation = this.#estimation ?? {
      ...readEstimationSettings(scope, this.#estimated.list(), this.#heteroskedasticShocks),
      ...(calibrationBeforeError && { calibration }),
    };
    return {
      file,
      variables: variable,
      shocks: shock,
      parameters: parameter,
      equations: equations.filter((equation) => !hasTag(equation, 'static') && isInReferenceRegime(equation)),
      locals,
      compiled,
      steadyStateBlock: this.#steadyStateProgram,
      listCompanionCode: () => this.#companions.listCode(this.#steadyStateBlock),
      unassigned: scope.unassigned,
      observed: this.#observed,
      simulation: this.#simulation ?? {
        ...readSimulationSettings(scope),
        calibration: disableLoglinear(paths.solver?.calibration ?? calibration),
      },
      paths,
      policy: this.#policy.getSettings(),
      estimation: {
        ...estimation,
        emptyRowCount: this.#countEmptyRows(estimation),
        trends: this.#trends,
        priorRestrictions: this.#companions.priorRestrictions,
      },
      ignoredStatements: this.#listIgnoredStatements(),
      warnings: [...this.#warnings, ...getPriorWarnings(estimation.estimated)],
    };
  }

  /** Each once, though a MATLAB loop may have repeated it. */
  #listIgnoredStatements(): IgnoredStatement[] {
    const all = [
      ...this.#ignoredStatements,
      ...this.paths.ignoredStatements,
      ...this.#scope.matlab.listIgnoredStatements(),
    ];
    const { steadyState } = this.#companions;
    if (steadyState && this.#steadyStateBlock)
      all.push({
        what: `steady_state_model, since there is ${steadyState.label}`,
        place: this.#steadyStateBlock.location,
      });
    return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()].sort(
      ({ place: a }, { place: b }) => a.file.localeCompare(b.file) || a.line - b.line,
    );
  }

  #countEmptyRows({ files }: EstimationSettings): number {
    const { datafile } = this.#source;
    const names = this.#observed.map((index) => this.#scope.symbols.declared.variable[index].name);
    const frame = datafile?.name === files?.datafile ? datafile?.content : undefined;
    return (frame && findObservedRows(frame, names)?.start) ?? 0;
  }

  /** @throws {AnalysisError} If the file is invalid in a way that affects only estimation. */
  checkEstimation(): void {
    checkEstimable(this.#scope, this.#estimation?.estimated ?? this.#estimated.list(), this.#steadyStateProgram);
    const unobserved = this.#trends?.entries.find((_, k) => !this.#observed.includes(this.#trends?.variables[k] ?? -1));
    if (unobserved) {
      const message = `The variable "${unobserved.name}" is in observation_trends but is not listed in varobs.`;
      throw createInvalidModelError(unobserved.location, message, 'List it in varobs, or remove its trend.');
    }
    for (const [index, { name, location }] of this.#scope.measurementErrorVariables) {
      if (this.#observed.includes(index)) continue;
      const message = `The endogenous variable "${name}" has a measurement error but is not listed in varobs.`;
      throw createInvalidModelError(location, message, 'List it in varobs, or name a shock.');
    }
  }

  #recordIgnoredOptions(statement: string, options: readonly Option[]): void {
    for (const { name, location } of listIgnoredOptions(statement, options)) {
      this.#ignoredStatements.push({ what: `${statement} option ${name}`, place: location });
    }
  }

  #handleUnreadStatement({ name, treatment, location }: StatementWithKind<'unread'>): void {
    if (treatment !== 'ignored') throw createUnsupportedFeatureError(location, name);
    if (name === 'resid') this.#scope.runSteadyState(this.#steadyStateProgram);
    this.#ignoredStatements.push({ what: name, place: location });
  }

  #runCommand(command: StatementWithKind<'command'>): void {
    const scope = this.#scope;
    const { name, location, options } = command;
    if ((name === 'stoch_simul' && this.#simulation) || (name === 'estimation' && this.#estimationLocation)) {
      this.#ignoredStatements.push({ what: `a later ${name}`, place: location });
    } else if (name === 'varobs') {
      for (const symbol of command.symbols) {
        const { index } = scope.symbols.find(symbol, 'variable');
        if (this.#observed.includes(index))
          throw createInvalidModelError(
            symbol.location,
            `The variable "${symbol.name}" is listed twice in varobs.`,
            'List it once.',
          );
        this.#observed.push(index);
      }
    } else if (name === 'predetermined_variables') {
      for (const symbol of command.symbols) scope.symbols.makePredetermined(symbol);
    } else if (name === 'stoch_simul') {
      this.#recordIgnoredOptions(name, options);
      scope.conventions.loglinear ||= hasOption(options, 'loglinear');
      this.#simulation = readSimulationSettings(scope, command, this.#estimationLocation !== undefined);
    } else if (name === 'calib_smoother') {
      this.#ignoredStatements.push({ what: name, place: location });
      this.#recordIgnoredOptions(name, options);
      scope.conventions.loglinear ||= hasOption(options, 'loglinear');
      scope.options.push(...options);
    } else if (name === 'estimation') {
      this.#estimationLocation = location;
      scope.conventions.loglinear ||= hasOption(options, 'loglinear');
      this.#recordIgnoredOptions(name, options);
      const settings = readEstimationSettings(scope, this.#estimated.list(true), this.#heteroskedasticShocks, command);
      this.#estimation = this.#applyModeFile(settings, location);
      if (this.#heteroskedasticShocks.length > settings.heteroskedasticShocks.length) {
        const what = 'heteroskedastic_shocks, since estimation lacks the option heteroskedastic_filter';
        this.#ignoredStatements.push({ what, place: this.#heteroskedasticShocks[0].location });
      }
    } else {
      // The steady state is always found and the roots always checked, so only the options are ignored.
      scope.conventions.unchecked ||= hasOption(options, 'nocheck');
      this.#recordIgnoredOptions(name, options);
    }
    if (name === 'stoch_simul' || name === 'estimation')
      scope.options.push(...options.filter((option) => option.name === 'qz_criterium'));
    const homotopyStart = name === 'steady' ? this.paths.applyHomotopy(options) : undefined;
    if (name === 'steady' || name === 'stoch_simul') {
      scope.getSteadyState = deferSteadyState(() => this.finish(), scope.getCalibration());
      scope.runSteadyState(this.#steadyStateProgram);
    }
    if (homotopyStart) this.paths.recordSteady(homotopyStart);
  }

  #applyModeFile(settings: EstimationSettings, location: SourceLocation): EstimationSettings {
    const name = settings.files?.modeFile;
    if (name === undefined) return settings;
    const { content, failure } = (this.#source.modeFile?.name === name ? this.#source.modeFile : undefined) ?? {};
    const started = content && startFromMode(settings.estimated, content, location);
    const problem = started
      ? started.lacking.length > 0 && `has no value for ${started.lacking.join('; ')}.`
      : failure
        ? `could not be read. ${failure.message}`
        : 'was not found.';
    if (problem) {
      const message = `The mode file "${name}" ${problem} The model file's own initial values are used instead.`;
      this.#warnings.push({ code: 'mode-file-unused', message });
      this.#ignoredStatements.push({ what: message, place: location });
    }
    return { ...settings, estimated: started?.estimated ?? settings.estimated };
  }
}
