/** Dates that are spread over a column of years, one of months or quarters, and perhaps one of days. */
import { isTimeHeading } from './cells.ts';
import { toCategorical, isEmpty, Levels, type Table, type TableColumn } from './table.ts';
import { isNamedYearPart, isYearPart, parseQuarterLabel } from './year-parts.ts';

const yearNames = /^(?:year|yr|yyyy|jahr|année|año|anno|ano|jaar|år|rok)$/i;
const monthNames = /^(?:month|mon|mm|monat|mois|mes|mês|mese|maand|måned|månad)$/i;
const quarterNames = /^(?:quarter|qtr|quartal|trimestre|kwartaal|kvartal)$/i;

function findNamedColumn({ columns }: Table, pattern: RegExp): TableColumn | undefined {
  return columns.find((column) => pattern.test(column.name) && !isEmpty(column));
}

/** By its heading; or by its values, if it is headed as time or has no heading. */
function findYearColumn(table: Table): TableColumn | undefined {
  const isYear = (value: number): boolean => Number.isInteger(value) && value >= 1800 && value < 2200;
  const hasYears = ({ levels, values }: TableColumn): boolean =>
    !levels && isYear(values[0]) && values.every((value) => isYear(value) || Number.isNaN(value));
  return (
    findNamedColumn(table, yearNames) ??
    table.columns.find((column) => (isTimeHeading(column.name) || column.unnamed) && hasYears(column))
  );
}

/** A column whose heading says that it holds months or quarters, which may then be plain numbers. */
function findPartByHeading(table: Table): TableColumn | undefined {
  const month = findNamedColumn(table, monthNames);
  const column = month ?? findNamedColumn(table, quarterNames) ?? findNamedColumn(table, /^period[eo]?$/i);
  if (!column) return undefined;
  const quarterOrCode = quarterNames.test(column.name) ? /^[qt]?0?[1-4]$/i : /^[qmsha]\d\d?$/i;
  const numbered = month ? /^m?(?:0?[1-9]|1[0-2])$/i : quarterOrCode;
  const { levels } = toCategorical(column);
  return levels.filter((text) => numbered.test(text) || isYearPart(text)).length >= levels.length / 2
    ? column
    : undefined;
}

/** Whether the column holds nothing but names of months, quarters or half-years. */
export function hasNamedYearParts({ levels = [] }: TableColumn): boolean {
  return levels.length > 1 && levels.length <= 30 && levels.every(isNamedYearPart);
}

/** A column of names of months or quarters. Without a heading and beside the years, labels such as `Q1` are enough. */
function findPartByLabels({ columns }: Table, year: TableColumn): TableColumn | undefined {
  return columns.findLast((column) => {
    const { levels = [], unnamed, position } = column;
    const isBesideYears = unnamed && Math.abs(position - year.position) === 1 && levels.length <= 30;
    return isBesideYears ? levels.filter(isYearPart).length > levels.length / 2 : hasNamedYearParts(column);
  });
}

/** The columns of the year, of its part and perhaps of the day; undefined if the table has no such pair. */
export function findSplitDate(table: Table): TableColumn[] | undefined {
  const year = findYearColumn(table);
  const part = year && (findPartByHeading(table) ?? findPartByLabels(table, year));
  if (!part) return undefined;
  const day = monthNames.test(part.name) && findNamedColumn(table, /^(?:day|dd|tag|jour)$/i);
  return day ? [year, part, day] : [year, part];
}

/** Columns that give the part of the year again as a code, such as MONAT01 beside Januar. They do not label series. */
export function findPartCodeColumns({ columns }: Table, part: TableColumn): TableColumn[] {
  const isCode = (text: string): boolean => /^\p{L}+[-_ ]?\d\d?$/u.test(text);
  return columns.filter(
    (column) =>
      column !== part &&
      column.levels?.length === part.levels?.length &&
      column.levels?.every(isCode) &&
      // Levels are numbered in order of appearance, so columns that correspond one to one have equal codes.
      column.values.every((code, row) => code === part.values[row]),
  );
}

/** Each row's date as one text. */
export function joinSplitDate(columns: readonly TableColumn[]): ReturnType<typeof toCategorical> {
  const texts = columns.map(toCategorical);
  const levels = new Levels();
  const isQuarterColumn = quarterNames.test(columns[1].name);
  const suffixes = texts[1].levels.map((part) => {
    // US agencies list a year's average as its thirteenth month, fifth quarter or third half.
    if (/^(?:M13|Q05|S03)$/i.test(part)) return '';
    const quarter = isQuarterColumn && /^\d+$/.test(part) ? part : parseQuarterLabel(part);
    return quarter ? `-Q${quarter}` : `-${part}`;
  });
  let lastYear: string | undefined;
  const values = texts[0].values.map((_, row) => {
    const [year = lastYear, part, ...day] = texts.map(
      ({ levels, values }) => levels[values[row]] as string | undefined,
    );
    // Printed tables give the year only beside its first period.
    lastYear = year;
    if (year === undefined || part === undefined) return NaN;
    return levels.encode([year + suffixes[texts[1].values[row]], ...day].join('-'));
  });
  return { levels: levels.listTexts(), values };
}
