/** Converts prices or levels to returns, in which a loss is negative. */
import { AnalysisError } from '../../contract/errors.ts';
import { correlation } from '../../numerics/statistics.ts';

export type SeriesKind = 'returns' | 'prices' | 'levels';

/** Daily returns are nearly uncorrelated, and prices nearly a random walk. */
const maxAutocorrelation = 0.8;

function rejectPriceLevels(values: Float64Array): void {
  const persistence = correlation(values.subarray(1), values.subarray(0, -1));
  if (!(persistence > maxAutocorrelation)) return;
  throw new AnalysisError({
    code: 'prices-as-returns',
    message: `The series appears to hold prices or yields, but holds="returns": its first-order autocorrelation is ${persistence.toFixed(3)}, above the limit of ${maxAutocorrelation}.`,
    remedy: 'Set holds to "prices", or to "levels" for a yield or a spread.',
    place: { option: 'holds' },
  });
}

/**
 * Returns as they are; 100 × Δlog of prices; or changes of levels. The last two are one value shorter.
 * @param getLabel Formats the period of the value at `index`, for error messages.
 */
export function convertToReturns(
  values: Float64Array,
  kind: SeriesKind,
  getLabel: (index: number) => string,
): Float64Array {
  if (kind === 'returns') {
    rejectPriceLevels(values);
    return values;
  }
  if (kind === 'levels') return values.subarray(1).map((value, t) => value - values[t]);
  const invalidIndex = values.findIndex((value) => value <= 0);
  if (invalidIndex < 0) return values.subarray(1).map((value, t) => 100 * Math.log(value / values[t]));
  throw new AnalysisError({
    code: 'price-not-positive',
    message: `holds="prices" requires positive values, but the value for ${getLabel(invalidIndex)} is ${values[invalidIndex]}.`,
    remedy: 'Correct the value, or set holds to "returns" or "levels".',
    place: { option: 'holds' },
  });
}
