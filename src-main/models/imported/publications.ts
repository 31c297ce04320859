/** Reads a table whose rows are publications, such as surveys or staff forecasts, each with a path of values. */
import type { Column, Frame } from '../../contract/data.ts';
import { toDailyPeriod, formatPeriod, readPeriod, type Frequency, type Period } from '../../contract/periods.ts';
import { getFirstDay, getMiddleDay, getContainingPeriod } from '../../series/calendar.ts';
import { findNumericColumn, listNumericNames } from '../../series/frame.ts';
import { getCellValue } from '../../series/join.ts';
import { getCoarserFrequency } from '../../series/vintage-calendar.ts';
import {
  findNamedColumn,
  isLongTable,
  listLongRows,
  listWideColumns,
  throwForecastFileError,
  resolveTarget,
  type FileLayout,
} from './forecast-file.ts';

export interface Publication {
  readonly target: string;
  /** The period of publication, at the targets' frequency. Horizon 0 is this period. */
  readonly period: number;
  /** Undefined if the file dates it by that period alone. */
  readonly day?: number;
  /** By the period that they are for. */
  readonly values: ReadonlyMap<number, number>;
}

type HorizonColumns = NonNullable<FileLayout['columns']>;

/** The Philadelphia Fed's two layouts: `RGDP1` is the quarter before a survey, and `UNEMPF0` that of a Greenbook. */
const surveyLayouts = [
  {
    pattern: /^(.+?)([BF]\d)$/,
    getHorizon: (suffix: string) => Number(suffix.replace('B', '-').replace('F', '')),
    required: [0, 1],
  },
  { pattern: /^(.*\D)([1-6])$/, getHorizon: (suffix: string) => Number(suffix) - 2, required: [0, 1, 2, 3, 4] },
];

/** The columns of a Greenbook or a Survey of Professional Forecasters, by the variable that they name. */
export function findSurveyColumns(file: Frame): Map<string, { column: string; horizon: number }[]> {
  for (const { pattern, getHorizon, required } of surveyLayouts) {
    const isSameName = listNumericNames(file).flatMap((column) => {
      const [, stem, suffix] = pattern.exec(column) ?? [];
      return stem === undefined || /(^|[ _.-])h[ _=]?$/i.test(stem)
        ? []
        : [{ stem, column, horizon: getHorizon(suffix) }];
    });
    const complete = [...Map.groupBy(isSameName, ({ stem }) => stem)].filter(([, columns]) =>
      required.every((horizon) => columns.some((each) => each.horizon === horizon)),
    );
    if (complete.length > 0) return new Map(complete);
  }
  return new Map();
}

function listSurveyColumns(file: Frame, layout: FileLayout, targets: readonly string[]): HorizonColumns {
  const byStem = findSurveyColumns(file);
  const isSameName = (stem: string, name: string | undefined): boolean => stem.toLowerCase() === name?.toLowerCase();
  const chosen = [...byStem].flatMap(([stem, columns]) => {
    const named = targets.find((target) => isSameName(stem, target));
    const target =
      named ?? (byStem.size === 1 || isSameName(stem, layout.source) ? resolveTarget(layout, targets) : undefined);
    return target === undefined ? [] : columns.map((column) => ({ ...column, target }));
  });
  if (chosen.length > 0 || byStem.size === 0) return chosen;
  return throwForecastFileError(
    `The file contains forecasts of ${[...byStem.keys()].join(', ')}, and none matches a target or "source".`,
    'Set "source" to one of them.',
  );
}

/** `2008Q4`, `2008-11-25`, and the spellings that are read as numbers: `2008.4` and `20081125`. */
function readDate(cell: string | number): Period | undefined {
  const text = String(cell).trim();
  const [, year, month, day] = /^(\d{4})(\d\d)(\d\d)$/.exec(text)?.map(Number) ?? [];
  const period = year === undefined ? undefined : toDailyPeriod(year, month, day);
  return period === undefined
    ? readPeriod(text.replace(/^(\d{4})\.([1-4])$/, '$1Q$2'))
    : { frequency: 'daily', period };
}

function listDateColumns(file: Frame): Column[] {
  const named = ['published', 'publication', 'origin'].flatMap((name) => findNamedColumn(file, name) ?? []);
  return named.length > 0 ? named.slice(0, 1) : file.columns.filter(({ name }) => /date$/i.test(name));
}

/** A row's period comes from a date at the targets' frequency if it has one, and its day from any finer date. */
function createRowDater(file: Frame, frequency: Frequency): (row: number) => Pick<Publication, 'period' | 'day'> {
  const columns = listDateColumns(file);
  const usesAxis = file.frequency !== 'undated' && !columns.some(({ name }) => !/date$/i.test(name));
  return (row) => {
    const dates = [
      ...(usesAxis ? [{ frequency: file.frequency, period: file.periods[row] }] : []),
      ...columns.flatMap((column) => readDate(getCellValue(column, row)) ?? []),
    ];
    const targetFrequencyDate = dates.find((date) => date.frequency === frequency);
    const finer = dates.findLast(
      (date) => getCoarserFrequency(frequency, date.frequency) === frequency && date !== targetFrequencyDate,
    );
    if (targetFrequencyDate) return { period: targetFrequencyDate.period, day: finer && getMiddleDay(finer) };
    if (finer) return { period: getContainingPeriod(getFirstDay(finer), frequency), day: getMiddleDay(finer) };
    return throwForecastFileError(
      `Row ${row + 1} of the forecasts has no date of publication that is ${frequency} or finer.`,
      'Date the rows, or add a column "published".',
    );
  };
}

/** @throws {AnalysisError} If the layout or the dates are unclear, or one forecast is given twice. */
export function readPublications(
  file: Frame,
  layout: FileLayout,
  frequency: Frequency,
  targets: readonly string[],
): Publication[] {
  const dateRow = createRowDater(file, frequency);
  const survey = layout.columns ? [] : listSurveyColumns(file, layout, targets);
  const cells = isLongTable(file, layout)
    ? listLongRows(file, layout, targets)
    : (survey.length > 0 ? survey : listWideColumns(file, layout, targets)).flatMap(
        ({ column, horizon, target = resolveTarget(layout, targets) }) =>
          Array.from(findNumericColumn(file, column).values, (value, row) => ({ row, target, horizon, value })),
      );
  const publications = new Map<string, Publication & { values: Map<number, number> }>();
  for (const { row, target, horizon, value } of cells) {
    if (Number.isNaN(value) || !targets.includes(target)) continue;
    const { period, day } = dateRow(row);
    const key = `${target} published ${day === undefined ? formatPeriod(period, frequency) : formatPeriod(day, 'daily')}`;
    const publication = publications.get(key) ?? { target, period, day, values: new Map<number, number>() };
    if (publication.values.has(period + horizon))
      throwForecastFileError(
        `There are two forecasts of ${key}, at horizon ${horizon}.`,
        'Keep one of them, or date each by its day.',
      );
    publication.values.set(period + horizon, value);
    publications.set(key, publication);
  }
  return [...publications.values()];
}

export type PublicationRule = 'as-of' | 'first' | 'last';

/**
 * The publication that is available on `day`. `as-of` is the latest by that day, if it is of that period or
 * the one before; one that is dated by its period alone counts in that period only. The other rules choose in the period.
 */
export function choosePublication(
  publications: readonly Publication[],
  { day, frequency }: { day: number; frequency: Frequency },
  rule: PublicationRule,
): Publication | undefined {
  const period = getContainingPeriod(day, frequency);
  const isEligible = (each: Publication): boolean =>
    rule === 'as-of' && each.day !== undefined ? each.day <= day && each.period >= period - 1 : each.period === period;
  const eligible = publications.filter(isEligible).sort((a, b) => (a.day ?? 0) - (b.day ?? 0));
  return eligible.at(rule === 'first' ? 0 : -1);
}
