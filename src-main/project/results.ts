import type { Frame } from '../contract/data.ts';
import type { Result } from '../contract/result.ts';
import { ChunkStore, type StagedValues } from './chunks.ts';
import type { Connection } from './connection.ts';
import { FrameStore } from './frames.ts';
import { storedResultSchema } from './stored-schemas.ts';

/** A run's result and outputs, hashed and compressed so that saving them is quick. */
export interface StagedResult {
  readonly document: StagedValues;
  readonly outputs: readonly (readonly [name: string, frame: StagedValues])[];
}

/** The results and outputs of runs. Those of an update are stored as their difference from the previous run's. */
export class Results {
  readonly #connection: Connection;
  readonly #chunks: ChunkStore;
  readonly #frames: FrameStore;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#chunks = new ChunkStore(connection);
    this.#frames = new FrameStore(connection);
  }

  /** See `ChunkStore.stage`. @param relatedRun Any run of the lineage; undefined for the first. */
  stage(relatedRun: number | undefined, result: Result, outputs: Readonly<Record<string, Frame>>): StagedResult {
    const sql = `SELECT run, manifest FROM results JOIN runs ON id = run
                 WHERE lineage = (SELECT lineage FROM runs WHERE id = ?) ORDER BY run DESC`;
    const latest = this.#connection.get<{ run: number; manifest: string }>(sql, relatedRun ?? null);
    const previous = latest && this.#chunks.parseManifest(latest.manifest).flat();
    return {
      document: this.#chunks.stage([{ bytes: Buffer.from(JSON.stringify(result)), previous }]),
      outputs: Object.entries(outputs).map(([name, frame]) => [
        name,
        this.#frames.stage(frame, latest && this.#findOutputManifest(latest.run, name)),
      ]),
    };
  }

  /** Call it in a transaction. */
  commit(run: number, { document, outputs }: StagedResult): void {
    this.#connection.run('INSERT OR REPLACE INTO results VALUES (?, ?)', run, this.#chunks.commit(document));
    for (const [name, frame] of outputs) {
      const sql = 'INSERT OR REPLACE INTO run_outputs VALUES (?, ?, ?, ?)';
      this.#connection.run(sql, run, name, this.#frames.commit(frame), frame.byteCount);
    }
  }

  /** Undefined if the run is deleted or unfinished. */
  loadResult(run: number): Result | undefined {
    const sql = 'SELECT manifest FROM results JOIN runs ON id = run WHERE run = ? AND deleted IS NULL';
    const row = this.#connection.get<{ manifest: string }>(sql, run);
    if (!row) return undefined;
    const bytes = this.#chunks.read(this.#chunks.parseManifest(row.manifest).flat());
    return this.#connection.decodeStored(storedResultSchema, () => JSON.parse(bytes.toString()));
  }

  loadOutput(run: number, name: string): Frame | undefined {
    const manifest = this.#findOutputManifest(run, name);
    return manifest === undefined ? undefined : this.#frames.load(manifest);
  }

  #findOutputManifest(run: number, name: string): string | undefined {
    const sql = 'SELECT manifest FROM run_outputs WHERE run = ? AND name = ?';
    return this.#connection.get<{ manifest: string }>(sql, run, name)?.manifest;
  }
}
