import { computeUpperTailPValue } from '../../regression/bootstrap.ts';
import { at, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';

export interface StepDown {
  /** One for each step taken. */
  readonly criticalValues: readonly number[];
  /** By hypothesis: the step that rejected it, counted from 1; null if none did. */
  readonly steps: readonly (number | null)[];
  /** By hypothesis: the lowest familywise level at which it is rejected. */
  readonly adjustedPValues: readonly number[];
}

/** The draw that a statistic must exceed for its `computeUpperTailPValue` to be at most `level`. */
export function computeUpperCriticalValue(draws: Float64Array, level: number): number {
  return draws.toSorted()[draws.length - Math.floor(level * (draws.length + 1) + 1e-9)];
}

/**
 * Romano and Wolf's (2005) StepM, one-sided. A step rejects the hypotheses whose statistics exceed the 1 − level
 * quantile of the largest draw among those not yet rejected, and the next repeats that without them. The chance of
 * rejecting any true hypothesis is then at most `level`, whichever are true.
 * @param draws A row for each draw and a column for each hypothesis, centred so that every null holds.
 */
export function runStepM(statistics: readonly number[], draws: Matrix, level: number): StepDown {
  const order = range(0, statistics.length - 1).sort((a, b) => statistics[b] - statistics[a]);
  // By rank: each draw's maximum over that hypothesis and all with lower statistics.
  const maxima: Float64Array[] = [];
  let largest = new Float64Array(draws.rows).fill(-Infinity);
  for (const index of order.toReversed()) {
    largest = largest.map((value, draw) => Math.max(value, at(draws, draw, index)));
    maxima.unshift(largest);
  }

  const adjustedPValues = statistics.map(() => 0);
  let running = 0;
  order.forEach((index, rank) => {
    running = Math.max(running, computeUpperTailPValue(statistics[index], maxima[rank]));
    adjustedPValues[index] = running;
  });

  const steps = statistics.map((): number | null => null);
  const criticalValues: number[] = [];
  for (let rejected = 0, before = -1; rejected > before && rejected < order.length;) {
    const critical = computeUpperCriticalValue(maxima[rejected], level);
    criticalValues.push(critical);
    before = rejected;
    while (rejected < order.length && statistics[order[rejected]] > critical)
      steps[order[rejected++]] = criticalValues.length;
  }
  return { criticalValues, steps, adjustedPValues };
}
