import { createProgram } from '../../../src-main/hosts/cli/program.ts';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { extractText } from 'unpdf';
import { expect, test } from 'vitest';
import { runHindcast, createTempDirectory } from '../../support/cli.ts';

const formatOptions = (more: object = {}) =>
  JSON.stringify({
    targets: ['y'],
    models: [{ type: 'mean' }, { type: 'ar', lags: 1 }],
    window: { length: 20 },
    horizons: [1],
    ...more,
  });

function writeData(directory: string, scale = 1) {
  const rows = Array.from({ length: 40 }, (_, t) => `${1980 + t},${scale * Math.sin(t * t)}\n`);
  writeFileSync(join(directory, 'my data.csv'), `date,y\n${rows.join('')}`);
  return join(directory, 'my data.csv');
}

function readProjectContents(project: string) {
  const database = new Database(project, { readonly: true });
  const tables = database
    .prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'")
    .pluck()
    .all();
  const contents = tables.map((table) => database.prepare(`SELECT * FROM ${table}`).all());
  database.close();
  return contents;
}

async function runForJson(...args: string[]) {
  const { status, stdout, stderr } = await runHindcast(...args, '--json');
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test('each command is declared when it is the only one asked for, and the version needs none', async () => {
  const listNames = async (firstArgument?: string) =>
    (await createProgram(firstArgument)).commands.map((command) => command.name());
  const allNames = await listNames();
  for (const name of allNames) {
    const names = await listNames(name);
    expect(names).toContain(name);
    expect(names.length).toBeLessThan(allNames.length);
  }
  expect(await listNames('--version')).toEqual([]);
});

test('list names the analyses, and the example that describe gives runs', async () => {
  expect(await runForJson('list')).toContainEqual({
    id: 'competition',
    title: 'Forecast competition',
    group: 'forecasting',
  });
  const { example, options: formatOptions } = await runForJson('describe', 'forecast');
  expect(formatOptions.required).toEqual(['targets', 'models']);
  expect(await runForJson(...example)).toMatchObject({
    analysis: 'forecast',
    provenance: { seed: 1, data: [{ name: 'us-quarterly' }] },
  });
});

test('a project keeps data and runs in one file, marks old runs, and reports them', async () => {
  const directory = createTempDirectory();
  const [project, pdf] = [join(directory, 'round.hindcast'), join(directory, 'round.pdf')];
  expect((await runHindcast('import', writeData(directory), '--project', project, '--name', 'gdp')).stdout).toContain(
    '"gdp", version 1',
  );
  const first = await runForJson(
    'run',
    'competition',
    '--data',
    'gdp',
    '--project',
    project,
    '--options',
    formatOptions(),
  );
  const onOutput = await runForJson('run', 'summary-statistics', '--data', 'run:1/forecasts', '--project', project);
  expect(
    (await runHindcast('import', writeData(directory, 2), '--project', project, '--name', 'gdp')).stdout,
  ).toContain('version 2');

  expect(onOutput.values.statistics.map(({ series }) => series)).toEqual(['y', 'y mean h1', 'y ar h1']);
  expect(await runForJson('runs', '--project', project)).toMatchObject([
    { id: 1, analysis: 'competition', status: 'done', outOfDate: true },
    { id: 2, analysis: 'summary-statistics', status: 'done', outOfDate: true },
  ]);
  expect(await runForJson('resume', '--project', project)).toEqual([]);
  expect((await runHindcast('report', '--project', project, '--pdf', pdf)).status).toBe(0);
  const { text } = await extractText(new Uint8Array(readFileSync(pdf)), { mergePages: true });
  expect(text).toContain(first.values.scores[0].rmse.toFixed(3));
  expect(text).toContain('have changed since');
  expect(readdirSync(directory).sort()).toEqual(['my data.csv', 'round.hindcast', 'round.pdf']);
});

test('bad input exits with 2, has no stack trace, and leaves the project as it was', async () => {
  const directory = createTempDirectory();
  const [project, data] = [join(directory, 'p.hindcast'), writeData(directory)];
  await runHindcast('import', data, '--project', project, '--name', 'earlier');
  const before = readProjectContents(project);

  for (const [args, message] of [
    [
      ['competition', '--data', data, '--options', formatOptions({ targets: ['z'] })],
      /option targets: .*no column "z"/,
    ],
    [
      ['competition', '--data', data, '--options', formatOptions({ models: [{ type: 'ar', lags: 15 }] })],
      /16 coefficients/,
    ],
    [['competition', '--data', data, '--options', '{targets'], /options cannot be read/],
    [['competition', '--data', 'earliest', '--options', formatOptions()], /Did you mean "earlier"/],
    [['competition', '--options', formatOptions()], /needs data/],
    [['competition', '--workers', '0'], /whole number from 1/],
    [['competishun'], /Did you mean "competition"/],
  ] as const) {
    const { status, stdout, stderr } = await runHindcast('run', ...args, '--project', project);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(readProjectContents(project)).toEqual(before);
  }
  await runHindcast(
    'run',
    'competition',
    '--data',
    data,
    '--options',
    formatOptions({ targets: ['z'] }),
    '--project',
    join(directory, 'new.hindcast'),
  );
  expect(existsSync(join(directory, 'new.hindcast'))).toBe(false);
});

test('a file that is not a project is refused and left alone', async () => {
  const data = writeData(createTempDirectory());
  const before = readFileSync(data, 'utf8');
  expect(await runHindcast('import', data, '--project', data)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not a Hindcast project'),
  });
  expect(readFileSync(data, 'utf8')).toBe(before);
});
