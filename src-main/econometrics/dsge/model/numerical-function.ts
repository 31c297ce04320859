/** A function of several arguments that has no symbolic form, and its derivatives by central differences. */

export interface NumericalFunction {
  readonly name: string;
  /** The indices of the arguments with respect to which it is differentiated, ascending; empty for its value. */
  readonly derivative: readonly number[];
  compute(args: Float64Array): number;
}

/** The step is relative to the argument, but to no less than this. For an argument of zero it is absolute. */
const minScale = 0.1;

export function evaluateNumerically({ derivative, compute }: NumericalFunction, args: Float64Array): number {
  // This step balances truncation error against rounding error.
  const relativeStep = Number.EPSILON ** (1 / (derivative.length + 2));
  const differentiate = (point: Float64Array, depth: number): number => {
    if (depth === derivative.length) return compute(point);
    const index = derivative[depth];
    const magnitude = Math.abs(args[index]);
    const step = relativeStep * (magnitude < 1e-10 ? 1 : Math.max(magnitude, minScale));
    const [above, below] = [step, -step].map((shift) => point.with(index, point[index] + shift));
    return (differentiate(above, depth + 1) - differentiate(below, depth + 1)) / (above[index] - below[index]);
  };
  return differentiate(args, 0);
}
