/** The model's own files, which were read when it was imported. */
import type { MatContents, ModelSource } from '../../../contract/data.ts';
import { fromFailure } from '../../../contract/errors.ts';
import { fromRows } from '../../../numerics/linear-algebra/matrix.ts';
import { splitMatlabProgram } from '../language/matlab-text.ts';
import { enterCall } from './compile-expression.ts';
import { compileFunction, compileStatements } from './compile-statement.ts';
import { createOperationError, createSubsetError, locateError } from './errors.ts';
import { parseProgram } from './parse-program.ts';
import type { FunctionDefinition } from './syntax.ts';
import { createNameList, createStruct, createUnavailable, deferValue, fromMatrix, type StoredValue } from './values.ts';
import type { Callable, Variables } from './workspace.ts';

export type CompanionSource = Partial<Pick<ModelSource, 'files' | 'matFiles'>>;

interface Program {
  readonly run: Callable;
  /** Undefined for a script. */
  readonly definition?: FunctionDefinition;
  /** All the functions that the file defines. */
  readonly functions: ReadonlyMap<string, Callable>;
}

export function compileProgram(text: string, file?: string): Program {
  const statements = parseProgram(text, file);
  const functions = new Map<string, Callable>();
  const definitions = statements.filter((statement) => statement.kind === 'function');
  for (const definition of definitions) functions.set(definition.name, compileFunction(definition, functions));
  const commands = statements.filter(({ kind }) => kind !== 'function');
  if (definitions.length > 0 && commands.length > 0) {
    const feature = 'MATLAB statements outside the functions of a file, or nested functions';
    throw locateError(
      createSubsetError(feature, 'Look for an extra "end", or use subfunctions.'),
      commands[0].location,
    );
  }
  if (definitions.length > 0)
    return { run: compileFunction(definitions[0], functions), definition: definitions[0], functions };
  const body = compileStatements(commands);
  const run: Callable = (args, outputCount, caller) => {
    if (args.length + outputCount > 0) throw createOperationError(`The script ${file} has no arguments or outputs.`);
    enterCall(caller, () => body(caller));
    return [];
  };
  return { run, functions };
}

/** Rebuilds the structs from names such as `a.b`. */
function nestVariables(entries: readonly (readonly [string, StoredValue])[]): Variables {
  const groups = Map.groupBy(entries, ([name]) => name.split('.')[0]);
  return new Map(
    Array.from(groups, ([root, group]) => {
      if (group[0][0] === root) return [root, group[0][1]];
      return [root, createStruct(nestVariables(group.map(([name, value]) => [name.slice(root.length + 1), value])))];
    }),
  );
}

function convertMatFile(path: string, { arrays, texts, skipped }: MatContents): Variables {
  const createSkipped = (name: string): StoredValue =>
    createUnavailable(createSubsetError(`the class of the variable "${name}" in ${path}`, 'Save it as a real array.'));
  return nestVariables([
    ...arrays.map(([name, matrix]) => [name, deferValue(() => fromMatrix(matrix))] as const),
    ...texts.map(([name, lines]) => [name, lines.length === 1 ? lines[0] : createNameList(lines)] as const),
    ...skipped.map((name) => [name, createSkipped(name)] as const),
  ]);
}

/** A text file of numbers is loaded as one matrix, named after the file. */
function parseNumberTable(path: string, text: string): Variables {
  const rows = text.split(/[\r\n]+/).flatMap((line) => {
    const cells = line.replace(/%.*/, '').match(/[^\s,;]+/g);
    return cells ? [cells] : [];
  });
  const isNumber = (cell: string): boolean => /^nan$/i.test(cell) || !Number.isNaN(Number(cell));
  if (!rows.every((cells) => cells.length === rows[0].length && cells.every(isNumber)))
    throw createOperationError(`The file ${path} is neither a MAT-file nor a rectangular table of numbers.`);
  return new Map([[path.replace(/^.*\/|\.\w+$/g, ''), fromMatrix(fromRows(rows.map((cells) => cells.map(Number))))]]);
}

/** Parses and compiles each file once, when it is first used. */
export class CompanionFiles {
  /** The compiled arguments of `eval`. */
  readonly snippets = new Map<string, Callable>();
  readonly #files: ReadonlyMap<string, Uint8Array>;
  readonly #matFiles: ReadonlyMap<string, NonNullable<ModelSource['matFiles']>[string]>;
  readonly #programs = new Map<string, Program>();
  readonly #variables = new Map<string, Variables>();

  constructor({ files = {}, matFiles = {} }: CompanionSource) {
    this.#files = new Map(Object.entries(files));
    this.#matFiles = new Map(Object.entries(matFiles));
  }

  hasFile(path: string): boolean {
    return this.#files.has(path);
  }

  readText(path: string): string | undefined {
    const bytes = this.#files.get(path);
    return bytes && new TextDecoder().decode(bytes);
  }

  findProgram(path: string): Program | undefined {
    const text = this.#programs.has(path) ? undefined : this.readText(path);
    if (text !== undefined) this.#programs.set(path, compileProgram(text, path));
    return this.#programs.get(path);
  }

  /** The variables of a MAT-file, or the one matrix of a text file. */
  readVariables(path: string): Variables {
    const { content, failure } = this.#matFiles.get(path) ?? {};
    if (failure) throw fromFailure({ ...failure, message: `${path}: ${failure.message}`, place: undefined });
    const variables =
      this.#variables.get(path) ??
      (content ? convertMatFile(path, content) : parseNumberTable(path, this.readText(path) ?? ''));
    this.#variables.set(path, variables);
    return variables;
  }

  /** The statements of every program, without comments or layout. */
  listCode(): string[] {
    const paths = [...this.#files.keys()].filter((path) => path.endsWith('.m')).sort();
    return paths.flatMap((path) =>
      splitMatlabProgram(this.readText(path) ?? '').map(({ code }) => code.replace(/\s+/g, ' ')),
    );
  }
}
