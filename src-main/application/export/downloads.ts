import type { NamedBytes } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Download } from '../../contract/export-operations.ts';

/** Holds exported files that may be too large for one reply, until the page has read or saved them. */
export class Downloads {
  readonly #files = new Map<number, Uint8Array>();
  #lastId = 0;

  add({ name, bytes }: NamedBytes): Download {
    this.#files.set(++this.#lastId, bytes);
    return { id: this.#lastId, name, byteCount: bytes.length };
  }

  /** Reading to the end releases the file. */
  read(id: number, start: number, count: number): Uint8Array {
    const bytes = this.take(id);
    if (start + count < bytes.length) this.#files.set(id, bytes);
    // A copy, since cloning a view would clone its whole buffer.
    return new Uint8Array(bytes.subarray(start, start + count));
  }

  /** Returns the whole file, and releases it. */
  take(id: number): Uint8Array {
    const bytes = this.#files.get(id);
    this.#files.delete(id);
    if (bytes) return bytes;
    throw new AnalysisError({
      code: 'nothing-to-export',
      message: `Download ${id} has been read already, or its project was closed.`,
      remedy: 'Export the data again.',
    });
  }
}
