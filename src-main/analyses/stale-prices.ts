/** The check for stale prices that every analysis of returns applies. */
import { AnalysisError } from '../contract/errors.ts';
import type { Warning } from '../contract/result.ts';
import { warnIf } from '../contract/conditional-warnings.ts';
import { formatSharePercent } from './percentages.ts';

const minWarningLength = 10;
const minErrorLength = 20;
/** A run of `minErrorLength` is an error if it ends the sample or covers this share of it. */
const minErrorShare = 0.05;
const maxZeroShare = 0.1;

function findLongestRun(returns: Float64Array): { start: number; length: number } {
  let longest = { start: 0, length: 0 };
  for (let start = 0, end = 1; start < returns.length; start = end++) {
    while (returns[end] === returns[start]) end++;
    if (end - start >= longest.length) longest = { start, length: end - start };
  }
  return longest;
}

/**
 * Warns of runs of equal returns and of a large share of zeros.
 * @param getLabel Names the period of the return at an index.
 * @throws {AnalysisError} `stale-prices`, if a run is long enough to drive a volatility or a quantile towards zero.
 */
export function checkStalePrices(
  { name, returns, option }: { name: string; returns: Float64Array; option: string },
  getLabel: (index: number) => string,
): Warning[] {
  const { start, length } = findLongestRun(returns);
  const zeroShare = returns.filter((value) => value === 0).length / returns.length;
  if (length < minWarningLength) {
    const message = `Prices of ${name} may be stale: its return is exactly 0 in ${formatSharePercent(zeroShare)} of periods. Stale prices understate risk and hide joint losses.`;
    return warnIf(zeroShare > maxZeroShare, 'stale-prices', message);
  }
  const message = `Prices of ${name} are stale: its return is ${returns[start] + 0} in ${length} consecutive periods, from ${getLabel(start)} to ${getLabel(start + length - 1)}, which understates risk.`;
  const remedy = 'Choose a sample without those periods, or mark them as missing.';
  if (length >= minErrorLength && (start + length === returns.length || length >= minErrorShare * returns.length)) {
    throw new AnalysisError({ code: 'stale-prices', message, remedy, place: { option } });
  }
  return [{ code: 'stale-prices', message: `${message} ${remedy}` }];
}
