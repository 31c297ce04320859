/** Lowering, in the compiler sense: translates a syntax tree into nodes of an expression graph. */
import { withContext } from '../../../contract/errors.ts';
import { checkLimit } from '../../../contract/limits.ts';
import { createInvalidModelError, createUnsupportedFeatureError, type Expression } from '../language/syntax.ts';
import type { Graph } from './graph.ts';
import { isBuiltinName, operations, type Node } from '../language/operations.ts';
import { pluralize } from '../language/pluralize.ts';

export type SymbolUse = Extract<Expression, { kind: 'symbol' }>;
export type Call = Extract<Expression, { kind: 'call' }>;

/** The context in which an expression is lowered. */
export interface Context {
  /** Inside `steady_state(…)`. */
  readonly steady: boolean;
  /** Periods added to every lead and lag. */
  readonly shift: number;
  readonly depth: number;
}

export const rootContext: Context = { steady: false, shift: 0, depth: 0 };

export interface Resolver {
  resolveSymbol(symbol: SymbolUse, context: Context): Node;
  /** For `steady_state`, `diff` and `expectation`, which only equations may use. */
  resolveOperator?(call: Call, context: Context): Node;
  /** For a call of a MATLAB function, or a subscript of a MATLAB variable. */
  resolveCall?(call: Call, lowerOperand: (operand: Expression) => Node): Node | undefined;
}

const operatorArities = new Map(Object.entries({ steady_state: 1, diff: 1, expectation: 2 }));

/** Each pair of parentheses that the parser allows may hold a comparison, a sum, a product and a power. */
const levelsPerParenthesis = 4;

function getLogOperand(expression: Expression): Expression | undefined {
  const isLog = expression.kind === 'call' && /^(log|ln)$/.test(expression.name) && expression.operands.length === 1;
  return isLog ? expression.operands[0] : undefined;
}

/** Rewrites `log(a) − log(b)`, alone or at the end of a sum, as one operation, which Dynare evaluates in complex numbers. */
function mergeLogDifference(expression: Expression): Expression {
  if (expression.kind !== 'binary' || expression.operator !== '-') return expression;
  const { left, right, location } = expression;
  const sum = left.kind === 'binary' && left.operator === '+' ? left : undefined;
  const [a, b] = [sum?.right ?? left, right].map(getLogOperand);
  if (!a || !b) return expression;
  const difference: Expression = { kind: 'call', name: 'log-log', operands: [a, b], location };
  return sum ? { ...sum, right: difference } : difference;
}

/** Adds the expression `root` to `graph`, and returns its node. */
export function lowerExpression(graph: Graph, root: Expression, resolver: Resolver, outer = rootContext): Node {
  const context = { ...outer, depth: outer.depth + 1 };
  const nesting = Math.floor(context.depth / levelsPerParenthesis);
  withContext({ place: root.location }, () =>
    checkLimit('nesting', nesting, 'Look for a definition that refers to itself.'),
  );
  // A long sum is a left-deep tree. It is traversed iteratively, so that its length cannot overflow the stack.
  const spine: Extract<Expression, { kind: 'binary' }>[] = [];
  let first = mergeLogDifference(root);
  for (; first.kind === 'binary'; first = mergeLogDifference(first.left)) spine.push(first);
  let node: Node;
  if (first.kind === 'number') node = graph.addConstant(first.value);
  else if (first.kind === 'symbol') node = resolver.resolveSymbol(first, context);
  else if (first.kind === 'negation')
    node = graph.apply('unary-', lowerExpression(graph, first.operand, resolver, context));
  else node = lowerCall(graph, first, resolver, context);
  for (const { operator, right } of spine.reverse())
    node = graph.apply(operator, node, lowerExpression(graph, right, resolver, context));
  return node;
}

function lowerCall(graph: Graph, call: Call, resolver: Resolver, context: Context): Node {
  const { name, operands, location } = call;
  const arity = isBuiltinName(name) ? (operatorArities.get(name) ?? operations.get(name)?.arity) : undefined;
  if (/^(adl|(var|pac)_expectation)$/.test(name)) throw createUnsupportedFeatureError(location, `the operator ${name}`);
  if (!arity) {
    const node = resolver.resolveCall?.(call, (operand) => lowerExpression(graph, operand, resolver, context));
    if (node !== undefined) return node;
    const remedy = 'Check its spelling, or declare it; a MATLAB function is declared with external_function.';
    throw createInvalidModelError(
      location,
      `The symbol "${name}" is neither declared nor a built-in function.`,
      remedy,
    );
  }
  const isScaled = operands.length === 3 && /^norm(cdf|pdf|inv)$/.test(name);
  if (operands.length !== arity && !isScaled) {
    const message = `The function ${name} takes ${pluralize(arity, 'argument')}, but is called with ${operands.length}.`;
    throw createInvalidModelError(location, message, 'Correct the call.');
  }
  if (operatorArities.has(name)) {
    if (resolver.resolveOperator) return resolver.resolveOperator(call, context);
    throw createInvalidModelError(location, `The operator ${name} is allowed only in the model block.`, 'Remove it.');
  }
  const nodes = operands.map((operand) => lowerExpression(graph, operand, resolver, context));
  if (!isScaled) return graph.apply(name, nodes[0], nodes[1]);
  const [x, mean, sd] = nodes;
  if (name === 'norminv') return graph.apply('+', mean, graph.apply('*', sd, graph.apply(name, x)));
  const standard = graph.apply(name, graph.apply('/', graph.apply('-', x, mean), sd));
  return name === 'normcdf' ? standard : graph.apply('/', standard, sd);
}
