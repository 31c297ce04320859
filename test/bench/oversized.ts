/** Files over each limit, made without ever holding what they unpack to. */
import { crc32, constants, deflateRawSync } from 'node:zlib';
import { CFB, utils, write } from '@e965/xlsx';

interface Deflated {
  readonly packed: Buffer;
  readonly size: number;
  readonly checksum: number;
}

/** One valid deflate stream of `head`, then `block` so many times, then `tail`. */
export function deflateRepeatedBlock(head: string, block: string, times: number, tail = ''): Deflated {
  const [first, middle, last] = [head, block, tail].map((text) => Buffer.from(text));
  const open = (bytes: Buffer) => deflateRawSync(bytes, { finishFlush: constants.Z_FULL_FLUSH });
  let checksum = crc32(first);
  for (let time = 0; time < times; time++) checksum = crc32(middle, checksum);
  return {
    packed: Buffer.concat([open(first), ...Array(times).fill(open(middle)), deflateRawSync(last)]),
    size: first.length + times * middle.length + last.length,
    checksum: crc32(last, checksum),
  };
}

const encodeIntegers = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);

export function buildGzipFile({ packed, size, checksum }: Deflated) {
  return Buffer.concat([Buffer.from('1f8b0800000000000003', 'hex'), packed, encodeIntegers(checksum, size)]);
}

export function buildZipArchive(members: Record<string, Deflated>) {
  const [bodies, entries]: Buffer[][] = [[], []];
  let offset = 0;
  for (const [path, { packed, size, checksum }] of Object.entries(members)) {
    const name = Buffer.from(path);
    // Version 2.0, no flags, deflated, dated 1980; then the sizes.
    const common = Buffer.concat([
      Buffer.from('14000000080000002100', 'hex'),
      encodeIntegers(checksum, packed.length, size, name.length),
    ]);
    entries.push(Buffer.from('PK\x01\x02\x14\x00'), common, Buffer.alloc(10), encodeIntegers(offset), name);
    bodies.push(Buffer.from('PK\x03\x04'), common, name, packed);
    offset += 30 + name.length + packed.length;
  }
  const [directory, count] = [Buffer.concat(entries), Object.keys(members).length];
  const end = [
    Buffer.from('PK\x05\x06'),
    encodeIntegers(0, count * 0x10001, directory.length, offset),
    Buffer.alloc(2),
  ];
  return Buffer.concat([...bodies, directory, ...end]);
}

/** A workbook whose sheet is a header and then `thousands` × 1,000 rows of twenty numbers. */
export function buildOversizedWorkbook(thousands: number) {
  const book = write(utils.book_new(utils.aoa_to_sheet([[1]])), { type: 'buffer', bookType: 'xlsx' });
  const { FileIndex, FullPaths } = CFB.read(book, { type: 'buffer' });
  const members: Record<string, Deflated> = {};
  FileIndex.forEach(({ content }, i) => {
    const path = FullPaths[i].replace(/^[^/]*\//, '');
    if (/\.(xml|rels)$/.test(path)) members[path] = deflateRepeatedBlock(Buffer.from(content).toString(), '', 0);
  });
  const header = Array.from({ length: 20 }, (_, j) => `<c t="str"><v>x${j}</v></c>`).join('');
  const rows = `<row>${'<c><v>1.5</v></c>'.repeat(20)}</row>`.repeat(1000);
  members['xl/worksheets/sheet1.xml'] = deflateRepeatedBlock(
    `<worksheet><sheetData><row>${header}</row>`,
    rows,
    thousands,
    '</sheetData></worksheet>',
  );
  return buildZipArchive(members);
}
