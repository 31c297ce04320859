import {
  createInvalidModelError,
  createUnsupportedFeatureError,
  type Assignment,
  type ConstraintClause,
  type Equation,
  type SourceLocation,
} from '../language/syntax.ts';
import { compilePlanner, type CompiledPlanner, type Planner } from '../optimal-policy/planner.ts';
import {
  addWedges,
  checkRegimeTags,
  isInReferenceRegime,
  lowerConstraints,
  type RegimeStructure,
} from './constraints.ts';
import { EquationResolver } from './equation-resolver.ts';
import { Graph, type Input } from './graph.ts';
import { findKinks, type Kink } from './kinks.ts';
import { lowerExpression } from './lower.ts';
import type { Node } from '../language/operations.ts';
import { pluralize } from '../language/pluralize.ts';
import { nestExpectations } from './retiming.ts';
import type { Symbols } from './symbols.ts';
import { Tape } from './tape.ts';
import { AuxiliaryVariables, timings, type Auxiliary } from './auxiliary-variables.ts';

export interface EquationSystem {
  /** The source location of each equation. */
  readonly locations: readonly SourceLocation[];
  /** Evaluates each equation's residual (left-hand side minus right-hand side), and then the derivatives. */
  readonly tape: Tape;
  readonly derivatives: readonly { readonly equation: number; readonly input: Input }[];
}

/** The model with at most one lead and one lag, and shocks in the current period only. */
export interface CompiledEquations extends EquationSystem {
  /** The number of variables, and of equations, including the auxiliary ones, which come last. */
  readonly size: number;
  readonly auxiliaries: readonly Auxiliary[];
  /** The variables that appear with a lag, which are the states, and with a lead; ascending. */
  readonly lagged: Int32Array;
  readonly led: Int32Array;
  /** The first equation that is not linear in the variables, their steady states and the shocks. */
  readonly firstNonlinear?: number;
  /** The residual of each equation, as a node of `graph`. */
  readonly residuals: readonly Node[];
  readonly graph: Graph;
  /** What was compiled, from which variants of the model are compiled. */
  readonly source: { readonly block: ModelBlock; readonly symbols: Symbols };
  readonly planner?: CompiledPlanner;
  /** The equations of the steady state, if tags make them differ. */
  readonly statics?: EquationSystem;
  /** If there are kinks: the same equations, with one more auxiliary variable for each kink. */
  readonly switching?: { readonly kinks: readonly Kink[]; readonly equations: CompiledEquations };
  /** If there are occasionally binding constraints: the equations of `switching`, with the wedges as further shocks. */
  readonly regimes?: RegimeStructure & { readonly equations: CompiledEquations };
}

export interface ModelBlock {
  readonly locals: readonly Assignment[];
  readonly equations: readonly Equation[];
  readonly constraints: readonly ConstraintClause[];
  readonly declaredLinear: boolean;
  readonly planner?: Planner;
  /** Whether leads beyond one are to be exact at every order. The result then has no `switching` or `regimes`. */
  readonly nestsExpectations?: boolean;
  readonly location: SourceLocation;
}

interface Residual {
  readonly residual: Node;
  readonly location: SourceLocation;
}

export const hasTag = ({ tags }: Equation, tag: string): boolean => tags.some(({ name }) => name === tag);

const isDynamic = (equation: Equation): boolean => !hasTag(equation, 'static');

function findUsedVariables({ derivatives }: EquationSystem, ...kinds: Input['kind'][]): Set<number> {
  return new Set(derivatives.filter(({ input }) => kinds.includes(input.kind)).map(({ input }) => input.index));
}

function checkShape({ equations, planner, location }: ModelBlock, symbols: Symbols): void {
  const [statics, dynamics] = ['static', 'dynamic'].map((name) => equations.filter((each) => hasTag(each, name)));
  if (statics.length !== dynamics.length || statics.some((equation) => dynamics.includes(equation))) {
    const message = `The [static] and [dynamic] tags must be on separate equations, in equal numbers; the model block has ${statics.length} [static] and ${dynamics.length} [dynamic].`;
    throw createInvalidModelError(
      [...statics, ...dynamics][0].location,
      message,
      'Give one [static] equation for each [dynamic] equation.',
    );
  }
  const [equationCount, { length }] = [equations.length - statics.length, symbols.declared.variable];
  if ((equationCount === length || (planner && planner.regime !== 'rule')) && length > 0) return;
  const message = `The model block has ${pluralize(equationCount, 'equation')} for ${pluralize(length, 'endogenous variable')}.`;
  throw createInvalidModelError(location, message, 'Give one equation for each variable declared under "var".');
}

function compileSystem(graph: Graph, equations: readonly Residual[]): EquationSystem {
  const residuals = equations.map(({ residual }) => residual);
  const terms = residuals.flatMap((residual, equation) =>
    graph.computeGradient(residual).map((term) => ({ equation, ...term })),
  );
  return {
    locations: equations.map(({ location }) => location),
    tape: new Tape(graph, [...residuals, ...terms.map(({ derivative }) => derivative)]),
    derivatives: terms.map(({ equation, input }) => ({ equation, input })),
  };
}

/** Returns a test of whether a node is nonlinear in the inputs that `isCounted` selects. */
function createNonlinearityTest(graph: Graph, isCounted: (input: Input) => boolean): (node: Node) => boolean {
  const degrees: number[] = [];
  for (const definition of graph.definitions) {
    if (definition.kind !== 'operation') {
      degrees.push(Number(definition.kind === 'input' && isCounted(definition.input)));
      continue;
    }
    const [operation, a, b] = [definition.operation, degrees[definition.a], degrees[definition.b]];
    const isDegreePreserved = /^(\+|-|unary-)$/.test(operation) || (operation === '/' && b === 0);
    degrees.push(Math.min(2, isDegreePreserved ? Math.max(a, b) : (operation === '*' ? 1 : 2) * (a + b)));
  }
  return (node) => degrees[node] > 1;
}

function requireLinear(graph: Graph, equations: readonly Residual[]): void {
  const isNonlinear = createNonlinearityTest(graph, ({ kind }) => kind !== 'parameter' && kind !== 'steady');
  const nonlinearEquation = equations.find(({ residual }) => isNonlinear(residual));
  if (!nonlinearEquation) return;
  const remedy = 'Correct the equation, or remove the option linear.';
  throw createInvalidModelError(
    nonlinearEquation.location,
    `The model is declared linear, but the equation in line ${nonlinearEquation.location.line} is nonlinear in its variables or shocks.`,
    remedy,
  );
}

/** Appends the equations that the block's planner adds, if it has one, to `written`. */
function addPlannerEquations(
  { planner, equations }: ModelBlock,
  written: (Equation & Residual)[],
  context: { graph: Graph; auxiliaryVariables: AuxiliaryVariables; symbols: Symbols; resolver: EquationResolver },
): CompiledPlanner | undefined {
  if (!planner) return undefined;
  const tag = equations.flatMap(({ tags }) => tags).find(({ name }) => /^(static|dynamic|bind|relax)$/.test(name));
  if (tag && planner.regime !== 'rule')
    throw createUnsupportedFeatureError(tag.location, `the equation tag ${tag.name} together with optimal policy`);
  const added = compilePlanner(
    planner,
    { ...context, variableCount: context.symbols.declared.variable.length, constraints: written },
    (expression) => lowerExpression(context.graph, expression, context.resolver),
  );
  written.push(...added.equations.map((equation) => ({ ...equation, left: planner.objective, tags: [] })));
  return added.planner;
}

/** Rewrites `written`, and the auxiliary variables' equations, in place. */
function nestAllExpectations(
  graph: Graph,
  auxiliaryVariables: AuxiliaryVariables,
  written: (Equation & Residual)[],
  symbols: Symbols,
): void {
  const nestResidual = ({ residual, location }: Residual): Node =>
    nestExpectations(graph, auxiliaryVariables, residual, location);
  for (const [i, auxiliary] of auxiliaryVariables.auxiliaries.slice().entries())
    auxiliaryVariables.replaceResidual(symbols.declared.variable.length + i, nestResidual(auxiliary));
  written.forEach((equation, i) => (written[i] = { ...equation, residual: nestResidual(equation) }));
}

/** Differentiates the equations exactly, and compiles them with their derivatives. */
export function compileEquations(block: ModelBlock, symbols: Symbols): CompiledEquations {
  const graph = new Graph();
  const auxiliaryVariables = new AuxiliaryVariables(graph, symbols);
  const resolver = new EquationResolver(graph, symbols, auxiliaryVariables);
  for (const local of block.locals) resolver.define(local);
  const lowerEquation = (equation: Equation): Equation & Residual => {
    const [left, right] = [equation.left, equation.right].map((side) => side && lowerExpression(graph, side, resolver));
    return { ...equation, residual: graph.apply('-', left ?? graph.addConstant(0), right ?? graph.addConstant(0)) };
  };
  const written = block.equations.filter(isInReferenceRegime).map(lowerEquation);
  const declared = lowerConstraints(graph, block.constraints, (side) => lowerExpression(graph, side, resolver));
  const constraints = declared.map(({ constraint }) => constraint);
  checkRegimeTags(block.equations, constraints);
  checkShape({ ...block, equations: written }, symbols);
  if (block.declaredLinear) requireLinear(graph, [...written.filter(isDynamic), ...auxiliaryVariables.auxiliaries]);
  const planner = addPlannerEquations(block, written, { graph, auxiliaryVariables, symbols, resolver });
  if (block.nestsExpectations) nestAllExpectations(graph, auxiliaryVariables, written, symbols);
  const shared = { graph, source: { block, symbols }, planner };
  const compiled = compileResiduals(shared, written, auxiliaryVariables);
  if (block.nestsExpectations) return compiled;
  const used = findUsedVariables(compiled, ...timings);
  const unused = symbols.declared.variable.find((_, index) => !used.has(index));
  if (unused)
    throw createInvalidModelError(
      unused.location,
      `The endogenous variable "${unused.name}" appears in no equation of the model block.`,
      'Use it in an equation, or remove it from var.',
    );
  const versions = block.equations.filter((equation) => !isInReferenceRegime(equation)).map(lowerEquation);
  const kinks = [
    ...findKinks(graph, [...written.filter(isDynamic), ...auxiliaryVariables.auxiliaries]),
    ...declared.map(({ constraint: { name, location }, operator, switching }) => ({
      operation: operator,
      constraint: name,
      location,
      switching,
    })),
  ].map(({ switching, ...kink }) => ({
    ...kink,
    variable: auxiliaryVariables.addVariable(
      `${kink.operation} in line ${kink.location.line}`,
      switching,
      kink.location,
    ),
  }));
  if (kinks.length === 0) return compiled;
  const switching = { kinks, equations: compileResiduals(shared, written, auxiliaryVariables) };
  const shockCount = symbols.declared.shock.length;
  const wedged = addWedges(graph, auxiliaryVariables, [...written, ...versions], constraints, kinks, shockCount);
  if (wedged.constraints.length === 0) return { ...compiled, switching };
  const equations = compileResiduals(shared, wedged.equations, wedged);
  return { ...compiled, switching, regimes: { constraints: wedged.constraints, wedges: wedged.wedges, equations } };
}

function compileResiduals(
  shared: Pick<CompiledEquations, 'graph' | 'source' | 'planner'>,
  written: readonly (Equation & Residual)[],
  auxiliaryVariables: Pick<AuxiliaryVariables, 'auxiliaries'>,
): CompiledEquations {
  const { graph } = shared;
  const excludeTag = (tag: string): Residual[] => [
    ...written.filter((each) => !hasTag(each, tag)),
    ...auxiliaryVariables.auxiliaries,
  ];
  const dynamic = excludeTag('static');
  const isNonlinear = createNonlinearityTest(graph, ({ kind }) => kind !== 'parameter');
  const firstNonlinear = dynamic.findIndex(({ residual }) => isNonlinear(residual));
  const system = compileSystem(graph, dynamic);
  return {
    ...system,
    ...shared,
    residuals: dynamic.map(({ residual }) => residual),
    size: dynamic.length,
    auxiliaries: auxiliaryVariables.auxiliaries.map(({ name, of, shift }) => ({ name, of, shift })),
    lagged: Int32Array.from(findUsedVariables(system, 'lagged')).sort(),
    led: Int32Array.from(findUsedVariables(system, 'led')).sort(),
    firstNonlinear: firstNonlinear < 0 ? undefined : firstNonlinear,
    statics: written.some((each) => hasTag(each, 'static')) ? compileSystem(graph, excludeTag('dynamic')) : undefined,
  };
}
