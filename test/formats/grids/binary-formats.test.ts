import { deflateSync, gzipSync } from 'node:zlib';
import { CFB, utils, write } from '@e965/xlsx';
import { describe, expect, test, vi } from 'vitest';
import { readUserFile } from '../../../src-main/formats/disk.ts';
import { readNamedArrays } from '../../../src-main/formats/read-arrays.ts';
import { getImportFailure, toNamedBytes, readFormatFixture, importContent } from '../support.ts';

// The fixtures and their values come from test/fixtures/formats/make.py.

test.each([114, 117, 118, 119])('a Stata file of release %i', async (release) => {
  const { csv, frame } = await importContent(readFormatFixture(`release-${release}.dta`));
  expect(csv).toBe(
    'date,gdp,rate,small,medium,large,regime / 2019Q4,101.5,0.5,1,300,70000,boom / 2020Q1,,0.25,-2,-300,-70000,Zürich / 2020Q2,-3.25,,100,0,0,',
  );
  expect(frame.columns[0].description).toBe('Real output');
});

test.each([1900, 1904])('a workbook whose dates count from %i', async (epoch) => {
  const file = readFormatFixture(`epoch-${epoch}.xlsx`);
  const { csv, notes } = await importContent(file);
  expect(csv).toBe('date,gdp,share / 2019Q4,101.5,7 / 2020Q1,,12.5 / 2020Q2,-3.25,100');
  expect(notes).toMatch(/"Quarterly" was read[^]*per cent/);
  expect((await importContent(file, { sheet: 'Annual' })).csv).toBe('date,gdp / 2019,1 / 2020,2');
  expect(await getImportFailure(file, { sheet: 'Anual' })).toMatchObject({ remedy: 'Did you mean "Annual"?' });
});

test.each(['xls', 'ods', 'xlsb', 'xlml', 'html'] as const)('a workbook saved as %s', async (bookType) => {
  const createDateCell = (v: number) =>
    bookType === 'html' ? `2020-01-0${v - 43830}` : { t: 'n', v, z: 'yyyy-mm-dd' };
  const sheet = utils.aoa_to_sheet([
    ['date', 'x'],
    [createDateCell(43832), 1.5],
    [createDateCell(43833), -2],
  ]);
  const bytes = Buffer.from(write(utils.book_new(sheet), { type: 'buffer', bookType }));
  expect((await importContent({ name: 'data.xls', bytes })).csv).toBe('date,x / 2020-01-02,1.5 / 2020-01-03,-2');
});

test("a MAT-file's vectors of one length make a table", async () => {
  const { csv, notes } = await importContent(readFormatFixture('series.mat'));
  expect(csv).toBe('dy,hours / 101.5,1 / ,2 / -3.25,3');
  expect(notes).toContain('"scale"');
});

test('a compressed MAT-file gives matrices, names and fields', async () => {
  const { arrays, texts } = await readNamedArrays(readFormatFixture('mode.mat'));
  expect(Object.fromEntries(arrays)).toEqual({
    xparam1: { rows: 2, columns: 1, data: Float64Array.of(0.5, 1.5) },
    hh: { rows: 2, columns: 3, data: Float64Array.of(1, 2, 3, 4, 5, 6) },
    'options.order': { rows: 1, columns: 1, data: Float64Array.of(1) },
  });
  expect(texts.get('parameter_names')).toEqual(['rho', 'sigma']);
});

test('any table gives its numeric columns as arrays', async () => {
  const { arrays } = await readNamedArrays(toNamedBytes('date,dy,regime\n2020Q2,2,a\n2020Q1,1,b'));
  expect([...arrays]).toEqual([['dy', { rows: 2, columns: 1, data: Float64Array.of(1, 2) }]]);
});

test('archives are opened', async () => {
  expect((await importContent(gzipSync('year,x\n2020,1'))).csv).toBe('date,x / 2020,1');
  const { csv, notes } = await importContent(readFormatFixture('download.zip'));
  expect(csv).toBe('date,gdp / 2019,1 / 2020,2 / 2021,3');
  expect(notes).toContain('--member');
  expect((await importContent(readFormatFixture('download.zip'), { member: 'data/short.csv' })).csv).toBe(
    'date,cpi / 2019,4',
  );
});

test.each([
  [gzipSync('RDX3\nX\n'), 'write.csv'],
  [Buffer.from('ARROW1\0\0'), 'CSV'],
  [Buffer.from('MATLAB 7.3 MAT-file'), '-v7'],
])('a format that is not read is rejected with advice (%#)', async (bytes, advice) => {
  expect(await getImportFailure(bytes)).toMatchObject({
    code: 'unsupported-format',
    remedy: expect.stringContaining(advice),
  });
});

describe('limits', () => {
  const expectImportError = async (content: Parameters<typeof getImportFailure>[0], limit: string) =>
    expect(await getImportFailure(content)).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringContaining(limit),
    });

  /** The archive, with a directory that gives its first file another size. */
  function overrideDeclaredSize(name: string, size: number) {
    const { bytes } = readFormatFixture(name);
    bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
    return bytes;
  }

  test('rows', () => expectImportError(`x\n${'1\n'.repeat(5_000_001)}`, '5,000,000 rows'));
  test('columns', () => expectImportError(`${'x,'.repeat(30_000)}\n1`, '20,000 columns'));

  test('cells of a sparse table', () => {
    const names = Array.from({ length: 15_000 }, (_, j) => `x${j}`);
    return expectImportError(`${names.join()}\n${'1,2\n'.repeat(10_000)}`, '125,000,000 cells');
  });

  test('a small gzip file that unpacks to gigabytes', () => {
    const member = gzipSync(Buffer.alloc(10_000_000, '1\n'));
    return expectImportError(Buffer.concat(Array(400).fill(member)), '500,000,000 bytes');
  });

  test.skipIf(process.platform === 'win32')('a stream without an end', () => {
    expect(() => readUserFile('/dev/zero')).toThrow('500,000,000 bytes');
  });

  test('a workbook with more cells than the memory holds', async () => {
    const sheet = utils.aoa_to_sheet(Array.from({ length: 100 }, (_, i) => [i ? i : 'x']));
    const book = write(utils.book_new(sheet), { type: 'buffer', bookType: 'xlsx' });
    const memory = vi.spyOn(process, 'constrainedMemory').mockReturnValue(16_000);
    await expectImportError(book, '60 cells in the memory').finally(() => memory.mockRestore());
    expect((await importContent(book)).csv).toMatch(/ 99$/);
  });

  test('a workbook that unpacks to gigabytes', () =>
    expectImportError(overrideDeclaredSize('epoch-1900.xlsx', 3e9), '500,000,000 bytes'));

  test('a workbook that unpacks to more than it claims', async () => {
    expect(await getImportFailure(overrideDeclaredSize('epoch-1900.xlsx', 10))).toMatchObject({ code: 'damaged-file' });
  });

  test('an ods file that repeats one cell a billion times', () => {
    const book = write(utils.book_new(utils.aoa_to_sheet([[1]])), { type: 'buffer', bookType: 'ods' });
    const archive = CFB.read(book, { type: 'buffer' });
    const part = CFB.find(archive, 'content.xml');
    const xml = Buffer.from(part.content)
      .toString()
      .replace('<table:table-row', '$& table:number-rows-repeated="1000000"')
      .replace('<table:table-cell', '$& table:number-columns-repeated="1000"');
    part.content = Buffer.from(xml);
    return expectImportError(Buffer.from(CFB.write(archive, { fileType: 'zip', type: 'buffer' })), '5,000,000 cells');
  });

  test('a MAT-file whose compressed variable is not one', async () => {
    const packed = deflateSync(Buffer.alloc(1000));
    const tag = Buffer.from(Uint32Array.of(15, packed.length).buffer);
    const bytes = Buffer.concat([readFormatFixture('mode.mat').bytes.subarray(0, 128), tag, packed]);
    expect(await getImportFailure(bytes)).toMatchObject({ code: 'damaged-file' });
  });
});

test('a number kept as text among cells of per cent is noted', async () => {
  const sheet = utils.aoa_to_sheet([['share'], [{ t: 'n', v: 0.05, z: '0%' }], [{ t: 's', v: '0.07', z: '0%' }]]);
  expect(await importContent(write(utils.book_new(sheet), { type: 'buffer', bookType: 'xlsx' }))).toMatchObject({
    csv: 'share / 5 / 0.07',
    notes: expect.stringContaining('not multiplied by 100'),
  });
});
