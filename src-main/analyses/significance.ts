import { formatNumber } from '../presentation/numbers.ts';

/** The marks that `starsNote` explains. */
export function formatSignificanceStars(pValue: number | undefined): string {
  if (pValue === undefined) return '';
  return pValue < 0.01 ? '***' : pValue < 0.05 ? '**' : pValue < 0.1 ? '*' : '';
}

export const starsNote = '*, ** and ***: significant at 10%, 5% and 1%.';

/** `p = 0.032`, `p < 0.001` */
export function formatPValueClause(pValue: number): string {
  return `p ${pValue < 0.001 ? '' : '= '}${formatNumber(pValue, 'p-value')}`;
}
