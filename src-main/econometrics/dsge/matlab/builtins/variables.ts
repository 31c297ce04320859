/** Functions that act on a workspace. `load` reads only the model's own files, and `save` keeps its file in memory. */
import { AnalysisError } from '../../../../contract/errors.ts';
import { spendSteps } from '../budget.ts';
import { requireFunction } from '../compile-expression.ts';
import { createOperationError, createRaisedError, createSubsetError, isCatchable } from '../errors.ts';
import { confinePath } from '../paths.ts';
import {
  countElements,
  createStruct,
  hasKind,
  isTrue,
  toStruct,
  toText,
  type StoredValue,
  type Value,
} from '../values.ts';
import { Workspace, type Variables } from '../workspace.ts';
import { defineBuiltin, defineConstant, type Builtins } from './define.ts';
import { formatTemplate } from './format.ts';

const maxDirectories = 50;

function getCall(workspace: Workspace): NonNullable<Workspace['call']> {
  if (workspace.call) return workspace.call;
  throw createOperationError('nargin, nargout and "caller" are defined only inside a function.');
}

const selectWorkspace = (name: Value, caller: Workspace): Workspace =>
  name === 'caller' ? getCall(caller).caller : caller.environment.base;

/** Splits the arguments of `load`, `save` or `clear` into flags, such as `-append`, and the others. */
function splitFlags(args: readonly Value[], supported: RegExp): [flags: string[], names: string[]] {
  const { flags = [], names = [] } = Object.groupBy(args.map(toText), (text) =>
    text.startsWith('-') ? 'flags' : 'names',
  );
  const unsupported = flags.find((flag) => !supported.test(flag));
  if (unsupported) throw createSubsetError(`the MATLAB option ${unsupported}`);
  return [flags, names];
}

/** A pattern is a name, or a prefix and `*`. No patterns select every name. */
function selectNames(names: Iterable<string>, patterns: readonly string[]): string[] {
  const isMatch = (name: string, pattern: string): boolean => {
    spendSteps(1);
    return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
  };
  const all = [...names];
  spendSteps(3 * all.length);
  return all.filter((name) => patterns.length === 0 || patterns.some((pattern) => isMatch(name, pattern)));
}

const addMatExtension = (name: string): string => (/\.\w+$/.test(name) ? name : `${name}.mat`);

function findDataFile(name: string, { environment }: Workspace): Variables | undefined {
  const path = confinePath(addMatExtension(name));
  return path === undefined ? environment.savedFiles.get(addMatExtension(name)) : environment.findDataFile(path);
}

function loadFile(args: readonly Value[], outputCount: number, caller: Workspace): Value[] {
  const [, [name = 'matlab', ...patterns]] = splitFlags(args, /^-(mat|ascii)$/);
  const variables = findDataFile(name, caller);
  if (!variables) {
    const isInside = confinePath(name) !== undefined;
    throw new AnalysisError({
      code: 'missing-companion',
      message: `The file "${name}" that load names ${isInside ? 'was not found with the model' : "is outside the model's directory"}.`,
      remedy: 'Put it beside the model, and import them together.',
    });
  }
  const selected = selectNames(variables.keys(), patterns).map((key) => [key, variables.get(key) ?? NaN] as const);
  // A text file is one matrix.
  if (outputCount > 0 && !/\.mat$/i.test(addMatExtension(name)) && selected.length === 1)
    return selected.map(([, value]) => (hasKind(value, 'deferred') ? value.compute() : value));
  if (outputCount > 0) return [createStruct(selected)];
  for (const [key, value] of selected) caller.setVariable(key, value);
  return [];
}

function saveFile(args: readonly Value[], caller: Workspace): Value[] {
  const [flags, [name = 'matlab', ...patterns]] = splitFlags(args, /^-(mat|v[\d.]+|append|struct|nocompression)$/);
  const source = flags.includes('-struct')
    ? toStruct(caller.environment.evaluateText(patterns.shift() ?? '', caller, 1)[0]).fields
    : new Map(caller.listNames().map((key) => [key, caller.getVariable(key) ?? NaN]));
  // Dynare's own structures are left out: loading the copy must not undo later statements.
  const names = selectNames(source.keys(), patterns).filter(
    (key) => patterns.length > 0 || !/^(M|oo|options)_$/.test(key),
  );
  const saved = new Map<string, StoredValue>(flags.includes('-append') ? findDataFile(name, caller) : []);
  spendSteps(3 * saved.size);
  for (const key of names) saved.set(key, source.get(key) ?? NaN);
  caller.environment.savedFiles.set(confinePath(addMatExtension(name)) ?? addMatExtension(name), saved);
  return [];
}

function clearVariables(args: readonly Value[], _: number, { variables }: Workspace): Value[] {
  const [flags, names] = splitFlags(args, /^-(all|global|except)$/);
  const listed = new Set(selectNames(variables.keys(), names[0] === 'all' ? [] : names));
  for (const name of variables.keys()) if (listed.has(name) !== flags.includes('-except')) variables.delete(name);
  return [];
}

function addDirectories(args: readonly Value[], outputCount: number, { environment }: Workspace): Value[] {
  for (const path of args.map((arg) => confinePath(typeof arg === 'string' ? arg : ''))) {
    const { directories } = environment;
    if (path && !directories.includes(path) && directories.length < maxDirectories) directories.unshift(path);
  }
  return outputCount > 0 ? ['.'] : [];
}

function testExistence([value, kind]: readonly Value[], _: number, caller: Workspace): number {
  const name = toText(value);
  if (kind !== 'file' && kind !== 'builtin' && caller.peekVariable(name) !== undefined) return 1;
  if (kind === 'var') return 0;
  const isFile = /\.\w+$/.test(name) && !name.endsWith('.m') && findDataFile(name, caller) !== undefined;
  return isFile || caller.findFunction(name.replace(/\.m$/, '')) ? 2 : 0;
}

function raiseError(args: readonly Value[]): never {
  const hasIdentifier = args.length > 1 && /^[\w-]+(:[\w-]+)+$/.test(toText(args[0]));
  const [template = 'Assertion failed.', ...rest] = hasIdentifier ? args.slice(1) : args;
  const message = hasKind(template, 'struct') ? template.fields.get('message') : template;
  const text = typeof message !== 'string' ? '' : rest.length > 0 ? formatTemplate(message, rest) : message;
  throw createRaisedError(`The MATLAB code raised an error: ${text.trim().slice(0, 300)}`);
}

function evaluateCode([code, fallback]: readonly Value[], outputCount: number, workspace: Workspace): readonly Value[] {
  const { environment } = workspace;
  try {
    return environment.evaluateText(toText(code), workspace, outputCount);
  } catch (error) {
    if (fallback === undefined || !isCatchable(error)) throw error;
    spendSteps(1000);
    return environment.evaluateText(toText(fallback), workspace, outputCount);
  }
}

export const variableBuiltins: Builtins = {
  nargin: defineBuiltin(0, 0, (_, _count, caller) => getCall(caller).inputCount),
  nargout: defineBuiltin(0, 0, (_, _count, caller) => getCall(caller).outputCount),
  eval: defineBuiltin(1, 2, evaluateCode),
  evalc: defineBuiltin(1, 1, (args, _, caller) => (evaluateCode(args, 0, caller), '')),
  evalin: defineBuiltin(2, 3, ([name, ...args], outputCount, caller) =>
    evaluateCode(args, outputCount, selectWorkspace(name, caller)),
  ),
  assignin: defineBuiltin(3, 3, ([workspace, name, value], _, caller) => {
    selectWorkspace(workspace, caller).setVariable(toText(name), value);
    return [];
  }),
  str2num: defineBuiltin(1, 1, ([text], _, { environment }) =>
    environment.evaluateText(`[${toText(text)}]`, new Workspace(environment), 1),
  ),
  run: defineBuiltin(1, 1, ([name], _, caller) => {
    const path = toText(name).replace(/\.m$/, '');
    return requireFunction(caller, confinePath(path) ?? path)([], 0, caller);
  }),
  exist: defineBuiltin(1, 2, testExistence),
  load: defineBuiltin(0, Infinity, loadFile),
  save: defineBuiltin(0, Infinity, (args, _, caller) => saveFile(args, caller)),
  clear: defineBuiltin(0, Infinity, clearVariables),
  clearvars: defineBuiltin(0, Infinity, clearVariables),
  addpath: defineBuiltin(1, Infinity, addDirectories),
  cd: defineBuiltin(0, 1, addDirectories),
  genpath: defineBuiltin(1, 1, (args) => args),
  pwd: defineConstant('.'),
  filesep: defineConstant('/'),
  error: defineBuiltin(1, Infinity, (args) => (countElements(args[0]) === 0 ? [] : raiseError(args))),
  rethrow: defineBuiltin(1, 1, raiseError),
  assert: defineBuiltin(1, Infinity, ([condition, ...args]) => (isTrue(condition) ? [] : raiseError(args))),
  // Solvers time themselves for their messages. A result must not depend on the time, so the clock stands still.
  clock: defineConstant(0),
  cputime: defineConstant(0),
  etime: defineConstant(0),
  // The code takes the branch that it would take in a recent MATLAB with every toolbox.
  isoctave: defineConstant(false),
  matlab_ver_less_than: defineConstant(false),
  verLessThan: defineConstant(false),
  user_has_matlab_license: defineConstant(true),
  user_has_octave_forge_package: defineConstant(true),
};
