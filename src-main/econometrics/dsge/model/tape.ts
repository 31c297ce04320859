import type { Graph, Input } from './graph.ts';
import { getOperation, operations, type Node } from '../language/operations.ts';
import { evaluateNumerically, type NumericalFunction } from './numerical-function.ts';

/** Where expressions are evaluated: every variable has the same value in all periods. */
export interface Point {
  readonly parameters: Float64Array;
  readonly variables: Float64Array;
  readonly shocks: Float64Array;
}

const names = [...operations.keys()];
const functions = names.map((name) => getOperation(name).value);
const [add, subtract, multiply, divide] = ['+', '-', '*', '/'].map((name) => names.indexOf(name));

/** The instruction of call k has the operation −1 − k. */
export interface TapeCall {
  readonly callee: NumericalFunction;
  readonly argumentRegisters: Int32Array;
}

export function evaluateTapeCall({ callee, argumentRegisters }: TapeCall, read: (register: number) => number): number {
  return evaluateNumerically(callee, Float64Array.from(argumentRegisters, read));
}

/** Expressions as a flat list of instructions, which is interpreted: a model's text never becomes code. */
export class Tape {
  /** What the expressions depend on. */
  readonly inputs: readonly (Input & { readonly register: number })[];
  /** Four integers for each instruction: the operation, and the registers of its result and its two operands. */
  readonly #instructions: Int32Array;
  readonly #registers: Float64Array;
  readonly #outputs: Int32Array;
  readonly #calls: TapeCall[] = [];

  constructor(graph: Graph, outputs: readonly Node[]) {
    const nodes = graph.listDependencies(outputs);
    const registerByNode = new Int32Array(graph.definitions.length);
    const inputs: (Input & { register: number })[] = [];
    const instructions: number[] = [];
    this.#registers = new Float64Array(nodes.length);
    const encodeOperation = (node: Node, operation: string): number => {
      const call = graph.getCall(node);
      if (!call) return names.indexOf(operation);
      const argumentRegisters = Int32Array.from(call.args, (arg) => registerByNode[arg]);
      return -this.#calls.push({ callee: call.callee, argumentRegisters });
    };
    nodes.forEach((node, register) => {
      const definition = graph.definitions[node];
      registerByNode[node] = register;
      if (definition.kind === 'constant') this.#registers[register] = definition.value;
      else if (definition.kind === 'input')
        inputs.push({ register, kind: definition.input.kind, index: definition.input.index });
      else
        instructions.push(
          encodeOperation(node, definition.operation),
          register,
          registerByNode[definition.a],
          registerByNode[definition.b],
        );
    });
    this.inputs = inputs;
    this.#instructions = Int32Array.from(instructions);
    this.#outputs = Int32Array.from(outputs, (node) => registerByNode[node]);
  }

  /** For another evaluator of the same instructions. The registers of constants hold their values. */
  get program(): {
    instructions: Int32Array;
    registers: Float64Array;
    outputs: Int32Array;
    calls: readonly TapeCall[];
  } {
    return { instructions: this.#instructions, registers: this.#registers, outputs: this.#outputs, calls: this.#calls };
  }

  #evaluateCall(index: number): number {
    return evaluateTapeCall(this.#calls[index], (register) => this.#registers[register]);
  }

  /** Writes the expressions' values, in order, into `results`. */
  evaluate(point: Point, results: Float64Array): void {
    const registers = this.#registers;
    const code = this.#instructions;
    for (const { kind, index, register } of this.inputs) {
      registers[register] = (
        kind === 'parameter' ? point.parameters : kind === 'shock' ? point.shocks : point.variables
      )[index];
    }
    for (let i = 0; i < code.length; i += 4) {
      const operation = code[i];
      const a = registers[code[i + 2]];
      const b = registers[code[i + 3]];
      if (operation === multiply) registers[code[i + 1]] = a * b;
      else if (operation === add) registers[code[i + 1]] = a + b;
      else if (operation === subtract) registers[code[i + 1]] = a - b;
      else if (operation === divide) registers[code[i + 1]] = a / b;
      else if (operation >= 0) registers[code[i + 1]] = functions[operation](a, b);
      else registers[code[i + 1]] = this.#evaluateCall(-1 - operation);
    }
    for (let i = 0; i < this.#outputs.length; i++) results[i] = registers[this.#outputs[i]];
  }
}
