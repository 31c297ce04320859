/** Garbage collection of the chunks that no row refers to. */
import { ChunkStore } from './chunks.ts';
import type { Connection } from './connection.ts';

interface ChunkCollection {
  readonly unusedIds: readonly number[];
  /** The chunks in use whose base is unused, in their new stored form. */
  readonly rebasedChunks: readonly { readonly id: number; readonly base: number | null; readonly bytes: Uint8Array }[];
  readonly freedBytes: number;
}

/** Rows that count as removed already, by id. */
interface RemovedRows {
  readonly runs?: readonly number[];
  readonly datasets?: readonly number[];
}

function listUsedChunks(connection: Connection, { runs = [], datasets = [] }: RemovedRows): Set<number> {
  const chunks = new ChunkStore(connection);
  const sql = `
    SELECT manifest FROM datasets WHERE id NOT IN (SELECT value FROM json_each(:datasets))
    UNION SELECT manifest FROM results WHERE run NOT IN (SELECT value FROM json_each(:runs))
    UNION SELECT manifest FROM run_outputs WHERE run NOT IN (SELECT value FROM json_each(:runs))
    UNION SELECT manifest FROM originals`;
  const parameters = { runs: JSON.stringify(runs), datasets: JSON.stringify(datasets) };
  const rows = connection.getAll<{ manifest: string }>(sql, parameters);
  return new Set(rows.flatMap(({ manifest }) => chunks.parseManifest(manifest).flat()));
}

/** Changes nothing. */
export function planChunkCollection(connection: Connection, removed: RemovedRows = {}): ChunkCollection {
  const chunks = new ChunkStore(connection);
  const usedIds = listUsedChunks(connection, removed);
  const sql = 'SELECT id, base, length(bytes) AS storedBytes FROM chunks ORDER BY id';
  const rows = connection.getAll<{ id: number; base: number | null; storedBytes: number }>(sql);
  // For each chunk, the nearest of itself and its bases that is in use, and the first of its chain.
  const ancestors = new Map<number | null, { nearestUsed: number | null; root: number }>();
  /** By the first of a chain: the chunk that is stored whole in its place. */
  const newRoots = new Map<number, number>();
  const [unusedIds, rebasedChunks] = [[] as number[], [] as ChunkCollection['rebasedChunks'][number][]];
  let freedBytes = 0;
  for (const { id, base, storedBytes } of rows) {
    const { nearestUsed, root } = ancestors.get(base) ?? { nearestUsed: null, root: id };
    ancestors.set(id, { nearestUsed: usedIds.has(id) ? id : nearestUsed, root });
    if (!usedIds.has(id)) {
      unusedIds.push(id);
      freedBytes += storedBytes;
    } else if (base !== null && !usedIds.has(base)) {
      const newBase = nearestUsed ?? newRoots.get(root) ?? null;
      if (newBase === null) newRoots.set(root, id);
      const bytes = chunks.reencode(id, newBase);
      rebasedChunks.push({ id, base: newBase, bytes });
      freedBytes += storedBytes - bytes.length;
    }
  }
  return { unusedIds, rebasedChunks, freedBytes };
}

/** Frees pages for reuse. The file does not shrink until it is vacuumed. */
export function collectChunks(connection: Connection): void {
  connection.transaction(() => {
    const { unusedIds, rebasedChunks } = planChunkCollection(connection);
    for (const id of unusedIds) connection.run('DELETE FROM chunks WHERE id = ?', id);
    for (const { id, base, bytes } of rebasedChunks)
      connection.run('UPDATE chunks SET base = ?, bytes = ? WHERE id = ?', base, bytes, id);
  });
}
