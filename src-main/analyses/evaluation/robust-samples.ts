/** Sample selection, forecast replay and nesting checks for the tests that use `RobustTestInputs`. */
import { AnalysisError, withContext } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { requireForecasts } from '../../econometrics/evaluation/errors.ts';
import { computeOutOfSampleForecasts, type Scheme } from '../../econometrics/evaluation/out-of-sample.ts';
import { row, sliceRows, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import { formatRowPeriod, selectColumns } from '../../series/frame.ts';
import { buildDominantDateWarnings, listPersistenceWarnings } from './warnings.ts';
import type { ForecastSet } from './forecast-set.ts';
import type { RobustTestCandidate, Regression, RobustTestInputs } from './robust-inputs.ts';

/** The rows [`start`, `end`) of `RobustTestInputs.frame`. */
export interface RowRange {
  readonly start: number;
  readonly end: number;
}

/**
 * The rows that have the outturn, the regressors of `regressions` and every `stored` forecast.
 * @throws {AnalysisError} If there are fewer than two, or they have a gap: windows and lags require consecutive
 * periods.
 */
export function findCompleteRowRange(
  inputs: RobustTestInputs,
  regressions: readonly Regression[],
  stored: readonly Float64Array[] = [],
): RowRange {
  const { frame, target, firstRow } = inputs;
  const findMissingValue = (t: number): string | undefined => {
    if (Number.isNaN(target.values[t])) return 'the outturn';
    if (stored.some((values) => Number.isNaN(values[t]))) return 'a forecast';
    return regressions.flatMap(({ x, names }) => names[row(x, t).findIndex(Number.isNaN)] ?? []).at(0);
  };
  const complete = range(firstRow, frame.periods.length - 1).filter((t) => findMissingValue(t) === undefined);
  requireForecasts(complete.length, 2);
  const [start, end] = [complete[0], complete[complete.length - 1] + 1];
  const gapRow = range(start, end - 1).find((t) => findMissingValue(t) !== undefined);
  if (gapRow === undefined) return { start, end };
  throw new AnalysisError({
    code: 'gap-in-sample',
    message: `The test needs consecutive periods, and ${formatRowPeriod(frame, gapRow)} lacks ${findMissingValue(gapRow)}.`,
    remedy: 'Fill the gap, or use `from` and `to` to choose a sample on one side of it.',
  });
}

export const listStoredForecasts = (candidates: readonly RobustTestCandidate[]): Float64Array[] =>
  candidates.flatMap(({ stored }) => (stored ? [stored] : []));

export function sliceRegressionRows(
  inputs: RobustTestInputs,
  { x }: Regression,
  { start, end }: RowRange,
): { x: Matrix; y: Float64Array } {
  return { x: sliceRows(x, start, end), y: inputs.target.values.subarray(start, end) };
}

/** The forecasts of the `evaluated` rows, by a regression whose first window has `firstRows` rows and ends just before them. */
export function computeReplayedForecasts(
  inputs: RobustTestInputs,
  { label, regression }: { readonly label: string; readonly regression: Regression },
  { scheme, firstRows }: { readonly scheme: Scheme; readonly firstRows: number },
  evaluated: RowRange,
): Float64Array {
  const { horizon, frame } = inputs;
  const start = evaluated.start - horizon + 1 - firstRows;
  if (firstRows <= regression.names.length || start < findCompleteRowRange(inputs, [regression]).start) {
    throw new AnalysisError({
      code: 'too-few-observations',
      message:
        firstRows <= regression.names.length
          ? `"${label}" has ${regression.names.length} coefficients, and its window only ${Math.max(0, firstRows)} observations.`
          : `"${label}" has fewer than ${firstRows} observations before its forecast of ${formatRowPeriod(frame, evaluated.start)}.`,
      remedy: 'Change the window, or use fewer lags and predictors.',
      place: { option: 'windowSize' },
    });
  }
  const { x, y } = sliceRegressionRows(inputs, regression, { start, end: evaluated.end });
  return withContext({ subject: `"${label}", counting from ${formatRowPeriod(frame, start)}` }, () =>
    computeOutOfSampleForecasts(x, y, { scheme, firstRows, horizon }),
  );
}

/** These forecasts of the `evaluated` rows, in the form that the shared tables and charts take. */
export function buildForecastSet(
  { frame, target, horizon }: RobustTestInputs,
  { start, end }: RowRange,
  candidateForecasts: readonly (Pick<RobustTestCandidate, 'name' | 'label' | 'model'> & {
    readonly values: Float64Array;
  })[],
): ForecastSet {
  const actual = target.values.slice(start, end);
  const forecasts = candidateForecasts.map(({ name, label, model, values }) => {
    return { name, label, model, values, errors: actual.map((outturn, t) => outturn - values[t]) };
  });
  const dates = { frequency: frame.frequency, periods: frame.periods.slice(start, end) };
  const warnings = buildDominantDateWarnings(
    dates,
    forecasts.map(({ errors }) => errors),
  );
  return { ...dates, target, horizon, actual, forecasts, warnings };
}

/** Whether every regressor of the smaller is one of the larger's. */
export function containsRegressors(larger: Regression, smaller: Regression): boolean {
  return smaller.names.every((name) => larger.names.includes(name));
}

/** Names the regressions' series, the target among them, that may have a unit root. */
export function listRegressorUnitRootWarnings(
  { frame, target }: RobustTestInputs,
  regressions: readonly Regression[],
): Warning[] {
  return listPersistenceWarnings(selectColumns(frame, [target.name, ...regressions.flatMap(({ series }) => series)]));
}

export const listCandidateRegressions = (candidates: readonly RobustTestCandidate[]): Regression[] =>
  candidates.flatMap(({ regression }) => (typeof regression === 'string' ? [] : [regression]));

/**
 * The rows that are forecast. They follow a first window of `windowSize` rows; without one, they are a competition's
 * own dates, or else the last `share` of the sample.
 */
export function findEvaluatedRows(inputs: RobustTestInputs, windowSize: number | undefined, share: number): RowRange {
  const [regressions, stored] = [listCandidateRegressions(inputs.candidates), listStoredForecasts(inputs.candidates)];
  const { start, end } = findCompleteRowRange(inputs, regressions);
  const getFirstRowAfter = (rows: number): number => start + rows + inputs.horizon - 1;
  const defaultFirstRow =
    stored.length > 0
      ? findCompleteRowRange(inputs, regressions, stored).start
      : getFirstRowAfter(Math.round((1 - share) * (end - start)));
  const first = windowSize === undefined ? defaultFirstRow : Math.max(inputs.fromRow, getFirstRowAfter(windowSize));
  requireForecasts(Math.max(0, end - first), Math.max(10, 2 * inputs.horizon));
  return { start: first, end };
}

/** @throws {AnalysisError} If one of the two regressions contains the other. */
export function requireNonNested(
  [first, second]: readonly RobustTestCandidate[],
  regressions: readonly Regression[],
): void {
  const [forward, backward] = [
    containsRegressors(regressions[1], regressions[0]),
    containsRegressors(regressions[0], regressions[1]),
  ];
  if (!forward && !backward) return;
  const [larger, smaller] = forward ? [second, first] : [first, second];
  throw new AnalysisError({
    code: 'nested-models',
    message: `"${larger.label}" nests "${smaller.label}", and this test is valid only for non-nested models: under the null hypothesis its variance is degenerate.`,
    remedy: 'Use mixed-window-test, clark-west, or window-robust-tests with the test "nested".',
    place: { option: 'forecasts' },
  });
}
