/** Aligns publications with origins, and converts levels and growth rates into the transformed target. */
import type { Column, Frame, Transform } from '../../contract/data.ts';
import { isRate } from '../../contract/measures.ts';
import { range } from '../../numerics/statistics.ts';
import { getMiddleDay } from '../../series/calendar.ts';
import { findColumn, findRowAtOrAfter, selectColumns } from '../../series/frame.ts';
import { chooseDefaultMeasure, countRowsPerYear } from '../../series/measures.ts';
import { transformColumn } from '../../series/transform.ts';
import { findDayWithDataEndingAt, listVintageColumns } from '../../series/vintage-calendar.ts';
import { getFrameOnDay } from '../../series/vintages.ts';
import type { FileForecast } from './forecast-file.ts';
import { choosePublication, type Publication, type PublicationRule } from './publications.ts';

export const fileMeasureTitles = {
  transformed: 'The target as it is transformed',
  level: 'Levels',
  growth: 'Growth, per cent at an annual rate',
  'year-on-year': 'Growth on a year earlier, per cent',
} as const;
export type FileMeasure = keyof typeof fileMeasureTitles;

/** The as-of day of each origin. */
export type OriginCalendar = (origin: number) => number;

/** The day on which the targets had been published up to the origin; without vintages, the middle of the next period. */
export function createOriginCalendar(targets: Frame): OriginCalendar {
  const { frequency } = targets;
  const revised = listVintageColumns(targets);
  return (origin) =>
    (revised.length > 0 ? findDayWithDataEndingAt(revised, frequency, origin) : undefined) ??
    getMiddleDay({ frequency, period: origin + 1 });
}

/**
 * Each origin's publication, with horizons that count from the origin. Horizon 0 is its value for the origin itself.
 * @param targets The untransformed targets.
 */
export function alignPublications(
  publications: readonly Publication[],
  targets: Frame,
  rule: PublicationRule,
  getOriginDay: OriginCalendar,
): FileForecast[] {
  const byTarget = Map.groupBy(publications, ({ target }) => target);
  return Array.from(targets.periods).flatMap((origin) => {
    const asOf = { day: getOriginDay(origin), frequency: targets.frequency };
    return [...byTarget].flatMap(([target, own]) =>
      Array.from(choosePublication(own, asOf, rule)?.values ?? [], ([period, value]) => ({
        target,
        origin,
        horizon: period - origin,
        value,
        actual: NaN,
      })),
    );
  });
}

const scaleFreeTransforms: readonly Transform[] = [
  'dlog',
  'dlog2',
  'growth-change',
  'log-diff',
  'annualised',
  'year-on-year',
  'percent-change',
  'compound-annual',
];

/** The known levels, then those that the forecasts imply. `values[h]` is the forecast at horizon h. */
function extendLevels(
  known: Float64Array,
  values: readonly number[],
  { measure, transform, rowsPerYear, isIndex }: Conversion,
): Float64Array {
  const levels = Float64Array.of(...known, ...values.slice(1));
  const [last, base] = [known[known.length - 1], values[0]];
  for (let t = known.length; t < levels.length; t++) {
    if (measure === 'growth') levels[t] = levels[t - 1] * (1 + levels[t] / 100) ** (1 / rowsPerYear);
    else if (measure === 'year-on-year') levels[t] = levels[t - rowsPerYear] * (1 + levels[t] / 100);
    // A change is taken from the forecaster's own base, which may be another vintage or base year.
    else if (!Number.isNaN(base) && (isIndex || scaleFreeTransforms.includes(transform))) levels[t] *= last / base;
    else if (!Number.isNaN(base) && transform.startsWith('diff')) levels[t] += last - base;
  }
  return levels;
}

interface Conversion {
  readonly measure: Exclude<FileMeasure, 'transformed'>;
  readonly transform: Transform;
  readonly rowsPerYear: number;
  /** Whether the target is read in growth rates, as output and prices are, so that its level depends on a base year. */
  readonly isIndex: boolean;
}

/** By horizon from 1. A horizon that the file lacks makes those NaN that depend on it, and no others. */
function convertPath(history: Frame, values: readonly number[], conversion: Conversion): Float64Array {
  const [{ name, values: known }] = history.columns;
  const [first, second] = [1, 2].map((filler) => {
    const filled = values.map((value, h) => (h > 0 && Number.isNaN(value) ? filler : value));
    const levels = extendLevels(known, filled, conversion);
    const isLogged = conversion.transform === 'log' || scaleFreeTransforms.includes(conversion.transform);
    const column: Column = { name, values: levels.map((level) => (isLogged && level <= 0 ? NaN : level)) };
    const rows = { start: known.length, end: levels.length };
    return transformColumn(history, column, conversion.transform, rows).values;
  });
  return first.map((value, h) => (Math.abs(value - second[h]) <= 1e-9 * (1 + Math.abs(value)) ? value : NaN));
}

/**
 * One target's forecasts in the units of its transformation, from the levels that were known at each origin.
 * @param targets The untransformed targets.
 */
export function convertForecasts(
  forecasts: readonly FileForecast[],
  targets: Frame,
  { measure, transform }: { measure: FileMeasure; transform: Transform },
  getOriginDay: OriginCalendar,
): FileForecast[] {
  if (measure === 'transformed') return forecasts.filter(({ horizon }) => horizon > 0);
  if (forecasts.length === 0) return [];
  const { frequency } = targets;
  const isIndex = isRate(chooseDefaultMeasure(findColumn(targets, forecasts[0].target), transform, frequency));
  const conversion = { measure, transform, rowsPerYear: countRowsPerYear(frequency), isIndex };
  return [...Map.groupBy(forecasts, ({ origin }) => origin)].flatMap(([origin, own]) => {
    const [{ target }, originRow] = [own[0], findRowAtOrAfter(targets, origin)];
    if (targets.periods[originRow] !== origin) return [];
    const latest = selectColumns(targets, [target]);
    const vintage = listVintageColumns(latest).length > 0 ? getFrameOnDay(latest, getOriginDay(origin)) : latest;
    const known = Float64Array.from(
      range(originRow - conversion.rowsPerYear - 1, originRow),
      (row) => findColumn(vintage, target).values[row] ?? NaN,
    );
    const values = range(0, Math.max(...own.map(({ horizon }) => horizon))).map(
      (h) => own.find(({ horizon }) => horizon === h)?.value ?? NaN,
    );
    const path = convertPath({ ...vintage, columns: [{ name: target, values: known }] }, values, conversion);
    const originLevel = isIndex && (transform === 'level' || transform === 'log') ? known.at(-1) : undefined;
    return Array.from(path, (value, h) => ({ target, origin, horizon: h + 1, value, actual: NaN, originLevel })).filter(
      ({ value }) => !Number.isNaN(value),
    );
  });
}
