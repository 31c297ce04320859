import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { getImportFailure, readFormatFixture, importContent } from '../support.ts';

// The fixtures and their values come from test/fixtures/formats/make-parquet.py.

const expected =
  'date,gdp,count,price,recession,regime / 2019Q4,101.5,5000000000,0.3,0,boom / 2020Q1,,2,1.25,1,Zürich / 2020Q2,-3.25,,,,';

test.each(['snappy', 'zstd', 'gzip'])('reads two row groups compressed with %s', async (codec) => {
  const { csv, notes } = await importContent(readFormatFixture(`${codec}.parquet`));
  expect(csv).toBe(expected);
  expect(notes).toContain('Left out "tags"');
});

test('reads a Parquet file inside gzip', async () => {
  expect((await importContent(gzipSync(readFormatFixture('snappy.parquet').bytes))).csv).toBe(expected);
});

test('reads pandas periods, and timestamps in their own time zone', async () => {
  expect((await importContent(readFormatFixture('periods.parquet'))).csv).toBe('date,x / 2020Q1,1 / 2020Q2,2');
  expect((await importContent(readFormatFixture('time-zone.parquet'))).csv).toBe('date,x / 2020-01,1 / 2020-02,2');
});

test('rejects a truncated file, and too many rows', async () => {
  expect(await getImportFailure(readFormatFixture('snappy.parquet').bytes.subarray(0, 400))).toMatchObject({
    code: 'damaged-file',
  });
  expect(await getImportFailure(readFormatFixture('too-many-rows.parquet'))).toMatchObject({
    code: 'limit-exceeded',
    message: expect.stringContaining('5,000,000 rows'),
  });
});
