import type { AnalysisError } from '../../../contract/errors.ts';
import { createInvalidModelError, type Assignment, type Expression, type SourceLocation } from '../language/syntax.ts';
import { isRaisedError } from '../matlab/errors.ts';
import { evaluateCall } from '../matlab/external-function.ts';
import type { ModelScript } from '../matlab/model-script.ts';
import { Graph, type Input } from './graph.ts';
import { lowerExpression, type Call, type SymbolUse } from './lower.ts';
import type { Node } from '../language/operations.ts';
import type { SymbolReference, Symbols } from './symbols.ts';
import { Tape, type Point } from './tape.ts';

/** What computes the steady state instead of the numerical search: `steady_state_model`, or `NAME_steadystate.m`. */
export interface SteadyStateProgram {
  /** Its name in messages. */
  readonly label: string;
  readonly location: SourceLocation;
  readonly assignments: readonly Assignment[];
  /** What it is known to read. */
  readonly inputs: readonly Input[];
  /** The parameters that it sets. */
  readonly parameters: ReadonlySet<number>;
  /** Overwrites the point's declared variables and its parameters. After a failure, some are not finite. */
  run(point: Point): void;
  /** The cause of the last run's failure, if it had one. */
  createError(): AnalysisError | undefined;
}

/** A call of a MATLAB function. Its outputs follow the model's parameters, as further inputs of the tapes. */
interface CallStage {
  readonly call: Call;
  readonly tape: Tape;
  readonly args: Float64Array;
  readonly firstSlot: number;
}

/** A `steady_state_model` block: assignments, in order, to variables, parameters and temporary variables. */
export class SteadyStateBlock implements SteadyStateProgram {
  readonly label = 'steady_state_model';
  readonly location: SourceLocation;
  readonly inputs: readonly Input[];
  readonly parameters: ReadonlySet<number>;
  readonly assignments: readonly Assignment[];
  /** Gives the value of each assignment. */
  readonly #tape: Tape;
  readonly #targets: readonly (SymbolReference | undefined)[];
  readonly #values: Float64Array;
  readonly #script: ModelScript;
  readonly #stages: CallStage[] = [];
  readonly #slots: Float64Array;
  #callError: AnalysisError | undefined;

  constructor(assignments: readonly Assignment[], symbols: Symbols, script: ModelScript, location: SourceLocation) {
    const graph = new Graph();
    const parameterCount = symbols.declared.parameter.length;
    let slotCount = parameterCount;
    const resolveCall = (call: Call, lowerOperand: (operand: Expression) => Node): Node => {
      const { index = 0, count = 1 } = call.output ?? {};
      if (index === 0) {
        const tape = new Tape(graph, call.operands.map(lowerOperand));
        this.#stages.push({ call, tape, args: new Float64Array(call.operands.length), firstSlot: slotCount });
        slotCount += count;
      }
      return graph.addInput('parameter', slotCount - count + index);
    };
    const latest = new Map<string, Node>();
    const resolveSymbol = (use: SymbolUse): Node => {
      if (use.shift !== 0)
        throw createInvalidModelError(
          use.location,
          `Leads and lags are not allowed in steady_state_model; found ${use.name}(${use.shift}).`,
          `Write ${use.name} without a lead or lag.`,
        );
      const assigned = latest.get(use.name);
      if (assigned !== undefined) return assigned;
      const { kind, index } = symbols.find(use);
      return graph.addInput(kind === 'variable' ? 'current' : kind, index);
    };
    const nodes = assignments.map(({ name, value }) => {
      const node = lowerExpression(graph, value, { resolveSymbol, resolveCall });
      latest.set(name, node);
      return node;
    });
    this.location = location;
    this.#tape = new Tape(graph, nodes);
    this.#script = script;
    this.#slots = new Float64Array(slotCount);
    this.inputs = [this.#tape, ...this.#stages.map(({ tape }) => tape)]
      .flatMap(({ inputs }) => inputs)
      .filter(({ kind, index }) => kind !== 'parameter' || index < parameterCount);
    this.assignments = assignments;
    this.#targets = assignments.map((target) =>
      symbols.has(target.name) ? symbols.find(target, 'variable', 'parameter') : undefined,
    );
    this.parameters = new Set(this.#targets.flatMap((target) => (target?.kind === 'parameter' ? [target.index] : [])));
    this.#values = new Float64Array(nodes.length);
  }

  get hasCalls(): boolean {
    return this.#stages.length > 0;
  }

  run(point: Point): void {
    this.#tape.evaluate(this.#stages.length > 0 ? this.#runCalls(point) : point, this.#values);
    for (let i = 0; i < this.#values.length; i++) {
      const target = this.#targets[i];
      if (target) (target.kind === 'variable' ? point.variables : point.parameters)[target.index] = this.#values[i];
    }
  }

  createError(): AnalysisError | undefined {
    const assignment = this.assignments.find((_, i) => !Number.isFinite(this.#values[i]));
    if (!assignment || this.#callError) return this.#callError;
    const message = `The steady state of "${assignment.name}" is not a finite number at these parameter values.`;
    const remedy = 'Look for a division by zero, or a root or logarithm of a negative number.';
    return createInvalidModelError(assignment.location, message, remedy);
  }

  /** The point with the outputs of the calls. They are NaN from a call that raises an error onwards. */
  #runCalls(point: Point): Point {
    const extended = { ...point, parameters: this.#slots.fill(NaN) };
    this.#slots.set(point.parameters.subarray(0, this.#stages[0].firstSlot));
    this.#callError = undefined;
    try {
      for (const { call, tape, args, firstSlot } of this.#stages) {
        tape.evaluate(extended, args);
        this.#slots.set(evaluateCall(this.#script, call, args, call.output?.count ?? 1, point.parameters), firstSlot);
      }
    } catch (error) {
      if (!isRaisedError(error)) throw error;
      this.#callError = error;
    }
    return extended;
  }
}
