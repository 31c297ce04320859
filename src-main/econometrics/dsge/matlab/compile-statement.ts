/** Compiles MATLAB statements and functions to closures. */
import { charactersPerStep, spendSteps } from './budget.ts';
import {
  applySelector,
  bindArguments,
  compileAccessor,
  compileExpression,
  compileList,
  enterCall,
} from './compile-expression.ts';
import { createRaisedError, createSubsetError, isCatchable, locateError } from './errors.ts';
import { assignSelected, findScalarOffset, indexValue, type Selector } from './indexing.ts';
import { outputFunctions } from './output-functions.ts';
import type { Block, Clause, Expression, FunctionDefinition, Origin, Reference, Statement } from './syntax.ts';
import {
  countElements,
  createStruct,
  createUnavailable,
  emptyArray,
  getShape,
  hasKind,
  isTrue,
  resolveStored,
  toScalar,
  type Value,
} from './values.ts';
import { Workspace, type Callable } from './workspace.ts';

/** Returns the jump that ends the enclosing block, if there is one. */
type Executor =
  ((workspace: Workspace) => 'break' | 'continue' | 'return' | undefined) | ((workspace: Workspace) => void);

/** Adds the accounting of steps and the location of errors. */
function instrument<Result>(
  { code, location }: Origin,
  compile: () => (workspace: Workspace) => Result,
): (workspace: Workspace) => Result {
  const cost = 4 + code.length / charactersPerStep;
  let run: (workspace: Workspace) => Result;
  return (workspace) => {
    try {
      spendSteps(cost);
      return (run ??= compile())(workspace);
    } catch (error) {
      throw locateError(error, location);
    }
  };
}

/** The part of `value` that a selector names, for `end` in the next one; empty if the assignment creates it. */
function peekSelected(value: Value, selector: Selector): Value {
  const exists =
    selector.kind === 'field'
      ? hasKind(value, 'struct') && value.fields.has(selector.name)
      : !hasKind(value, 'function') && findScalarOffset(getShape(value), selector.subscripts) >= 0;
  return exists ? applySelector(value, selector, 1)[0] : emptyArray;
}

/** The source is undefined for the literal `[]`. */
function compileTarget({ name, accessors }: Reference): (workspace: Workspace, source: Value | undefined) => void {
  if (accessors.length === 0) return (workspace, source) => workspace.setVariable(name, source ?? emptyArray);
  const evaluators = accessors.map(compileAccessor);
  return (workspace, source) => {
    const target = resolveStored(workspace.peekVariable(name) ?? emptyArray);
    const selectors: Selector[] = [];
    let part = target;
    for (const evaluate of evaluators) {
      if (selectors.length > 0) part = peekSelected(part, selectors[selectors.length - 1]);
      selectors.push(evaluate(workspace, part));
    }
    const [first] = selectors;
    const isElement = selectors.length === 1 && first.kind === 'parentheses' && typeof source === 'number';
    if (isElement && hasKind(target, 'array') && target.isUnshared) {
      const offset = findScalarOffset(target, first.subscripts);
      if (offset >= 0) return void (target.data[offset] = source);
    }
    const result = assignSelected(target, selectors, source);
    if (isElement && hasKind(result, 'array') && result.type === 'double') result.isUnshared = true;
    workspace.setVariable(name, result);
  };
}

function compileAssignment(targets: readonly (Reference | undefined)[], value: Expression): Executor {
  const assigners = targets.map((target) => target && compileTarget(target));
  const [assign] = assigners;
  if (assigners.length === 1 && assign) {
    if (value.kind === 'matrix' && value.rows.length === 0) return (workspace) => assign(workspace, undefined);
    const evaluate = compileExpression(value);
    return (workspace) => assign(workspace, evaluate(workspace));
  }
  const evaluateList = compileList(value);
  return (workspace) => {
    const values = evaluateList(workspace, assigners.length);
    if (values.length < assigners.length)
      throw createSubsetError(`${assigners.length} outputs from this MATLAB call, which has ${values.length}`);
    assigners.forEach((each, i) => each?.(workspace, values[i]));
  };
}

/** Skips a call of an output function. What it would return, such as a figure's handle, is an error only if it is used. */
function skipOutputCall(
  statement: Origin,
  value: Expression,
  targets: readonly (Reference | undefined)[],
  run: Executor,
): Executor {
  if (value.kind !== 'reference' || !outputFunctions.has(value.name)) return run;
  const { name } = value;
  return (workspace) => {
    if (workspace.peekVariable(name) !== undefined || workspace.findFunction(name)) return run(workspace);
    workspace.environment.recordSkipped(statement);
    for (const target of targets) {
      const error = locateError(createSubsetError(`the result of the MATLAB function "${name}"`), statement.location);
      if (target) workspace.setVariable(target.name, createUnavailable(error));
    }
  };
}

function compileClauseExpression<Result>(
  clause: Clause,
  convert: (value: Value) => Result,
): (workspace: Workspace) => Result {
  return instrument(clause, () => {
    const evaluate = clause.expression ? compileExpression(clause.expression) : () => true;
    return (workspace) => convert(evaluate(workspace));
  });
}

function matchesCase(subject: Value, label: Value): boolean {
  spendSteps(1);
  if (hasKind(label, 'cell')) return label.items.some((item) => matchesCase(subject, item));
  if (typeof subject === 'string' || typeof label === 'string') return subject === label;
  return countElements(subject) > 0 && countElements(label) > 0 && toScalar(subject) === toScalar(label);
}

function compileLoop(clause: Clause): Executor {
  const { variable } = clause;
  const body = compileStatements(clause.body);
  if (variable === undefined) {
    const test = compileClauseExpression(clause, isTrue);
    return (workspace) => {
      while (test(workspace)) {
        const jump = body(workspace);
        if (jump === 'break' || jump === 'return') return jump === 'return' ? jump : undefined;
      }
    };
  }
  const evaluate = compileClauseExpression(clause, (value) => value);
  return (workspace) => {
    const values = evaluate(workspace);
    const { rows, columns } = getShape(values);
    for (let j = 1; j <= columns && rows > 0; j++) {
      workspace.setVariable(variable, indexValue(values, rows === 1 ? [j] : [':', j]));
      const jump = body(workspace);
      if (jump === 'break' || jump === 'return') return jump === 'return' ? jump : undefined;
    }
  };
}

function compileBlock({ clauses }: Block): Executor {
  const { keyword } = clauses[0];
  if (keyword === 'for' || keyword === 'while') return compileLoop(clauses[0]);
  const bodies = clauses.map(({ body }) => compileStatements(body));
  if (keyword === 'if') {
    const tests = clauses.map((clause) => compileClauseExpression(clause, isTrue));
    return (workspace) => bodies[tests.findIndex((test) => test(workspace))]?.(workspace);
  }
  if (keyword === 'switch') {
    const labels = clauses.map((clause) => compileClauseExpression(clause, (value) => value));
    return (workspace) => {
      const subject = labels[0](workspace);
      const isChosen = ({ expression }: Clause, i: number): boolean =>
        i > 0 && (!expression || matchesCase(subject, labels[i](workspace)));
      return bodies[clauses.findIndex(isChosen)]?.(workspace);
    };
  }
  return (workspace) => {
    try {
      return bodies[0](workspace);
    } catch (error) {
      if (!isCatchable(error)) throw error;
      // Capturing a stack trace takes as long as this many steps.
      spendSteps(1000);
      const variable = clauses.at(1)?.variable;
      if (variable)
        workspace.setVariable(variable, createStruct(Object.entries({ message: error.message, identifier: '' })));
      return bodies.at(1)?.(workspace);
    }
  };
}

function compileStatement(statement: Statement): Executor {
  switch (statement.kind) {
    case 'expression': {
      const evaluate = compileList(statement.expression);
      return skipOutputCall(statement, statement.expression, [], (workspace) => {
        const [value] = evaluate(workspace, 0);
        if (value !== undefined) workspace.setVariable('ans', value);
      });
    }
    case 'assignment': {
      const { targets, value } = statement;
      return skipOutputCall(statement, value, targets, compileAssignment(targets, value));
    }
    case 'global':
    case 'persistent': {
      const { kind, names, location } = statement;
      const prefix = kind === 'global' ? '' : `${location?.file} ${location?.line} `;
      return (workspace) => names.forEach((name) => workspace.declareGlobal(name, prefix + name));
    }
    case 'embedded':
      return () => (statement.run() ? 'return' : undefined);
    case 'block':
      return compileBlock(statement);
    case 'function':
      throw createSubsetError('a MATLAB function definition here', 'Put the function in a file of its own.');
    default:
      return () => statement.kind;
  }
}

/** Each statement is compiled once, when it is first reached. */
export function compileStatements(statements: readonly Statement[]): Executor {
  const executors = statements.map((statement) =>
    instrument<ReturnType<Executor>>(statement, () => compileStatement(statement)),
  );
  return (workspace) => {
    for (const execute of executors) {
      const jump = execute(workspace);
      if (jump) return jump;
    }
  };
}

function collectOutputs({ name, outputs }: FunctionDefinition, workspace: Workspace, outputCount: number): Value[] {
  const values: Value[] = [];
  for (const output of outputs.slice(0, Math.max(1, outputCount))) {
    const value = workspace.getVariable(output);
    if (output === 'varargout') return hasKind(value, 'cell') ? values.concat(value.items) : values;
    if (value !== undefined) values.push(resolveStored(value));
    else if (outputCount > 0) throw createRaisedError(`The function ${name} does not assign its output "${output}".`);
  }
  return values;
}

/** @param localFunctions Those of the same file. It may be filled later. */
export function compileFunction(
  definition: FunctionDefinition,
  localFunctions: ReadonlyMap<string, Callable>,
): Callable {
  const body = compileStatements(definition.body);
  return (args, outputCount, caller) => {
    const workspace = new Workspace(caller.environment, localFunctions);
    workspace.call = { inputCount: args.length, outputCount, caller };
    bindArguments(workspace, definition.inputs, args);
    enterCall(workspace, () => body(workspace));
    return collectOutputs(definition, workspace, outputCount);
  };
}
