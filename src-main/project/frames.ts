/** Frames in the chunk store. A frame is stored as its outline, its periods and record, and blocks of columns. */
import { z } from 'zod';
import { createReusingPacker, unpack } from '../contract/codec.ts';
import type { Column, Frame } from '../contract/data.ts';
import type { DatasetSummary } from '../contract/project.ts';
import { ChunkStore, type Manifest, type NewValue, type SqlConnection, type StagedValues } from './chunks.ts';
import { columnMetadataSchema, storedFrameSchema, stringListSchema } from './stored-schemas.ts';

/** A frame without its data. */
type FrameOutline = Pick<
  DatasetSummary,
  'frequency' | 'first' | 'last' | 'rows' | 'columns' | 'categorical' | 'vintages'
>;

type StoredOutline = FrameOutline & { readonly columnsPerBlock: number };
type ColumnData = Pick<Column, 'values' | 'levels' | 'vintages'>;
type FrameAxis = Pick<Frame, 'periods' | 'record'>;

const { frequency: frequencySchema } = storedFrameSchema.shape;

const outlineSchema = z.object({
  frequency: frequencySchema,
  first: z.int().optional(),
  last: z.int().optional(),
  rows: z.int(),
  columns: z.array(columnMetadataSchema),
  categorical: stringListSchema,
  vintages: z.array(z.object({ column: z.string(), frequency: frequencySchema, dates: z.array(z.int()) })),
  columnsPerBlock: z.int().positive(),
});

/** Decoded values by their chunks' ids, for a caller that reads parts of one frame and of its later versions. */
export type FrameCache = Map<string, unknown>;

/** Short columns share a block, to save rows and queries. A long one has its own, which a version can share. */
const maxBlockCells = 2 ** 17;

const countCells = ({ values, vintages }: Column): number => values.length + (vintages?.values.length ?? 0);

/** The column without its data, with keys sorted so that equal metadata are equal bytes. */
function getColumnMetadata(column: Column): FrameOutline['columns'][number] {
  const entries = Object.entries(column).filter(([key]) => !['values', 'levels', 'vintages'].includes(key));
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1))) as Column;
}

function createOutline({ frequency, periods, columns }: Frame): StoredOutline {
  const maxColumnCells = columns.reduce((max, column) => Math.max(max, countCells(column)), 1);
  return {
    frequency,
    first: periods[0],
    last: periods[periods.length - 1],
    rows: periods.length,
    columns: columns.map(getColumnMetadata),
    categorical: columns.filter(({ levels }) => levels).map(({ name }) => name),
    vintages: columns.flatMap(({ name, vintages }) =>
      vintages ? [{ column: name, frequency: vintages.frequency, dates: Array.from(vintages.dates) }] : [],
    ),
    // A power of two, so that adding rows seldom regroups the columns.
    columnsPerBlock: 2 ** Math.max(0, Math.floor(Math.log2(maxBlockCells / maxColumnCells))),
  };
}

/** Each method takes a manifest as the JSON that its row stores. */
export class FrameStore {
  readonly #connection: SqlConnection;
  readonly #chunks: ChunkStore;

  constructor(connection: SqlConnection) {
    this.#connection = connection;
    this.#chunks = new ChunkStore(connection);
  }

  /** See `ChunkStore.stage`. @param previous The manifest of the frame that this one is a later version of. */
  stage(frame: Frame, previous: string | undefined): StagedValues {
    return this.#chunks.stage(this.#generateValues(frame, this.#findBases(previous)));
  }

  /** Returns the manifest. */
  commit(staged: StagedValues): string {
    return this.#chunks.commit(staged);
  }

  hasSameOutline(manifest: string, staged: StagedValues): boolean {
    const [outlineIds = []] = this.#chunks.parseManifest(manifest);
    return this.#chunks.hasHashes(outlineIds, staged.hashes[0]);
  }

  loadOutline(manifest: string): FrameOutline {
    const [outlineIds = []] = this.#chunks.parseManifest(manifest);
    const { frequency, first, last, rows, columns, categorical, vintages } = this.#loadOutline(outlineIds);
    return { frequency, first, last, rows, columns, categorical, vintages };
  }

  /**
   * @param columnNames The columns to read, in the frame's order; unknown names are ignored. Default: all.
   * @param cache Loses the entries that are not part of this frame. The result shares its arrays with it.
   */
  load(manifest: string, columnNames?: readonly string[], cache: FrameCache = new Map()): Frame {
    const values = this.#chunks.parseManifest(manifest);
    const keys = new Set(values.map(String));
    for (const key of cache.keys()) if (!keys.has(key)) cache.delete(key);
    const readCached = <T>(ids: readonly number[] = [], shape?: z.ZodType): T => {
      if (!cache.has(String(ids))) cache.set(String(ids), this.#unpackValue(ids, shape));
      return cache.get(String(ids)) as T;
    };
    const [outlineIds, axisIds, ...blocks] = values;
    const { frequency, columns: metadata, columnsPerBlock } = readCached<StoredOutline>(outlineIds, outlineSchema);
    const selected = columnNames && new Set(columnNames);
    const axis = readCached<FrameAxis>(axisIds);
    const sharedData = new Set<ColumnData>();
    const columns = metadata.flatMap((about, index) => {
      if (selected && !selected.has(about.name)) return [];
      const block = readCached<ColumnData[] | null>(blocks[Math.floor(index / columnsPerBlock)]);
      const data = block?.[index % columnsPerBlock] as ColumnData;
      // Equal blocks are decoded once, but two columns must not share an array.
      const column = { ...about, ...(sharedData.has(data) ? structuredClone(data) : data) };
      sharedData.add(data);
      return [column];
    });
    return this.#connection.decodeStored(storedFrameSchema, () => ({ frequency, ...axis, columns }));
  }

  #unpackValue<T>(ids: readonly number[], shape?: z.ZodType): T {
    const bytes = this.#chunks.read(ids);
    return this.#connection.decodeStored(shape, () => unpack(bytes));
  }

  #loadOutline(ids: readonly number[]): StoredOutline {
    return this.#unpackValue(ids, outlineSchema);
  }

  /** The previous version's values, and the block of each of its columns. Empty if it is damaged. */
  #findBases(previous: string | undefined): { values: Manifest; blockIndices: Map<string, number> } {
    const noBases = { values: [], blockIndices: new Map<string, number>() };
    if (previous === undefined) return noBases;
    try {
      const values = this.#chunks.parseManifest(previous);
      const { columns, columnsPerBlock } = this.#loadOutline(values.at(0) ?? []);
      const entries = columns.map(({ name }, index) => [name, Math.floor(index / columnsPerBlock)] as const);
      return { values, blockIndices: new Map(entries) };
    } catch {
      return noBases;
    }
  }

  *#generateValues(frame: Frame, bases: { values: Manifest; blockIndices: Map<string, number> }): Generator<NewValue> {
    const packValue = createReusingPacker();
    const outline = createOutline(frame);
    const [previousOutline, previousAxis, ...previousBlocks] = bases.values;
    yield { bytes: packValue(outline), previous: previousOutline };
    yield { bytes: packValue({ periods: frame.periods, record: frame.record }), previous: previousAxis };
    const { columnsPerBlock } = outline;
    for (let index = 0; index * columnsPerBlock < frame.columns.length; index++) {
      const block = frame.columns.slice(index * columnsPerBlock, (index + 1) * columnsPerBlock);
      // The middle column finds the most similar block even if columns were inserted or dropped before it.
      const previousIndex = bases.blockIndices.get(block[block.length >> 1].name) ?? index;
      const data = block.map(({ levels, values, vintages }): ColumnData => ({ levels, values, vintages }));
      yield { bytes: packValue(data), previous: previousBlocks[previousIndex] };
    }
  }
}
