/** Compiles MATLAB expressions to closures. No JavaScript is generated from their text. */
import { charactersPerStep, matlabLimits, spendSteps } from './budget.ts';
import { createLimitError, createOperationError, createSubsetError } from './errors.ts';
import { concatenateValues, transposeValue } from './gather.ts';
import { findScalarOffset, getField, indexCell, indexValue, type Selector } from './indexing.ts';
import { conjugateValue, createRange, getBinaryOperator, negateLogical } from './operators.ts';
import type { Accessor, Expression, Reference } from './syntax.ts';
import {
  countElements,
  createCell,
  getShape,
  hasKind,
  isTrue,
  resolveStored,
  toScalar,
  toText,
  type FunctionHandle,
  type Value,
} from './values.ts';
import { Workspace, type Callable } from './workspace.ts';

type Evaluator = (workspace: Workspace) => Value;
/** For what may have several values: a call, or a comma-separated list such as `c{:}`. */
type ListEvaluator = (workspace: Workspace, outputCount: number) => readonly Value[];
/** @param target What is indexed, which gives `end` its value; undefined for the arguments of a function. */
type SelectorEvaluator = (workspace: Workspace, target: Value | undefined) => Selector;

const multiply = getBinaryOperator('*');
const unaryOperators: ReadonlyMap<string, (value: Value) => Value> = new Map(
  Object.entries({
    '-': (value: Value) => (typeof value === 'number' ? -value : multiply(-1, value)),
    '+': (value: Value) => multiply(1, value),
    '~': negateLogical,
    "'": (value: Value) => conjugateValue(transposeValue(value)),
  }),
);

/** Functions that are called without arguments, and so would otherwise be reported as undefined variables. */
const impureFunctions = /^(randn?|now|date|toc|gc[af]|keyboard|computer|version|i|j)$/;

export function requireFunction(workspace: Workspace, name: string): Callable {
  const callable = workspace.findFunction(name);
  if (callable) return callable;
  const remedy = `Check its spelling. If it is your own, put ${name}.m beside the model and import them together.`;
  throw createSubsetError(`the MATLAB function or script "${name}"`, remedy);
}

export function createNamedHandle(workspace: Workspace, name: string): FunctionHandle {
  return {
    kind: 'function',
    call: (args, outputCount) => requireFunction(workspace, name)(args, outputCount, workspace),
  };
}

/** Runs `work` one level deeper in the call stack. */
export function enterCall<Result>({ environment }: Workspace, work: () => Result): Result {
  spendSteps(20);
  try {
    if (++environment.callDepth > matlabLimits.callDepth)
      throw createLimitError(matlabLimits.callDepth, 'nested calls');
    return work();
  } finally {
    environment.callDepth--;
  }
}

export function bindArguments(workspace: Workspace, inputs: readonly string[], args: readonly Value[]): void {
  const named = inputs.at(-1) === 'varargin' ? inputs.length - 1 : inputs.length;
  if (named < inputs.length) workspace.setVariable('varargin', createCell(args.slice(named)));
  else if (args.length > named)
    throw createOperationError(`The function takes at most ${named} arguments, but is called with ${args.length}.`);
  for (let i = 0; i < named && i < args.length; i++) workspace.setVariable(inputs[i], args[i]);
}

export function takeFirst(values: readonly Value[]): Value {
  if (values.length > 0) return values[0];
  throw createOperationError('The MATLAB expression has no value.');
}

function compileArguments(args: readonly Expression[]): (workspace: Workspace, target?: Value) => Value[] {
  const parts = args.map((arg) =>
    arg.kind === 'reference' && arg.accessors.some(({ kind }) => kind !== 'parentheses')
      ? { evaluateList: compileList(arg) }
      : { evaluate: compileExpression(arg) },
  );
  return (workspace, target) => {
    const values: Value[] = [];
    const outerEnd = workspace.endIndex;
    for (let i = 0; i < parts.length; i++) {
      if (target !== undefined) {
        const { rows, columns } = getShape(target);
        workspace.endIndex = parts.length === 1 ? rows * columns : i === 0 ? rows : i === 1 ? columns : 1;
      }
      const { evaluate, evaluateList } = parts[i];
      if (evaluate) values.push(evaluate(workspace));
      else for (const value of evaluateList(workspace, 1)) values.push(value);
    }
    workspace.endIndex = outerEnd;
    return values;
  };
}

export function compileAccessor(accessor: Accessor): SelectorEvaluator {
  if (accessor.kind === 'field') {
    const evaluateName = compileExpression(accessor.name);
    return (workspace) => ({ kind: 'field', name: toText(evaluateName(workspace)) });
  }
  const [{ kind }, evaluateArguments] = [accessor, compileArguments(accessor.args)];
  return (workspace, target) => ({ kind, subscripts: evaluateArguments(workspace, target) });
}

export function applySelector(value: Value, selector: Selector, outputCount: number): readonly Value[] {
  if (selector.kind === 'field') {
    if (!hasKind(value, 'cell') || value.role !== 'structs') return [getField(value, selector.name)];
    spendSteps(value.items.length);
    return value.items.map((item) => getField(item, selector.name));
  }
  if (selector.kind === 'braces') return indexCell(value, selector.subscripts);
  if (!hasKind(value, 'function')) return [indexValue(value, selector.subscripts)];
  return value.call(selector.subscripts, outputCount).slice(0, Math.max(1, outputCount));
}

function compileReference({ name, accessors }: Reference): ListEvaluator {
  const selectors = accessors.map(compileAccessor);
  const hasArguments = accessors.at(0)?.kind === 'parentheses';
  return (workspace, outputCount) => {
    const variable = workspace.getVariable(name);
    let values: readonly Value[];
    let next = 0;
    if (variable !== undefined) values = [resolveStored(variable)];
    else {
      if (!hasArguments && outputCount > 0 && !workspace.findFunction(name) && !impureFunctions.test(name))
        throw createOperationError(`The MATLAB variable "${name}" is not defined.`, 'Assign it on an earlier line.');
      const callable = requireFunction(workspace, name);
      const selector = hasArguments ? selectors[next++](workspace, undefined) : undefined;
      const count = next === selectors.length ? outputCount : 1;
      values = callable(selector?.kind === 'parentheses' ? selector.subscripts : [], count, workspace);
      if (values.length > 1) values = values.slice(0, Math.max(1, count));
    }
    for (; next < selectors.length; next++) {
      const value = takeFirst(values);
      const selector = selectors[next](workspace, hasKind(value, 'function') ? undefined : value);
      values = applySelector(value, selector, next === selectors.length - 1 ? outputCount : 1);
    }
    return values;
  };
}

/** As `compileReference`, with fast paths for a variable and for one element, which leaves its array unshared. */
function compileSingleReference(reference: Reference): Evaluator {
  const { name, accessors } = reference;
  const evaluateList = compileReference(reference);
  const [accessor] = accessors;
  const isSimpleIndex = (arg: Expression): boolean =>
    arg.kind === 'literal' || (arg.kind === 'reference' && arg.accessors.length === 0);
  if (accessors.length === 0)
    return (workspace) => {
      const value = workspace.peekVariable(name);
      return typeof value === 'number' ? value : takeFirst(evaluateList(workspace, 1));
    };
  const isOffsetIndex = (arg: Expression): boolean =>
    isSimpleIndex(arg) || (arg.kind === 'binary' && isSimpleIndex(arg.left) && isSimpleIndex(arg.right));
  if (accessors.length > 1 || accessor.kind !== 'parentheses' || !accessor.args.every(isOffsetIndex))
    return (workspace) => takeFirst(evaluateList(workspace, 1));
  const evaluateSubscripts = compileArguments(accessor.args);
  return (workspace) => {
    const array = workspace.peekVariable(name);
    if (!hasKind(array, 'array') || array.type !== 'double') return takeFirst(evaluateList(workspace, 1));
    const offset = findScalarOffset(array, evaluateSubscripts(workspace));
    return offset >= 0 ? array.data[offset] : takeFirst(evaluateList(workspace, 1));
  };
}

export function compileList(expression: Expression): ListEvaluator {
  if (expression.kind === 'reference') return compileReference(expression);
  const evaluate = compileExpression(expression);
  return (workspace) => [evaluate(workspace)];
}

function compileBinary(operator: string, left: Evaluator, right: Evaluator): Evaluator {
  if (operator === '&&') return (workspace) => isTrue(left(workspace)) && isTrue(right(workspace));
  if (operator === '||') return (workspace) => isTrue(left(workspace)) || isTrue(right(workspace));
  const apply = getBinaryOperator(operator);
  return (workspace) => {
    const a = left(workspace);
    const b = right(workspace);
    if (typeof a !== 'number' || typeof b !== 'number') return apply(a, b);
    if (operator === '*') return a * b;
    return operator === '+' ? a + b : operator === '-' ? a - b : operator === '/' ? a / b : apply(a, b);
  };
}

function compileAnonymous({ inputs, names, body, length }: Extract<Expression, { kind: 'anonymous' }>): Evaluator {
  const evaluateBody = compileList(body);
  const freeNames = names.filter((name) => !inputs.includes(name));
  return (outer) => {
    const captured = freeNames.map((name) => outer.getVariable(name));
    const call: FunctionHandle['call'] = (args, outputCount) => {
      spendSteps(length / charactersPerStep);
      const workspace = new Workspace(outer.environment, outer.localFunctions);
      captured.forEach((value, i) => value !== undefined && workspace.setVariable(freeNames[i], value));
      bindArguments(workspace, inputs, args);
      return enterCall(workspace, () => evaluateBody(workspace, outputCount));
    };
    return { kind: 'function', call };
  };
}

export function compileExpression(expression: Expression): Evaluator {
  switch (expression.kind) {
    case 'literal': {
      const { value } = expression;
      return () => value;
    }
    case 'reference':
      return compileSingleReference(expression);
    case 'end':
      return ({ endIndex }) => {
        if (endIndex !== undefined) return endIndex;
        throw createOperationError('"end" is used outside the subscripts of a variable.');
      };
    case 'unary': {
      const [apply, operand] = [
        unaryOperators.get(expression.operator) ?? transposeValue,
        compileExpression(expression.operand),
      ];
      return (workspace) => apply(operand(workspace));
    }
    case 'binary':
      return compileBinary(
        expression.operator,
        compileExpression(expression.left),
        compileExpression(expression.right),
      );
    case 'range': {
      const bounds = expression.bounds.map(compileExpression);
      return (workspace) => {
        const values = bounds.map((evaluate) => evaluate(workspace));
        if (values.some((value) => countElements(value) === 0)) return createRange(1, 1, 0);
        return createRange(toScalar(values[0]), toScalar(values[1]), toScalar(values[2]));
      };
    }
    case 'matrix':
    case 'cell': {
      const rows = expression.rows.map(compileArguments);
      const isCell = expression.kind === 'cell';
      if (isCell && rows.length === 0) return () => createCell([], 0, 0);
      const joinRow = (values: Value[]): Value => (isCell ? createCell(values) : concatenateValues(values, false));
      return (workspace) =>
        concatenateValues(
          rows.map((row) => joinRow(row(workspace))),
          true,
        );
    }
    case 'handle':
      return (workspace) => createNamedHandle(workspace, expression.name);
    case 'anonymous':
      return compileAnonymous(expression);
    case 'invalid':
      return () => {
        throw expression.error;
      };
  }
}
