import type { Frame } from '../../contract/data.ts';
import type { Warning } from '../../contract/result.ts';
import type { DesignOutline } from '../../econometrics/quantile/design.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { findColumn, formatRowPeriod } from '../../series/frame.ts';

/** For a table's note: the rows used and left out, and the base categories. */
export function describeDesign({ sample, rows, dropped, terms }: DesignOutline): string {
  const span = `, ${formatRowPeriod(sample, rows[0])} to ${formatRowPeriod(sample, rows[rows.length - 1])}`;
  const droppedNote = `; ${formatCount(dropped.count, 'row')} left out for missing values of ${formatList(dropped.columns, 5)}`;
  const bases = terms.flatMap(({ name, categories }) =>
    categories ? [`${findColumn(sample, name).levels?.[categories[0]]} for ${name}`] : [],
  );
  return (
    `${formatCount(rows.length, 'observation')}${sample.frequency === 'undated' ? '' : span}${dropped.count > 0 ? droppedNote : ''}.` +
    (bases.length > 0 ? ` The base category is ${formatList(bases)}.` : '')
  );
}

/** Rows lost at either end of a time series are routine; any others get a warning. */
export function getDroppedRowWarnings(
  { sample, rows, dropped }: DesignOutline,
  isTimeOrdered = sample.frequency !== 'undated',
): Warning[] {
  const interiorGapCount = rows[rows.length - 1] - rows[0] + 1 - rows.length;
  if ((isTimeOrdered ? interiorGapCount : dropped.count) === 0) return [];
  const message = `${formatCount(dropped.count, 'row')} of ${sample.periods.length.toLocaleString('en')} left out, for missing values of ${formatList(dropped.columns, 5)}.`;
  return [{ code: 'rows-dropped', message }];
}

/** `2019Q4`, or `row 2000` in an undated table, where a bare number would read as a year. */
export function formatOriginLabel(frame: Frame, row: number): string {
  return `${frame.frequency === 'undated' ? 'row ' : ''}${formatRowPeriod(frame, row)}`;
}
