/** Bytes to text: jschardet detects the encoding and iconv-lite decodes it. */
import iconv from 'iconv-lite';
import { chardet } from 'jschardet';
import { asBuffer, createImportError } from './import-context.ts';

const unicodeEncodings = ['ascii', 'utf-8', 'utf-8-sig', 'utf-16', 'utf-16-le', 'utf-16-be', 'utf-32'];

/** A table of numbers has few words, so each further candidate makes the detector wrong more often on Western text. */
export const tableEncodings = [...unicodeEncodings, 'cp1252', 'cp1250'];
const proseEncodings = [...tableEncodings, 'cp1251', 'cp1253', 'cp932', 'cp949', 'gb18030'];

/** The name of the likeliest of `includeEncodings`, by the first 2 MB. ASCII and binary data are named `utf-8`. */
export function detectEncoding(bytes: Uint8Array, includeEncodings = proseEncodings): string {
  const { encoding } = chardet.detect(bytes, { includeEncodings, maxBytes: 2_000_000 });
  return String(encoding)
    .toLowerCase()
    .replace(/^(?:ascii|utf-8-sig|null)$/, 'utf-8');
}

/** The text, without a byte-order mark. */
export function decodeText(bytes: Uint8Array, encoding = detectEncoding(bytes)): string {
  if (iconv.encodingExists(encoding)) return iconv.decode(asBuffer(bytes), encoding);
  throw createImportError(
    'unknown-encoding',
    `The encoding "${encoding}" is unknown.`,
    'Name one such as utf-8, utf-16le, windows-1252 or shift_jis.',
  );
}

/** The text as UTF-8 without a byte-order mark; the same memory if it is UTF-8 already. */
export function toUtf8(bytes: Uint8Array, encoding: string): Buffer {
  let text = /^utf-?8$/i.test(encoding) ? asBuffer(bytes) : Buffer.from(decodeText(bytes, encoding));
  while (text.toString('hex', 0, 3) === 'efbbbf') text = text.subarray(3);
  return text;
}
