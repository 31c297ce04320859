import { createSubsetError } from '../errors.ts';
import type { Value } from '../values.ts';
import type { Callable, Workspace } from '../workspace.ts';

export type Builtins = Readonly<Record<string, Callable>>;

/** A function with between `min` and `max` arguments. Further ones are rejected, since they would change its meaning. */
export function defineBuiltin(
  min: number,
  max: number,
  compute: (args: readonly Value[], outputCount: number, caller: Workspace) => Value | readonly Value[],
): Callable {
  return (args, outputCount, caller) => {
    if (args.length < min || args.length > max)
      throw createSubsetError(`a call of this MATLAB function with ${args.length} arguments`);
    const result = compute(args, outputCount, caller);
    return Array.isArray(result) ? (result as readonly Value[]) : [result as Value];
  };
}

export const defineUnary = (compute: (value: Value) => Value): Callable => defineBuiltin(1, 1, ([a]) => compute(a));

export const defineBinary = (compute: (a: Value, b: Value) => Value): Callable =>
  defineBuiltin(2, 2, ([a, b]) => compute(a, b));

export const defineConstant = (value: Value): Callable => defineBuiltin(0, Infinity, () => value);

export function mapBuiltins<Item>(items: Readonly<Record<string, Item>>, define: (item: Item) => Callable): Builtins {
  return Object.fromEntries(Object.entries(items).map(([name, item]) => [name, define(item)]));
}
