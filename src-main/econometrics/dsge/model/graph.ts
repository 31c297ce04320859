import { getOperation, type Builder, type Node } from '../language/operations.ts';
import type { NumericalFunction } from './numerical-function.ts';

/** A variable last period, now, next period, or inside `steady_state(…)`; a shock now; a parameter. */
export type InputKind = 'lagged' | 'current' | 'led' | 'steady' | 'shock' | 'parameter';

export interface Input {
  readonly kind: InputKind;
  readonly index: number;
}

export type Definition =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'input'; readonly input: Input }
  /** An operation with one operand has it twice. */
  | { readonly kind: 'operation'; readonly operation: string; readonly a: Node; readonly b: Node };

/** Expressions in which each distinct subexpression is stored once, after its operands. */
export class Graph implements Builder {
  readonly definitions: Definition[] = [];
  readonly #nodeByKey = new Map<string, Node>();
  readonly #varies: boolean[] = [];
  readonly #functionByOperation = new Map<string, NumericalFunction>();

  addConstant(value: number): Node {
    return this.#intern(`${value}`, { kind: 'constant', value }, false);
  }

  addInput(kind: InputKind, index: number): Node {
    return this.#intern(`${kind} ${index}`, { kind: 'input', input: { kind, index } }, kind !== 'parameter');
  }

  apply(operation: string, a: Node, b: Node = a): Node {
    return (
      this.#simplify(operation, a, b) ??
      this.#intern(
        `${operation} ${a} ${b}`,
        { kind: 'operation', operation, a, b },
        this.isVarying(a) || this.isVarying(b),
      )
    );
  }

  /** The call is an operation whose operand is the list of its arguments. */
  addCall(callee: NumericalFunction, args: readonly Node[]): Node {
    const operation = `call ${callee.name}(${callee.derivative.join()})`;
    this.#functionByOperation.set(operation, callee);
    const list = args.reduce((earlier, arg) => this.apply('argument-list', earlier, arg), this.addConstant(0));
    return this.apply(operation, list);
  }

  /** Undefined unless `node` came from `addCall`. */
  getCall(node: Node): { callee: NumericalFunction; args: Node[] } | undefined {
    const definition = this.definitions[node];
    const callee = definition.kind === 'operation' && this.#functionByOperation.get(definition.operation);
    if (!callee) return undefined;
    const args: Node[] = [];
    for (let list = this.definitions[definition.a]; list.kind === 'operation'; list = this.definitions[list.a])
      args.unshift(list.b);
    return { callee, args };
  }

  /** Whether `node` depends on a variable or a shock. */
  isVarying(node: Node): boolean {
    return this.#varies[node];
  }

  /** Undefined unless `node` is a constant. */
  getConstantValue(node: Node): number | undefined {
    const definition = this.definitions[node];
    return definition.kind === 'constant' ? definition.value : undefined;
  }

  /** `roots` and their transitive operands that satisfy `follow`, in topological order (operands first). */
  listDependencies(roots: readonly Node[], shouldVisit: (node: Node) => boolean = () => true): Node[] {
    const found = new Set(roots.filter(shouldVisit));
    for (const node of found) {
      const definition = this.definitions[node];
      if (definition.kind !== 'operation') continue;
      for (const operand of [definition.a, definition.b]) if (shouldVisit(operand)) found.add(operand);
    }
    return [...found].sort((a, b) => a - b);
  }

  /** The symbolic derivatives of `root` with respect to each variable and shock that it depends on, in reverse mode. */
  computeGradient(root: Node): { input: Input; derivative: Node }[] {
    const zero = this.addConstant(0);
    const derivatives = new Map([[root, this.addConstant(1)]]);
    return this.listDependencies([root], (node) => this.isVarying(node))
      .reverse()
      .flatMap((node) => {
        const definition = this.definitions[node];
        const derivative = derivatives.get(node) ?? zero;
        if (definition.kind === 'input') return [{ input: definition.input, derivative }];
        if (definition.kind !== 'operation') return [];
        const { operation, a, b } = definition;
        const addTerm = (operand: Node, term: Node): void =>
          void derivatives.set(operand, this.apply('+', derivatives.get(operand) ?? zero, term));
        const call = this.getCall(node);
        if (call) {
          const { callee, args } = call;
          for (const i of args.keys().filter((index) => this.isVarying(args[index]))) {
            const partial = { ...callee, derivative: [...callee.derivative, i].sort((x, y) => x - y) };
            addTerm(args[i], this.apply('*', derivative, this.addCall(partial, args)));
          }
          return [];
        }
        getOperation(operation).partials.forEach((partial, i) => {
          const operand = i === 0 ? a : b;
          if (!this.isVarying(operand)) return;
          // Masking, unlike multiplying by zero, also discards a derivative that is not finite.
          const isMasked = operation === 'when' && i === 1;
          const term = isMasked
            ? this.apply('when', a, derivative)
            : this.apply('*', derivative, partial(this, node, a, b));
          addTerm(operand, term);
        });
        return [];
      });
  }

  #simplify(operation: string, a: Node, b: Node): Node | undefined {
    if (operation === 'argument-list') return undefined;
    const [x, y] = [this.getConstantValue(a), this.getConstantValue(b)];
    if (x !== undefined && y !== undefined) return this.addConstant(getOperation(operation).value(x, y));
    switch (operation) {
      case '+':
        return x === 0 ? b : y === 0 ? a : undefined;
      case '-':
        return y === 0 ? a : x === 0 ? this.apply('unary-', b) : undefined;
      case '*':
        return x === 0 || y === 1 ? a : y === 0 || x === 1 ? b : undefined;
      case '/':
        return x === 0 || y === 1 ? a : undefined;
      case 'when':
        return y === 0 ? b : undefined;
      case '^':
        return y === 1 ? a : y === 0 ? this.addConstant(1) : undefined;
      default:
        return undefined;
    }
  }

  #intern(key: string, definition: Definition, isVarying: boolean): Node {
    const known = this.#nodeByKey.get(key);
    if (known !== undefined) return known;
    this.#nodeByKey.set(key, this.definitions.length);
    this.#varies.push(isVarying);
    return this.definitions.push(definition) - 1;
  }
}
