/** Warnings about the data of a test: revisions, persistence and dominant dates. */
import type { Frame } from '../../contract/data.ts';
import { formatPeriod, type Frequency } from '../../contract/periods.ts';
import type { Warning } from '../../contract/result.ts';
import { findDominantDates } from '../../econometrics/evaluation/dominant-dates.ts';
import { correlation } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import { selectColumns } from '../../series/frame.ts';
import { listRevisedNames } from '../../series/vintages.ts';
import { warnIf } from '../../contract/conditional-warnings.ts';
import { findScalingUnmetPrecondition, type RecordedModel } from './preconditions.ts';

export function listLatestVintageWarnings(data: Frame, names: readonly string[]): Warning[] {
  const revised = listRevisedNames(selectColumns(data, names));
  const message = `The data revise ${formatList(revised)}, and every origin here sees the latest vintage. For forecasts as they could have been made, use real-time-accuracy.`;
  return warnIf(revised.length > 0, 'revised-data', message);
}

/**
 * Warns if the competition downweighted extreme periods in one of `models`, since the test re-estimates it with
 * constant variance.
 */
export function buildScalingWarnings(models: readonly RecordedModel[]): Warning[] {
  const unmetPrecondition = findScalingUnmetPrecondition(models);
  const message = `In the competition ${unmetPrecondition}. This test estimates it again with a constant variance, so its forecasts differ from the competition's. To test the same forecasts, run the competition with "volatility": "constant".`;
  return warnIf(unmetPrecondition !== undefined, 'constant-variance', message);
}

/** A VAR root or first autocorrelation above this value triggers the near-unit-root warning. */
export const persistenceLimit = 0.97;

export function listPersistenceWarnings({ columns }: Frame): Warning[] {
  const persistent = columns.filter(({ values }) => {
    const rows = [...values.keys()].filter((t) => t > 0 && !Number.isNaN(values[t] + values[t - 1]));
    return (
      correlation(
        rows.map((t) => values[t]),
        rows.map((t) => values[t - 1]),
      ) > persistenceLimit
    );
  });
  const message = `The test assumes stationary series, but the first autocorrelation is above ${persistenceLimit} for ${formatList(persistent.map(({ name }) => name))}. Consider differences or growth rates.`;
  return warnIf(persistent.length > 0, 'near-unit-root', message);
}

/**
 * Names the few dates that make most of the squared error.
 * @param errors By model, then by element of `periods`.
 */
export function buildDominantDateWarnings(
  { periods, frequency }: { readonly periods: ArrayLike<number>; readonly frequency: Frequency },
  errors: readonly Float64Array[],
  targetName?: string,
): Warning[] {
  const dominant = findDominantDates(errors);
  if (!dominant) return [];
  const dates = formatList(
    dominant.indices.map((t) => formatPeriod(periods[t], frequency)),
    8,
  );
  const message = `${Math.round(100 * dominant.share)}% of the squared error${targetName ? ` of ${targetName}` : ''} comes from ${dates}. The result says little about the other dates, which a sample without these would test.`;
  return [{ code: 'dominant-dates', message }];
}
