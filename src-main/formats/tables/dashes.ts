/** A lone dash among numbers: missing to most users, but exactly zero to many statistical offices. */
import { createImportError, formatImportOptionName, type ImportContext } from '../import-context.ts';
import type { ColumnReader } from './column-reader.ts';
import type { TableRegion } from './find-tables.ts';

/** A line of a legend, such as `- = nil` or `– nichts vorhanden`. */
const zeroLegend =
  /(?:^|[\s"'(;,])[-–—]["')]?\s*(?:[=:]\s*|means |indicates |denotes )?(?:nil|zero|nichts vorhanden|genau null)\b/i;

/**
 * Sets the dashes in columns of numbers to zero if the setting or the file's legend says so; otherwise they stay missing.
 * @param readers By column index; undefined for a column that is not read as numbers.
 * @throws {AnalysisError} If the table also has dots for missing values, or signs all its other changes, and nothing decides.
 */
export function resolveDashes(
  { grid, preamble, noteRows, records }: TableRegion,
  readers: readonly (ColumnReader | undefined)[],
  context: ImportContext,
): void {
  const numeric = readers.filter((reader) => reader !== undefined);
  const first = numeric.find(({ dashRows, counts }) => dashRows.length > 0 && counts.numbers > 0);
  if (!first) return;
  const { given, found, notes } = context;
  const isInLegend = [...preamble, ...noteRows].some((row) => zeroLegend.test(grid.getRow(row).join(' ')));
  const hasDots = numeric.some(({ counts }) => counts.dots > 0);
  const hasSigns = numeric.some(({ counts, dashRows }) => counts.plusSigns > 0 && dashRows.length > 0);
  if (!given.dash && !isInLegend && (hasDots || hasSigns)) {
    throw createImportError(
      'ambiguous-dash',
      `A dash could be zero or a missing value here, since the table ${hasDots ? 'also marks missing values with dots' : 'writes a sign before each change'}.`,
      `Choose zero or missing with ${formatImportOptionName('dash')}. Statistical offices such as Destatis write a dash for zero.`,
      { line: grid.getLineNumber(records[first.dashRows[0]]), column: readers.indexOf(first) + 1 },
    );
  }
  found.dash = given.dash ?? (isInLegend ? 'zero' : 'missing');
  if (!given.dash)
    notes.push(`Dashes among the numbers were read as ${found.dash}. Choose with ${formatImportOptionName('dash')}.`);
  if (found.dash === 'missing') return;
  for (const { dashRows, numbers } of numeric) for (const row of dashRows) numbers[row] = 0;
}
