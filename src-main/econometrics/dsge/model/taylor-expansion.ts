/** The sparse Taylor coefficients of expressions, by symbolic differentiation of the graph. */
import type { Node } from '../language/operations.ts';
import type { Graph, Input } from './graph.ts';
import { Tape, type Point } from './tape.ts';

/**
 * A node of a tree whose paths are monomials with ascending columns, so that an expression equals, in Horner form,
 * its value + Σᵢ vᵢ (cᵢ + Σⱼ vⱼ (cᵢⱼ + Σₖ vₖ cᵢⱼₖ)). Monomials whose coefficient is identically zero are omitted.
 */
export interface TaylorTerm {
  readonly column: number;
  /** The index of the monomial's coefficient in the result of `evaluate`. */
  readonly slot: number;
  readonly children: readonly TaylorTerm[];
}

export class TaylorExpansion {
  /** For each expression, its first-order terms. */
  readonly terms: readonly (readonly TaylorTerm[])[];
  readonly #tape: Tape;
  readonly #slotCount: number;

  /**
   * Slot i holds the value of expression i.
   * @param getColumn Returns −1 for an input that is held constant.
   */
  constructor(graph: Graph, roots: readonly Node[], order: number, getColumn: (input: Input) => number) {
    const outputs = [...roots];
    // `exponent` is the power of `lastColumn` in the monomial. Dividing by it at each level accumulates the factorial.
    const expandNode = (node: Node, degree: number, lastColumn: number, exponent: number): TaylorTerm[] =>
      graph.computeGradient(node).flatMap(({ input, derivative }) => {
        const column = getColumn(input);
        if (column < lastColumn || graph.getConstantValue(derivative) === 0) return [];
        const power = column === lastColumn ? exponent + 1 : 1;
        const coefficient = graph.apply('/', derivative, graph.addConstant(power));
        const slot = outputs.push(coefficient) - 1;
        return [{ column, slot, children: degree < order ? expandNode(coefficient, degree + 1, column, power) : [] }];
      });
    this.terms = roots.map((root) => expandNode(root, 1, 0, 0));
    this.#tape = new Tape(graph, outputs);
    this.#slotCount = outputs.length;
  }

  evaluate(point: Point): Float64Array {
    const coefficients = new Float64Array(this.#slotCount);
    this.#tape.evaluate(point, coefficients);
    return coefficients;
  }
}
