import { createInvalidModelError, type HeteroskedasticEntry, type SourceLocation } from '../language/syntax.ts';
import type { Scope } from './scope.ts';

/** One range of periods in which a shock's standard deviation differs from its usual one. */
export interface HeteroskedasticShock {
  /** Index into `Model.shocks`. */
  readonly shockIndex: number;
  /** Inclusive, counted from 1 at the first row of the data, before `first_obs` and `presample` are applied. */
  readonly firstObservation: number;
  readonly lastObservation: number;
  /** `scale` multiplies the standard deviation, calibrated or estimated; `value` replaces it. */
  readonly kind: 'scale' | 'value';
  /** Non-negative. */
  readonly amount: number;
  readonly location: SourceLocation;
}

/**
 * Evaluates a `heteroskedastic_shocks` block and appends it to the earlier blocks' ranges.
 * @throws {AnalysisError} If an amount is not finite, or a shock has two amounts in one period.
 */
export function appendHeteroskedasticShocks(
  earlier: readonly HeteroskedasticShock[],
  entries: readonly HeteroskedasticEntry[],
  scope: Scope,
): HeteroskedasticShock[] {
  const ranges = [...earlier];
  for (const { shock, kind, periods, amounts } of entries) {
    const { name, location } = shock;
    const shockIndex = scope.symbols.find(shock, 'shock').index;
    if (periods.length !== amounts.length) {
      const message = `heteroskedastic_shocks: "${name}" has ${periods.length} period ranges but ${amounts.length} ${kind}s.`;
      throw createInvalidModelError(location, message, `Give one ${kind} for each range.`);
    }
    periods.forEach(([firstObservation, lastObservation], index) => {
      const amount = Math.abs(scope.evaluateShockSize(shock, amounts[index]));
      const overlap = ranges.find(
        (range) =>
          range.shockIndex === shockIndex &&
          range.firstObservation <= lastObservation &&
          firstObservation <= range.lastObservation,
      );
      if (overlap) {
        const period = Math.max(firstObservation, overlap.firstObservation);
        const message = `heteroskedastic_shocks: "${name}" is set twice in period ${period}.`;
        throw createInvalidModelError(location, message, 'Give one scale or one value for each period.');
      }
      ranges.push({ shockIndex, firstObservation, lastObservation, kind, amount, location });
    });
  }
  return ranges;
}
