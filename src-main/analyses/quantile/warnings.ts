/** Warnings that several quantile analyses share. */
import { warnIf } from '../../contract/conditional-warnings.ts';
import type { Warning } from '../../contract/result.ts';
import { dot } from '../../numerics/linear-algebra/matrix.ts';
import { orthonormalise } from '../../numerics/linear-algebra/orthonormal.ts';
import { correlation } from '../../numerics/statistics.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { formatLevelPercent } from '../percentages.ts';

export function getMassPointWarnings(name: string, y: Float64Array): Warning[] {
  const sorted = y.toSorted();
  let [longest, value] = [0, NaN];
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (sorted[end] === sorted[start]) end++;
    if (end - start > longest) [longest, value] = [end - start, sorted[start]];
  }
  return warnIf(
    longest >= Math.max(5, 0.05 * y.length),
    'mass-point',
    `${name} is exactly ${Number(value.toPrecision(6))} in ${formatCount(longest, 'row')} of ${y.length.toLocaleString('en')}. The standard errors assume a continuous response, and mislead at quantiles near that value.`,
  );
}

export function getPersistenceWarnings(name: string, y: Float64Array): Warning[] {
  return warnIf(
    correlation(y.subarray(1), y.subarray(0, -1)) > 0.97,
    'persistent-response',
    `${name} trends or is very persistent. The theory needs a stationary series: consider its growth rate or difference.`,
  );
}

/** Counts the rows in which quantiles cross. `fitted` has one array for each level, in ascending order. */
export function countCrossings(fitted: readonly Float64Array[], scale: number): number {
  if (fitted.length < 2) return 0;
  return fitted[0].filter((_, row) =>
    fitted.some((current, i) => i > 0 && current[row] < fitted[i - 1][row] - 1e-8 * scale),
  ).length;
}

export function getCrossingWarnings(count: number): Warning[] {
  return warnIf(
    count > 0,
    'quantiles-cross',
    `The fitted quantiles cross in ${formatCount(count, 'row')}: a linear model fits poorly there, or the sample is small.`,
  );
}

/** Barendse's table 2 gives the coverage of a tail mean's intervals by the number of observations expected in it. */
export function getThinTailWarnings(rows: number, share: number): Warning[] {
  const expected = rows * share;
  const cover =
    expected < 10
      ? 'far too narrow, and should not be relied on'
      : `too narrow (a 95% interval covers about ${expected < 20 ? 85 : 90}%)`;
  return warnIf(
    expected < 50,
    expected < 10 ? 'very-few-tail-observations' : 'few-tail-observations',
    `Only about ${formatCount(Math.round(expected), 'observation')} can fall in a ${formatLevelPercent(share)} tail. Its mean tends to understate the risk, and its intervals are ${cover}.`,
  );
}

const strongCorrelation = 0.9;

/** Warns of highly correlated pairs, of which a penalised fit selects one almost arbitrarily. */
export function getCorrelatedPredictorWarnings(
  names: readonly string[],
  columns: readonly Float64Array[],
  selected: readonly number[],
): Warning[] {
  const standard = columns.map((values) => orthonormalise([values]).columns.at(0));
  const pairs = selected.flatMap((j) =>
    standard.flatMap((other, k) => {
      const current = standard[j];
      if (!current || !other || (k <= j && selected.includes(k))) return [];
      return Math.abs(dot(current, other)) > strongCorrelation * current.length ? [`${names[j]} with ${names[k]}`] : [];
    }),
  );
  const message = `Some predictors are nearly collinear, with a correlation above ${strongCorrelation}: ${formatList(pairs, 4)}. Which of a pair is selected says little.`;
  return warnIf(pairs.length > 0, 'correlated-predictors', message);
}

/** Dummies are exempt, because a rare dummy is always many standard deviations from its mean. */
export function getOutlyingPredictorWarnings(names: readonly string[], columns: readonly Float64Array[]): Warning[] {
  const outlyingNames = names.filter((_, j) => {
    const standard = orthonormalise([columns[j]]).columns.at(0);
    return standard?.some((value) => Math.abs(value) > 6) && new Set(columns[j]).size > 2;
  });
  const message = `Values of ${formatList(outlyingNames, 5)} lie more than six standard deviations from the mean, and can decide the selection. Consider logarithms or ranks.`;
  return warnIf(outlyingNames.length > 0, 'outlying-predictors', message);
}
