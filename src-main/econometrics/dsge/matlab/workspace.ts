/** The variables of a running function or script, and what it may use beyond them. */
import type { Origin } from './syntax.ts';
import { emptyArray, hasKind, type StoredValue, type Value } from './values.ts';

/** Returns at least `outputCount` values, or fewer if it has no more. */
export type Callable = (args: readonly Value[], outputCount: number, caller: Workspace) => readonly Value[];

export type Variables = ReadonlyMap<string, StoredValue>;

/** Everything that MATLAB code can reach. It has no access to the disk or to the process. */
export interface Environment {
  readonly globals: Map<string, StoredValue>;
  /** The workspace of the model file. */
  readonly base: Workspace;
  /** What `save` would have written, by path, for a later `load`. */
  readonly savedFiles: Map<string, Variables>;
  /** From `addpath` and `cd`, the latest first. */
  readonly directories: string[];
  callDepth: number;
  findFunction(name: string): Callable | undefined;
  /** Whether `name` is a function in one of the model's own files. */
  hasProgram(name: string): boolean;
  findDataFile(path: string): Variables | undefined;
  evaluateText(code: string, workspace: Workspace, outputCount: number): readonly Value[];
  recordSkipped(statement: Origin): void;
}

const noFunctions: ReadonlyMap<string, Callable> = new Map();

export class Workspace {
  readonly environment: Environment;
  /** The functions that are defined in the file of the running code. */
  readonly localFunctions: ReadonlyMap<string, Callable>;
  readonly variables = new Map<string, StoredValue>();
  /** Undefined outside a function. */
  call?: { readonly inputCount: number; readonly outputCount: number; readonly caller: Workspace };
  /** The value of `end` in the subscript that is being evaluated. */
  endIndex: number | undefined;
  /** Is told of each variable that is read. */
  onRead?: (name: string) => void;
  /** For each `global` or `persistent` name, its key in the environment's globals. */
  #globalKeys: Map<string, string> | undefined;

  constructor(environment: Environment, localFunctions = noFunctions) {
    this.environment = environment;
    this.localFunctions = localFunctions;
  }

  /** The stored value, which the caller must not retain: see `getVariable`. */
  peekVariable(name: string): StoredValue | undefined {
    this.onRead?.(name);
    const key = this.#globalKeys?.get(name);
    return key === undefined ? this.variables.get(name) : (this.environment.globals.get(key) ?? emptyArray);
  }

  getVariable(name: string): StoredValue | undefined {
    const value = this.peekVariable(name);
    if (hasKind(value, 'array') && value.isUnshared) value.isUnshared = false;
    return value;
  }

  setVariable(name: string, value: StoredValue): void {
    const key = this.#globalKeys?.get(name);
    if (key === undefined) this.variables.set(name, value);
    else this.environment.globals.set(key, value);
  }

  declareGlobal(name: string, key = name): void {
    const local = this.getVariable(name);
    (this.#globalKeys ??= new Map()).set(name, key);
    this.variables.delete(name);
    if (local !== undefined && !this.environment.globals.has(key)) this.setVariable(name, local);
  }

  listNames(): string[] {
    return [...this.variables.keys(), ...(this.#globalKeys?.keys() ?? [])];
  }

  findFunction(name: string): Callable | undefined {
    return this.localFunctions.get(name) ?? this.environment.findFunction(name);
  }
}
