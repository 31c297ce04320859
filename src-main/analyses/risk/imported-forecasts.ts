/** Forecasts given as data columns: their alignment with the outcomes, and checks of their names, dates and units. */
import type { Warning } from '../../contract/result.ts';
import { computeAbsoluteChecks, computeSameDayCorrelation } from '../../econometrics/risk/backtests.ts';
import { listActiveWarnings } from '../../contract/conditional-warnings.ts';
import { choice, option } from '../../contract/options.ts';
import { createOptionError } from '../option-errors.ts';

export const datedByOption = option(
  choice({ outturn: 'The period forecast', origin: 'The period in which it was made' }).default('outturn'),
  "A forecast's row is",
  "Many banks file tomorrow's value at risk under today's date.",
);

/** Moves each forecast down by `lag` of the rows that have an outcome, so that holidays do not count. */
export function alignForecastsToOutcomes(forecasts: Float64Array, outcomes: Float64Array, lag: number): Float64Array {
  const observedRows = [...outcomes.keys()].filter((row) => !Number.isNaN(outcomes[row]));
  const aligned = new Float64Array(forecasts.length).fill(NaN);
  for (let i = lag; i < observedRows.length; i++) aligned[observedRows[i]] = forecasts[observedRows[i - lag]];
  return aligned;
}

export function listImportedForecastWarnings(
  name: string,
  outcomes: Float64Array,
  valueAtRisk: Float64Array,
  tail: number,
): Warning[] {
  const expected = outcomes.length * tail;
  const { exceedances } = computeAbsoluteChecks(outcomes, { valueAtRisk }, tail);
  return listActiveWarnings(
    [
      computeSameDayCorrelation(outcomes, valueAtRisk) > Math.max(0.2, 4 / Math.sqrt(outcomes.length)),
      'forecast-sees-outcome',
      `${name} widens in the very periods that have large outcomes, as if it had seen them, which flatters it. If each row holds the forecast for a later period, say so.`,
    ],
    [
      expected >= 5 && (exceedances < expected / 10 || exceedances > 5 * expected),
      'coverage-far-off',
      `${name} has ${exceedances} exceedances where ${expected.toFixed(1)} are expected. Check that it is in the units of the outcome, and made for this tail probability.`,
    ],
  );
}

/** @throws {AnalysisError} `duplicate-name`, located at the repeated entry of the option `models`. */
export function requireDistinctNames(names: readonly string[]): void {
  const index = names.findIndex((name, m) => names.indexOf(name) < m);
  if (index < 0) return;
  const message = `Models ${names.indexOf(names[index]) + 1} and ${index + 1} have the same name, "${names[index]}".`;
  throw createOptionError(`models.${index}.name`, 'duplicate-name', message, 'Give each model a unique name.');
}
