/** The functions that MATLAB code can call, besides those of the model's own files. */
import { compileProgram } from '../files.ts';
import type { Callable } from '../workspace.ts';
import { arrayBuiltins } from './arrays.ts';
import { containerBuiltins } from './containers.ts';
import { elementwiseBuiltins } from './elementwise.ts';
import { librarySource } from './library.ts';
import { matrixBuiltins } from './matrices.ts';
import { solverBuiltins } from './solvers.ts';
import { textBuiltins } from './text.ts';
import { variableBuiltins } from './variables.ts';

const nativeFunctions: ReadonlyMap<string, Callable> = new Map(
  [
    arrayBuiltins,
    containerBuiltins,
    elementwiseBuiltins,
    matrixBuiltins,
    solverBuiltins,
    textBuiltins,
    variableBuiltins,
  ].flatMap((builtins) => Object.entries(builtins)),
);
let libraryFunctions: ReadonlyMap<string, Callable> | undefined;

export function findBuiltin(name: string): Callable | undefined {
  return nativeFunctions.get(name) ?? (libraryFunctions ??= compileProgram(librarySource).functions).get(name);
}

/** Models often come with a copy of `csolve`, which draws random numbers. The built-in one is used instead. */
export const isReplacedByBuiltin = (name: string): boolean => name === 'csolve';
