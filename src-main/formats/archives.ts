/** gzip and zip, never unpacked beyond the limit on a file's size. */
import { crc32, gunzipSync, inflateSync } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { checkLimit, limits } from '../contract/limits.ts';
import {
  asBuffer,
  createDamagedFileError,
  toOutOfMemoryError,
  createImportError,
  runAsyncParser,
} from './import-context.ts';

export const uncompressedSizeRemedy = 'That is the uncompressed size. Export only what you need.';

/** A zlib chunk size that holds the whole output, which avoids concatenating chunks. */
const getChunkSize = (size: number): number => Math.max(16_384, Math.min(size, limits.fileBytes.max) + 1);

/** @param usedBytes Bytes already decompressed from the same file, which count towards the size limit. */
export function decompressBytes(kind: 'gzip' | 'zlib', bytes: Uint8Array, usedBytes = 0): Buffer {
  const { max: maxBytes } = limits.fileBytes;
  try {
    // gzip ends with the size of its last member, modulo 2³². It is only a hint.
    const chunkSize = getChunkSize(kind === 'gzip' ? asBuffer(bytes).readUInt32LE(bytes.length - 4) : 0);
    return (kind === 'gzip' ? gunzipSync : inflateSync)(bytes, {
      maxOutputLength: Math.max(1, maxBytes - usedBytes),
      chunkSize,
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
      checkLimit('fileBytes', maxBytes + 1, uncompressedSizeRemedy);
    throw toOutOfMemoryError(error) ?? createDamagedFileError('compressed file');
  }
}

export interface ZipMember {
  readonly name: string;
  /** The uncompressed size in bytes. `unpack` throws if the actual size differs. */
  readonly size: number;
  unpack(): Promise<Buffer>;
}

async function unpackEntry(zip: ZipFile, entry: Entry): Promise<Buffer> {
  if (!entry.canDecodeFileData()) {
    const message = 'The zip archive is password-protected or uses an unsupported compression method.';
    throw createImportError('protected-file', message, 'Extract the archive and open the file inside.');
  }
  checkLimit('fileBytes', entry.uncompressedSize, uncompressedSizeRemedy);
  const bytes = Buffer.alloc(entry.uncompressedSize);
  let offset = 0;
  for await (const chunk of await zip.openReadStreamPromise(entry)) offset += (chunk as Buffer).copy(bytes, offset);
  // yauzl verifies the size but not the checksum.
  if (crc32(bytes) !== entry.crc32) throw createDamagedFileError('zip archive or workbook');
  return bytes;
}

/** The files in a zip archive, without directories and macOS metadata. */
export function listZipMembers(bytes: Uint8Array): Promise<ZipMember[]> {
  return runAsyncParser('zip archive or workbook', async () => {
    // Names are taken as UTF-8, which macOS and Linux write without setting the flag for it.
    const zip = await yauzl.fromBufferPromise(asBuffer(bytes), { decodeStrings: false });
    const members: ZipMember[] = [];
    for await (const entry of zip.eachEntry()) {
      const unpack = (): Promise<Buffer> => runAsyncParser('zip archive or workbook', () => unpackEntry(zip, entry));
      members.push({ name: entry.fileNameRaw.toString(), size: entry.uncompressedSize, unpack });
    }
    return members.filter(({ name }) => !/\/$|^__MACOSX\/|(?:^|\/)\.DS_Store$/.test(name));
  });
}
