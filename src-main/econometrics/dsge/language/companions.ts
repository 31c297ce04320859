/** The files that a model's first `estimation` names, and those that Dynare looks for beside the model. */
import { isSolverCommand } from './keywords.ts';
import type { ExpandedText } from './macros/expand.ts';
import { parseAllStatements } from './parser.ts';
import type { Option, Statement } from './syntax.ts';

export interface EstimationFiles {
  readonly datafile?: string;
  readonly sheet?: string;
  readonly range?: string;
  readonly modeFile?: string;
}

/** A key that identifies the selected sheet and range of a workbook. */
export const getWorkbookSelection = ({ sheet = '', range = '' }: EstimationFiles): string => `${sheet}!${range}`;

export function extractEstimationFiles(options: readonly Option[]): EstimationFiles {
  const [datafile, sheet, range, modeFile] = ['datafile', 'xls_sheet', 'xls_range', 'mode_file'].map(
    (optionName) => options.findLast(({ name }) => name === optionName)?.value,
  );
  return { datafile, sheet, range, modeFile };
}

/**
 * The files named by the first `estimation`, and by any `calib_smoother` before it; those of
 * `load_params_and_steady_state`; and the text in which MATLAB code can affect a result.
 */
export function findNamedFiles(source: ExpandedText): EstimationFiles & { valueFiles: string[]; code: string } {
  // An error is reported when the model is used.
  const { statements } = parseAllStatements(source);
  const commands = statements.filter((statement) => statement.kind === 'command');
  const listOptions = (pattern: RegExp, end?: number): Option[] =>
    commands.slice(0, end).flatMap(({ name, options }) => (pattern.test(name) ? options : []));
  const estimationEnd = commands.findIndex(({ name }) => name === 'estimation') + 1 || undefined;
  const end = findLastSolverIndex(statements);
  const getCode = (statement: Statement, index: number): string[] => {
    if (statement.kind === 'matlab') return index < end ? [statement.code] : [];
    if (statement.kind === 'command')
      return statement.name === 'external_function' ? statement.options.map(({ value = '' }) => value) : [];
    return statement.kind === 'model' ? [] : listCalledNames(statement);
  };
  return {
    ...extractEstimationFiles(listOptions(/^(calib_smoother|estimation)$/, estimationEnd)),
    valueFiles: listOptions(/^load_params_and_steady_state$/).map(({ value = '' }) => value),
    code: statements.flatMap(getCode).join('\n'),
  };
}

/** The names of the calls anywhere in a statement's syntax tree. */
function listCalledNames(statement: Statement): string[] {
  const names: string[] = [];
  const nodes = new Set<unknown>([statement]);
  for (const node of nodes) {
    if (typeof node !== 'object' || node === null) continue;
    if ('kind' in node && node.kind === 'call' && 'name' in node) names.push(String(node.name));
    for (const child of Object.values(node)) if (typeof child === 'object') nodes.add(child);
  }
  return names;
}

/** Infinity if there is no solver command. MATLAB code after it is post-processing. */
export function findLastSolverIndex(statements: readonly Statement[]): number {
  const index = statements.findLastIndex(
    (statement) => statement.kind === 'command' && isSolverCommand(statement.name),
  );
  return index < 0 ? Infinity : index;
}

/** The MATLAB programs that Dynare runs if they exist beside the model, though the model does not name them. */
export function getImplicitPrograms(modelFile: string): {
  steadyState: string;
  priorRestrictions: string;
  hooks: string[];
} {
  const stem = modelFile.replace(/\.\w+$/, '');
  return {
    steadyState: `${stem}_steadystate.m`,
    priorRestrictions: `${stem}_prior_restrictions.m`,
    hooks: ['prior', 'post'].map((stage) => `${stem}/hooks/${stage}processing.m`),
  };
}
