/** Every risk analysis names a level by its tail probability, and checks that the tail has a mean. */
import { z } from 'zod';
import type { Warning } from '../../contract/result.ts';
import { estimateHillTail } from '../../econometrics/risk/hill.ts';
import { fitParetoTail } from '../../econometrics/risk/sample-tails.ts';
import { median } from '../../numerics/statistics.ts';
import { listActiveWarnings } from '../../contract/conditional-warnings.ts';
import { option } from '../../contract/options.ts';
import { catchAnalysisError } from '../catch-analysis-error.ts';
import { formatThreeDigits } from './formatting.ts';

export const tailHelp = '0.01 is the worst 1%, also called the 99% level.';

export function createTailProbabilitySchema(minProbability = 0.0001): z.ZodNumber {
  return z
    .number()
    .min(minProbability)
    .lt(0.5, `Give a tail probability below 0.5: ${tailHelp.slice(0, -1)}`);
}

export function createTailOption(
  defaultValue: number,
  help: string,
  minProbability?: number,
): z.ZodDefault<z.ZodNumber> {
  return option(
    createTailProbabilitySchema(minProbability).default(defaultValue),
    'Tail probability',
    `${help} ${tailHelp}`,
  );
}

export interface TailHeaviness {
  readonly hasShortfall: boolean;
  readonly warnings: readonly Warning[];
}

/**
 * For models that give a shortfall whatever the data. The worst 5% of the returns, and at least 30, get a generalised
 * Pareto shape and Hill's index. The first is noisy and the second biased upwards, so the smaller is used.
 */
export function assessTailHeaviness(returns: Float64Array): TailHeaviness {
  const count = Math.max(30, Math.round(0.05 * returns.length));
  // Hill's index depends on the origin, and the median, unlike the mean, is robust to an outlying loss.
  const centre = median(returns);
  const losses = returns.map((value) => centre - value).sort();
  const index =
    catchAnalysisError(() =>
      Math.min(estimateHillTail(losses, count).index, fitParetoTail(returns, count / returns.length).shape),
    ) ?? 0;
  const indexText = `the ${count} largest losses have a tail index of ${formatThreeDigits(index)}`;
  return {
    hasShortfall: index < 1,
    warnings: listActiveWarnings(
      [
        index >= 1,
        'tail-too-heavy',
        `The tail is too heavy for an expected shortfall to exist: ${indexText}, which must be below 1. Look for errors among them, and rely on the value at risk alone.`,
      ],
      [
        index >= 0.6 && index < 1,
        'very-heavy-tail',
        `The losses may have no variance, and any expected shortfall is fragile: ${indexText}. Look for errors among them.`,
      ],
    ),
  };
}
