/** A condition of the options as a row of cells, one for each forecast period or calendar year. */
import {
  formatPeriod,
  isRegular,
  periodsPerYear,
  readPeriod,
  type Frequency,
} from '../../../src-main/contract/periods.ts';
import {
  isAnnualMeasure,
  type ScenarioLayout,
  type ScenarioMeasure,
} from '../../../src-main/contract/scenario-operations.ts';
import { asList, type Entries } from '../../form/values.ts';
import type { CellEntry } from './cell-notation.ts';

/** One series in one unit. */
export interface SeriesView {
  readonly series: string;
  readonly measure: ScenarioMeasure;
}

export interface RowAxis {
  readonly frequency: Frequency;
  /** `span` is the number of forecast periods that the column covers. */
  readonly columns: readonly { readonly period: number; readonly label: string; readonly span: number }[];
}

/** `transformed` is the level of a series that has no transformation. */
export function getConditionView(layout: ScenarioLayout, { series, measure = 'transformed' }: Entries): SeriesView {
  const isLevel = measure === 'transformed' && layout.series.find(({ name }) => name === series)?.transform === 'level';
  return { series: String(series), measure: isLevel ? 'level' : (measure as ScenarioMeasure) };
}

export function isSameView(one: SeriesView, other: SeriesView): boolean {
  return one.series === other.series && one.measure === other.measure;
}

/** The forecast periods, or the calendar years that they complete. */
export function buildRowAxis({ frequency, periods }: ScenarioLayout, measure: ScenarioMeasure): RowAxis {
  if (!isAnnualMeasure(measure) || !isRegular(frequency))
    return {
      frequency,
      columns: periods.map((period) => ({ period, label: formatPeriod(period, frequency), span: 1 })),
    };
  const perYear = periodsPerYear[frequency];
  const columns = periods.flatMap((period, i) => {
    const year = Math.floor(period / perYear);
    return (period + 1) % perYear === 0 ? [{ period: year, label: String(year), span: Math.min(perYear, i + 1) }] : [];
  });
  return { frequency: 'annual', columns };
}

/** The column of the condition's first value: negative if that period has been published since. */
function findStartColumn({ frequency, columns }: RowAxis, start: unknown): number {
  if (start === undefined || columns.length === 0) return 0;
  const date = frequency === 'undated' ? { frequency, period: Number(start) } : readPeriod(String(start));
  if (!date) return 0;
  if (frequency === 'daily' && date.period >= columns[0].period)
    return columns.filter(({ period }) => period < date.period).length;
  const scale =
    isRegular(frequency) && isRegular(date.frequency) ? periodsPerYear[frequency] / periodsPerYear[date.frequency] : 1;
  return Math.floor(date.period * scale + 1e-9) - columns[0].period;
}

function listEntries({ values, sd, lower, upper }: Entries): CellEntry[] {
  const paths = [values, sd, lower, upper].map((path) => asList<number | null>(path));
  return Array.from({ length: Math.max(...paths.map(({ length }) => length)) }, (_, i) => {
    const [value, ownSd, min, max] = paths.map((path) => path[i] ?? undefined);
    return { value, sd: typeof sd === 'number' && value !== undefined ? sd : ownSd, lower: min, upper: max };
  });
}

/** One entry for each column. */
export function readRow(axis: RowAxis, condition: Entries): CellEntry[] {
  const [entries, startColumn] = [listEntries(condition), findStartColumn(axis, condition.start)];
  return axis.columns.map((_, column) => entries[column - startColumn] ?? {});
}

export function hasEntries(condition: Entries): boolean {
  return listEntries(condition).some((entry) => Object.values(entry).some((field) => field !== undefined));
}

/** The condition with new entries in some columns. It is dated, so that it stays on its periods in the next round. */
export function writeRow(axis: RowAxis, condition: Entries, changes: ReadonlyMap<number, CellEntry>): Entries {
  const startColumn = findStartColumn(axis, condition.start);
  const firstColumn = Math.min(0, startColumn);
  const entries: (CellEntry | undefined)[] = [];
  listEntries(condition).forEach((entry, i) => (entries[startColumn + i - firstColumn] = entry));
  for (const [column, entry] of changes) entries[column - firstColumn] = entry;
  const fields = { values: 'value', sd: 'sd', lower: 'lower', upper: 'upper' } as const;
  const paths = Object.entries(fields).flatMap(([key, field]) => {
    const path = Array.from(entries, (entry) => entry?.[field] ?? null);
    const length = 1 + path.findLastIndex((element) => element !== null);
    return length > 0 ? [[key, path.slice(0, length)]] : [];
  });
  return {
    series: condition.series,
    ...(condition.measure !== undefined && { measure: condition.measure }),
    start: firstColumn < 0 ? condition.start : axis.columns[0].label,
    ...Object.fromEntries(paths),
  };
}
