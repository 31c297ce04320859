import type { Cell, Table } from '../../contract/result.ts';
import { chooseDecimals } from '../../presentation/numbers.ts';
import { formatLevelPercent } from '../percentages.ts';
import { formatSignificanceStars } from '../significance.ts';
import type { CoefficientRow } from './coefficients.ts';
import { toFiniteOrNull } from '../finite-or-null.ts';

export function buildSingleFitTable(
  id: string,
  title: string,
  rows: readonly CoefficientRow[],
  confidence: number,
  note: string,
): Table {
  return {
    id,
    title,
    columns: [
      ...['Coefficient', 'Estimate', 'Standard error'].map((label) => ({ label })),
      { label: rows[0].degreesOfFreedom === undefined ? 'z' : 't', decimals: 2 },
      { label: 'p', format: 'p-value' },
      { label: `${formatLevelPercent(confidence)} from` },
      { label: 'to' },
    ],
    rows: rows.map(({ name, estimate, standardError, pValue, lower, upper }): Cell[] => {
      const decimals = chooseDecimals([estimate, standardError]);
      const buildCell = (value: number): Cell => ({ value: toFiniteOrNull(value), decimals });
      return [
        name,
        buildCell(estimate),
        buildCell(standardError),
        Number.isNaN(pValue) ? null : estimate / standardError,
        toFiniteOrNull(pValue),
        buildCell(lower),
        buildCell(upper),
      ];
    }),
    note,
  };
}

/** Several fits side by side, with standard errors beneath. */
export function buildSideBySideTable(
  id: string,
  title: string,
  fits: readonly { label: string; rows: readonly CoefficientRow[] }[],
  note: string,
): Table {
  return {
    id,
    title,
    columns: [{ label: 'Coefficient' }, ...fits.map(({ label }) => ({ label }))],
    rows: fits[0].rows.map(({ name }, j) => {
      const coefficients = fits.map(({ rows }) => rows[j]);
      const decimals = chooseDecimals(coefficients.map(({ estimate }) => estimate));
      const cells = coefficients.map(({ estimate, standardError, pValue }) => ({
        value: estimate,
        standardError: toFiniteOrNull(standardError),
        mark: formatSignificanceStars(pValue),
        decimals,
      }));
      return [name, ...cells];
    }),
    note,
  };
}

/** Splits the fits into groups of at most 7 columns, so that each table fits on a page. */
export function splitByPageWidth<Fit>(fits: readonly Fit[]): Fit[][] {
  const width = 7;
  return Array.from({ length: Math.ceil(fits.length / width) }, (_, i) => fits.slice(i * width, (i + 1) * width));
}
