/** The check that a user's volatility or risk forecast is in the units of the returns. */
import { AnalysisError } from '../contract/errors.ts';
import { dropMissing, quantiles } from '../numerics/statistics.ts';
import { formatThreeDigits } from './risk/formatting.ts';

/** Plausible ratios of the upper quartiles of absolute values, series over returns. Normal returns give 0.87 for a volatility. */
const ratioBounds = { volatility: [0.2, 5], 'risk measure': [0.12, 30] } as const;

/** @throws {AnalysisError} `units-mismatch`. */
export function requireMatchingUnits(
  { name, values, option }: { name: string; values: Float64Array; option: string },
  returns: Float64Array,
  kind: keyof typeof ratioBounds,
): void {
  const [size, returnSize] = [values, returns].map((each) => quantiles(dropMissing(each).map(Math.abs), [0.75])[0]);
  const [minRatio, maxRatio] = ratioBounds[kind];
  const ratio = size / returnSize;
  if (!Number.isFinite(ratio) || (ratio >= minRatio && ratio <= maxRatio)) return;
  throw new AnalysisError({
    code: 'units-mismatch',
    message: `The ${kind} "${name}" is not in the units of the returns: its typical size is ${formatThreeDigits(size)}, and theirs is ${formatThreeDigits(returnSize)}.`,
    remedy: `Give both in the same units (per cent or decimals) and for one period${kind === 'volatility' ? ', as a standard deviation that is not annualised' : ''}.`,
    place: { option },
  });
}
