import { expect, test } from 'vitest';
import { readDatasetFromFile } from '../../../src-main/application/import/files.ts';

async function readLabels(...lines: string[]) {
  const { frame } = await readDatasetFromFile({ name: 'data.csv', bytes: new TextEncoder().encode(lines.join('\n')) });
  return frame.columns.map(({ description, unit }) => [description, unit]);
}

test('headline series get a name and a unit in a FRED file, and in no other', async () => {
  const rows = ['transform,2,5', '3/1/2020,3.8,1', '6/1/2020,13,2'];

  expect(await readLabels('sasdate,UNRATE,OTHER', ...rows)).toEqual([
    ['Unemployment rate', 'Per cent'],
    [undefined, undefined],
  ]);
  expect((await readLabels('date,UNRATE,OTHER', ...rows))[0]).toEqual([undefined, undefined]);
});

test("a long table's constant unit and indicator describe each series", async () => {
  const rows = ['Austria', 'Italy'].flatMap((geo) =>
    ['2020-Q1', '2020-Q2', '2020-Q3'].map((period, t) => `Million euro,Final consumption,${geo},${period},${t + 1}`),
  );

  expect(await readLabels('unit,na_item,geo,TIME_PERIOD,OBS_VALUE', ...rows)).toEqual([
    ['Final consumption, Austria', 'Million euro'],
    ['Final consumption, Italy', 'Million euro'],
  ]);
});
