/** Entries of the period options that had no effect. They are not errors, since newer data may include those periods. */
import type { Frame } from '../../contract/data.ts';
import type { Warning } from '../../contract/result.ts';
import type { ExtremePeriod } from '../../models/volatility.ts';
import { formatList } from '../../presentation/text.ts';
import { findRowsInPeriods, formatFrameSpan } from '../../series/frame.ts';
import { warnIf } from '../../contract/conditional-warnings.ts';
import type { ForecastSetup } from './setup.ts';

/** @param reason Why an entry can match no row of `frame`. */
export function listUnusedPeriodWarnings(
  frame: Frame,
  { option, entries }: { option: string; entries: readonly (string | number)[] },
  reason: string,
): Warning[] {
  const unused = entries.filter((entry) => findRowsInPeriods(frame, [entry], option).length === 0).map(String);
  return warnIf(unused.length > 0, 'period-unused', `In ${option}, ${formatList(unused, 5)} had no effect: ${reason}.`);
}

/** @param extremes The periods that some model scaled. */
export function listExtremePeriodWarnings(
  { frame, source, models }: ForecastSetup,
  extremes: readonly ExtremePeriod[],
): Warning[] {
  const { addExtremePeriods, excludeExtremePeriods } = models[0].request.volatility;
  const isConstant = models.every(({ request }) => request.volatility.volatility === 'constant');
  const scaled = { ...frame, periods: Int32Array.from(extremes, ({ period }) => period), columns: [] };
  return [
    ...listUnusedPeriodWarnings(
      scaled,
      { option: 'addExtremePeriods', entries: addExtremePeriods },
      isConstant
        ? 'volatility is "constant"'
        : 'a period is scaled only if it is in a window, is not in excludeExtremePeriods, and has a residual above 1 standard deviation',
    ),
    ...listUnusedPeriodWarnings(
      source.data,
      { option: 'excludeExtremePeriods', entries: excludeExtremePeriods },
      `the data run from ${formatFrameSpan(source.data)}`,
    ),
  ];
}
