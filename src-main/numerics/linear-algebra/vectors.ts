/** Building, joining and searching arrays of numbers. */

/** `count` points from `from` to `to`, ends included. */
export function buildLinearGrid(from: number, to: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, k) => from + ((to - from) * k) / Math.max(1, count - 1));
}

/** The parts, one after another. */
export function concatenate(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((total, { length }) => total + length, 0));
  parts.reduce((offset, part) => (all.set(part, offset), offset + part.length), 0);
  return all;
}

/** The chosen elements, in that order. */
export function pickElements(values: ArrayLike<number>, chosen: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(chosen.length);
  for (let i = 0; i < chosen.length; i++) picked[i] = values[chosen[i]];
  return picked;
}

/** The largest absolute value; 0 if there are none. */
export function maxAbsoluteValue(values: Float64Array): number {
  let size = 0;
  for (let i = 0; i < values.length; i++) size = Math.max(size, Math.abs(values[i]));
  return size;
}

export function extent(values: Float64Array): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return [min, max];
}

/** How many of the ascending values are at most `limit`, or below it if `strictly`. */
export function countUpTo(sorted: ArrayLike<number>, limit: number, strictly = false): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (strictly ? sorted[middle] < limit : sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first index of the smallest finite value; −1 if there is none. */
export function findMinIndex(values: ArrayLike<number>): number {
  let best = -1;
  for (let i = 0; i < values.length; i++) if (values[i] < (best < 0 ? Infinity : values[best])) best = i;
  return best;
}

/** `point` + `step` × `direction`, as a new array. */
export function addScaledVector(point: Float64Array, direction: Float64Array, step: number): Float64Array {
  const moved = new Float64Array(point.length);
  for (let j = 0; j < moved.length; j++) moved[j] = point[j] + step * direction[j];
  return moved;
}

/** (1 − `weight`) × `from` + `weight` × `to`, as a new array. It is exactly `to` where `weight` is 1. */
export function interpolateVectors(from: Float64Array, to: Float64Array, weight: number): Float64Array {
  return to.map((value, j) => (weight === 1 ? value : from[j] + weight * (value - from[j])));
}

/** The Euclidean norm of row `i` of a matrix. */
export function computeRowNorm(
  { columns, data }: { readonly columns: number; readonly data: Float64Array },
  i: number,
): number {
  let total = 0;
  for (let j = i * columns; j < (i + 1) * columns; j++) total += data[j] * data[j];
  return Math.sqrt(total);
}
