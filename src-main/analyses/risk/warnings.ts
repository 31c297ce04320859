/** Warnings that several risk analyses share: serial correlation of the residuals, and departures from a power law. */
import { warnIf, listActiveWarnings } from '../../contract/conditional-warnings.ts';
import type { Warning } from '../../contract/result.ts';
import { runLjungBoxTest } from '../../econometrics/revisions/statistics.ts';
import type { HillTail } from '../../econometrics/risk/hill.ts';
import { formatThreeDigits } from './formatting.ts';

export const serialLags = 10;
const serialLevel = 0.01;

/** Ljung–Box p-values of the residuals and of their squares. */
export function computeSerialPValues(residuals: Float64Array): (number | null)[] {
  return [residuals, residuals.map((z) => z * z)].map((values) => runLjungBoxTest(values, serialLags)?.pValue ?? null);
}

export const hasSerialCorrelation = (pValues: readonly (number | null)[]): boolean =>
  pValues.some((p) => p !== null && p < serialLevel);

export const formatSerialCorrelationWarning = (names: string): string =>
  `The residuals of ${names}, or their squares, are autocorrelated (Ljung–Box, ${serialLags} lags, 1% level), and the method assumes that they are independent. Try another model of volatility.`;

/** Below this extreme value index, a tail is hardly of the Pareto type. */
export const minHeavyTailIndex = 0.1;

/** Returns one warning that names all `items`, or none if `items` is empty. */
export function warnForItems(
  items: readonly { readonly name: string }[],
  code: string,
  message: (names: string) => string,
): Warning[] {
  return warnIf(items.length > 0, code, message(items.map(({ name }) => name).join(', ')));
}

/**
 * Hill's estimate is positive even for a normal tail, so it is checked against the generalised Pareto shape ξ. Under a
 * power law both estimate γ and Hill's is efficient, so their difference has the variance (1 + 2γ)/k.
 */
export function listPowerLawWarnings({ index, count }: HillTail, shape: number, subject: string): Warning[] {
  const isSignificantlyDifferent = Math.abs(index - shape) > 1.96 * Math.sqrt((1 + 2 * index) / count);
  return listActiveWarnings([
    index < 0.1 || shape <= 0 || isSignificantlyDifferent,
    'no-power-law',
    `The tail may not follow a power law: Hill's index is ${formatThreeDigits(index)} and the generalised Pareto shape ${formatThreeDigits(shape)}, where both should be the same and well above 0. ${subject} assume one, and may be too ${shape > index && isSignificantlyDifferent ? 'small' : 'large'}. Look for a flat stretch in the Hill plot.`,
  ]);
}
