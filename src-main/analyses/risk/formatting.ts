import { formatNumber } from '../../presentation/numbers.ts';
import { formatLevelPercent } from '../percentages.ts';

/** Formats to at least three significant digits, without an exponent. */
export function formatThreeDigits(value: number | null): string {
  return formatNumber(value, 'fixed', value ? Math.max(0, 2 - Math.floor(Math.log10(Math.abs(value)))) : 0);
}

export const noShortfallText = 'the tail is too heavy for an expected shortfall to exist';

export interface NextRisk {
  readonly valueAtRisk: number;
  readonly shortfall: number | null;
}

export function describeNextDayRisk(tail: number, { valueAtRisk, shortfall }: NextRisk): string {
  const beyond = shortfall === null ? noShortfallText : `its expected shortfall ${formatThreeDigits(shortfall)}`;
  return `The next day's ${formatLevelPercent(tail)} value at risk is ${formatThreeDigits(valueAtRisk)}, and ${beyond}.`;
}
