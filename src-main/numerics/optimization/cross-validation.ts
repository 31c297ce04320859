import type { Random } from '../random/random.ts';
import { range } from '../statistics.ts';

export interface Fold {
  readonly training: readonly number[];
  readonly heldOut: readonly number[];
}

/** Folds whose sizes differ by at most one: at random, or, without `random`, in contiguous blocks, for time series. */
export function makeFolds(rows: number, count: number, random?: Random): Fold[] {
  const all = range(0, rows - 1);
  const blocks = all.map((i) => Math.floor((i * count) / rows));
  const labels = random ? random.shuffled(blocks) : blocks;
  return range(0, count - 1).map((fold) => ({
    training: all.filter((i) => labels[i] !== fold),
    heldOut: all.filter((i) => labels[i] === fold),
  }));
}

export interface CrossValidation {
  /** The mean held-out loss of each candidate that was tried, in order. */
  readonly errors: readonly number[];
  /** The index of the first candidate with the smallest error. */
  readonly best: number;
}

/**
 * Tries a sequence of candidates on all folds in step, until any fold runs out.
 * @param generateLosses Yields, for each candidate, the sum of its losses on the fold's held-out rows.
 * @param earlyStopRatio Stops once the error is this many times the minimum so far. For candidates of growing
 * complexity.
 */
export function crossValidate<F extends Fold>(
  folds: readonly F[],
  generateLosses: (fold: F) => Iterator<number, void>,
  earlyStopRatio = Infinity,
): CrossValidation {
  const sequences = folds.map(generateLosses);
  const rows = folds.reduce((total, { heldOut }) => total + heldOut.length, 0);
  const errors: number[] = [];
  let best = 0;
  for (;;) {
    let error = 0;
    for (const sequence of sequences) {
      const next = sequence.next();
      if (next.done) return { errors, best };
      error += next.value / rows;
    }
    errors.push(error);
    if (error < errors[best]) best = errors.length - 1;
    if (error > earlyStopRatio * errors[best]) return { errors, best };
  }
}
