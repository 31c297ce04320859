/** Zstandard compression of a chunk. With an earlier chunk as the dictionary, the output holds only the difference. */
import { constants, zstdCompressSync, zstdDecompressSync } from 'node:zlib';

/** Large enough for few rows in the project, and small enough to decode in a few milliseconds. */
export const maxChunkBytes = 2 ** 20;

const params = {
  [constants.ZSTD_c_compressionLevel]: 1,
  [constants.ZSTD_c_checksumFlag]: 1,
};

/** The window spans both chunks, and the hash table is large enough to index all of the base. */
const deltaParams = { ...params, [constants.ZSTD_c_windowLog]: 21, [constants.ZSTD_c_hashLog]: 19 };

/** It finds only long repetitions, and takes a fifth of the time. */
const fastParams = { ...params, [constants.ZSTD_c_compressionLevel]: -100 };

/** @param options.isFast Ignored if there is a base. */
export function encodeChunk(bytes: Uint8Array, base: Uint8Array | undefined, { isFast = false } = {}): Uint8Array {
  if (base) return zstdCompressSync(bytes, { params: deltaParams, dictionary: base });
  if (!isFast) return zstdCompressSync(bytes, { params });
  // The output is about as long as the input, so one buffer holds it with no waste.
  return zstdCompressSync(bytes, { params: fastParams, chunkSize: bytes.length + 1024 });
}

/** @throws {Error} If `encoded` or `base` is corrupt, or the output would exceed `byteCount`. */
export function decodeChunk(encoded: Uint8Array, base: Uint8Array | undefined, byteCount: number): Uint8Array {
  const maxOutputLength = Math.min(byteCount, maxChunkBytes);
  // One output buffer, with room to spare so that no second one is allocated.
  const chunkSize = maxOutputLength + constants.Z_MIN_CHUNK;
  return zstdDecompressSync(encoded, { dictionary: base, maxOutputLength, chunkSize });
}
