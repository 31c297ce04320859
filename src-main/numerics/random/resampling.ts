import { sum } from '../statistics.ts';

/**
 * As many ascending indices as there are weights, each in proportion to its weight, by systematic resampling.
 * @param offset Between 0 and 1.
 */
export function resampleSystematically(weights: Float64Array, offset: number): Int32Array {
  const spacing = sum(weights) / weights.length;
  let [index, cumulativeWeight] = [0, weights[0]];
  return Int32Array.from(weights, (_, i) => {
    while (cumulativeWeight < (i + offset) * spacing && index < weights.length - 1)
      cumulativeWeight += weights[++index];
    return index;
  });
}
