/** Whether imported forecasts are in the units, and of the dates, that the options say. */
import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { formatPeriod } from '../../contract/periods.ts';
import type { Warning } from '../../contract/result.ts';
import { correlation, mean, dropMissing, standardDeviation } from '../../numerics/statistics.ts';
import { formatNumber } from '../../presentation/numbers.ts';
import { findColumn, findRowAtOrAfter } from '../../series/frame.ts';
import { shiftPeriod, type FileForecast } from './forecast-file.ts';

/** Forecasts this many times too large or too small are taken to be in other units: a quarterly rate is a quarter of an annual one. */
const suspectFactor = 2.5;

export const rootMeanSquare = (values: ArrayLike<number>): number =>
  Math.sqrt(mean(Float64Array.from(values, (value) => value ** 2)));

function createMismatchError(target: string, evidence: string): AnalysisError {
  return new AnalysisError({
    code: 'unit-mismatch',
    message: `The forecasts do not seem to be in the units of "${target}": ${evidence}.`,
    remedy:
      'Set "measure" if they are levels or growth rates, set "scale" to convert them (0.25 for annualised quarterly rates), or transform the target to match. If the units are right, set "scale" to 1.',
  });
}

type Pair = FileForecast & { readonly period: number; readonly outturn: number };

/** Each forecast with the outturn `shift` periods after the one that it is for. */
function joinOutturns(forecasts: readonly FileForecast[], sample: Frame, target: string, shift = 0): Pair[] {
  const { values } = findColumn(sample, target);
  return forecasts.flatMap((forecast) => {
    const period = shiftPeriod(sample, forecast.origin, forecast.horizon + shift) ?? NaN;
    const row = findRowAtOrAfter(sample, period);
    return sample.periods[row] === period && !Number.isNaN(values[row])
      ? [{ ...forecast, period, outturn: values[row] }]
      : [];
  });
}

const computeDistance = (pairs: readonly Pair[]): number =>
  rootMeanSquare(pairs.map(({ value, outturn }) => value - outturn));

/** Why forecasts cannot be of this target, judged by the file's own outturns if it has them, else by size. */
export function findUnitMismatch(
  forecasts: readonly FileForecast[],
  sample: Frame,
  target: string,
): AnalysisError | undefined {
  const pairs = joinOutturns(forecasts, sample, target);
  if (pairs.length === 0) return undefined;
  const { values } = findColumn(sample, target);
  const outturns = pairs.map((pair) => pair.outturn);
  const stated = pairs.filter(({ actual }) => !Number.isNaN(actual));
  // Data revisions leave small gaps between the file's outturns and the data's; other units leave large or one-sided ones.
  const gaps = stated.map((pair) => pair.actual - pair.outturn);
  const outturnDeviation = standardDeviation(dropMissing(values));
  if (
    stated.length > 0 &&
    (rootMeanSquare(gaps) > 0.7 * outturnDeviation || Math.abs(mean(gaps)) > 0.2 * outturnDeviation)
  ) {
    const worst = stated.reduce((a, b) => (Math.abs(b.actual - b.outturn) > Math.abs(a.actual - a.outturn) ? b : a));
    return createMismatchError(
      target,
      `the file's outturn for ${formatPeriod(worst.period, sample.frequency)} is ${formatNumber(worst.actual)}, against ${formatNumber(worst.outturn)} in the data`,
    );
  }
  const points = pairs.map(({ value }) => value);
  const isTooLarge = rootMeanSquare(points) > suspectFactor * rootMeanSquare(outturns);
  // Small forecasts are right for a series whose mean is near zero.
  const isTooSmall =
    Math.abs(mean(outturns)) > 0.4 * outturnDeviation &&
    rootMeanSquare(points) < Math.abs(mean(outturns)) / suspectFactor;
  if (stated.length === 0 && (isTooLarge || isTooSmall)) {
    return createMismatchError(
      target,
      `they average ${formatNumber(mean(points))}, and the outturns ${formatNumber(mean(outturns))}`,
    );
  }
  return undefined;
}

const [minPairCount, maxPersistence, maxDistanceRatio] = [12, 0.8, 0.6];

/** Forecasts that fit the origin far better than the next period are nowcasts, unless the series is persistent anyway. */
export function listDatingWarnings(forecasts: readonly FileForecast[], sample: Frame, target: string): Warning[] {
  const oneStep = forecasts.filter(({ horizon }) => horizon === 1);
  const [asDated, atOrigin] = [0, -1].map((shift) => joinOutturns(oneStep, sample, target, shift));
  const known = dropMissing(findColumn(sample, target).values);
  const [distance, originDistance] = [asDated, atOrigin].map(computeDistance);
  const isSuspect =
    asDated.length >= minPairCount &&
    correlation(known.subarray(1), known.subarray(0, -1)) < maxPersistence &&
    originDistance > 1e-9 * distance &&
    originDistance < maxDistanceRatio * distance;
  if (!isSuspect) return [];
  const message = `The forecasts of ${target} at horizon 1 are closer to the origin's own outturn (RMSE ${formatNumber(originDistance)}) than to the next (${formatNumber(distance)}), so they may be a period late. If the rows are dated by publication, set "datedBy" to "publication" and number the horizons from 0.`;
  return [{ code: 'forecast-dates-suspect', message }];
}
