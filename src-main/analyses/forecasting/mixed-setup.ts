/** The part of a forecast setup that exists only for quarterly targets with monthly data, or forecast by day. */
import type { Frame, NamedFrame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { formatPeriod } from '../../contract/periods.ts';
import { findQuarterlyMonth } from '../../contract/quarterly-month.ts';
import { getFirstDay, getMiddleDay } from '../../series/calendar.ts';
import { convertMonthRange, parseMonthRange, type MonthRange } from '../../series/mixed-frequency/as-of.ts';
import {
  createMixedData,
  createMixedSeries,
  findSeries,
  type MixedData,
  type MixedDataOptions,
  type MixedSeries,
} from '../../series/mixed-frequency/mixed-data.ts';
import type { Preparation } from '../../series/transform.ts';
import { createInvalidOptionError } from '../option-errors.ts';
import type { RealTimeOptions } from '../real-time.ts';

export interface MixedSetup {
  /** Without vintages if `realTime` is off. */
  readonly data: MixedData;
  /** The sample. */
  readonly months: MonthRange;
  /** The series of the quarterly models, including those that have a monthly series of the same name. */
  readonly quarterlySeries: ReadonlyMap<string, MixedSeries>;
  /** The quarterly series with their vintages, and the options that apply to them. */
  readonly quarterly: Frame;
  readonly preparation: Preparation;
}

type MixedSetupOptions = MixedDataOptions & Preparation & RealTimeOptions;

function hasMixedFrequencies(datasets: readonly NamedFrame[], targets: readonly string[]): boolean {
  const isQuarterly = (name: string): boolean =>
    datasets.some(({ frame }) =>
      frame.columns.some(
        (column) =>
          column.name === name && (frame.frequency === 'quarterly' || findQuarterlyMonth(frame, column) !== undefined),
      ),
    );
  const hasFrequency = (frequency: string): boolean => datasets.some(({ frame }) => frame.frequency === frequency);
  // An unknown target counts as quarterly, so that the error names it.
  const isUnknown = (name: string): boolean =>
    hasFrequency('quarterly') && datasets.every(({ frame }) => frame.columns.every((column) => column.name !== name));
  return hasFrequency('monthly') && targets.every((name) => isQuarterly(name) || isUnknown(name));
}

function dropVintages({ name, frame }: NamedFrame): NamedFrame {
  return { name, frame: { ...frame, columns: frame.columns.map((column) => ({ ...column, vintages: undefined })) } };
}

/** @returns Undefined if the run is not by day, and has one frequency or a target that is not quarterly. */
export function createMixedSetup(
  datasets: readonly NamedFrame[],
  options: MixedSetupOptions,
  isByDay: boolean,
): MixedSetup | undefined {
  const { targets, transforms = {}, publicationLags = {} } = options;
  if (!isByDay && !hasMixedFrequencies(datasets, targets)) {
    if (Object.keys(publicationLags).length === 0) return undefined;
    throw createInvalidOptionError(
      'publicationLags',
      'publicationLags applies only to quarterly targets that have monthly data beside them, or are forecast by day of the quarter.',
      'Leave it out, or add horizon 0.',
    );
  }
  const ignoresVintages = options.realTime === false;
  const data = createMixedData(ignoresVintages ? datasets.map(dropVintages) : datasets, {
    ...options,
    targetOption: 'targets',
  });
  const { quarterly } = ignoresVintages ? createMixedData(datasets, { targets }) : data;
  const months = parseMonthRange(options);
  const { first, last } = convertMonthRange(months, 'quarterly');
  const formatQuarter = (quarter: number): string | undefined =>
    Number.isFinite(quarter) ? formatPeriod(quarter, 'quarterly') : undefined;
  const quarterlySeries = new Map(
    data.quarterly.columns.map((column) => [column.name, createMixedSeries(data.quarterly, column, options)]),
  );
  return {
    data,
    months,
    quarterlySeries,
    quarterly,
    preparation: {
      from: formatQuarter(first),
      to: formatQuarter(last),
      transforms: Object.fromEntries(Object.entries(transforms).filter(([name]) => quarterlySeries.has(name))),
    },
  };
}

/** @throws {AnalysisError} If one of these series, which a quarterly model names, exists only at monthly frequency. */
export function requireQuarterlySeries(mixed: MixedSetup | undefined, names: readonly string[]): void {
  const monthlyName = names.find((name) => mixed?.data.series.has(name) && !mixed.quarterlySeries.has(name));
  if (monthlyName === undefined) return;
  throw new AnalysisError({
    code: 'wrong-frequency',
    message: `"${monthlyName}" is monthly, but this model takes only series of the targets' frequency, which is quarterly.`,
    remedy: 'Convert its dataset to quarterly frequency and add the result to the data, or use a nowcasting model.',
  });
}

/** Every series that these models see, the targets first. */
export function listVisibleSeries(
  { data, quarterlySeries }: MixedSetup,
  targets: readonly { readonly name: string }[],
  models: readonly { readonly series: readonly string[]; readonly mixedSeries?: readonly string[] }[],
): MixedSeries[] {
  const all = [
    ...targets.map(({ name }) => findSeries(data, name)),
    ...models.flatMap(({ series, mixedSeries = [] }) => [
      ...series.flatMap((name) => quarterlySeries.get(name) ?? []),
      ...mixedSeries.map((name) => findSeries(data, name)),
    ]),
  ];
  return [...new Map(all.map((each) => [`${each.frequency} ${each.name}`, each])).values()];
}

/**
 * The as-of day of an origin: `vintageDay`, else the middle of the next quarter; later if the publication lag of a
 * target has not passed by then.
 */
export function getMixedOriginDay(
  targets: readonly MixedSeries[],
  origin: number,
  vintageDay: number | undefined,
): number {
  const nextQuarter = { frequency: 'quarterly', period: origin + 1 } as const;
  const releaseDays = targets.map(
    ({ publicationLagDays = -Infinity }) => getFirstDay(nextQuarter) - 1 + publicationLagDays,
  );
  return Math.max(vintageDay ?? getMiddleDay(nextQuarter), ...releaseDays);
}
