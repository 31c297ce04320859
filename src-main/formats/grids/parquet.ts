/** Apache Parquet, decoded by hyparquet. */
import type { FileMetaData } from 'hyparquet';
import { checkLimit } from '../../contract/limits.ts';
import { formatPeriod } from '../../contract/periods.ts';
import { formatList } from '../../presentation/text.ts';
import { uncompressedSizeRemedy } from '../archives.ts';
import { runAsyncParser, quoteCell } from '../import-context.ts';
import { checkCellCount } from '../cell-limit.ts';
import { checkGridSize, type Cell, type Grid } from './grid.ts';

/** What pandas records about a column, beside its Parquet type. */
interface PandasColumn {
  readonly field_name?: string;
  readonly numpy_type?: string;
  readonly metadata?: { readonly timezone?: string } | null;
}

function readPandasColumns({ key_value_metadata: entries = [] }: FileMetaData): PandasColumn[] {
  const json = entries.find(({ key }) => key === 'pandas')?.value ?? '{}';
  return (JSON.parse(json) as { columns?: PandasColumn[] }).columns ?? [];
}

/** pandas stores a period as its distance from the start of 1970, in the unit that the type names. */
const periodFormatters: Partial<Record<string, (ordinal: number) => string>> = {
  A: (ordinal) => formatPeriod(1970 + ordinal, 'annual'),
  Y: (ordinal) => formatPeriod(1970 + ordinal, 'annual'),
  Q: (ordinal) => formatPeriod(4 * 1970 + ordinal, 'quarterly'),
  M: (ordinal) => formatPeriod(12 * 1970 + ordinal, 'monthly'),
  D: (ordinal) => formatPeriod(ordinal, 'daily'),
};

function createCellConverter({ numpy_type: type = '', metadata }: PandasColumn = {}): (value: unknown) => Cell {
  const formatOrdinal = periodFormatters[/^period\[(\w)/.exec(type)?.[1] ?? ''];
  // Timestamps are stored in UTC, where local midnight may fall on the previous day. Swedish writes ISO dates.
  const localDay = metadata?.timezone && new Intl.DateTimeFormat('sv', { timeZone: metadata.timezone });
  return (value) => {
    if (value === null || value === undefined || Number.isNaN(value)) return '';
    if (typeof value === 'string') return value.trim();
    if (value instanceof Date) return localDay ? localDay.format(value) : value.toISOString().slice(0, 10);
    const number = Number(value);
    // An infinite value becomes text, which is then reported as a cell that is not a number.
    return formatOrdinal?.(number) ?? (Number.isFinite(number) ? number : String(number));
  };
}

function checkParquetSize({ num_rows: rowCount, row_groups: groups }: FileMetaData, columnCount: number): void {
  checkGridSize(Number(rowCount), columnCount);
  checkCellCount(Number(rowCount), columnCount);
  const chunks = groups.flatMap(({ columns }) => columns);
  const size = chunks.reduce((sum, { meta_data: chunk }) => sum + Number(chunk?.total_uncompressed_size ?? 0), 0);
  checkLimit('fileBytes', size, uncompressedSizeRemedy);
}

/** The flat columns of a Parquet file. The libraries are loaded only when one is met. */
export async function readParquet(bytes: Uint8Array): Promise<Grid> {
  const { parquetMetadataAsync, parquetRead, parquetSchema } = await import('hyparquet');
  const { compressors } = await import('hyparquet-compressors');
  return runAsyncParser('Parquet file', async () => {
    const file = {
      byteLength: bytes.length,
      slice: (start: number, end?: number) => new Uint8Array(bytes.subarray(start, end)).buffer,
    };
    const metadata = await parquetMetadataAsync(file);
    const fields = parquetSchema(metadata).children;
    checkParquetSize(metadata, fields.length);
    const { flat = [], nested = [] } = Object.groupBy(fields, ({ children, element }) =>
      children.length > 0 || element.repetition_type === 'REPEATED' ? 'nested' : 'flat',
    );
    const names = flat.map(({ element }) => element.name);
    const rowCount = Number(metadata.num_rows);
    const pandasColumns = readPandasColumns(metadata);
    const columns: Cell[][] = [];
    // One column at a time, so that only one is held both decoded and converted.
    for (const name of names) {
      const chunks: { rowStart: number; columnData: ArrayLike<unknown> }[] = [];
      await parquetRead({ file, metadata, compressors, columns: [name], onChunk: (chunk) => chunks.push(chunk) });
      const convertCell = createCellConverter(pandasColumns.find(({ field_name }) => field_name === name));
      const cells = chunks
        .sort((a, b) => a.rowStart - b.rowStart)
        .flatMap(({ columnData }) => Array.from(columnData, convertCell));
      if (cells.length !== rowCount) throw new Error(`Column "${name}" has ${cells.length} of ${rowCount} rows.`);
      columns.push(cells);
    }
    const nestedNames = nested.map(({ element }) => quoteCell(element.name));
    return {
      name: '',
      notes: nested.length > 0 ? [`Left out ${formatList(nestedNames, 8)}: lists and structures are not read.`] : [],
      isOneTable: true,
      rowCount: rowCount + 1,
      getRow: (index, maxCells) => (index === 0 ? names : columns.slice(0, maxCells).map((cells) => cells[index - 1])),
      getLineNumber: (index) => index,
    };
  });
}
