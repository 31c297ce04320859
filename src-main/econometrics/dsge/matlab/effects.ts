/** What a MATLAB statement of the model file might have changed, had it run to its end. */
import { classifyOptionField, parseKeywordSet } from '../language/keywords.ts';
import { outputFunctions } from './output-functions.ts';
import type { Origin, Reference, Statement } from './syntax.ts';
import type { Workspace } from './workspace.ts';

/**
 * `none`: it changes only the variables that it assigns. `indirect`: it runs code or loads variables that are not known.
 * `direct`: it changes the model.
 */
type ModelEffect = 'none' | 'indirect' | 'direct';

const setters = parseKeywordSet('set_param_value set_shock_stderr_value set_all_parameters set_parameters');
const indirectCalls = parseKeywordSet('eval evalc evalin assignin feval load run');
const estimationStructures = parseKeywordSet('Sigma_e estim_params_ estimation_info bayestopt_');
const modelResultFields = parseKeywordSet('steady_state exo_steady_state exo_det_steady_state');

export const isDynareStructure = (name: string): boolean => /^(M|oo|options)_$/.test(name);

/** Whether no result depends on this field of `M_`, `oo_` or `options_`. */
export function isHarmlessField(structure: string, field: string): boolean {
  if (structure === 'options_') return classifyOptionField(field) === 'ignored';
  if (structure === 'oo_') return field !== '' && !modelResultFields.has(field);
  return /(names?|tex|long|is_diagonal)$/.test(field);
}

export function flattenStatements(statement: Statement): Statement[] {
  if (statement.kind !== 'block') return [statement];
  return [statement, ...statement.clauses.flatMap(({ body }) => body.flatMap(flattenStatements))];
}

export function listTargets(statement: Statement): Reference[] {
  if (statement.kind === 'assignment') return statement.targets.filter((target) => target !== undefined);
  const names = statement.kind === 'block' ? statement.clauses.flatMap(({ variable }) => variable ?? []) : [];
  return names.map((name) => ({ kind: 'reference', name, accessors: [] }));
}

export const isEstimationStructure = ({ name }: Reference): boolean => estimationStructures.has(name);

function isModelTarget({ name, accessors: [accessor] }: Reference): boolean {
  const field = accessor?.kind === 'field' && accessor.name.kind === 'literal' ? String(accessor.name.value) : '';
  return isDynareStructure(name) && !isHarmlessField(name, field);
}

export function classifyEffect(statement: Statement, workspace: Workspace): ModelEffect {
  const statements = flattenStatements(statement);
  const codes = statements
    .flatMap<Origin>((each) => (each.kind === 'block' ? each.clauses : [each]))
    .map(({ code }) => code);
  const listNames = (code: string): string[] =>
    code.replace(/(?<![\w)\]}.'])'[^']*'|"[^"]*"/g, '').match(/(?<![.\w])[A-Za-z]\w*/g) ?? [];
  const names = codes.flatMap(listNames).filter((name) => !workspace.variables.has(name));
  const isDirect =
    statements.some((each) => each.kind === 'embedded' && each.affectsModel) ||
    statements.flatMap(listTargets).some(isModelTarget) ||
    names.some((name) => setters.has(name));
  if (isDirect) return 'direct';
  const mayBeScript = (each: Statement): boolean => {
    if (each.kind !== 'expression') return false;
    if (each.expression.kind === 'invalid') return !outputFunctions.has(/^\w*/.exec(each.code)?.[0] ?? '');
    const name = each.expression.kind === 'reference' ? each.expression.name : undefined;
    return (
      name !== undefined &&
      !outputFunctions.has(name) &&
      workspace.peekVariable(name) === undefined &&
      !workspace.findFunction(name)
    );
  };
  const isIndirect = names.some((name) => indirectCalls.has(name) || workspace.environment.hasProgram(name));
  return isIndirect || statements.some(mayBeScript) ? 'indirect' : 'none';
}
