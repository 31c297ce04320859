/** How many of the largest losses to give Hill's estimator, by the double bootstrap of Danielsson et al. (2001). */
import type { Random } from '../../../numerics/random/random.ts';

const [resampleCount, minCount] = [200, 5];

/** The k that minimises the bootstrap mean of (M₂ − 2M₁²)², where Mⱼ is the mean j-th power of the log excesses. */
function findBestCount(logs: Float64Array, days: number, size: number, random: Random): number {
  const errors = new Float64Array(size);
  let usable = size - 1;
  for (let draw = 0; draw < resampleCount; draw++) {
    const copies = new Int32Array(days);
    for (let i = 0; i < size; i++) copies[random.integer(days)]++;
    let [k, total, squares] = [0, 0, 0];
    for (const [i, log] of logs.entries()) {
      for (let copy = 0; copy < copies[i]; copy++, k++) {
        if (k > 0) errors[k] += ((squares - 2 * log * total) / k + log * log - 2 * (total / k - log) ** 2) ** 2;
        total += log;
        squares += log * log;
      }
    }
    usable = Math.min(usable, k - 1);
  }
  let best = minCount;
  for (let k = minCount; k <= usable; k++) if (errors[k] < errors[best]) best = k;
  return best;
}

export function selectTailCountByBootstrap(ascending: Float64Array, random: Random): number {
  const n = ascending.length;
  const logs = ascending
    .filter((loss) => loss > 0)
    .reverse()
    .map(Math.log);
  const large = Math.floor(n ** 0.9);
  const [first, second] = [large, Math.floor(large ** 2 / n)].map((size) => findBestCount(logs, n, size, random));
  const [logCount, logSize] = [Math.log(first), Math.log(large)];
  const count = (first ** 2 / second) * (logCount / (2 * logSize - logCount)) ** ((2 * (logSize - logCount)) / logSize);
  return Math.max(minCount, Math.min(logs.length - 1, Math.round(count)));
}
