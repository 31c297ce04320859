/** Resampling, and p-values from draws. */
import type { Random } from '../../numerics/random/random.ts';

/**
 * `moving` blocks lie inside the sample; `circular` ones may wrap round its end; `stationary` ones wrap too, and have
 * geometric lengths with that mean (Politis and Romano 1994). With a length of 1 all three draw rows independently.
 */
export type BlockScheme = 'moving' | 'circular' | 'stationary';

export interface Blocks {
  readonly scheme: BlockScheme;
  readonly length: number;
}

export const independentRows: Blocks = { scheme: 'circular', length: 1 };

/** ⌈n^(1/3)⌉, and at least the horizon, over which forecast errors overlap. */
export function getDefaultBlockLength(count: number, horizon = 1): number {
  return Math.min(count, Math.max(horizon, Math.ceil(Math.cbrt(count))));
}

/** Fills `rows` with a resample of the rows 0 to `count` − 1, and returns it. */
export function resampleRows(
  count: number,
  { scheme, length }: Blocks,
  random: Random,
  rows = new Int32Array(count),
): Int32Array {
  if (!(length >= 1 && length <= count))
    throw new RangeError(`The block length must be from 1 to the row count of ${count}, but is ${length}.`);
  const starts = scheme === 'moving' ? count - length + 1 : count;
  for (let t = 0, next = 0; t < rows.length; t++) {
    const startsBlock = scheme === 'stationary' ? t === 0 || random.uniform() * length < 1 : t % length === 0;
    if (startsBlock) next = random.integer(starts);
    rows[t] = next;
    next = next + 1 === count ? 0 : next + 1;
  }
  return rows;
}

export type MultiplierDistribution = 'normal' | 'rademacher' | 'exponential';

/** Weights for a wild or multiplier bootstrap, with variance 1. The mean is 0, or 1 for `exponential`. */
export function drawBootstrapMultipliers(count: number, kind: MultiplierDistribution, random: Random): Float64Array {
  if (kind === 'normal') return random.normals(count);
  return new Float64Array(count).map(() =>
    kind === 'rademacher' ? 2 * random.integer(2) - 1 : -Math.log(random.uniform()),
  );
}

/** The share of the draws at or above the statistic, counting the statistic itself as one, so that it is never zero. */
export function computeUpperTailPValue(statistic: number, draws: ArrayLike<number>): number {
  let above = 1;
  for (let i = 0; i < draws.length; i++) if (draws[i] >= statistic) above++;
  return above / (draws.length + 1);
}
