/** Caches a dataset for the page, which requests it in many slices. */
import type { Rows } from '../../contract/data-operations.ts';
import type { Frame } from '../../contract/data.ts';
import type { Request } from '../../contract/operations.ts';
import { inferDisplayDecimals } from '../../presentation/decimals.ts';
import type { FrameCache } from '../../project/frames.ts';
import { dropUnusedLevels } from '../../series/categories.ts';
import { findColumn, sliceFrame } from '../../series/frame.ts';
import { transformWithinVintages } from '../../series/reshape.ts';
import type { InputContext } from '../input-context.ts';

function selectEndRows(frame: Frame): Frame {
  const isEnd = (_: number, row: number): boolean => row === 0 || row === frame.periods.length - 1;
  const columns = frame.columns.map((column) => ({ ...column, values: column.values.filter(isEnd) }));
  return { ...frame, periods: frame.periods.filter(isEnd), columns };
}

/** Holds the columns that have been viewed of the latest dataset, so that after an edit only the changed ones are read. */
export class DatasetViewCache {
  readonly #context: InputContext;
  readonly #storedValues: FrameCache = new Map();
  /** The page reads a long series in slices, each of which would otherwise transform all of it. */
  #lastTransformed: { readonly key: string; readonly frame: Frame } | undefined;

  constructor(context: InputContext) {
    this.#context = context;
  }

  async loadRows({ name, start, count, columns }: Request<'dataset.rows'>): Promise<Rows> {
    const frame = await this.#loadColumns(name, columns);
    return {
      frame: dropUnusedLevels(sliceFrame(frame, start, start + count)),
      decimals: frame.columns.map(({ values }) => inferDisplayDecimals(values)),
    };
  }

  /** The frame is shared: do not mutate it. */
  async loadFrame({ rows, endsOnly, ...request }: Request<'dataset.read'>): Promise<Frame> {
    const id = this.#context.resolver.findSavedId(request.name);
    const key = JSON.stringify([id, request]);
    const frame = this.#lastTransformed?.key === key ? this.#lastTransformed.frame : await this.#transform(request);
    this.#lastTransformed = rows && id !== undefined ? { key, frame } : undefined;
    if (endsOnly) return selectEndRows(frame);
    return rows ? sliceFrame(frame, rows.start, rows.start + rows.count) : frame;
  }

  async #transform(request: Request<'dataset.read'>): Promise<Frame> {
    const { transformed, transform, vintages, maxLevels = Infinity } = request;
    const frame = await this.#loadColumns(request.name, request.columns);
    const columns = frame.columns.map((stored) => {
      const column = vintages ? stored : { ...stored, vintages: undefined };
      if (column.levels && column.levels.length > maxLevels) return { ...column, levels: [] };
      if (transform) return transformWithinVintages(frame, column, transform, { lenient: true });
      return transformed && column.transform ? transformWithinVintages(frame, column, column.transform) : column;
    });
    return { ...frame, columns };
  }

  /** Accepts any dataset reference. @param names Default: all columns. */
  async #loadColumns(reference: string, names: readonly string[] | undefined): Promise<Frame> {
    const { project, resolver } = this.#context;
    const id = resolver.findSavedId(reference);
    let frame =
      id === undefined
        ? (await resolver.loadDataset(reference)).frame
        : project.datasets.loadColumns(id, names, this.#storedValues);
    if (!names) return frame;
    // The error for an unknown name suggests one of all the columns.
    if (id !== undefined && frame.columns.length < new Set(names).size)
      frame = project.datasets.loadColumns(id, undefined, this.#storedValues);
    return { ...frame, columns: names.map((name) => findColumn(frame, name)) };
  }
}
