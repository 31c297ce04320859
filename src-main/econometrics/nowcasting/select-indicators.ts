/** The default indicators of a model that can take only a few. */
import { at, dot } from '../../numerics/linear-algebra/matrix.ts';
import { addScaledVector, findMinIndex } from '../../numerics/linear-algebra/vectors.ts';
import { dropMissing, mean } from '../../numerics/statistics.ts';
import { getAggregationWeights, listObservedRows, type Panel } from './panel.ts';

/** A candidate covers this share of the quarters that the longest one covers. */
const minCoverage = 0.8;
/** A candidate ends at most this many months before the latest one. */
const maxDelayMonths = 3;

/**
 * Forward selection: the monthly series whose quarterly aggregates, one after another, add most to the fit of the target.
 * @returns At most `count` names.
 */
export function selectIndicators({ series, values }: Panel, target: number, count: number): string[] {
  const rows = listObservedRows(values, target);
  const monthly = [...series.keys()].flatMap((j) => {
    if (series[j].isQuarterly) return [];
    const weights = getAggregationWeights(series[j]);
    const aggregates = Float64Array.from(rows, (t) =>
      weights.reduce((total, weight, lag) => total + weight * (t < lag ? NaN : at(values, t - lag, j)), 0),
    );
    const lastRow = listObservedRows(values, j).at(-1) ?? 0;
    return [{ name: series[j].name, aggregates, coverage: dropMissing(aggregates).length, lastRow }];
  });
  const centreValues = (each: Float64Array): Float64Array => {
    const centre = mean(dropMissing(each));
    return each.map((value) => value - centre || 0);
  };
  const latestRow = Math.max(...monthly.map(({ lastRow }) => lastRow));
  const timely = monthly.filter(({ lastRow }) => lastRow >= latestRow - maxDelayMonths);
  const maxCoverage = Math.max(...timely.map(({ coverage }) => coverage));
  let candidates = timely
    .filter(({ coverage }) => coverage >= minCoverage * maxCoverage)
    .map(({ name, aggregates }) => {
      const residuals = centreValues(aggregates);
      return { name, residuals, squares: dot(residuals, residuals) };
    });
  const response = centreValues(Float64Array.from(rows, (t) => at(values, t, target)));
  const selected: string[] = [];
  while (selected.length < count) {
    // What the chosen series leave of a near duplicate is mostly noise.
    candidates = candidates.filter(({ residuals, squares }) => dot(residuals, residuals) > 0.05 * squares);
    const best = findMinIndex(
      candidates.map(({ residuals }) => -(dot(residuals, response) ** 2) / dot(residuals, residuals)),
    );
    if (best < 0) break;
    const { name, residuals: chosen } = candidates[best];
    selected.push(name);
    candidates = candidates.map((each) => ({
      ...each,
      residuals: addScaledVector(each.residuals, chosen, -dot(each.residuals, chosen) / dot(chosen, chosen)),
    }));
  }
  return selected;
}
