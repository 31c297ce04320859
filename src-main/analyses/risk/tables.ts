import type { Table } from '../../contract/result.ts';
import type { Estimate } from '../../econometrics/risk/garch.ts';

/** Shows three significant digits of the smallest estimate, since ω is tiny if returns are decimal fractions. */
export function buildRiskParameterTable(title: string, estimates: readonly Estimate[], note: string): Table {
  const smallest = Math.min(...estimates.map(({ value }) => Math.abs(value)).filter((size) => size > 0));
  const decimals = Math.min(10, Math.max(4, 2 - Math.floor(Math.log10(smallest))));
  const limitLabels = estimates[0].interval === undefined ? [] : ['Lower', 'Upper'];
  return {
    id: 'parameter-estimates',
    title,
    columns: [
      { label: 'Parameter' },
      ...['Estimate', 'Standard error', ...limitLabels].map((label) => ({ label, decimals })),
    ],
    rows: estimates.map(({ name, value, standardError, interval }) => [
      name,
      value,
      standardError,
      ...limitLabels.map((_, side) => interval?.[side] ?? null),
    ]),
    note,
  };
}
