import type { SourceLocation } from '../language/syntax.ts';
import type { Graph, Input } from './graph.ts';
import type { Node } from '../language/operations.ts';
import { checkAuxiliaryCount, type SymbolReference, type Symbols } from './symbols.ts';

/**
 * An auxiliary variable that equals the variable or shock `of` at the lead or lag `shift`. If it represents an
 * expression, such as the argument of `expectation`, `of` refers to the auxiliary variable itself.
 */
export interface Auxiliary {
  /** For example `y(-2)`. */
  readonly name: string;
  readonly of: SymbolReference;
  readonly shift: number;
}

export const timings = ['lagged', 'current', 'led'] as const;

/** Replaces long leads and lags, and those of shocks, with chains of auxiliary variables. Higher orders also need `nestExpectations`. */
export class AuxiliaryVariables {
  readonly auxiliaries: (Auxiliary & { residual: Node; location: SourceLocation })[] = [];
  readonly #byValue = new Map<Node, number>();
  readonly #graph: Graph;
  readonly #symbols: Symbols;

  constructor(graph: Graph, symbols: Symbols) {
    this.#graph = graph;
    this.#symbols = symbols;
  }

  getShiftedNode(of: SymbolReference, shift: number, location: SourceLocation): Node {
    const graph = this.#graph;
    let node = graph.addInput(of.kind === 'shock' ? 'shock' : 'current', of.index);
    const step = Math.sign(shift);
    for (let currentShift = 0; currentShift !== shift; currentShift += step) {
      const isDeclaredVariable = currentShift === 0 && of.kind === 'variable';
      const variableIndex = isDeclaredVariable
        ? of.index
        : this.#findOrAppend(node, { name: this.#formatName(of, currentShift), of, shift: currentShift }, location);
      node = graph.addInput(timings[1 + step], variableIndex);
    }
    return node;
  }

  /** Finds or adds a variable that equals the current-period expectation of `value`. */
  getExpectationVariable(value: Node, location: SourceLocation): SymbolReference {
    const of = { kind: 'variable', index: this.#countVariables() } as const;
    return {
      ...of,
      index: this.#findOrAppend(value, { name: `expectation in line ${location.line}`, of, shift: 0 }, location),
    };
  }

  /** Adds a variable that equals the current-period expectation of `value`, and returns its index. */
  addVariable(name: string, value: Node, location: SourceLocation): number {
    return this.#append(value, { name, of: { kind: 'variable', index: this.#countVariables() }, shift: 0 }, location);
  }

  /** The variable or shock that `input` stands for, and its lead. Undefined for a parameter or a steady state. */
  resolveInput({ kind, index }: Input): Omit<Auxiliary, 'name'> | undefined {
    if (kind === 'parameter' || kind === 'steady') return undefined;
    if (kind === 'shock') return { of: { kind, index }, shift: 0 };
    const position = index - this.#symbols.declared.variable.length;
    const { of, shift } =
      position < 0 ? { of: { kind: 'variable', index } as const, shift: 0 } : this.auxiliaries[position];
    return { of, shift: shift + timings.indexOf(kind) - 1 };
  }

  /** Replaces the equation of the auxiliary variable with this index among all variables. */
  replaceResidual(index: number, residual: Node): void {
    this.auxiliaries[index - this.#symbols.declared.variable.length].residual = residual;
  }

  #countVariables(): number {
    return this.#symbols.declared.variable.length + this.auxiliaries.length;
  }

  #formatName({ kind, index }: SymbolReference, shift: number): string {
    const declared = this.#symbols.declared[kind];
    const { name } = declared.at(index) ?? this.auxiliaries[index - declared.length];
    return `${name}(${shift > 0 ? '+' : ''}${shift})`;
  }

  #findOrAppend(value: Node, auxiliary: Auxiliary, location: SourceLocation): number {
    return this.#byValue.get(value) ?? this.#append(value, auxiliary, location);
  }

  #append(value: Node, auxiliary: Auxiliary, location: SourceLocation): number {
    const index = this.#countVariables();
    checkAuxiliaryCount(this.auxiliaries.length + 1, location);
    const residual = this.#graph.apply('-', this.#graph.addInput('current', index), value);
    this.auxiliaries.push({ ...auxiliary, residual, location });
    this.#byValue.set(value, index);
    return index;
  }
}
