import type { Table } from '../../../contract/result.ts';
import { at, column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { chooseDecimalsByMagnitude } from '../bands.ts';
import { type Decomposition, type DecompositionInputs, limits } from './inputs.ts';

/** @param levels The quantities themselves, with their baseline. */
export function buildDecompositionTable(
  inputs: DecompositionInputs,
  { dates, parts, total, levels, note }: Decomposition & { readonly levels: Matrix; readonly note: string },
  j: number,
): Table {
  const { baselineName = 'steady state' } = inputs;
  const rows = range(Math.max(0, dates.length - limits.tabulatedPeriods), dates.length - 1);
  const buildRow = (label: string, values: Matrix, bold = false): Table['rows'][number] => [
    label,
    ...rows.map((t) => ({ value: at(values, t, j), bold })),
  ];
  const decimals = chooseDecimalsByMagnitude(column(total, j));
  return {
    id: `shock-contributions/${inputs.quantities[j].name}`,
    title: `${inputs.quantities[j].label}: the latest contributions`,
    columns: [{ label: 'Source' }, ...rows.map((t) => ({ label: dates[t], decimals }))],
    rows: [
      ...parts.map(({ label, values }) => buildRow(label, values)),
      buildRow('Total', total, true),
      ...(inputs.quantities[j].gapFormula ? [] : [buildRow(`With the ${baselineName}`, levels)]),
    ],
    note,
  };
}
