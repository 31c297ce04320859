/** Rewrites the leads and lags of expressions that are already in the graph. */
import type { Node } from '../language/operations.ts';
import type { SourceLocation } from '../language/syntax.ts';
import type { AuxiliaryVariables } from './auxiliary-variables.ts';
import type { Graph, Input } from './graph.ts';

/** `root` with each variable and shock replaced by the node that `replaceInput` returns, if it returns one. */
export function replaceInputs(graph: Graph, root: Node, replaceInput: (input: Input) => Node | undefined): Node {
  const replaced = new Map<Node, Node>();
  const getReplacement = (node: Node): Node => replaced.get(node) ?? node;
  for (const node of graph.listDependencies([root], (each) => graph.isVarying(each))) {
    const definition = graph.definitions[node];
    if (definition.kind === 'input') replaced.set(node, replaceInput(definition.input) ?? node);
    else if (definition.kind === 'operation')
      replaced.set(node, graph.apply(definition.operation, getReplacement(definition.a), getReplacement(definition.b)));
  }
  return getReplacement(root);
}

/** `root` with `offset` added to the lead of every variable and shock. */
export function shiftExpression(
  graph: Graph,
  auxiliaryVariables: AuxiliaryVariables,
  root: Node,
  offset: number,
  location: SourceLocation,
): Node {
  return replaceInputs(graph, root, (input) => {
    const source = auxiliaryVariables.resolveInput(input);
    return source && auxiliaryVariables.getShiftedNode(source.of, source.shift + offset, location);
  });
}

/**
 * A chain of auxiliary variables replaces y(t+2) by E(t+1) y(t+2), which is exact only where the residual is linear in
 * it. This replaces each term f that is nonlinear in a lead k > 1 by the lead k − 1 of a new variable, which equals
 * the expectation of f shifted back by k − 1 periods. The result is exact by the law of iterated expectations.
 */
export function nestExpectations(
  graph: Graph,
  auxiliaryVariables: AuxiliaryVariables,
  residual: Node,
  location: SourceLocation,
): Node {
  const nodes = graph.listDependencies([residual], (node) => graph.isVarying(node));
  const leads = new Map<Node, number>();
  const getLead = (node: Node): number => leads.get(node) ?? 0;
  for (const node of nodes) {
    const definition = graph.definitions[node];
    if (definition.kind === 'input') leads.set(node, auxiliaryVariables.resolveInput(definition.input)?.shift ?? 0);
    else if (definition.kind === 'operation') leads.set(node, Math.max(getLead(definition.a), getLead(definition.b)));
  }
  const isLinearInLongLeads = ({ operation, a, b }: { operation: string; a: Node; b: Node }): boolean =>
    /^(\+|-|unary-)$/.test(operation) ||
    (operation === '*' && Math.min(getLead(a), getLead(b)) <= 1) ||
    (operation === '/' && getLead(b) <= 1);
  const linearlyReached = new Set([residual]);
  for (const node of nodes.toReversed()) {
    const definition = graph.definitions[node];
    if (linearlyReached.has(node) && definition.kind === 'operation' && isLinearInLongLeads(definition))
      linearlyReached.add(definition.a).add(definition.b);
  }
  const replaced = new Map<Node, Node>();
  const getReplacement = (node: Node): Node => replaced.get(node) ?? node;
  for (const node of nodes.filter((each) => linearlyReached.has(each) && getLead(each) > 1)) {
    const definition = graph.definitions[node];
    if (definition.kind !== 'operation') continue;
    if (isLinearInLongLeads(definition)) {
      replaced.set(node, graph.apply(definition.operation, getReplacement(definition.a), getReplacement(definition.b)));
      continue;
    }
    const offset = getLead(node) - 1;
    const term = shiftExpression(graph, auxiliaryVariables, node, -offset, location);
    const expectation = auxiliaryVariables.getExpectationVariable(term, location);
    replaced.set(node, auxiliaryVariables.getShiftedNode(expectation, offset, location));
  }
  return getReplacement(residual);
}
