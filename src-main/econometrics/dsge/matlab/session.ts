/** The state of one run of MATLAB code: its global variables, its base workspace and its search path. */
import { spendSteps } from './budget.ts';
import { findBuiltin, isReplacedByBuiltin } from './builtins/index.ts';
import { compileList, enterCall } from './compile-expression.ts';
import { compileStatements } from './compile-statement.ts';
import { createOperationError } from './errors.ts';
import type { CompanionFiles } from './files.ts';
import { parseProgram } from './parse-program.ts';
import { listSearchPaths } from './paths.ts';
import type { Origin } from './syntax.ts';
import type { StoredValue, Value } from './values.ts';
import { Workspace, type Callable, type Environment, type Variables } from './workspace.ts';

const maxCachedSnippets = 20_000;

function compileSnippet(code: string): Callable {
  spendSteps(200 + 20 * code.length);
  const statements = parseProgram(code);
  const run = compileStatements(statements);
  const [first] = statements;
  const evaluate = statements.length === 1 && first.kind === 'expression' ? compileList(first.expression) : undefined;
  return (_, outputCount, workspace) => {
    if (outputCount === 0) return (run(workspace), []);
    if (evaluate) return evaluate(workspace, outputCount);
    throw createOperationError(`The argument of eval, "${code.slice(0, 40)}", is not an expression.`);
  };
}

export class Session implements Environment {
  readonly files: CompanionFiles;
  readonly globals = new Map<string, StoredValue>();
  readonly savedFiles = new Map<string, Variables>();
  readonly directories: string[] = [];
  callDepth = 0;
  recordSkipped: (statement: Origin) => void = () => undefined;
  readonly #functions = new Map<string, Callable>();
  readonly #parent: Session | undefined;
  #base: Workspace | undefined;

  constructor(files: CompanionFiles, parent?: Session) {
    this.files = files;
    this.#parent = parent;
  }

  get base(): Workspace {
    if (this.#base) return this.#base;
    const base = (this.#base = new Workspace(this));
    for (const name of ['M_', 'oo_', 'options_']) base.declareGlobal(name);
    const inherited = this.#parent?.base;
    for (const name of inherited?.variables.keys() ?? []) base.setVariable(name, inherited?.getVariable(name) ?? NaN);
    return base;
  }

  /** A session that starts in this one's state and cannot change it, so that no draw depends on an earlier one. */
  fork(): Session {
    const session = new Session(this.files, this);
    for (const [name, value] of this.globals) {
      if (typeof value === 'object' && value.kind === 'array') value.isUnshared = false;
      session.globals.set(name, value);
    }
    for (const [path, variables] of this.savedFiles) session.savedFiles.set(path, variables);
    session.directories.push(...this.directories);
    return session;
  }

  /** Copies the parent's workspace now, rather than when it is first used. */
  detach(): this {
    this.#base = this.base;
    return this;
  }

  #findProgramPath(name: string): string | undefined {
    if (isReplacedByBuiltin(name)) return undefined;
    return listSearchPaths(`${name}.m`, this.directories).find((path) => this.files.hasFile(path));
  }

  hasProgram(name: string): boolean {
    return this.#findProgramPath(name) !== undefined;
  }

  findFunction(name: string): Callable | undefined {
    const known = this.#functions.get(name);
    if (known) return known;
    const path = this.#findProgramPath(name);
    const callable = path === undefined ? findBuiltin(name) : this.files.findProgram(path)?.run;
    if (callable) this.#functions.set(name, callable);
    return callable;
  }

  findDataFile(path: string): Variables | undefined {
    spendSteps(10 * this.directories.length);
    const found = listSearchPaths(path, this.directories).find((each) => this.files.hasFile(each));
    return this.savedFiles.get(path) ?? (found === undefined ? undefined : this.files.readVariables(found));
  }

  evaluateText(code: string, workspace: Workspace, outputCount: number): readonly Value[] {
    const { snippets } = this.files;
    const snippet = snippets.get(code) ?? compileSnippet(code);
    if (snippets.size < maxCachedSnippets) snippets.set(code, snippet);
    return enterCall(workspace, () => snippet([], outputCount, workspace));
  }
}
