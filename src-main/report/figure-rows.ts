import type { Chart } from '../contract/chart.ts';

const chartsPerRow = { full: 1, half: 2, third: 3 };

export interface FigureRow {
  /** How many charts would fill it. */
  readonly columnCount: number;
  /** Indices into the list of charts, each with the note to print beneath that chart. */
  readonly cells: { readonly index: number; readonly note: string }[];
  /** Printed beneath the whole row. */
  note: string;
}

/**
 * Neighbouring charts of one size share a row. Those that share a note start a row of their own, and the note stands
 * beneath the last of them; beneath their first row too, if they are so many that the last may be pages away.
 */
export function layOutFigureRows(charts: readonly Chart[]): FigureRow[] {
  const rows: FigureRow[] = [];
  const hasSharedNote = (i: number): boolean => Boolean(charts[i]?.note) && charts[i].note === charts[i + 1]?.note;
  for (const [index, { size = 'full', note = '' }] of charts.entries()) {
    const last = rows.at(-1);
    const fits = last?.columnCount === chartsPerRow[size] && last.cells.length < last.columnCount;
    const startsGroup = !hasSharedNote(index - 1) && (hasSharedNote(index) || hasSharedNote(index - 2));
    const row = fits && !startsGroup ? last : { columnCount: chartsPerRow[size], cells: [], note: '' };
    if (row !== last) rows.push(row);
    if (startsGroup && Array.from({ length: 3 * row.columnCount }, (_, i) => hasSharedNote(index + i)).every(Boolean))
      row.note = note;
    row.cells.push({ index, note: hasSharedNote(index) || hasSharedNote(index - 1) ? '' : note });
    if (hasSharedNote(index - 1) && !hasSharedNote(index)) row.note = note;
  }
  return rows;
}
