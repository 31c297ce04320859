import {
  createInvalidModelError,
  createUnsupportedFeatureError,
  type Assignment,
  type Expression,
  type SourceLocation,
  type Trend,
} from '../language/syntax.ts';
import type { Graph } from './graph.ts';
import { lowerExpression, rootContext, type Call, type Context, type Resolver, type SymbolUse } from './lower.ts';
import type { Node } from '../language/operations.ts';
import { checkAuxiliaryCount, type Symbols } from './symbols.ts';
import type { AuxiliaryVariables } from './auxiliary-variables.ts';

/** Resolves symbols and the operators `steady_state`, `diff` and `expectation` inside the model block. */
export class EquationResolver implements Resolver {
  readonly #graph: Graph;
  readonly #symbols: Symbols;
  readonly #auxiliaryVariables: AuxiliaryVariables;
  readonly #locals = new Map<string, Expression>();
  readonly #lowered = new Map<Expression, Map<number | 'steady', Node>>();

  constructor(graph: Graph, symbols: Symbols, auxiliaryVariables: AuxiliaryVariables) {
    this.#graph = graph;
    this.#symbols = symbols;
    this.#auxiliaryVariables = auxiliaryVariables;
  }

  /** Adds a `#` definition, which may use the earlier ones. */
  define({ name, value, location }: Assignment): void {
    if (this.#symbols.has(name) || this.#locals.has(name))
      throw createInvalidModelError(
        location,
        `The model-local variable "${name}" has the name of an earlier declaration or # definition.`,
        'Rename this # definition.',
      );
    this.#lowerMemoised(value, rootContext);
    this.#locals.set(name, value);
  }

  resolveSymbol(symbol: SymbolUse, context: Context): Node {
    const { name, location } = symbol;
    const { trends, deflators, predetermined } = this.#symbols;
    const local = this.#locals.get(name);
    if (local && symbol.shift !== 0)
      throw createInvalidModelError(
        location,
        `The model-local variable "${name}" cannot take a lead or lag; it is written as ${name}(${symbol.shift}).`,
        'Declare it with var, and define it by an equation.',
      );
    if (local) return this.#lowerMemoised(local, context);
    const written = { ...context, shift: context.steady ? 0 : context.shift + symbol.shift };
    const growth = trends.get(name);
    if (growth) return this.#computeTrendLevel(growth, written, location);
    const found = this.#symbols.find(symbol);
    if (found.kind === 'parameter') return this.#graph.addInput('parameter', found.index);
    if (context.steady && found.kind === 'shock')
      throw createUnsupportedFeatureError(location, `the exogenous variable "${name}" inside steady_state(…)`);
    const shift = written.shift - Number(predetermined.has(name));
    const node = context.steady
      ? this.#graph.addInput('steady', found.index)
      : this.#auxiliaryVariables.getShiftedNode(found, shift, location);
    const deflator = deflators.get(name);
    if (!deflator) return node;
    const scale = this.#lowerMemoised(deflator.expression, { ...context, shift: context.steady ? 0 : shift });
    return this.#graph.apply(deflator.logarithmic ? '+' : '*', node, scale);
  }

  resolveCall(call: Call, lowerOperand: (operand: Expression) => Node): Node | undefined {
    return this.#symbols.externalFunctions.get(call.name)?.(call, this.#graph, call.operands.map(lowerOperand));
  }

  resolveOperator({ name, operands, location }: Call, context: Context): Node {
    const lowerShifted = (operand: Expression, by: number): Node =>
      this.#lowerMemoised(operand, { ...context, shift: context.shift + by });
    if (name === 'steady_state') return this.#lowerMemoised(operands[0], { ...context, steady: true });
    if (name === 'diff') return this.#graph.apply('-', lowerShifted(operands[0], 0), lowerShifted(operands[0], -1));
    const lag = this.#graph.getConstantValue(lowerShifted(operands[0], 0)) ?? NaN;
    if (!Number.isInteger(lag))
      throw createInvalidModelError(
        location,
        `The information set of the expectation operator must be an integer constant${Number.isNaN(lag) ? '' : `; it is ${lag}`}.`,
        'Write, for example, expectation(-1)(x).',
      );
    if (context.steady) return lowerShifted(operands[1], 0);
    // E(t−k) x(t) is the k-th lag of a variable that equals E(t) x(t+k).
    const expected = this.#auxiliaryVariables.getExpectationVariable(
      lowerShifted(operands[1], -lag - context.shift),
      location,
    );
    return this.#auxiliaryVariables.getShiftedNode(expected, lag + context.shift, location);
  }

  /** A trend relative to its current level: the growth factors between now and then, compounded. */
  #computeTrendLevel({ expression, logarithmic }: Trend, context: Context, location: SourceLocation): Node {
    const { shift } = context;
    checkAuxiliaryCount(Math.abs(shift), location);
    const operation = (logarithmic ? '-+' : '/*')[Number(shift > 0)];
    let level = this.#graph.addConstant(logarithmic ? 0 : 1);
    for (let period = Math.min(shift, 0) + 1; period <= Math.max(shift, 0); period++) {
      level = this.#graph.apply(operation, level, this.#lowerMemoised(expression, { ...context, shift: period }));
    }
    return level;
  }

  /** Memoised `lowerExpression`: nested `#` definitions would otherwise take exponential time. */
  #lowerMemoised(expression: Expression, context: Context): Node {
    const key = context.steady ? 'steady' : context.shift;
    const cache = this.#lowered.get(expression) ?? new Map<number | 'steady', Node>();
    const node = cache.get(key) ?? lowerExpression(this.#graph, expression, this, context);
    this.#lowered.set(expression, cache.set(key, node));
    return node;
  }
}
