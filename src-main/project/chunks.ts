/**
 * The store of large values. A value is cut into chunks, and a row refers to it by their ids. Equal chunks are stored
 * once, and a changed chunk is stored as its difference from its base: the same chunk of the value's previous version.
 */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { AnalysisError } from '../contract/errors.ts';
import { decodeChunk, encodeChunk, maxChunkBytes } from './chunk-codec.ts';

/** The part of `Connection` that the store uses. A migration supplies its own. */
export interface SqlConnection {
  get<Row>(sql: string, ...values: unknown[]): Row | undefined;
  getAll<Row>(sql: string, ...values: unknown[]): Row[];
  run(sql: string, ...values: unknown[]): number;
  transaction<T>(work: () => T): T;
  decodeStored<T>(shape: z.ZodType | undefined, decode: () => unknown): T;
}

/** The ids of each value's chunks. A row stores this as JSON. */
export type Manifest = readonly (readonly number[])[];

const manifestSchema = z.array(z.array(z.int()));

export interface NewValue {
  /** Not retained, so the caller may reuse the buffer for the next value. */
  readonly bytes: Uint8Array;
  /** The chunks of the value's previous version. */
  readonly previous?: readonly number[];
}

interface EncodedChunk {
  readonly hash: string;
  readonly baseHash: string | null;
  readonly byteCount: number;
  readonly bytes: Uint8Array;
}

/** Values that are hashed and compressed, so that `commit` is quick. Plain data, which can pass between threads. */
export interface StagedValues {
  /** The SHA-256 of each chunk of each value. */
  readonly hashes: readonly (readonly string[])[];
  readonly unwrittenChunks: readonly EncodedChunk[];
  /** The values' total size before compression. */
  readonly byteCount: number;
}

interface ChunkRow {
  readonly id: number;
  readonly hash: string;
  readonly base: number | null;
  readonly byteCount: number;
  readonly bytes: Uint8Array;
}

/** A read decodes a chunk's whole chain of bases. After this many, the next chunk is based on the chain's first. */
const maxChainLength = 16;

/** Staging writes in transactions of about this size, so that no other connection waits long for the file. */
const maxUnwrittenBytes = 2 ** 20;

/** Beyond this much data in one call of `stage`, speed matters more than size: compression would add seconds to an import. */
const maxFullyCompressedBytes = 2 ** 24;

export class ChunkStore {
  readonly #connection: SqlConnection;

  constructor(connection: SqlConnection) {
    this.#connection = connection;
  }

  parseManifest(stored: string): Manifest {
    return this.#connection.decodeStored(manifestSchema, () => JSON.parse(stored));
  }

  read(ids: readonly number[]): Buffer {
    return Buffer.concat(ids.map((id) => this.#decodeChain(this.#loadChain(id))));
  }

  /**
   * Does the slow part of saving. Call it before the transaction that commits, which then stays short. Chunks that it
   * writes and that are never committed are removed by the next compaction.
   */
  stage(values: Iterable<NewValue>): StagedValues {
    const hashes: string[][] = [];
    const unwritten = new Map<string, EncodedChunk>();
    let [unwrittenBytes, byteCount] = [0, 0];
    for (const { bytes, previous = [] } of values) {
      const valueHashes: string[] = [];
      for (let start = 0; start < bytes.length; start += maxChunkBytes) {
        const chunk = bytes.subarray(start, start + maxChunkBytes);
        const hash = createHash('sha256').update(chunk).digest('hex');
        const previousId = previous.at(valueHashes.length) ?? previous.at(-1);
        valueHashes.push(hash);
        if (unwritten.has(hash) || this.#findId(hash) !== undefined) continue;
        if (unwrittenBytes > maxUnwrittenBytes) {
          this.#connection.transaction(() => this.#insertChunks(unwritten.values()));
          unwritten.clear();
          unwrittenBytes = 0;
        }
        const encoded = this.#encode(hash, chunk, previousId, byteCount + start >= maxFullyCompressedBytes);
        unwritten.set(hash, encoded);
        unwrittenBytes += encoded.bytes.length;
      }
      hashes.push(valueHashes);
      byteCount += bytes.length;
    }
    return { hashes, unwrittenChunks: [...unwritten.values()], byteCount };
  }

  /** Returns the manifest as JSON. Call it in the transaction that writes the row which holds that. */
  commit({ hashes, unwrittenChunks }: StagedValues): string {
    this.#insertChunks(unwrittenChunks);
    return JSON.stringify(hashes.map((valueHashes) => valueHashes.map((hash) => this.#getId(hash))));
  }

  /** Whether the chunks `ids` are those with these hashes. */
  hasHashes(ids: readonly number[], hashes: readonly string[]): boolean {
    return ids.length === hashes.length && hashes.every((hash, index) => this.#findId(hash) === ids[index]);
  }

  /** The stored form that chunk `id` would have with another base. */
  reencode(id: number, base: number | null): Uint8Array {
    return encodeChunk(this.read([id]), base === null ? undefined : this.read([base]));
  }

  #encode(hash: string, chunk: Uint8Array, previousId: number | undefined, isFast: boolean): EncodedChunk {
    const base = previousId === undefined ? undefined : this.#loadBase(previousId);
    return {
      hash,
      baseHash: base?.hash ?? null,
      byteCount: chunk.length,
      bytes: encodeChunk(chunk, base?.bytes, { isFast }),
    };
  }

  /** Undefined if the chunk is damaged, which must not prevent saving a newer version. */
  #loadBase(previousId: number): { hash: string; bytes: Uint8Array } | undefined {
    const fullChain = this.#loadChain(previousId);
    const chain = fullChain.length < maxChainLength ? fullChain : fullChain.slice(0, 1);
    try {
      return { bytes: this.#decodeChain(chain), hash: chain[chain.length - 1].hash };
    } catch {
      return undefined;
    }
  }

  #insertChunks(chunks: Iterable<EncodedChunk>): void {
    for (const { hash, baseHash, byteCount, bytes } of chunks) {
      const sql = 'INSERT OR IGNORE INTO chunks (hash, base, byte_count, bytes) VALUES (unhex(?), ?, ?, ?)';
      this.#connection.run(sql, hash, baseHash === null ? null : this.#getId(baseHash), byteCount, bytes);
    }
  }

  #findId(hash: string): number | undefined {
    return this.#connection.get<{ id: number }>('SELECT id FROM chunks WHERE hash = unhex(?)', hash)?.id;
  }

  #getId(hash: string): number {
    const id = this.#findId(hash);
    if (id !== undefined) return id;
    throw new AnalysisError({
      code: 'save-conflict',
      message: 'The project was compacted by another process while this change was being saved.',
      remedy: 'Nothing was overwritten. Repeat the change.',
    });
  }

  /** A chunk and its bases, the oldest first. A base has a lower id, so the query ends even in a damaged file. */
  #loadChain(id: number): ChunkRow[] {
    const sql = `
      WITH RECURSIVE chain (id) AS (
        SELECT ? UNION ALL SELECT base FROM chain CROSS JOIN chunks USING (id) WHERE base < id)
      SELECT id, lower(hex(hash)) AS hash, base, byte_count AS byteCount, bytes FROM chain CROSS JOIN chunks USING (id)`;
    return this.#connection.getAll<ChunkRow>(sql, id).sort((a, b) => a.id - b.id);
  }

  #decodeChain(chain: readonly ChunkRow[]): Uint8Array {
    return this.#connection.decodeStored(z.instanceof(Uint8Array), () =>
      chain.reduce<Uint8Array | undefined>((base, row) => decodeChunk(row.bytes, base, row.byteCount), undefined),
    );
  }
}
