/** Finds which columns of a table hold the time, and the period of each row. */
import type { Frequency } from '../../contract/periods.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { createImportError, quoteCell, formatImportOptionName, type ImportContext } from '../import-context.ts';
import { isDate, isTimeHeading } from './cells.ts';
import { areSerials, readDates, parseDateParts, type ParsedPeriod } from './dates.ts';
import { parseIsoDays } from './iso-days.ts';
import { findPartCodeColumns, findSplitDate, joinSplitDate } from './split-dates.ts';
import { toCategorical, isEmpty, resolveTableColumn, getCellLocation, type Table, type TableColumn } from './table.ts';

export interface TimeAxis {
  readonly frequency: Frequency;
  /** For each row; NaN for one of another frequency. Periods may repeat, and come in any order. */
  readonly periods: Float64Array;
  /** The columns that it was read from. */
  readonly columns: readonly TableColumn[];
}

/** Dates of publication, which are the time axis only if there is no other. */
const publicationPattern = /vintage|real.?time|revis|revdate|release|update|as.?of|publi[sc]/i;

export function hasDateTexts({ levels, nonNumericCellError }: TableColumn): boolean {
  const sample = levels?.slice(0, 200) ?? [];
  const dates = sample.filter(isDate).length;
  return dates > 0 && dates >= sample.length * (nonNumericCellError ? 0.75 : 0.5);
}

/** Numbers are dates if they all can be, and either the heading says so or they lead the table and rise or fall by steps. */
function hasDateNumbers(column: TableColumn, isFirst: boolean): boolean {
  const named = isTimeHeading(column.name);
  if (column.levels || !(named || isFirst) || isEmpty(column)) return false;
  const smallValueCount = column.values.reduce((count, value) => count + Number(value < 1000), 0);
  if (smallValueCount > (named ? column.values.length / 4 : 0)) return false;
  const { levels } = toCategorical(column);
  if (areSerials(levels)) return /date|datum|dato|fecha|年月|日期|日付/i.test(column.name);
  const years = parseDateParts(levels).map((spelling) => spelling?.year ?? NaN);
  const plausibleCount = years.filter((year) => year >= (named ? 1000 : 1800) && year < 2200).length;
  if (named) return plausibleCount >= 0.75 * years.length;
  const steps = years.slice(1).map((year, i) => year - years[i]);
  const hasUnitSteps =
    steps.every((step) => step === 0 || step === 1) || steps.every((step) => step === 0 || step === -1);
  return plausibleCount === years.length && hasUnitSteps && years.length > 2 && levels.length === column.values.length;
}

/** Best first. */
function findDateColumns({ columns }: Table): TableColumn[] {
  const getRank = ({ name, levels }: TableColumn): number =>
    4 * Number(publicationPattern.test(name)) + 2 * Number(levels?.length === 1) + Number(!isTimeHeading(name));
  return columns
    .filter((column, j) => {
      if (column.role === 'attribute') return false;
      const isCandidate = !column.nonNumericCellError || j === 0 || isTimeHeading(column.name);
      return (isCandidate && hasDateTexts(column)) || hasDateNumbers(column, j === 0);
    })
    .sort((a, b) => getRank(a) - getRank(b));
}

/** Keeps the periods of one frequency: the one asked for, or else the most common. Others become NaN. */
export function selectFrequency(
  dates: readonly ParsedPeriod[],
  codes: Float64Array,
  context: ImportContext,
): Omit<TimeAxis, 'columns'> {
  const kinds = dates.map(({ frequency, isHalfYear }) => (isHalfYear ? 'half-yearly' : frequency));
  const counts = new Map<(typeof kinds)[number], number>();
  for (const code of codes) counts.set(kinds[code], (counts.get(kinds[code]) ?? 0) + 1);
  const present = [...counts].sort((a, b) => b[1] - a[1]);
  const frequencies = [...new Set(present.map(([kind]) => (kind === 'half-yearly' ? 'quarterly' : kind)))];
  const frequency = context.given.frequency ?? frequencies[0];
  if (frequencies.length > 1) context.alternatives.frequency = frequencies.map((value) => ({ value, label: value }));
  if (!frequencies.includes(frequency)) {
    const frequencyList = formatList([...counts.keys()]);
    throw createImportError(
      'wrong-frequency',
      `The dates are ${frequencyList}, not ${frequency}.`,
      `Change ${formatImportOptionName('frequency')}.`,
    );
  }
  const chosen = counts.has(frequency) ? frequency : 'half-yearly';
  if (chosen === 'half-yearly')
    context.notes.push('Each half-year is dated by its first quarter, Q1 or Q3. The other quarters are missing.');
  if (present.length > 1) {
    const others = present
      .filter(([kind]) => kind !== chosen)
      .map(([kind, count]) => formatCount(count, `${kind} date`));
    context.notes.push(
      `The ${chosen} dates were read, and ${formatList(others)} left out. Choose with ${formatImportOptionName('frequency')}.`,
    );
  }
  context.found.frequency = frequency;
  return { frequency, periods: codes.map((code) => (kinds[code] === chosen ? dates[code].period : NaN)) };
}

function chooseColumns(table: Table, { given, alternatives }: ImportContext): TableColumn[] | undefined {
  const candidates = findDateColumns(table).filter(
    ({ name, position }) => given.vintageColumn !== name && given.vintageColumn !== String(position),
  );
  if (candidates.length > 0) alternatives.dateColumn = candidates.map(({ name }) => ({ value: name, label: name }));
  const split = findSplitDate(table);
  if (given.dateColumn === undefined) {
    const whole = candidates.find((column) => !split?.includes(column));
    return split && !(whole && isTimeHeading(whole.name)) ? split : whole && [whole];
  }
  const named = resolveTableColumn(table, given.dateColumn);
  return split?.[0] === named ? split : [named];
}

/** @returns Undefined if no column holds dates. */
export function findTimeAxis(table: Table, context: ImportContext): TimeAxis | undefined {
  const columns = chooseColumns(table, context);
  if (!columns) return undefined;
  const [first] = columns;

  const { levels, values } = columns.length > 1 ? joinSplitDate(columns) : toCategorical(first);
  const undated = values.findIndex(Number.isNaN);
  // Records of people or events may lack a date; a series may not.
  const areRecords = levels.length < table.rowCount / 2 || (first !== table.columns[0] && !isTimeHeading(first.name));
  const { dateColumn, frequency, layout } = context.given;
  if (undated >= 0 && areRecords && !(dateColumn ?? frequency ?? layout)) {
    context.notes.push(
      `Line ${table.getLineNumber(undated)} has no date in ${quoteCell(first.name)}, so the table is undated.`,
    );
    return undefined;
  }
  context.found.dateColumn = first.name;
  if (undated >= 0) {
    throw createImportError(
      'missing-date',
      `This row has no date in the column ${quoteCell(first.name)}.`,
      `Give it a date, remove the row, or choose undated with ${formatImportOptionName('frequency')}.`,
      getCellLocation(table, undated, first),
    );
  }
  if (!first.levels && !first.unnamed && !isTimeHeading(first.name) && columns.length === 1 && !dateColumn) {
    context.notes.push(
      `The numbers in ${quoteCell(first.name)} were read as dates. If they are not, choose undated with ${formatImportOptionName('frequency')}.`,
    );
  }
  const days = (frequency ?? 'daily') === 'daily' ? parseIsoDays(levels) : undefined;
  if (days) {
    context.found.frequency = 'daily';
    return { frequency: 'daily', periods: values.map((code) => days[code]), columns };
  }
  const dates = readDates(
    { texts: levels, getLocation: (code) => getCellLocation(table, values.indexOf(code), first) },
    context,
  );
  const codeColumns = columns.length > 1 ? findPartCodeColumns(table, columns[1]) : [];
  return { ...selectFrequency(dates, values, context), columns: [...columns, ...codeColumns] };
}
