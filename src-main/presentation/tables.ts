import type { Cell, NumberCell, Table } from '../contract/result.ts';
import { formatNumber, formatScientific, chooseDecimals } from './numbers.ts';
import { lightTheme, resolveColour } from './palette.ts';

export interface TextCell {
  readonly text: string;
  readonly bold: boolean;
  readonly mark: string;
  /** The standard error in brackets, or empty. */
  readonly beneath: string;
  /** A translucent background, as `#rrggbbaa`. */
  readonly fill?: string;
}

export interface TextTable {
  readonly title: string;
  readonly note: string;
  /** `marked` columns need room after the number for marks, so that decimals stay aligned. */
  readonly columns: readonly { readonly label: string; readonly align: 'left' | 'right'; readonly marked: boolean }[];
  readonly rows: readonly (readonly TextCell[])[];
}

function toNumberCell(cell: Exclude<Cell, string>): NumberCell {
  return cell !== null && typeof cell === 'object' ? cell : { value: cell };
}

/** The rows, with each leading blank cell filled from the row above, as where a table names each model once. */
export function fillRowLabels({ rows }: Table): Cell[][] {
  let previous: Cell[] = [];
  return rows.map((row) => {
    const blankCount = Math.max(
      0,
      row.findIndex((cell) => cell !== ''),
    );
    previous = row.map((cell, j) => (j < blankCount ? (previous[j] ?? '') : cell));
    return previous;
  });
}

/** A value this small beside its column's largest is rounding error, and prints as zero. */
const roundingErrorRatio = 1e-14;

/** Whether a value would print as zero with `decimals`, although it is neither zero nor rounding error. */
function isHiddenByRounding(value: number, decimals: number, largestMagnitude: number): boolean {
  return Math.abs(value) < 0.5 * 10 ** -decimals && Math.abs(value) > roundingErrorRatio * largestMagnitude;
}

/** Text stays legible on this, in the light theme and the dark one. */
const maxShadeOpacity = 0.55;

function resolveShade(shade: number): string {
  return resolveColour(lightTheme, shade > 0 ? 0 : 1, maxShadeOpacity * Math.min(1, Math.abs(shade)));
}

/** A table's numbers as text, the same on screen, in the terminal and in the PDF. */
export function formatTable(table: Table): TextTable {
  const layouts = table.columns.map((column, j) => {
    const numbers = table.rows.flatMap(({ [j]: cell }) => (typeof cell === 'string' ? [] : [toNumberCell(cell)]));
    const values = numbers.flatMap((cell) => (cell.value === null || cell.format ? [] : [cell.value]));
    return {
      label: column.label,
      align: numbers.some((cell) => cell.value !== null) ? ('right' as const) : ('left' as const),
      marked: numbers.some((cell) => cell.mark),
      fixedDecimals: chooseDecimals(values),
      largestMagnitude: values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0),
    };
  });
  const rows = table.rows.map((row) =>
    row.map((cell, j): TextCell => {
      if (typeof cell === 'string') return { text: cell, bold: false, mark: '', beneath: '' };
      const { value, bold = false, mark = '', standardError, shade, ...cellStyle } = toNumberCell(cell);
      const format = cellStyle.format ?? table.columns[j].format ?? 'fixed';
      const inherited = table.columns[j].decimals ?? (format === 'fixed' ? layouts[j].fixedDecimals : undefined);
      const decimals = cellStyle.decimals ?? (cellStyle.format ? undefined : inherited);
      const isAutomatic =
        format === 'fixed' && (cellStyle.format ?? cellStyle.decimals ?? table.columns[j].decimals) === undefined;
      const { fixedDecimals, largestMagnitude } = layouts[j];
      const formatValue = (number: number | null): string =>
        isAutomatic && number !== null && isHiddenByRounding(number, fixedDecimals, largestMagnitude)
          ? formatScientific(number)
          : formatNumber(number, format, decimals);
      const beneath = standardError === undefined ? '' : `(${formatValue(standardError)})`;
      return { text: formatValue(value), bold, mark, beneath, ...(shade ? { fill: resolveShade(shade) } : {}) };
    }),
  );
  const columns = layouts.map(({ label, align, marked }) => ({ label, align, marked }));
  return { title: table.title, note: table.note ?? '', columns, rows };
}
