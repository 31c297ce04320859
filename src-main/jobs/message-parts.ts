/** Passes a large value between processes in parts, so that the main process never copies all of it at once. */

export interface BytesPart {
  readonly type: 'part';
  readonly start: number;
  /** The size of the whole value. */
  readonly byteCount: number;
  readonly bytes: Uint8Array;
}

/** Small enough to be serialised in a millisecond or two. */
const maxPartBytes = 2 ** 20;

export function* generateParts(bytes: Uint8Array): Generator<BytesPart> {
  for (let start = 0; start < bytes.length; start += maxPartBytes) {
    // A copy, since cloning a view would clone its whole buffer.
    const part = new Uint8Array(bytes.subarray(start, start + maxPartBytes));
    yield { type: 'part', start, byteCount: bytes.length, bytes: part };
  }
}

/** Joins parts that arrive in order. */
export class PartAssembler {
  readonly #isShared: boolean;
  #bytes: Uint8Array | undefined;

  /** @param options.isShared Whether other threads are to read the value without a copy. */
  constructor({ isShared = false } = {}) {
    this.#isShared = isShared;
  }

  add({ start, byteCount, bytes }: BytesPart): void {
    if (start === 0) this.#bytes = new Uint8Array(new (this.#isShared ? SharedArrayBuffer : ArrayBuffer)(byteCount));
    this.#bytes?.set(bytes, start);
  }

  /** Undefined if no part has arrived since the last call. */
  take(): Uint8Array | undefined {
    const bytes = this.#bytes;
    this.#bytes = undefined;
    return bytes;
  }
}
