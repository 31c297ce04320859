import type { Frame } from '../../../src-main/contract/data.ts';
import type { Request } from '../../../src-main/contract/operations.ts';
import { call } from '../../bridge.ts';

const rowsPerChunk = 125_000;

/**
 * Reads one column of `rowCount` rows. A long column is fetched in chunks, since decoding it at once would block the
 * page.
 */
export async function readSeriesInChunks(request: Request<'dataset.read'>, rowCount: number): Promise<Frame> {
  if (rowCount <= rowsPerChunk) return call('dataset.read', request);
  const [periods, values] = [new Int32Array(rowCount), new Float64Array(rowCount)];
  for (let start = 0; ; start += rowsPerChunk) {
    const chunk = await call('dataset.read', {
      ...request,
      rows: { start, count: Math.min(rowsPerChunk, rowCount - start) },
    });
    periods.set(chunk.periods, start);
    values.set(chunk.columns[0].values, start);
    if (start + rowsPerChunk >= rowCount) return { ...chunk, periods, columns: [{ ...chunk.columns[0], values }] };
  }
}
