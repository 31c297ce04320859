/** Reads forecasts made elsewhere out of a dataset, and dates each by its origin. */
import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { formatPeriod, isRegular } from '../../contract/periods.ts';
import { parsePeriod } from '../../series/calendar.ts';
import { findNumericColumn, listNumericNames, findRowAtOrAfter } from '../../series/frame.ts';
import { getCellValue } from '../../series/join.ts';

export interface FileForecast {
  /** For an index whose forecast is a level or its logarithm: the origin's level in the base year of `value`. */
  readonly originLevel?: number;
  readonly target: string;
  readonly origin: number;
  readonly horizon: number;
  readonly value: number;
  /** The outturn as the file has it; NaN if it has none. */
  readonly actual: number;
}

export interface FileLayout {
  readonly columns?: readonly { readonly column: string; readonly horizon: number; readonly target?: string }[];
  readonly datedBy?: 'origin' | 'outturn' | 'publication';
  /** Which target, for a file that does not say. */
  readonly target?: string;
  /** Which forecaster, in a file that holds several. */
  readonly source?: string;
}

export function throwForecastFileError(message: string, remedy: string): never {
  throw new AnalysisError({ code: 'forecast-file', message, remedy });
}

export function resolveTarget({ target }: FileLayout, targets: readonly string[]): string {
  if (target === undefined ? targets.length === 1 : targets.includes(target)) return target ?? targets[0];
  return throwForecastFileError(
    target === undefined
      ? `The forecast file does not name its target, and there are ${targets.length} targets: ${targets.join(', ')}.`
      : `target="${target}" is not one of the targets (${targets.join(', ')}).`,
    'Set "target" to one of the targets, or give each entry of "columns" its own.',
  );
}

export function findNamedColumn(file: Frame, lowerCaseName: string): Column | undefined {
  return file.columns.find(({ name }) => name.toLowerCase() === lowerCaseName);
}

export function isLongTable(file: Frame, layout: FileLayout): boolean {
  return !layout.columns && ['horizon', 'forecast'].every((name) => findNamedColumn(file, name));
}

/** The period `horizon` rows after an origin, or before it if negative; undefined where daily data cannot tell. */
export function shiftPeriod(calendar: Frame, period: number, horizon: number): number | undefined {
  if (isRegular(calendar.frequency) || calendar.frequency === 'undated') return period + horizon;
  const row = findRowAtOrAfter(calendar, period);
  return calendar.periods[row] === period ? calendar.periods[row + horizon] : undefined;
}

/** Columns named `h4`, `TARGET h4` or `TARGET SOURCE h4`, with any usual separator. */
function findColumnsByName(
  file: Frame,
  layout: FileLayout,
  targets: readonly string[],
): NonNullable<FileLayout['columns']> {
  const { source } = layout;
  const normaliseName = (text: string): string =>
    text
      .replace(/[ _.-]+/g, ' ')
      .trim()
      .toLowerCase();
  return listNumericNames(file).flatMap((column) => {
    const [, prefix, horizon] = /^(|.*[ _.-])h[ _=]?(\d+)$/i.exec(column) ?? [];
    if (horizon === undefined) return [];
    if (normaliseName(prefix) === normaliseName(source ?? ''))
      return [{ column, horizon: Number(horizon), target: resolveTarget(layout, targets) }];
    const target = targets.find((name) => normaliseName(prefix) === normaliseName(`${name} ${source ?? ''}`));
    return target === undefined ? [] : [{ column, horizon: Number(horizon), target }];
  });
}

export function listWideColumns(
  file: Frame,
  layout: FileLayout,
  targets: readonly string[],
): NonNullable<FileLayout['columns']> {
  const columns = layout.columns ?? findColumnsByName(file, layout, targets);
  if (columns.length === 0) {
    throwForecastFileError(
      `No column name in the forecast file specifies a horizon; the first numeric columns are ${listNumericNames(file).slice(0, 6).join(', ')}.`,
      'Name them h1, h2, … or TARGET h1, …; or list them in "columns"; or use a long table with origin, horizon and forecast.',
    );
  }
  return columns;
}

function readWide(file: Frame, layout: FileLayout, calendar: Frame, targets: readonly string[]): FileForecast[] {
  const columns = listWideColumns(file, layout, targets);
  if (layout.datedBy === undefined) {
    throwForecastFileError(
      '"datedBy" is not set, so the date of a row is ambiguous: it could be the forecast origin, the publication date or the period forecast.',
      'Set "datedBy" to "origin" (the last period that the forecaster knew), "publication" or "outturn".',
    );
  }
  return columns.flatMap(({ column, horizon, target = resolveTarget(layout, targets) }) => {
    const { values } = findNumericColumn(file, column);
    const outturns =
      layout.datedBy === 'outturn'
        ? file.columns.find(({ name }) => name === target || (name === 'actual' && targets.length === 1))
        : undefined;
    return Array.from(file.periods).flatMap((period, row) => {
      const origin = layout.datedBy === 'origin' ? period : shiftPeriod(calendar, period, -horizon);
      return origin === undefined
        ? []
        : [{ target, origin, horizon, value: values[row], actual: outturns?.values[row] ?? NaN }];
    });
  });
}

/** The rows of a long table that hold a forecast by the source chosen. */
export function listLongRows(
  file: Frame,
  layout: FileLayout,
  targets: readonly string[],
): { row: number; target: string; horizon: number; value: number }[] {
  const [target, model] = ['target', 'model'].map((name) => findNamedColumn(file, name));
  const [horizon, forecast] = ['horizon', 'forecast'].map(
    (name) => findNumericColumn(file, findNamedColumn(file, name)?.name ?? name).values,
  );
  const sources = model?.levels ?? [];
  if (layout.source === undefined ? sources.length > 1 : !sources.includes(layout.source)) {
    throwForecastFileError(
      `${layout.source === undefined ? '"source" is not set' : `source="${layout.source}" was not found`}, and the file contains forecasts by ${sources.join(', ') || 'one unnamed source'}.`,
      'Set "source" to one of them, or leave it out if there is only one.',
    );
  }
  return [...forecast.keys()]
    .filter(
      (row) =>
        !Number.isNaN(forecast[row]) &&
        (!model || layout.source === undefined || getCellValue(model, row) === layout.source),
    )
    .map((row) => ({
      row,
      target: target ? String(getCellValue(target, row)) : resolveTarget(layout, targets),
      horizon: horizon[row],
      value: forecast[row],
    }));
}

function readLong(file: Frame, layout: FileLayout, calendar: Frame, targets: readonly string[]): FileForecast[] {
  const [originColumn, actual] = ['origin', 'actual'].map((name) => findNamedColumn(file, name));
  const rows = listLongRows(file, layout, targets);
  if (!originColumn && file.frequency === 'undated')
    throwForecastFileError(
      'The forecast file is undated and has no "origin" column.',
      'Add a column "origin" or "published".',
    );
  return rows.flatMap(({ row, ...forecast }) => {
    const dated = originColumn ? parsePeriod(getCellValue(originColumn, row), calendar.frequency) : file.periods[row];
    const origin =
      !originColumn && layout.datedBy === 'outturn' ? shiftPeriod(calendar, dated, -forecast.horizon) : dated;
    return origin === undefined ? [] : [{ ...forecast, origin, actual: actual?.values[row] ?? NaN }];
  });
}

/**
 * The file's forecasts of these targets. A table is long if it has columns `horizon` and `forecast`.
 * @param calendar The competition's data, for their frequency and their days.
 * @throws {AnalysisError} If the layout is unclear, the frequencies differ, or one forecast is given twice.
 */
export function readForecastFile(
  file: Frame,
  layout: FileLayout,
  calendar: Frame,
  targets: readonly string[],
): FileForecast[] {
  const isLong = isLongTable(file, layout);
  if (file.frequency !== calendar.frequency && !(isLong && findNamedColumn(file, 'origin'))) {
    throwForecastFileError(
      `The forecasts are ${file.frequency}, but the targets are ${calendar.frequency}.`,
      'Use forecasts of the same frequency as the targets. If the rows are dated by publication, set "datedBy" to "publication".',
    );
  }
  const all = (isLong ? readLong : readWide)(file, layout, calendar, targets);
  const forecasts = all.filter(({ target, value }) => targets.includes(target) && !Number.isNaN(value));
  const seenKeys = new Set<string>();
  for (const { target, origin, horizon } of forecasts) {
    const key = `${target} at horizon ${horizon} from ${formatPeriod(origin, calendar.frequency)}`;
    if (seenKeys.has(key)) throwForecastFileError(`There are two forecasts of ${key}.`, 'Keep one of them.');
    seenKeys.add(key);
  }
  return forecasts;
}
