/** Monthly and quarterly series side by side, each at its own frequency, with their vintages or publication lags. */
import type { Column, Frame, NamedFrame, Transform } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { suggestName } from '../../contract/suggestions.ts';
import { findNumericColumn } from '../frame.ts';
import { joinFrames } from '../join.ts';
import { resolveTransform, type Preparation } from '../transform.ts';
import { splitQuarterlyColumns } from './quarterly-columns.ts';
import { applySpecification, checkSpecification, isSpecification, readSpecification } from './specification.ts';

export type MixedFrequency = 'monthly' | 'quarterly';

export interface MixedSeries extends Column {
  readonly frequency: MixedFrequency;
  /** The axis of `values`, which are untransformed. */
  readonly periods: Int32Array;
  /** The call's choice, else the dataset's, else `level`. */
  readonly transform: Transform;
  /** Undefined if it has vintages. */
  readonly publicationLagDays?: number;
  /** Whether `publicationLagDays` is the default, because neither the call nor the dataset gives one. */
  readonly isLagAssumed: boolean;
}

export interface MixedData {
  /** Untransformed, with vintages. Either may have no columns. */
  readonly monthly: Frame;
  readonly quarterly: Frame;
  /** Every numeric series. A name present at both frequencies is the monthly series, unless it is a target. */
  readonly series: ReadonlyMap<string, MixedSeries>;
}

export interface MixedDataOptions extends Pick<Preparation, 'transforms'> {
  readonly targets: readonly string[];
  /** The option that names the targets, for error messages. */
  readonly targetOption?: string;
  /** By series: days from the end of a period to its publication. */
  readonly publicationLags?: Readonly<Record<string, number>>;
}

export const defaultPublicationLagDays = 30;
/** A series that ends more months than this before its table is taken to be discontinued, not published late. */
const maxRaggedMonths = 3;

/**
 * The series of a column. Its default lag grows by a month for each month that it ends before its table.
 * @param table The frame of the dataset that holds it.
 */
export function createMixedSeries(
  table: Frame,
  column: Column,
  options: Omit<MixedDataOptions, 'targets'>,
): MixedSeries {
  const { publicationLags = {} } = options;
  const givenLag = Object.hasOwn(publicationLags, column.name)
    ? publicationLags[column.name]
    : column.publicationLagDays;
  const findLastRow = ({ values }: Column): number => values.findLastIndex((value) => !Number.isNaN(value));
  const assumeLag = (): number => {
    if (table.frequency !== 'monthly') return defaultPublicationLagDays;
    const tableEnd = table.periods.findLastIndex((_, row) =>
      table.columns.some(({ values }) => !Number.isNaN(values[row])),
    );
    const raggedMonths = tableEnd - findLastRow(column);
    return defaultPublicationLagDays * (1 + (raggedMonths <= maxRaggedMonths ? raggedMonths : 0));
  };
  return {
    ...column,
    frequency: table.frequency as MixedFrequency,
    periods: table.periods,
    transform: resolveTransform(column, options),
    publicationLagDays: column.vintages ? undefined : (givenLag ?? assumeLag()),
    isLagAssumed: !column.vintages && givenLag === undefined,
  };
}

/** The dated datasets, split by frequency, with the metadata of the specification if one of the datasets is one. */
function listFrequencyParts(datasets: readonly NamedFrame[]): NamedFrame[] {
  const specifications = datasets.filter(({ frame }) => isSpecification(frame));
  const parts = datasets
    .filter((dataset) => !specifications.includes(dataset))
    .flatMap(({ name, frame }) => splitQuarterlyColumns(frame).map((part) => ({ name, frame: part })));
  const unsupported = parts.find(({ frame }) => frame.frequency !== 'monthly' && frame.frequency !== 'quarterly');
  if (unsupported) {
    throw new AnalysisError({
      code: 'wrong-frequency',
      message: `"${unsupported.name}" is ${unsupported.frame.frequency}, but mixed-frequency data must be monthly or quarterly.`,
      remedy:
        unsupported.frame.frequency === 'daily' ? 'Convert it to monthly frequency first.' : 'Leave that dataset out.',
    });
  }
  if (specifications.length === 0) return parts;
  if (specifications.length > 1) {
    throw new AnalysisError({
      code: 'bad-specification',
      message: `"${specifications[0].name}" and "${specifications[1].name}" are both specifications.`,
      remedy: 'Use one of them.',
    });
  }
  const specification = readSpecification(specifications[0].frame);
  checkSpecification(
    specification,
    parts.map(({ frame }) => frame),
  );
  return parts.map(({ name, frame }) => ({ name, frame: applySpecification(frame, specification) }));
}

/**
 * @throws {AnalysisError} If a dataset is neither monthly nor quarterly, a target is not a quarterly series, or an
 * option names an unknown series.
 */
export function createMixedData(datasets: readonly NamedFrame[], options: MixedDataOptions): MixedData {
  const parts = listFrequencyParts(datasets);
  const [quarterly, monthly] = (['quarterly', 'monthly'] as const).map((frequency): Frame => {
    const matching = parts.filter(({ frame }) => frame.frequency === frequency);
    return matching.length > 0 ? joinFrames(matching) : { frequency, periods: new Int32Array(), columns: [] };
  });
  const series = new Map<string, MixedSeries>();
  for (const frame of [monthly, quarterly]) {
    for (const column of frame.columns) {
      if (column.levels || (series.has(column.name) && !options.targets.includes(column.name))) continue;
      const { frame: table } = parts.find(
        (part) =>
          part.frame.frequency === frame.frequency && part.frame.columns.some(({ name }) => name === column.name),
      ) as NamedFrame;
      const own = createMixedSeries(table, findNumericColumn(table, column.name), options);
      series.set(column.name, column.vintages && !own.vintages ? createMixedSeries(frame, column, options) : own);
    }
  }
  const data = { monthly, quarterly, series };
  for (const option of ['transforms', 'publicationLags'] as const)
    for (const name of Object.keys(options[option] ?? {})) findSeries(data, name, option);
  const revised = Object.keys(options.publicationLags ?? {}).find((name) => findSeries(data, name).vintages);
  if (revised !== undefined) {
    throw new AnalysisError({
      code: 'invalid-option',
      message: `publicationLags has an entry for "${revised}", whose vintages give its days of publication.`,
      remedy: 'Remove that entry.',
      place: { option: 'publicationLags' },
    });
  }
  const monthlyTarget = options.targets.find(
    (name) => findSeries(data, name, options.targetOption).frequency === 'monthly',
  );
  if (monthlyTarget === undefined) return data;
  throw new AnalysisError({
    code: 'wrong-frequency',
    message: `The target "${monthlyTarget}" is monthly, but the target of mixed-frequency data must be quarterly.`,
    remedy: 'Choose a quarterly series, or add a dataset that holds one.',
  });
}

/** @throws {AnalysisError} If there is no such numeric series. */
export function findSeries({ monthly, quarterly, series }: MixedData, name: string, option?: string): MixedSeries {
  const found = series.get(name);
  if (found) return found;
  for (const frame of [monthly, quarterly])
    if (frame.columns.some((column) => column.name === name)) findNumericColumn(frame, name, option);
  throw new AnalysisError({
    code: 'no-such-column',
    message: `The data have no column "${name}".`,
    remedy: suggestName(name, [...series.keys()]),
    ...(option && { place: { option } }),
  });
}

/** A nowcasting model's series if it names none: those that a specification includes, else every monthly series. */
export function listDefaultSeries({ series }: MixedData): string[] {
  return [...series.values()]
    .filter(({ isIncluded, frequency }) => isIncluded ?? frequency === 'monthly')
    .map(({ name }) => name);
}
