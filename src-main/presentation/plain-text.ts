import { formatSourceLocation, type Failure } from '../contract/errors.ts';
import type { Result, Table } from '../contract/result.ts';
import { formatTable } from './tables.ts';

const lineWidth = 100;

export function wrapText(text: string, indent = ''): string {
  const lines = text.match(new RegExp(`\\S.{0,${lineWidth - indent.length - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return lines.map((line) => indent + line).join('\n');
}

export function formatTableAsText(table: Table): string {
  const { title, note, columns, rows } = formatTable(table);
  const appendMarks = (texts: readonly string[], marks: readonly string[] = []): string[] =>
    texts.map((text, j) => (columns[j].marked ? text + (marks[j] ?? '').padEnd(3) : text));
  const header = appendMarks(columns.map((column) => column.label));
  const body = rows.flatMap((row) => [
    appendMarks(
      row.map((cell) => cell.text),
      row.map((cell) => cell.mark),
    ),
    ...(row.some((cell) => cell.beneath) ? [appendMarks(row.map((cell) => cell.beneath))] : []),
  ]);
  const widths = header.map((label, j) => body.reduce((width, row) => Math.max(width, row[j].length), label.length));
  const alignRow = (cells: readonly string[]): string =>
    cells
      .map((cell, j) => (columns[j].align === 'left' ? cell.padEnd(widths[j]) : cell.padStart(widths[j])))
      .join('  ')
      .trimEnd();
  const rule = '─'.repeat(widths.reduce((total, width) => total + width + 2, -2));
  return [title, rule, alignRow(header), rule, ...body.map(alignRow), rule, wrapText(note)].filter(Boolean).join('\n');
}

/** A result for the terminal: all but the charts, and no control character that a series' name may hold. */
export function formatResultAsText(result: Result): string {
  const warnings = result.warnings.map((warning) => wrapText(`Warning: ${warning.message}`));
  const parts = [result.title, wrapText(result.summary), ...warnings, ...result.tables.map(formatTableAsText)];
  return parts.join('\n\n').replace(/(?!\n)\p{Cc}/gu, ' ');
}

export function formatFailureAsText(failure: Failure): string {
  const location = formatSourceLocation(failure.place);
  return `${location ? `${location}: ` : ''}${failure.message}\n${failure.remedy}`;
}
