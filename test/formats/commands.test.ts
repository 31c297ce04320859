import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readWithPreview } from '../../src-main/formats/read-dataset.ts';
import { runHindcast, createTempDirectory } from '../support/cli.ts';
import { openProject } from '../support/project.ts';
import { readFormatFixture } from './support.ts';

const ambiguous = 'date,x,id\n01/02/2020,-1,01\n01/03/2020,2,02\n';

test('flags resolve an ambiguous file in convert and import', async () => {
  const [file, project] = ['data.csv', 'p.hindcast'].map((name) => join(createTempDirectory(), name));
  writeFileSync(file, ambiguous);
  const refused = await runHindcast('import', file, '--project', project);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/line 2, column 1[^]*--date-order/) });
  expect(existsSync(project)).toBe(false);
  const flags = ['--date-order', 'day-first', '--missing', '-1', '--column-types', 'id=text', '--header-row', '1'];
  expect((await runHindcast('convert', file, ...flags)).stdout).toBe('date,x,id\n2020-02,,01\n2020-03,2,02\n');
  expect((await runHindcast('import', file, '--project', project, ...flags)).stdout).toContain(
    'monthly, 2020-02 to 2020-03',
  );
});

test('a preview reports the detected settings or the failure, and saves nothing', async () => {
  expect((await readWithPreview(readFormatFixture('epoch-1900.xlsx'))).preview).toMatchObject({
    settings: { sheet: 'Quarterly', headerRow: 3, dateColumn: 'date', frequency: 'quarterly', layout: 'wide' },
    alternatives: { sheet: [{ value: 'Read me' }, { value: 'Quarterly' }, { value: 'Annual' }] },
    outcome: { ok: true, rowCount: 3, lastPeriod: 4 * 2020 + 1 },
  });
  const { call, uploadText, project } = await openProject();
  const upload = await uploadText(ambiguous);
  const failed = (await call('upload.preview', { upload }))!;
  expect(failed).toMatchObject({
    settings: { separator: 'comma' },
    outcome: { failure: { code: 'ambiguous-dates' } },
  });
  expect(failed.source[1]).toEqual({ line: 2, cells: ['01/02/2020', '-1', '01'] });
  expect((await project()).datasets).toEqual([]);
  const settings = { ...failed.settings, dateOrder: 'month-first' } as const;
  expect(await call('upload.import', { upload, settings })).toMatchObject({ name: 'data', frequency: 'daily' });
});
