import { getOperation, operations } from '../language/operations.ts';
import type { Input } from './graph.ts';
import { evaluateTapeCall, type Tape, type TapeCall } from './tape.ts';

/** The value of an input in period t is `data[offset + t · stride]`. */
export interface InputSeries {
  readonly data: Float64Array;
  readonly offset: number;
  readonly stride: number;
}

const names = [...operations.keys()];
const functions = names.map((name) => getOperation(name).value);
const [add, subtract, multiply, divide, power, negate] = ['+', '-', '*', '/', '^', 'unary-'].map((name) =>
  names.indexOf(name),
);

/** The number of periods for which each instruction runs at once. */
const chunkLength = 32;

/** Evaluates a tape in many periods. Expressions of constant inputs are computed once, on construction. */
export class PathTape {
  readonly #inputs: readonly (Input & { readonly register: number })[];
  /** As in `Tape`, with each register's offset in `#registers`. */
  readonly #instructions: Int32Array;
  readonly #registers: Float64Array;
  readonly #outputs: Int32Array;
  readonly #calls: readonly TapeCall[];

  /**
   * @param outputCount Only this many leading outputs are computed.
   * @param getConstant The value of an input that is the same in every period; otherwise undefined.
   */
  constructor(tape: Tape, outputCount: number, getConstant: (input: Input) => number | undefined) {
    const { instructions: code, registers, outputs, calls } = tape.program;
    this.#calls = calls;
    this.#outputs = outputs.slice(0, outputCount);
    const [isUsed, isVarying] = [new Uint8Array(registers.length), new Uint8Array(registers.length)];
    for (const register of this.#outputs) isUsed[register] = 1;
    for (let i = code.length - 4; i >= 0; i -= 4)
      if (isUsed[code[i + 1]]) isUsed[code[i + 2]] = isUsed[code[i + 3]] = 1;
    const constants = registers.slice();
    this.#inputs = tape.inputs.filter((input) => {
      const value = getConstant(input);
      if (value === undefined) isVarying[input.register] = 1;
      else constants[input.register] = value;
      return value === undefined && isUsed[input.register];
    });
    const varying: number[] = [];
    for (let i = 0; i < code.length; i += 4) {
      const [result, a, b] = [code[i + 1], code[i + 2], code[i + 3]];
      isVarying[result] = isVarying[a] | isVarying[b];
      if (!isUsed[result]) continue;
      if (isVarying[result]) varying.push(code[i], result * chunkLength, a * chunkLength, b * chunkLength);
      else if (code[i] >= 0) constants[result] = functions[code[i]](constants[a], constants[b]);
      else constants[result] = evaluateTapeCall(calls[-1 - code[i]], (register) => constants[register]);
    }
    this.#instructions = Int32Array.from(varying);
    this.#registers = new Float64Array(registers.length * chunkLength);
    for (let register = 0; register < registers.length; register++) {
      if (isUsed[register] && !isVarying[register])
        this.#registers.fill(constants[register], register * chunkLength, (register + 1) * chunkLength);
    }
  }

  /** Writes output k of period t to `results[k · periodCount + t]`. */
  evaluate(periodCount: number, getSeries: (input: Input) => InputSeries, results: Float64Array): void {
    const [registers, inputs, outputs] = [this.#registers, this.#inputs, this.#outputs];
    const series = inputs.map(getSeries);
    for (let first = 0; first < periodCount; first += chunkLength) {
      const count = Math.min(chunkLength, periodCount - first);
      for (let i = 0; i < inputs.length; i++) {
        const { data, offset, stride } = series[i];
        const start = inputs[i].register * chunkLength;
        for (let t = 0; t < count; t++) registers[start + t] = data[offset + (first + t) * stride];
      }
      runInstructions(this.#instructions, this.#calls, registers, count);
      for (let k = 0; k < outputs.length; k++) {
        const source = outputs[k] * chunkLength;
        const target = k * periodCount + first;
        for (let t = 0; t < count; t++) results[target + t] = registers[source + t];
      }
    }
  }
}

function runCall(call: TapeCall, values: Float64Array, result: number, count: number): void {
  for (let t = 0; t < count; t++)
    values[result + t] = evaluateTapeCall(call, (register) => values[register * chunkLength + t]);
}

function runInstructions(code: Int32Array, calls: readonly TapeCall[], values: Float64Array, count: number): void {
  for (let i = 0; i < code.length; i += 4) {
    const operation = code[i];
    const y = code[i + 1];
    const a = code[i + 2];
    const b = code[i + 3];
    if (operation === multiply) for (let t = 0; t < count; t++) values[y + t] = values[a + t] * values[b + t];
    else if (operation === add) for (let t = 0; t < count; t++) values[y + t] = values[a + t] + values[b + t];
    else if (operation === subtract) for (let t = 0; t < count; t++) values[y + t] = values[a + t] - values[b + t];
    else if (operation === divide) for (let t = 0; t < count; t++) values[y + t] = values[a + t] / values[b + t];
    else if (operation === negate) for (let t = 0; t < count; t++) values[y + t] = -values[a + t];
    else if (operation === power) for (let t = 0; t < count; t++) values[y + t] = values[a + t] ** values[b + t];
    else if (operation < 0) runCall(calls[-1 - operation], values, y, count);
    else for (let t = 0; t < count; t++) values[y + t] = functions[operation](values[a + t], values[b + t]);
  }
}
