/** The operations that are not differentiable where their switching variable is zero. */
import type { SourceLocation } from '../language/syntax.ts';
import type { Graph } from './graph.ts';
import { getOperation, type Node } from '../language/operations.ts';

export interface Kink {
  readonly operation: string;
  /** The source location of its equation. */
  readonly location: SourceLocation;
  /** The index of its switching variable: the operand, or the first operand minus the second. */
  readonly variable: number;
  /** The name of the constraint in `occbin_constraints` whose `bind` condition this is. */
  readonly constraint?: string;
}

interface KinkExpression {
  readonly operation: string;
  readonly location: SourceLocation;
  readonly node: Node;
  readonly switching: Node;
}

const kinkedOperation = /^(max|min|abs|sign|[<>]=?|[=!]=)$/;

/** Labels the branch that a first-order solution takes where the switching variable has this value. */
export function getBranch(operation: string, value: number): number {
  // At a tie, `max` and `min` are differentiated by their second operand.
  const test = { max: '>', min: '<', abs: 'sign' }[operation] ?? operation;
  return getOperation(test).value(value, 0);
}

/** The kinks that depend on a variable or a shock, each once, with the expression of its switching variable. */
export function findKinks(
  graph: Graph,
  equations: readonly { readonly residual: Node; readonly location: SourceLocation }[],
): KinkExpression[] {
  const visited = new Set<Node>();
  return equations.flatMap(({ residual, location }) =>
    graph
      .listDependencies([residual], (node) => graph.isVarying(node) && !visited.has(node))
      .flatMap((node): KinkExpression[] => {
        visited.add(node);
        const definition = graph.definitions[node];
        if (definition.kind !== 'operation' || !kinkedOperation.test(definition.operation)) return [];
        const { operation, a, b } = definition;
        return [
          { operation, location, node, switching: getOperation(operation).arity === 1 ? a : graph.apply('-', a, b) },
        ];
      }),
  );
}
