import type { ModelSource } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import { findLastSolverIndex } from '../language/companions.ts';
import { expandMacros } from '../language/macros/expand.ts';
import { parseAllStatements } from '../language/parser.ts';
import { type SourceLocation, type Statement } from '../language/syntax.ts';
import { classifyOptionField } from '../language/keywords.ts';
import type { Model } from './model.ts';
import { ModelInterpreter, type ReadableSource } from './interpreter.ts';

/** What a model is read for. An error that cannot affect that purpose is listed as an ignored statement. */
export type Purpose = 'solution' | 'estimation';

function isEstimationStatement(statement: Statement): boolean {
  if (statement.kind === 'unread') return statement.treatment === 'rejected-in-estimation';
  if (statement.kind === 'matlab')
    return classifyOptionField(/^options_\.(\w+)/.exec(statement.code)?.[1] ?? '') === 'rejected-in-estimation';
  return /^(estimat|varobs|observation_trends|heteroskedastic|calib_smoother)/.test(
    statement.kind === 'command' ? statement.name : statement.kind,
  );
}

/** These blocks apply to the whole file, regardless of their position. */
const isModelDefinition = ({ kind }: Statement): boolean =>
  kind === 'model' || kind === 'steady_state_model' || kind === 'occbin_constraints' || kind === 'planner_objective';

/** Dynare's preprocessor acts on these, so a MATLAB block around them has no effect. */
const isDeclarative = (statement: Statement): boolean =>
  isModelDefinition(statement) ||
  ('symbols' in statement &&
    (statement.kind !== 'command' || /^(varobs|predetermined_variables|external_function)$/.test(statement.name)));

/** A MATLAB block that fails can be skipped if it has no other statements of Dynare's than these. */
const isReport = (statement: Statement): boolean =>
  (statement.kind === 'unread' && statement.treatment === 'ignored') ||
  (statement.kind === 'command' && /^(check|rplot|occbin_graph)$/.test(statement.name));

function getIncludedText({ includes }: Partial<ModelSource>, path: string): string | undefined {
  return includes && Object.hasOwn(includes, path) ? includes[path] : undefined;
}

/**
 * Reads a Dynare model file, running its statements in order.
 * @throws {AnalysisError} With file, line and column, if it is ill formed or uses what is not supported.
 */
export function readModel(source: ReadableSource, purpose: Purpose = 'estimation'): Model {
  const start = { file: source.name, line: 1, column: 1 };
  const expanded = expandMacros(source.text, source.name, (path) => getIncludedText(source, path));
  const interpreter = new ModelInterpreter(source);
  const containsKeyword = (keyword: string): boolean =>
    new RegExp(`(^|;)[ \\t]*${keyword}\\b`, 'im').test(expanded.text);
  const [hasStochSimul, hasVarobs] = [
    containsKeyword('(stoch_simul|ramsey_policy|discretionary_policy|osr)'),
    containsKeyword('varobs'),
  ];
  const hasPathSolver = containsKeyword('(perfect_foresight_solver|simul|occbin_solver)');
  const hasRequiredCommands = (): boolean =>
    purpose === 'solution'
      ? interpreter.hasSimulated ||
        ((interpreter.hasEstimated || interpreter.paths.solver !== undefined) && !hasStochSimul)
      : interpreter.hasEstimated || (interpreter.hasSimulated && !hasVarobs);
  const recordOrRethrow = (error: unknown, isRecoverable: boolean, statement?: Statement): void => {
    if (!(error instanceof AnalysisError) || !isRecoverable) throw error;
    if (hasPathSolver && !(statement && isEstimationStatement(statement))) interpreter.paths.recordFailure(error);
    const location: SourceLocation = { ...start, ...error.place };
    interpreter.recordIgnoredError(error.message + (statement ? '' : ' The rest of the file was not read.'), location);
  };

  const { matlab } = interpreter;
  const { statements, error: syntaxError } = parseAllStatements(expanded);
  const lastSolverIndex = findLastSolverIndex(statements);
  const runStatement = (statement: Statement): void => {
    const wasAfterCommands = hasRequiredCommands() && !isModelDefinition(statement);
    try {
      interpreter.run(statement);
    } catch (error) {
      // A MATLAB block may fail after a solver command inside it.
      const isAfterCommands = statement.kind === 'matlab' ? hasRequiredCommands() : wasAfterCommands;
      recordOrRethrow(
        error,
        isAfterCommands || (purpose === 'solution' && isEstimationStatement(statement)),
        statement,
      );
    }
    if (hasRequiredCommands()) matlab.freeze();
  };
  const isFinished = (index: number): boolean => index >= lastSolverIndex && hasRequiredCommands();
  statements.forEach((statement, index) => {
    matlab.isPostProcessing ||= index > lastSolverIndex && !matlab.isInsideBlock;
    if (statement.kind === 'matlab' && matlab.isPostProcessing && isFinished(index)) matlab.skip(statement);
    else if (statement.kind === 'matlab' || !matlab.isInsideBlock || isDeclarative(statement)) runStatement(statement);
    else
      matlab.addEmbedded(statement.location, !isReport(statement), () => {
        runStatement(statement);
        return isFinished(index);
      });
  });
  try {
    if (syntaxError) throw syntaxError;
    matlab.finish();
  } catch (error) {
    recordOrRethrow(error, hasRequiredCommands());
  }
  if (purpose === 'estimation') interpreter.checkEstimation();
  return interpreter.finish();
}
