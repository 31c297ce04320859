/** Calls of MATLAB functions from the model block and from `steady_state_model`. */
import { AnalysisError } from '../../../contract/errors.ts';
import type { Node } from '../language/operations.ts';
import type { Name } from '../language/syntax.ts';
import type { Graph } from '../model/graph.ts';
import { runWithBudget } from './budget.ts';
import { requireFunction } from './compile-expression.ts';
import { getStructure, updateStructure } from './dynare-structures.ts';
import { createLimitError, createOperationError, isRaisedError, runLocated } from './errors.ts';
import type { ModelScript } from './model-script.ts';
import {
  buildArray,
  createColumn,
  createStruct,
  createTraced,
  describeValue,
  toNodes,
  toScalar,
  type Tracer,
  type Value,
} from './values.ts';
import { Workspace } from './workspace.ts';

/** Of the paths through a function's conditions on its arguments. */
const maxPathCount = 64;

/** @param parameters If undefined, the function cannot read `M_.params`, whose changes its result would not follow. */
function callFunction(
  script: ModelScript,
  name: string,
  args: readonly Value[],
  outputCount: number,
  parameters?: Float64Array,
): readonly Value[] {
  const session = script.createSession();
  const fixedFields = [...getStructure(session, 'M_').fields].filter(
    ([field]) => field !== 'params' && field !== 'Sigma_e',
  );
  session.globals.set('M_', createStruct(fixedFields, 'M_')).delete('oo_');
  updateStructure(session, 'oo_', []);
  if (parameters) updateStructure(session, 'M_', [['params', createColumn(parameters)]]);
  const caller = new Workspace(session);
  const outputs = requireFunction(caller, name)(args, outputCount, caller);
  if (outputs.length >= outputCount) return outputs.slice(0, outputCount);
  throw createOperationError(
    `The function ${name} returned ${outputs.length} values, where ${outputCount} are required.`,
  );
}

/** The values of a call in `steady_state_model`. */
export function evaluateCall(
  script: ModelScript,
  { name, location }: Name,
  args: Float64Array,
  outputCount: number,
  parameters: Float64Array,
): number[] {
  return runLocated(location, () =>
    runWithBudget(() => callFunction(script, name, [...args], outputCount, parameters).map(toScalar)),
  );
}

interface TracedPath {
  readonly result: Node;
  /** 1 where the function takes this path, and 0 elsewhere. */
  readonly indicator: Node;
}

/** Runs the function on nodes. At its conditions it follows `decisions`, and appends `true` to them where they end. */
function tracePath(
  script: ModelScript,
  name: string,
  graph: Graph,
  operands: readonly Node[],
  decisions: boolean[],
): TracedPath {
  let [indicator, count] = [graph.addConstant(1), 0];
  const tracer: Tracer = {
    graph,
    chooseBranch(condition) {
      const constant = graph.getConstantValue(condition);
      if (constant !== undefined) return constant !== 0;
      if (count === maxPathCount)
        throw createLimitError(maxPathCount, "conditions on an external function's arguments");
      const isTaken = (decisions[count++] ??= true);
      indicator = graph.apply('*', indicator, isTaken ? condition : graph.apply('-', graph.addConstant(1), condition));
      return isTaken;
    },
  };
  const args = operands.map(
    (node) =>
      graph.getConstantValue(node) ??
      createTraced(
        buildArray({ rows: 1, columns: 1 }, () => node),
        tracer,
      ),
  );
  try {
    const [value] = callFunction(script, name, args, 1);
    const { data } = toNodes(value, tracer);
    if (data.length !== 1)
      throw createOperationError(
        `The external function ${name} must return a scalar, but returns ${describeValue(value)}.`,
      );
    return { result: data[0], indicator };
  } catch (error) {
    // A path that raises an error is outside the function's domain.
    if (count > 0 && isRaisedError(error)) return { result: graph.addConstant(NaN), indicator };
    throw error;
  }
}

/** For a function that cannot run on nodes. As in Dynare, its derivatives are finite differences. */
function addNumericalCall(
  script: ModelScript,
  { name, location }: Name,
  graph: Graph,
  operands: readonly Node[],
): Node {
  const compute = (args: Float64Array): number => {
    if (args.some(Number.isNaN)) return NaN;
    try {
      return runLocated(location, () => runWithBudget(() => toScalar(callFunction(script, name, [...args], 1)[0])));
    } catch (error) {
      if (isRaisedError(error)) return NaN;
      throw error;
    }
  };
  return graph.addCall({ name, derivative: [], compute }, operands);
}

/** A solver or a loop that runs to convergence has operations or conditions that the graph cannot hold. */
const isTracingFailure = (error: unknown): boolean =>
  error instanceof AnalysisError && /external function('s arguments)?\.$/.test(error.message);

/**
 * Adds an external function to the expression graph, so that its derivatives of every order are exact. A function that
 * branches on its arguments becomes a sum over its paths. Each path's arguments and result pass through `when`, so that
 * a path that is not taken contributes zero even if it is not finite.
 */
export function traceExternalCall(
  script: ModelScript,
  { name, location }: Name,
  graph: Graph,
  operands: readonly Node[],
): Node {
  const traceAllPaths = (): Node => {
    const decisions: boolean[] = [];
    let total = graph.addConstant(0);
    for (let pathCount = 0; pathCount < maxPathCount; pathCount++) {
      const { result, indicator } = tracePath(script, name, graph, operands, decisions);
      if (decisions.length === 0) return result;
      const masked = operands.map((node) =>
        graph.getConstantValue(node) === undefined ? graph.apply('when', indicator, node) : node,
      );
      total = graph.apply(
        '+',
        total,
        graph.apply('when', indicator, tracePath(script, name, graph, masked, decisions).result),
      );
      decisions.length = decisions.lastIndexOf(true) + 1;
      if (decisions.length === 0) return total;
      decisions[decisions.length - 1] = false;
    }
    throw createLimitError(maxPathCount, 'paths through an external function');
  };
  try {
    return runLocated(location, () => runWithBudget(traceAllPaths));
  } catch (error) {
    if (!isTracingFailure(error)) throw error;
    return addNumericalCall(script, { name, location }, graph, operands);
  }
}
