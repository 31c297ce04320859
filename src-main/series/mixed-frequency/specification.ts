/** A specification: a table with a row for each series of a nowcasting model, in the New York Fed's layout. */
import { transformNames, type Column, type Frame, type Transform } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { getCellValue } from '../join.ts';
import { getFredTransform } from '../transform.ts';
import { splitQuarterlyColumns } from './quarterly-columns.ts';

type SeriesMetadata = Omit<Column, 'name' | 'values' | 'levels' | 'vintages'>;

/** By series name. */
export type Specification = ReadonlyMap<string, { frequency?: 'monthly' | 'quarterly'; metadata: SeriesMetadata }>;

const transformCodes = new Map<string, Transform>([
  ['lin', 'level'],
  ['chg', 'diff'],
  ['pch', 'percent-change'],
  ['pca', 'compound-annual'],
  ...transformNames.map((name) => [name, name] as const),
]);

function findSpecificationColumn({ columns }: Pick<Frame, 'columns'>, key: string): Column | undefined {
  return columns.find(({ name }) => name.toLowerCase().replace(/[ _-]/g, '') === key);
}

export function isSpecification(frame: Pick<Frame, 'frequency' | 'columns'>): boolean {
  return (
    frame.frequency === 'undated' && ['seriesid', 'transformation'].every((key) => findSpecificationColumn(frame, key))
  );
}

function throwSpecificationError(message: string, remedy: string): never {
  throw new AnalysisError({ code: 'bad-specification', message, remedy });
}

function getCellText(column: Column | undefined, row: number): string | undefined {
  return column && !Number.isNaN(column.values[row]) ? String(getCellValue(column, row)).trim() : undefined;
}

/** @throws {AnalysisError} If a series is listed twice, or a cell has a value that its column does not allow. */
export function readSpecification(frame: Frame): Specification {
  const blockColumns = frame.columns.filter(({ name }) => /^block/i.test(name));
  const entries = new Map<string, NonNullable<ReturnType<Specification['get']>>>();
  // Categories that differ only in case are one group, under the first spelling.
  const groups = findSpecificationColumn(frame, 'category')?.levels ?? [];
  const getGroup = (text: string | undefined): string | undefined =>
    groups.find((group) => group.toLowerCase() === text?.toLowerCase()) ?? text;
  for (const row of frame.periods.keys()) {
    const getText = (key: string): string | undefined => getCellText(findSpecificationColumn(frame, key), row);
    const name = getText('seriesid');
    if (name === undefined) continue;
    if (entries.has(name))
      throwSpecificationError(`The specification lists "${name}" twice.`, 'Remove one of the rows.');
    const parseCell = <Value>(
      column: Column | undefined,
      allowed: string,
      parse: (text: string) => Value | undefined,
    ): Value | undefined => {
      const text = getCellText(column, row)?.toLowerCase();
      if (text === undefined) return undefined;
      return (
        parse(text) ??
        throwSpecificationError(`The specification has ${column?.name}="${text}" for "${name}".`, `Use ${allowed}.`)
      );
    };
    const parseFlag = (column: Column | undefined): boolean =>
      parseCell(column, '1 or 0', (text) => (/^[01]$/.test(text) ? text === '1' : undefined)) ?? false;
    const inclusion = findSpecificationColumn(frame, 'model');
    const isIncluded = !inclusion || parseFlag(inclusion);
    const transformColumn = findSpecificationColumn(frame, 'transformation');
    const parseTransform = (text: string): Transform | undefined =>
      transformCodes.get(text) ?? getFredTransform(Number(text));
    const blocks = blockColumns.filter(parseFlag).map((column) => column.name.replace(/^block\d*[ _-]*(?=\D)/i, ''));
    const metadata: SeriesMetadata = {
      isIncluded,
      transform: isIncluded
        ? parseCell(transformColumn, 'lin, chg, pch, pca, or the name of a transformation', parseTransform)
        : parseTransform(getText('transformation')?.toLowerCase() ?? ''),
      description: getText('seriesname'),
      unit: getText('units'),
      group: getGroup(getText('category')),
      release: getText('release'),
      publicationLagDays: parseCell(findSpecificationColumn(frame, 'publicationlagdays'), 'a whole number', (text) =>
        /^-?\d{1,3}$/.test(text) ? Number(text) : undefined,
      ),
      blocks: blocks.length > 0 ? blocks : undefined,
    };
    entries.set(name, {
      frequency: parseCell(findSpecificationColumn(frame, 'frequency'), 'm or q', (text) =>
        /^m(onthly)?$/.test(text) ? 'monthly' : /^q(uarterly)?$/.test(text) ? 'quarterly' : undefined,
      ),
      metadata: Object.fromEntries(Object.entries(metadata).filter(([, value]) => value !== undefined)),
    });
  }
  return entries;
}

/** The frame with the specification's metadata in its columns. A series that it does not list is not included. */
export function applySpecification(frame: Frame, specification: Specification): Frame {
  const columns = frame.columns.map((column): Column => ({
    ...column,
    isIncluded: false,
    blocks: undefined,
    ...specification.get(column.name)?.metadata,
  }));
  return { ...frame, columns };
}

/** @throws {AnalysisError} If the data lack a series that the specification includes, or have it at another frequency. */
export function checkSpecification(specification: Specification, frames: readonly Frame[]): void {
  for (const [name, { frequency, metadata }] of specification) {
    if (!metadata.isIncluded) continue;
    const found = frames.filter(({ columns }) => columns.some((column) => column.name === name));
    if (found.length === 0)
      throwSpecificationError(
        `The specification includes "${name}", but the data have no such series.`,
        'Add the series to the data, correct its SeriesID, or set its Model to 0.',
      );
    if (frequency && found.every((frame) => frame.frequency !== frequency))
      throwSpecificationError(
        `The specification gives "${name}" the frequency ${frequency}, but its values are ${found[0].frequency}.`,
        'Correct its Frequency. In a monthly table, a quarterly series has one value in each quarter.',
      );
  }
}

/**
 * A dataset's frame with a specification stored in its columns, and a note that says so.
 * @throws {AnalysisError} If the specification cannot be read, or does not fit the frame.
 */
export function attachSpecification(frame: Frame, table: Frame, fileName: string): { frame: Frame; note: string } {
  const specification = readSpecification(table);
  checkSpecification(specification, splitQuarterlyColumns(frame));
  const specified = applySpecification(frame, specification);
  const included = specified.columns.filter(({ isIncluded }) => isIncluded);
  const blockCount = new Set(included.flatMap(({ blocks = [] }) => blocks)).size;
  const note = `The specification "${fileName}" gives the series' names, groups and transformations. It includes ${included.length} of ${frame.columns.length} in a nowcasting model${blockCount > 0 ? `, in ${blockCount} ${blockCount === 1 ? 'block' : 'blocks'}` : ''}.`;
  return { frame: specified, note };
}
