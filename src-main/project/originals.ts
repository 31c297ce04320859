import { ChunkStore, type StagedValues } from './chunks.ts';
import type { Connection } from './connection.ts';

/** The imported files, by their SHA-256. */
export class Originals {
  readonly #connection: Connection;
  readonly #chunks: ChunkStore;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#chunks = new ChunkStore(connection);
  }

  /** Empty if the project does not hold the file. */
  load(hash: string): Uint8Array {
    return this.#chunks.read(this.#listChunkIds(hash));
  }

  /** See `ChunkStore.stage`. @param previousHash The file of which this one is a newer copy. */
  stage(bytes: Uint8Array, previousHash: string | undefined): StagedValues {
    return this.#chunks.stage([
      { bytes, previous: previousHash === undefined ? [] : this.#listChunkIds(previousHash) },
    ]);
  }

  commit(hash: string, staged: StagedValues): void {
    this.#connection.run('INSERT OR IGNORE INTO originals VALUES (?, ?)', hash, this.#chunks.commit(staged));
  }

  removeUnused(): void {
    this.#connection.run(
      'DELETE FROM originals WHERE NOT EXISTS (SELECT 1 FROM datasets WHERE original_hash = originals.hash)',
    );
  }

  #listChunkIds(hash: string): readonly number[] {
    const row = this.#connection.get<{ manifest: string }>('SELECT manifest FROM originals WHERE hash = ?', hash);
    return row ? this.#chunks.parseManifest(row.manifest).flat() : [];
  }
}
