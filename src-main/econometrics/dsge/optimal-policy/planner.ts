/** Completes a model that lacks the equations of its policy instruments. */
import type { Node } from '../language/operations.ts';
import { pluralize } from '../language/pluralize.ts';
import {
  createInvalidModelError,
  createUnsupportedFeatureError,
  type Expression,
  type SourceLocation,
} from '../language/syntax.ts';
import type { AuxiliaryVariables } from '../model/auxiliary-variables.ts';
import type { Graph } from '../model/graph.ts';
import { replaceInputs, shiftExpression } from '../model/retiming.ts';

export interface Planner {
  /** Under `rule` the model has all its equations, and the objective is only evaluated. */
  readonly regime: 'commitment' | 'discretion' | 'rule';
  readonly objective: Expression;
  readonly discount: Expression;
  /** Indices of variables. May be empty under commitment. */
  readonly instruments: readonly number[];
  readonly location: SourceLocation;
}

export interface CompiledPlanner extends Omit<Planner, 'objective' | 'discount'> {
  /** A function of current variables only. */
  readonly objective: Node;
  readonly discount: Node;
  /** The indices of the Lagrange multipliers, which are auxiliary variables. Empty except under commitment. */
  readonly multipliers: readonly number[];
}

interface Residual {
  readonly residual: Node;
  readonly location: SourceLocation;
}

interface PlannerContext {
  readonly graph: Graph;
  readonly auxiliaryVariables: AuxiliaryVariables;
  readonly variableCount: number;
  /** The written equations. */
  readonly constraints: readonly Residual[];
}

/** @throws {AnalysisError} Unless one equation is omitted for each instrument. */
function checkInstrumentCount({ regime, instruments, location }: Planner, context: PlannerContext): void {
  const omittedCount = context.variableCount - context.constraints.length;
  if (
    omittedCount > 0 &&
    (instruments.length === omittedCount || (regime === 'commitment' && instruments.length === 0))
  )
    return;
  throw createInvalidModelError(
    location,
    `Optimal policy requires one equation fewer than variables for each instrument; the model has ${pluralize(context.constraints.length, 'equation')}, ${pluralize(context.variableCount, 'endogenous variable')} and ${pluralize(instruments.length, 'instrument')}.`,
    'Remove the policy rules from the model block, and list their variables as instruments=(…).',
  );
}

/** Gives each lag and shock in the objective an auxiliary variable. */
function convertToCurrentVariables(objective: Node, location: SourceLocation, context: PlannerContext): Node {
  const { graph, auxiliaryVariables } = context;
  return replaceInputs(graph, objective, ({ kind, index }) => {
    if (kind === 'led') throw createUnsupportedFeatureError(location, "a lead in the planner's objective");
    if (kind !== 'lagged' && kind !== 'shock') return undefined;
    const variable = auxiliaryVariables.getExpectationVariable(graph.addInput(kind, index), location);
    return graph.addInput('current', variable.index);
  });
}

/**
 * Finds the forward-looking variables that only report on the others, such as recursive welfare, with the constraint that
 * defines each. That constraint's multiplier is zero, but its first-order condition may leave it undetermined.
 */
function findReportingVariables(
  objective: Node,
  constraints: readonly Residual[],
  { graph, auxiliaryVariables }: Pick<PlannerContext, 'graph' | 'auxiliaryVariables'>,
): { variable: number; constraint: number }[] {
  // By variable, its uses. The objective has the index `constraints.length`.
  const uses = Map.groupBy(
    [...constraints.map(({ residual }) => residual), objective].flatMap((expression, constraint) =>
      graph.computeGradient(expression).flatMap(({ input }) => {
        const source = auxiliaryVariables.resolveInput(input);
        return source?.of.kind === 'variable' ? [{ variable: source.of.index, shift: source.shift, constraint }] : [];
      }),
    ),
    ({ variable }) => variable,
  );
  const slack = new Set<number>();
  const found: { variable: number; constraint: number }[] = [];
  for (let previousSize = -1; slack.size > previousSize;) {
    previousSize = slack.size;
    for (const [variable, all] of uses) {
      const remaining = all.filter(({ constraint }) => !slack.has(constraint));
      const constraint = remaining.find(({ shift }) => shift === 0)?.constraint ?? constraints.length;
      if (constraint === constraints.length || remaining.some((use) => use.constraint !== constraint || use.shift < 0))
        continue;
      slack.add(constraint);
      if (remaining.length > 1) found.push({ variable, constraint });
    }
  }
  return found;
}

/**
 * The first-order conditions of the Lagrangian E Σ βᵗ (U(t) + λ(t)′f(t)). For each variable y,
 *
 *     ∂U(t)/∂y(t) + Σₖ β⁻ᵏ λ(t−k)′ ∂f(t−k)/∂y(t) = 0.
 *
 * Each multiplier takes one condition as its equation, and the conditions that remain are returned.
 */
function addRamseyConditions(
  { objective, discount, location }: Pick<CompiledPlanner, 'objective' | 'discount' | 'location'>,
  { graph, auxiliaryVariables, variableCount, constraints }: PlannerContext,
): { multipliers: number[]; residuals: Node[] } {
  // A chain of leads or lags stands for its source variable. Any other auxiliary variable is chosen by the planner.
  const expressions = auxiliaryVariables.auxiliaries.filter(
    ({ of }, i) => of.kind === 'variable' && of.index === variableCount + i,
  );
  const unknowns = [...Array(variableCount).keys(), ...expressions.map(({ of }) => of.index)];
  const conditions = new Map(unknowns.map((index) => [index, graph.addConstant(0)]));
  const addGradient = (expression: Node, weight: Node): void => {
    for (const { input, derivative } of graph.computeGradient(expression)) {
      const source = auxiliaryVariables.resolveInput(input);
      const sum = source?.of.kind === 'variable' ? conditions.get(source.of.index) : undefined;
      if (!source || sum === undefined) continue;
      const weighted = graph.apply('*', weight, derivative);
      const shifted = shiftExpression(graph, auxiliaryVariables, weighted, -source.shift, location);
      const discounted = graph.apply('*', graph.apply('^', discount, graph.addConstant(-source.shift)), shifted);
      conditions.set(source.of.index, graph.apply('+', sum, discounted));
    }
  };
  const allConstraints = [...constraints, ...expressions];
  const multipliers = allConstraints.map((_, i) =>
    auxiliaryVariables.addVariable(`MULT_${i + 1}`, graph.addConstant(0), location),
  );
  addGradient(objective, graph.addConstant(1));
  allConstraints.forEach(({ residual }, i) => addGradient(residual, graph.addInput('current', multipliers[i])));
  for (const { variable, constraint } of findReportingVariables(objective, allConstraints, {
    graph,
    auxiliaryVariables,
  }))
    conditions.set(variable, graph.addInput('current', multipliers[constraint]));
  const residuals = [...conditions.values()];
  multipliers.forEach((multiplier, i) => auxiliaryVariables.replaceResidual(multiplier, residuals[i]));
  return { multipliers, residuals: residuals.slice(multipliers.length) };
}

/**
 * Returns the equations that make the model square. Under discretion they are placeholders that fix each instrument at
 * its steady state; `DiscretionSolver` replaces them.
 */
export function compilePlanner(
  planner: Planner,
  context: PlannerContext,
  lower: (expression: Expression) => Node,
): { planner: CompiledPlanner; equations: Residual[] } {
  const { graph } = context;
  const { regime, instruments, location } = planner;
  if (regime !== 'rule') checkInstrumentCount(planner, context);
  const objective = convertToCurrentVariables(lower(planner.objective), planner.objective.location, context);
  const discount = lower(planner.discount);
  const buildPlaceholder = (index: number): Node =>
    graph.apply('-', graph.addInput('current', index), graph.addInput('steady', index));
  const { multipliers, residuals } =
    regime === 'commitment'
      ? addRamseyConditions({ objective, discount, location }, context)
      : { multipliers: [], residuals: regime === 'discretion' ? instruments.map(buildPlaceholder) : [] };
  return {
    planner: { ...planner, objective, discount, multipliers },
    equations: residuals.map((residual) => ({ residual, location })),
  };
}
