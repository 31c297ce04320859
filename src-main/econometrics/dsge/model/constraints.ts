/**
 * Compiles occasionally binding constraints: those of `occbin_constraints`, and every `max` and `min`.
 *
 * Each regime is written as the reference model plus wedges. A wedge is an extra shock in an equation that a constraint
 * replaces. It is zero while the constraint is slack, and otherwise makes the replacing equation hold.
 */
import type { Node } from '../language/operations.ts';
import {
  createInvalidModelError,
  type ConstraintClause,
  type Equation,
  type Expression,
  type SourceLocation,
} from '../language/syntax.ts';
import type { AuxiliaryVariables } from './auxiliary-variables.ts';
import type { Graph } from './graph.ts';
import type { Kink } from './kinks.ts';
import { Tape } from './tape.ts';

/** `margin operator 0`, where the margin is the left-hand side minus the right-hand side. */
export interface Inequality {
  readonly operator: '<' | '<=' | '>' | '>=';
  readonly margin: Tape;
}

export type Constraint = { readonly name: string; readonly location: SourceLocation } & (
  | { readonly kind: 'declared'; readonly bind: Inequality; readonly relax?: Inequality }
  /** It binds on the branch that the steady state does not take. `variable` is the first operand minus the second. */
  | { readonly kind: 'max' | 'min'; readonly variable: number }
);

/** The equation that holds where the constraints `bind` are binding and the constraints `relax` are slack. */
export interface WedgeEquation {
  readonly bind: readonly number[];
  readonly relax: readonly number[];
  /** The auxiliary variable that equals its residual; for a `max` or `min`, the switching variable. */
  readonly variable: number;
}

export interface RegimeStructure {
  readonly constraints: readonly Constraint[];
  /** Element k belongs to the shock whose index is k plus the number of declared shocks. */
  readonly wedges: readonly (readonly WedgeEquation[])[];
}

interface DeclaredConstraint {
  readonly constraint: Constraint;
  readonly operator: Inequality['operator'];
  /** The margin of its `bind` condition. */
  readonly switching: Node;
}

type LoweredEquation = Equation & { readonly residual: Node };

const findTag = ({ tags }: Equation, tag: string): string | undefined => tags.find(({ name }) => name === tag)?.value;

const listTagged = (equation: Equation, tag: string): string[] => findTag(equation, tag)?.match(/[^\s,]+/g) ?? [];

/** Whether the equation is part of the model in which every constraint is slack. */
export const isInReferenceRegime = (equation: Equation): boolean => listTagged(equation, 'bind').length === 0;

function lowerInequality(
  graph: Graph,
  expression: Expression,
  lower: (expression: Expression) => Node,
): Inequality & { node: Node } {
  if (expression.kind !== 'binary' || !/^[<>]=?$/.test(expression.operator))
    throw createInvalidModelError(
      expression.location,
      'A bind or relax condition must be an inequality.',
      'Compare two expressions with <, <=, > or >=.',
    );
  const node = graph.apply('-', lower(expression.left), lower(expression.right));
  const margin = new Tape(graph, [node]);
  if (margin.inputs.some(({ kind }) => kind === 'lagged' || kind === 'led' || kind === 'shock'))
    throw createInvalidModelError(
      expression.location,
      'A bind or relax condition cannot contain a lead, a lag or an exogenous variable.',
      'Define a variable that equals the expression, and use it in the condition.',
    );
  return { operator: expression.operator as Inequality['operator'], margin, node };
}

/** `error_bind` and `error_relax` only rank the iterates of a cycle in Dynare, so they are not used. */
export function lowerConstraints(
  graph: Graph,
  clauses: readonly ConstraintClause[],
  lower: (expression: Expression) => Node,
): DeclaredConstraint[] {
  const groups: { name: string; location: SourceLocation; expressions: Map<string, Expression> }[] = [];
  for (const clause of clauses) {
    const { location } = clause;
    if (clause.kind === 'name') {
      if (groups.some(({ name }) => name === clause.name))
        throw createInvalidModelError(location, `The constraint "${clause.name}" is declared twice.`, 'Rename one.');
      groups.push({ name: clause.name, location, expressions: new Map() });
      continue;
    }
    const expressions = groups.at(-1)?.expressions;
    if (!expressions || expressions.has(clause.kind))
      throw createInvalidModelError(
        location,
        `This ${clause.kind} condition belongs to no constraint.`,
        "Start each constraint with name 'NAME';",
      );
    expressions.set(clause.kind, clause.expression);
  }
  return groups.map(({ name, location, expressions }) => {
    const [bind, relax] = [expressions.get('bind'), expressions.get('relax')].map(
      (expression) => expression && lowerInequality(graph, expression, lower),
    );
    if (!bind) throw createInvalidModelError(location, `The constraint "${name}" has no bind condition.`, 'Add one.');
    return {
      constraint: { kind: 'declared', name, location, bind, relax },
      operator: bind.operator,
      switching: bind.node,
    };
  });
}

function findTaggedConstraints(equation: Equation, tag: string, constraints: readonly Constraint[]): number[] {
  return listTagged(equation, tag).map((name) => {
    const index = constraints.findIndex((constraint) => constraint.name === name);
    if (index >= 0) return index;
    const message = `The tag ${tag} names the constraint "${name}", which no occbin_constraints block declares.`;
    throw createInvalidModelError(equation.location, message, 'Declare it, or correct the tag.');
  });
}

/** @throws {AnalysisError} Unless each combination of binding constraints selects exactly one version of each tagged equation. */
export function checkRegimeTags(equations: readonly Equation[], constraints: readonly Constraint[]): void {
  const tagged = equations.filter(({ tags }) => tags.some(({ name }) => name === 'bind' || name === 'relax'));
  for (const [name, versions] of Map.groupBy(tagged, (equation) => findTag(equation, 'name'))) {
    const { location } = versions[0];
    if (name === undefined)
      throw createInvalidModelError(
        location,
        'An equation with a bind or relax tag must also have a name tag.',
        'Give the same name to the versions of one equation.',
      );
    const selectors = versions.map((version) =>
      ['bind', 'relax'].map((tag) => findTaggedConstraints(version, tag, constraints)),
    );
    const involved = [...new Set(selectors.flat(2))];
    // The loop ends at the first regime without exactly one version.
    for (let regime = 0; regime < 2 ** Math.min(involved.length, 16); regime++) {
      const binding = involved.filter((_, bit) => (regime >> bit) & 1);
      const { length } = selectors.filter(
        ([bind, relax]) => bind.every((c) => binding.includes(c)) && !relax.some((c) => binding.includes(c)),
      );
      if (length === 1) continue;
      const regimeText = involved.map((c) => `${constraints[c].name} ${binding.includes(c) ? 'binds' : 'is slack'}`);
      throw createInvalidModelError(
        location,
        `The equation "${name}" has ${length} versions for the regime in which ${regimeText.join(' and ')}; it must have one.`,
        'Correct its bind and relax tags.',
      );
    }
  }
}

/** Returns a function that rebuilds a node with `additions.get(n)` added to each of its subexpressions n. */
function createSubstitution(graph: Graph, additions: ReadonlyMap<Node, Node>): (root: Node) => Node {
  const rebuilt = new Map<Node, Node>();
  return (root) => {
    for (const node of graph.listDependencies([root], (each) => graph.isVarying(each) && !rebuilt.has(each))) {
      const definition = graph.definitions[node];
      const getOperand = (operand: Node): Node => rebuilt.get(operand) ?? operand;
      const copy =
        definition.kind === 'operation'
          ? graph.apply(definition.operation, getOperand(definition.a), getOperand(definition.b))
          : node;
      const addition = additions.get(node);
      rebuilt.set(node, addition === undefined ? copy : graph.apply('+', copy, addition));
    }
    return rebuilt.get(root) ?? root;
  };
}

/**
 * Adds the wedges to the reference equations and to the auxiliary ones.
 * @param equations The equations of the reference regime, and the versions that replace them.
 * @param kinks With the node of each `max` and `min`.
 */
export function addWedges(
  graph: Graph,
  auxiliaryVariables: AuxiliaryVariables,
  equations: readonly LoweredEquation[],
  declared: readonly Constraint[],
  kinks: readonly (Kink & { readonly node?: Node })[],
  shockCount: number,
): RegimeStructure & { equations: LoweredEquation[]; auxiliaries: AuxiliaryVariables['auxiliaries'] } {
  const constraints = [...declared];
  const wedges: WedgeEquation[][] = [];
  const addWedge = (versions: WedgeEquation[]): Node => graph.addInput('shock', shockCount + wedges.push(versions) - 1);
  const reference = equations.filter(isInReferenceRegime).map((equation) => {
    if (listTagged(equation, 'relax').length === 0) return equation;
    const versions = equations
      .filter((other) => !isInReferenceRegime(other) && findTag(other, 'name') === findTag(equation, 'name'))
      .map((version) => ({
        bind: findTaggedConstraints(version, 'bind', declared),
        relax: findTaggedConstraints(version, 'relax', declared),
        variable: auxiliaryVariables.addVariable(`line ${version.location.line}`, version.residual, version.location),
      }));
    return { ...equation, residual: graph.apply('+', equation.residual, addWedge(versions)) };
  });
  const additions = new Map<Node, Node>();
  for (const { operation, location, variable, node } of kinks) {
    if (node === undefined || (operation !== 'max' && operation !== 'min')) continue;
    const stem = `${operation} in line ${location.line}`;
    const earlierCount = constraints.filter(({ name }) => name === stem || name.startsWith(`${stem} (`)).length;
    const name = earlierCount > 0 ? `${stem} (${earlierCount + 1})` : stem;
    const index = constraints.push({ kind: operation, name, location, variable }) - 1;
    additions.set(node, addWedge([{ bind: [index], relax: [], variable }]));
  }
  const substitute = createSubstitution(graph, additions);
  const rebuild = <Item extends { readonly residual: Node }>(items: readonly Item[]): Item[] =>
    items.map((item) => ({ ...item, residual: substitute(item.residual) }));
  return { constraints, wedges, equations: rebuild(reference), auxiliaries: rebuild(auxiliaryVariables.auxiliaries) };
}
