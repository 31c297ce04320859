/** The as-of date of each origin, and the release that counts as the outturn, for data that have vintages. */
import type { Column, Frame } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { type Measure } from '../contract/measures.ts';
import { getMiddleDay } from '../series/calendar.ts';
import { findColumn, formatRowPeriod, findRowAtOrAfter, selectColumns, formatFrameSpan } from '../series/frame.ts';
import { computeMeasureColumn } from '../series/measures.ts';
import type { Preparation } from '../series/transform.ts';
import { alignToAxis } from '../series/vintage-assembly.ts';
import { findDayWithDataEndingAt, listVintageColumns } from '../series/vintage-calendar.ts';
import { getReleaseValues } from '../series/vintages.ts';

/** Untransformed series with their vintages, and the transformations to apply to them. */
export interface SourceData {
  readonly data: Frame;
  readonly transforms: Preparation['transforms'];
}

export interface RealTimeOptions {
  readonly realTime?: boolean;
  readonly outturnRelease?: number | 'latest';
}

/** The data with each gap in the targets' latest vintage filled from an earlier one. Use it only to find the sample's range. */
export function fillFromEarlierVintages(data: Frame, targets: readonly string[]): Frame {
  const columns = data.columns.map((column) => {
    if (!column.vintages || !targets.includes(column.name)) return column;
    const { periods, values } = column.vintages;
    const newest = new Float64Array(periods.length).fill(NaN);
    values.forEach((value, i) => Number.isNaN(value) || (newest[i % periods.length] = value));
    return { ...column, values: alignToAxis(newest, periods, data.periods) };
  });
  return { ...data, columns };
}

/** For each row of the sample, the day on which the targets had been published that far, and no further. */
export function listRealTimeDays(data: Frame, sample: Frame, targets: readonly string[]): (number | undefined)[] {
  const { frequency } = data;
  const revised = listVintageColumns(selectColumns(data, targets));
  return Array.from(sample.periods, (period) =>
    revised.length > 0
      ? findDayWithDataEndingAt(revised, frequency, period)
      : getMiddleDay({ frequency, period: period + 1 }),
  );
}

/** Whether a forecast can be made from a row: in real time, only if some vintage ends there. */
export function isOrigin({ days }: { readonly days?: readonly (number | undefined)[] }, row: number): boolean {
  return !days || days[row] !== undefined;
}

/**
 * The targets' columns of the sample, each in its measure if it has one, with the chosen release as the values of those that have vintages.
 * @throws {AnalysisError} If the data do not hold that release.
 */
export function buildOutturnColumns(
  data: Frame,
  sample: Frame,
  targets: readonly string[],
  options: RealTimeOptions & Preparation,
  measures: readonly (Measure | undefined)[],
): Column[] {
  const { outturnRelease: release = 'latest', transforms } = options;
  const start = findRowAtOrAfter(data, sample.periods[0]);
  const latest = targets.map((name, i) => {
    const measure = measures[i];
    if (!measure) return findColumn(sample, name);
    return computeMeasureColumn(data, findColumn(data, name), measure, { start, end: start + sample.periods.length });
  });
  if (release === 'latest') return latest;
  const throwReleaseError = (message: string): never => {
    const remedy = 'Choose an earlier release or "latest", or import more vintages.';
    throw new AnalysisError({ code: 'no-such-release', message, remedy, place: { option: 'outturnRelease' } });
  };
  if (!targets.some((name) => findColumn(data, name).vintages))
    throwReleaseError(`outturnRelease=${release} requires vintages, but no target (${targets.join(', ')}) has any.`);
  const preparation = {
    transforms,
    from: formatRowPeriod(sample, 0),
    to: formatRowPeriod(sample, sample.periods.length - 1),
  };
  return latest.map((column, i) => {
    const { name } = column;
    if (!findColumn(data, name).vintages) return column;
    const values = getReleaseValues(data, name, release, { preparation, measure: measures[i] });
    if (values.every(Number.isNaN))
      throwReleaseError(
        `The vintages of "${name}" hold no release ${release} of any period from ${formatFrameSpan(sample)}.`,
      );
    return { ...column, values };
  });
}
