import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CFB } from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import { withWorkspace } from '../../../src-main/application/batch.ts';
import { convertToCsv } from '../../../src-main/application/export/convert.ts';
import { importFile } from '../../../src-main/application/import/import-path.ts';
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import { readSnapshots, readWithPreview } from '../../../src-main/formats/read-dataset.ts';
import { generateCsvLines } from '../../../src-main/formats/write-csv.ts';
import { joinFrames } from '../../../src-main/series/join.ts';
import { captureFailure as failureIn } from '../../support/analysis.ts';
import { runHindcast, createTempDirectory } from '../../support/cli.ts';
import { createTestFrame } from '../../support/frames.ts';
import { createVintageFrame } from '../../support/vintages.ts';
import { expandLines, getImportFailure, toNamedBytes, importContent } from '../support.ts';

const createNamedFiles = (files: Record<string, string>) =>
  Object.entries(files).map(([name, text]) => ({ name, bytes: Buffer.from(expandLines(text)) }));

/** A title, a file, and what `convert` prints beneath its header. */
// prettier-ignore
const layouts = [
  ['Philadelphia, QvQd', 'DATE,P99Q4,P00Q1 / 1999:Q3,1,2 / 1999:Q4,#N/A,3', '1999Q3,1999Q4,P,1 / 1999Q3,2000Q1,P,2 / 1999Q4,2000Q1,P,3'],
  ['Philadelphia, MvQd', 'DATE,RCON65M11,RCON66M2 / 1965:Q3,1,2 / 1965:Q4,#N/A,3', '1965Q3,1965-11,RCON,1 / 1965Q3,1966-02,RCON,2 / 1965Q4,1966-02,RCON,3'],
  ['Philadelphia, QvMd, with a digit in the name and an empty vintage', 'DATE,M119Q4,M120Q1,M120Q2 / 2020:01,#N/A,1,2 / 2020:02,#N/A,#N/A,3', '2020-01,2020Q1,M1,1 / 2020-01,2020Q2,M1,2 / 2020-02,2020Q2,M1,3'],
  ['Philadelphia, MvMd', 'DATE,h71M9,H71M10 / 1971:08,1,2 / 1971:09,#N/A,3', '1971-08,1971-09,h,1 / 1971-08,1971-10,h,2 / 1971-09,1971-10,h,3'],
  ['ALFRED, wide, of two series', 'observation_date,A_1_20200429,B_20200730 / 2020-01-01,1,2 / 2020-04-01,.,3', '2020Q1,2020-04-29,A_1,1 / 2020Q1,2020-07-30,B,2 / 2020Q2,2020-07-30,B,3'],
  ['a triangle headed by dates', 'date,2020Q2,2020Q3 / 2020Q1,1,2 / 2020Q2,,3', '2020Q1,2020Q2,data,1 / 2020Q1,2020Q3,data,2 / 2020Q2,2020Q3,data,3'],
  ['ALFRED, long, with a value withdrawn', 'realtime_start,realtime_end,date,value / 2020-04-29,2020-05-31,2019-10-01,1 / 2020-04-29,9999-12-31,2020-01-01,2 / 2020-07-30,9999-12-31,2020-04-01,3', '2019Q4,2020-04-29,data,1 / 2020Q1,2020-04-29,data,2 / 2020Q1,2020-06-01,data,2 / 2020Q1,2020-07-30,data,2 / 2020Q2,2020-07-30,data,3'],
  ['Eurostat, with a change of base year', 'revdate,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG / 2020-04-30,CLV10,DE,2020-Q1,1,p / 2020-04-30,CLV10,FR,2020-Q1,2, / 2020-07-31,CLV15,DE,2020-Q1,3,', '2020Q1,2020-04-30,DE,1 / 2020Q1,2020-07-31,DE,3 / 2020Q1,2020-04-30,FR,2'],
  ['long, with a column for each series', 'vintage,date,a,b / 2020Q3,2020Q1,2, / 2020Q2,2020Q1,1,5 / 2020Q3,2020Q2,3,6', '2020Q1,2020Q2,a,1 / 2020Q1,2020Q3,a,2 / 2020Q2,2020Q3,a,3 / 2020Q1,2020Q2,b,5 / 2020Q2,2020Q3,b,6'],
  ['long, with years as numbers', 'year,vintage,gdp / 2018,2019,1 / 2018,2020,2 / 2019,2020,3', '2018,2019,gdp,1 / 2018,2020,gdp,2 / 2019,2020,gdp,3'],
];

describe.each(layouts)('%s', (_, text, expected) => {
  const csv = `date,vintage,series,value / ${expected}`;

  test('is read, and reads back the same from our CSV', async () => {
    const found = await importContent(expandLines(text));
    expect(found.csv).toBe(csv);
    expect((await importContent(expandLines(csv))).frame).toEqual(found.frame);
  });

  test('is read alike under the settings that its preview shows', async () => {
    const { settings } = (await readWithPreview(toNamedBytes(expandLines(text)))).preview;
    expect((await importContent(expandLines(text), settings)).csv).toBe(csv);
  });
});

test('series with different kinds of vintage, or none, read back the same', async () => {
  const frames = [
    createVintageFrame({ '2000Q2': { 'a, b': [0.1] }, '2000Q3': { 'a, b': [1e-9, -2] } }),
    createVintageFrame({ '2000-08-01': { 7: [3, 4] } }),
    createTestFrame({ plain: [5, NaN, 6] }, '2000Q1'),
  ];
  const frame = joinFrames(frames.map((frame, i) => ({ name: String(i), frame })));
  expect((await importContent([...generateCsvLines(frame)].join(''))).frame).toEqual(frame);
});

test('settings overrule the guess', async () => {
  const wide = expandLines('date,x20Q2,x20Q3 / 2020Q1,1,2 / 2020Q2,,3');
  expect((await importContent(wide, { vintages: 'none' })).csv).toBe('date,x20Q2,x20Q3 / 2020Q1,1,2 / 2020Q2,,3');
  const long = expandLines('round,when,x / 2020Q2,2020Q1,1 / 2020Q3,2020Q1,2');
  expect((await importContent(long, { vintageColumn: 'round' })).csv).toContain(
    '2020Q1,2020Q2,x,1 / 2020Q1,2020Q3,x,2',
  );
  expect((await importContent(expandLines('date,x / 2020Q1,1'), { vintageDate: '2020-05' })).csv).toContain(
    '2020Q1,2020-05,x,1',
  );
});

test.for([
  ['forecasts by round', 'date,f20Q1,f20Q2 / 2020Q2,1,2 / 2020Q3,3,4'],
  ['a calendar of releases', 'date,release_date,x / 2020Q1,2020-04-30,1 / 2020Q2,2020-07-30,2'],
  ['wines', 'date,vintage,x / 2020Q1,old,1 / 2020Q2,new,2'],
])('%s are not vintages', async ([, text]) => {
  expect((await importContent(expandLines(text))).csv).toBe(text);
});

// prettier-ignore
test.for([
  ['DATE,P20Q2,P20Q3,P20Q3 / 2020:Q1,1,2,3 / 2020:Q2,,2,3', 'duplicate-vintage', 'vintage 2020Q3 of "P" is given twice', { line: 1, column: 4 }],
  ['DATE,P20Q1,P20Q3 / 2020:Q1,1,2 / 2020:Q2,9,3', 'value-after-vintage', '2020Q1 of "P" has a value for 2020Q2', { column: 2 }],
  ['DATE,P20Q1 / 2020:Q1,1 / 2020:Q2,9', 'value-after-vintage', 'has a value for 2020Q2', { column: 2 }, { vintages: 'columns' }],
  ['DATE,P20Q2,P20Q3 / 2020:Q1,1,2 / 2020:Q2,,3x4 / 2019:Q4,1,2', 'not-a-number', '"P20Q3"', { line: 3 }],
  ['date,vintage,series,value / 2020Q1,2020Q2,a,1 / 2020Q1,2020Q2,b,1 / 2020Q1,2020Q2,a,2', 'duplicate-vintage', 'on lines 2 and 4', { line: 4 }],
  ['date,vintage,x / 2020Q1,2020-04-30,1 / 2020Q3,2020-06-30,2', 'value-after-vintage', 'has a value for 2020Q3', { line: 3 }],
  ['date,vintage,x / 2020Q1,2020Q2,1 / 2020Q1,2020-08,2', 'not-a-vintage', 'a monthly date', { line: 3 }],
  ['date,vintage,x / 2020Q1,2020Q2,1 / 2020Q1,,2', 'not-a-vintage', 'no date', { line: 3 }],
  ['date,x / 2020Q1,1', 'no-vintage-column', 'No column', {}, { vintages: 'rows' }],
  ['date,x / 2020Q1,1', 'not-a-vintage', '"x"', {}, { vintages: 'columns' }],
  ['date,x / 2020Q3,1', 'value-after-vintage', '2020Q3', {}, { vintageDate: '2020Q2' }],
] as const)('%s is rejected as %s', async ([text, code, messageFragment, location, settings]) => {
  expect(await getImportFailure(expandLines(text), settings)).toMatchObject({ code, message: expect.stringContaining(messageFragment), place: location });
});

describe('dated snapshots', () => {
  const files = {
    '2020-03.csv': 'sasdate,a,old / Transform:,5,1 / 12/1/2019,1,7 / 1/1/2020,2,8 / 2/1/2020,3,',
    'FRED-MD_2020m04.csv': 'sasdate,a / Transform:,2 / 12/1/2019, / 1/1/2020, / 2/1/2020,4 / 3/1/2020,5',
    'readme.txt': 'Nothing here.',
  };
  const rows =
    '2019-12,2020-03,a,1 / 2020-01,2020-03,a,2 / 2020-02,2020-03,a,3 / 2020-02,2020-04,a,4 / 2020-03,2020-04,a,5 / 2019-12,2020-03,old,7 / 2020-01,2020-03,old,8';

  test('are read from a list of files and from a zip archive', async () => {
    const { frame, notes } = await readSnapshots(createNamedFiles(files));
    expect(frame.columns[0].transform).toBe('diff');
    expect(notes.join()).toContain('leaves out "readme.txt"');
    const archive = CFB.utils.cfb_new();
    for (const { name, bytes } of createNamedFiles(files).slice(0, 2)) CFB.utils.cfb_add(archive, name, bytes);
    const zip = { name: 'all.zip', bytes: Buffer.from(CFB.write(archive, { fileType: 'zip', type: 'buffer' })) };
    expect(await importContent(zip)).toMatchObject({ frame, csv: `date,vintage,series,value / ${rows}` });
    expect((await importContent(zip, { member: '2020-03.csv' })).csv).toContain('date,a,old');
  });

  test.for([
    [{ '2020m3.csv': files['2020-03.csv'] }, 'duplicate-vintage'],
    [{ '2020-01.csv': files['2020-03.csv'] }, 'value-after-vintage'],
    [{ '2020Q3.csv': files['2020-03.csv'] }, 'not-a-vintage'],
    [{ '2020-05.csv': 'date,a / 2020Q1,1' }, 'wrong-frequency'],
  ] as const)('with %j are rejected', async ([more, code]) => {
    expect(await failureIn(readSnapshots(createNamedFiles({ ...files, ...more })))).toMatchObject({ code });
  });

  test("next month's file is added in one step, and a second time changes nothing", () =>
    withWorkspace({}, async (workspace) => {
      const directory = join(createTempDirectory(), 'fred');
      mkdirSync(directory);
      const [first, second] = createNamedFiles(files);
      writeFileSync(join(directory, first.name), first.bytes);
      await importFile(workspace, directory);
      const path = join(directory, '..', second.name);
      writeFileSync(path, second.bytes);
      expect((await importFile(workspace, path, { addVintages: true })).saved).toMatchObject({
        name: 'fred',
        version: 2,
      });
      expect(await failureIn(importFile(workspace, path, { addVintages: true }))).toMatchObject({
        code: 'duplicate-vintage',
      });
      expect(await failureIn(importFile(workspace, path, { addVintages: true, name: 'frd' }))).toMatchObject({
        code: 'no-such-dataset',
      });
      expect(workspace.project.datasets.listVersions('fred')).toHaveLength(2);
      expect([...(await convertToCsv(workspace, 'fred')).lines].slice(1).join('')).toBe(`${expandLines(rows)}\n`);
    }));
});

test('convert prints one view at a time', { timeout: 60_000 }, async () => {
  const file = join(createTempDirectory(), 'x.csv');
  writeFileSync(file, expandLines('DATE,P20Q3,P20Q4 / 2020:Q1,1,10 / 2020:Q2,2,30 / 2020:Q3,#N/A,70'));
  expect((await runHindcast('convert', file, '--release', '1', '--transform', 'diff')).stdout).toBe(
    'date,P\n2020Q2,1\n2020Q3,40\n',
  );
  expect((await runHindcast('convert', file, '--diagonal', '--as-of', '2020Q3')).status).toBe(2);
});

test('the bundled vintages say that they are simulated, and end in the real observables', async () => {
  const [simulated, real] = await Promise.all(
    ['example:simulated-vintages', 'example:sw-observables'].map(loadExampleDataset),
  );
  expect(simulated.notes[0]).toContain('simulated');
  simulated.frame.columns.forEach(({ name, description, values }, j) => {
    expect(name).toBe(real.frame.columns[j].name);
    expect(description).toContain('simulated');
    expect(values.slice(0, -7)).toEqual(real.frame.columns[j].values.slice(0, values.length - 7));
  });
});
