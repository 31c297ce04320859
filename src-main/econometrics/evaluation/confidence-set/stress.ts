/** What Bauer and Kazak (2025, section 4) need to judge forecasts of expected shortfall in periods of stress. */
import { mean, dropMissing, standardDeviation, sum } from '../../../numerics/statistics.ts';

/**
 * Their equation (9), the joint loss of Fissler and Ziegel with a logistic G. It is not free of scale.
 * @param outturn A return. The value at risk and the shortfall are returns too, so normally negative.
 * @param level The probability of the tail, such as 0.025.
 */
export function computeFisslerZiegelLoss(
  outturn: number,
  valueAtRisk: number,
  shortfall: number,
  level: number,
): number {
  const hit = Number(outturn <= valueAtRisk);
  const logistic = 1 / (1 + Math.exp(-shortfall));
  const softPlus = Math.max(shortfall, 0) + Math.log1p(Math.exp(-Math.abs(shortfall)));
  const tail = shortfall - valueAtRisk + (hit * (valueAtRisk - outturn)) / level;
  return (hit - level) * valueAtRisk - hit * outturn + logistic * tail - softPlus + Math.LN2;
}

/**
 * The first row of the gap-free window of `length` rows with the highest mean of the standardised factors; undefined
 * if there is none.
 */
export function findStressWindowStart(factors: readonly Float64Array[], length: number): number | undefined {
  const scales = factors.map((values) => standardDeviation(dropMissing(values)));
  const index = factors[0].map((_, t) => mean(factors.map((values, j) => values[t] / scales[j])));
  let [best, highest, total, run]: [number | undefined, number, number, number] = [undefined, -Infinity, 0, 0];
  index.forEach((value, t) => {
    [total, run] = Number.isFinite(value) ? [total + value, run + 1] : [0, 0];
    if (run > length) total -= index[t - length];
    if (run >= length && total > highest) [best, highest] = [t - length + 1, total];
  });
  return best;
}

/** Their equation (8): √(ES(1)² + Σ ES(j)² (LH(j) − LH(j − 1)) / T), with T the forecast horizon in days. Positive. */
export function computeRegulatoryShortfall(
  parts: readonly { readonly liquidityHorizon: number; readonly shortfall: number }[],
  horizon: number,
): number {
  const ascending = parts.toSorted((a, b) => a.liquidityHorizon - b.liquidityHorizon);
  const terms = ascending.map(
    ({ liquidityHorizon, shortfall }, j) =>
      shortfall ** 2 * (j === 0 ? 1 : (liquidityHorizon - ascending[j - 1].liquidityHorizon) / horizon),
  );
  return Math.sqrt(sum(terms));
}
