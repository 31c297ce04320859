import type { Transform } from '../../contract/data.ts';
import { isRate } from '../../contract/measures.ts';
import type { Warning } from '../../contract/result.ts';
import { mean, dropMissing, standardDeviation } from '../../numerics/statistics.ts';
import { formatNumber } from '../../presentation/numbers.ts';
import { findColumn, formatRowPeriod, findRowAtOrAfter, selectColumns } from '../../series/frame.ts';
import { resolveTransform } from '../../series/transform.ts';
import { getFrameOnDay } from '../../series/vintages.ts';
import type { ForecastSetup } from './setup.ts';

/** The transformations whose results change with the series' base year. */
const baseDependentTransforms: readonly Transform[] = ['level', 'diff', 'diff2', 'log'];
const periodsCompared = 12;

/** The factor between two vintages, if they differ by more than 5% and by much the same factor in every period. */
function estimateRebasingFactor(earlier: Float64Array, later: Float64Array): number | undefined {
  const ratios = dropMissing(earlier.map((value, t) => Math.log(later[t] / value))).slice(-periodsCompared);
  const shift = mean(ratios);
  const isRebased = ratios.length >= 4 && Math.abs(shift) > 0.05 && standardDeviation(ratios) < Math.abs(shift) / 4;
  return isRebased ? Math.exp(shift) : undefined;
}

/** Warns of each target whose forecasts, made in one base year, would be scored against outturns in another. */
export function listRebasingWarnings(
  { source, days, targets, frame, scoredMeasures }: ForecastSetup,
  origins: readonly number[],
): Warning[] {
  return targets.flatMap(({ name }, target) => {
    const latest = findColumn(source.data, name);
    const measure = scoredMeasures[target];
    const dependsOnBase = measure
      ? !isRate(measure)
      : baseDependentTransforms.includes(resolveTransform(latest, source));
    if (!days || !latest.vintages || !dependsOnBase) return [];
    const alone = selectColumns(source.data, [name]);
    for (const row of origins.filter((each) => days[each] !== undefined)) {
      const [{ values }] = getFrameOnDay(alone, days[row] as number).columns;
      const factor = estimateRebasingFactor(
        values.subarray(0, findRowAtOrAfter(alone, frame.periods[row] + 1)),
        latest.values,
      );
      if (factor === undefined) continue;
      const message =
        `Do not use the scores for ${name}: its base year changed, so forecasts and outturns are in different units. The latest ` +
        `vintage is ${formatNumber(factor, 'fixed', 2)} times that of the origin ${formatRowPeriod(frame, row)}. Score its growth instead, with the measure "growth".`;
      return [{ code: 'base-year-changed', message }];
    }
    return [];
  });
}
