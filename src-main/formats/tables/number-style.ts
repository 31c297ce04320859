import { formatList } from '../../presentation/text.ts';
import type { Cell } from '../grids/grid.ts';
import { createImportError, quoteCell, formatImportOptionName, type ImportContext } from '../import-context.ts';
import type { NumberStyle } from './column-reader.ts';
import type { TableRegion } from './find-tables.ts';
import { parseFormattedNumber, inferDecimalMark, type DecimalMark } from './numbers.ts';

const sufficientVoteCount = 500;

/** The decimal mark that most numbers use. Numbers with the other mark are reported later as non-numeric cells. */
function detectDecimal({ grid, records, dateColumn }: TableRegion, { found, notes }: ImportContext): DecimalMark {
  const votes = { point: 0, comma: 0 };
  // A value in the date column, such as 1967.1, decides only if no other cell does.
  let dateColumnMark: DecimalMark | undefined;
  const ambiguousCells: Partial<Record<DecimalMark, { text: string; line: number; column: number }>> = {};
  for (const row of records) {
    for (const [j, text] of grid.getRow(row).entries()) {
      const mark = typeof text === 'string' ? inferDecimalMark(text) : undefined;
      if (mark === 'either') {
        ambiguousCells[String(text).includes(',') ? 'comma' : 'point'] ??= {
          text: String(text),
          line: grid.getLineNumber(row),
          column: j + 1,
        };
      } else if (j === dateColumn) dateColumnMark ??= mark;
      else if (mark) votes[mark]++;
    }
    if (votes.point + votes.comma >= sufficientVoteCount) break;
  }
  if (votes.point + votes.comma > 0) return votes.comma > votes.point ? 'comma' : 'point';
  const { point: withPoint, comma: withComma } = ambiguousCells;
  if (!withPoint && !withComma) return dateColumnMark ?? 'point';
  // Decimal commas go with semicolon separators, so 1.234 is ambiguous only in such a file.
  const ambiguousCell = withComma ?? (found.separator === 'semicolon' ? withPoint : undefined);
  if (!ambiguousCell) {
    if (withPoint && found.separator !== 'comma') {
      notes.push(
        `The point in ${quoteCell(withPoint.text)} was read as a decimal mark. If it groups thousands, use ${formatImportOptionName('decimal')}.`,
      );
    }
    return 'point';
  }
  const { text, ...location } = ambiguousCell;
  const [point, comma] = [parseFormattedNumber(text, 'point'), parseFormattedNumber(text, 'comma')];
  throw createImportError(
    'ambiguous-numbers',
    `${quoteCell(text)} is ambiguous: it could be ${point?.value} or ${comma?.value}, and no other number determines the decimal mark.`,
    `Say whether the decimal mark is a point or a comma with ${formatImportOptionName('decimal')}.`,
    location,
  );
}

/** Codes such as -99.99, where a line above or beneath the table says that they mean a missing value. */
function findDeclaredMissingCodes({ grid, preamble, header, noteRows }: TableRegion): number[] {
  const lines = [...preamble, ...noteRows].filter((row) => row !== header).map((row) => grid.getRow(row).join(' '));
  const announcements = lines.filter((line) => /missing|not available|no data|fehlend|manquant/i.test(line));
  const codes = announcements.flatMap((line) => line.match(/(?<![\w.])(?:-(\d)\1+|9{3,})(?:[.,]\d+)?(?!\w)/g) ?? []);
  return [...new Set(codes.map((code) => Number(code.replace(',', '.'))))];
}

export function findNumberStyle(region: TableRegion, context: ImportContext): NumberStyle {
  const decimal = context.given.decimal ?? detectDecimal(region, context);
  context.found.decimal = decimal;
  const codes = findDeclaredMissingCodes(region);
  if (codes.length > 0) context.notes.push(`As the file says, ${formatList(codes, 8)} mark missing values.`);
  const given = (context.given.missing ?? []).flatMap((text) => [
    text,
    parseFormattedNumber(text, decimal)?.value ?? text,
  ]);
  return { decimal, missing: new Set<Cell>([...codes, ...given]) };
}
