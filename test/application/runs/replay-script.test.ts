import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { withWorkspace } from '../../../src-main/application/batch.ts';
import { serializeExactFile, importExactFile } from '../../../src-main/application/import/exact-files.ts';
import { checkReplay } from '../../../src-main/application/runs/replay-check.ts';
import { reviewItems } from '../../../src-main/application/reports/review.ts';
import { compositionSchema } from '../../../src-main/contract/report.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { Project } from '../../../src-main/project/project.ts';
import { createTempDirectory } from '../../support/cli.ts';
import { captureCliOutput } from '../../support/in-process.ts';
import { openProject } from '../../support/project.ts';
import { createVintageFrame } from '../../support/vintages.ts';

test('a dataset or model survives its exact file bit for bit, and an altered file is refused', () => {
  const project = Project.createInMemory();
  const read = (text: string) => importExactFile(project, { name: 'f', bytes: Buffer.from(text) });
  const vintages = createVintageFrame({ '2000Q3': [0.1 + 0.2, -0], '2000Q4': [5e-324, NaN, Infinity] });
  const record = { kind: 'test', rows: Int32Array.of(1), point: NaN, none: null };
  const frame = { ...vintages, columns: [{ ...vintages.columns[0], transform: 'diff' as const, unit: '€' }], record };
  const source = { name: 'm.mod', text: 'var y;\r\n', files: { 'a.mat': Uint8Array.of(0, 255) } };
  read(serializeExactFile({ name: 'd', frame, notes: ['A note.'] }));
  read(serializeExactFile({ name: 'm', source: { ...source, files: { 'a.mat': Buffer.from([0, 255]) } } }));
  expect(project.datasets.load(1)).toEqual({ id: 1, name: 'd', frame, notes: ['A note.'] });
  expect([...project.models.load(1).source.files['a.mat']]).toEqual([0, 255]);
  expect(() => read(serializeExactFile({ name: 'm', source }).replace('var y', 'var x'))).toThrow(
    /do not match its hash/,
  );
  project.close();
});

test("a project's script replays to the same numbers and reports", async () => {
  const { call, importText, run, update, project, result } = await openProject();
  const name = `it's "50%" $HOME`;
  const buildCsv = (last: number) =>
    ['date,y', ...range(1, last).map((t) => `${1980 + t},${t + Math.sin(t * t) / 3}`)].join('\n');
  await importText(buildCsv(24), { name });
  await call('dataset.setTransform', { name, column: 'y', transform: 'diff' });
  // A run that is deleted shifts the numbers of those after it.
  await call('item.delete', {
    item: { kind: 'run', id: await run({ analysis: 'summary-statistics', data: [name], options: {} }) },
  });
  const models = [{ type: 'mean' }, { type: 'bvar', series: ['y'], lags: 1, draws: 100 }];
  const options = { targets: ['y'], models, window: { length: 12 }, horizons: [1] };
  await run({ analysis: 'competition', name, data: [name], options, seed: 9 });
  const [{ item }] = await call('report.choices', { run: 2 });
  const items = [
    { kind: 'commentary', text: 'Words.', writtenFor: [2] },
    item,
    { ...item, pinnedTo: 2 },
    { kind: 'result', run: 1 },
  ];
  await call('report.create', { name, composition: compositionSchema.parse({ items }) });
  await importText(buildCsv(25), { name });
  await update();
  await run({ analysis: 'density-evaluation', data: ['run:3/forecasts'], options: {} });

  const [bin, out] = [createTempDirectory(), createTempDirectory()];
  await captureCliOutput(['script', '--project', (await project()).path, '--out', out]);
  // The real shell reads the script, and the commands that it would start are then run in this process.
  const echo = join(bin, 'echo.cjs');
  writeFileSync(echo, 'console.log(JSON.stringify(process.argv.slice(2)))');
  writeFileSync(join(bin, 'hindcast'), `#!/bin/sh\nexec "${process.execPath}" "${echo}" "$@"\n`, { mode: 0o755 });
  writeFileSync(join(bin, 'hindcast.cmd'), `@"${process.execPath}" "${echo}" %*\r\n`);
  const [shell, ...args] =
    process.platform === 'win32' ? ['cmd', '/c', join(out, 'replay.cmd')] : ['sh', join(out, 'replay.sh')];
  const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` };
  const before = process.cwd();
  process.chdir(out);
  onTestFinished(() => process.chdir(before));
  let printed = '';
  for (const line of spawnSync(shell, args, { env, encoding: 'utf8' }).stdout.trim().split('\n'))
    printed = await captureCliOutput(JSON.parse(line));
  expect(printed).toContain('Checked 3 runs');
  expect(spawnSync(shell, args, { env, encoding: 'utf8' }).stderr).toContain('exists already');

  await withWorkspace({ project: join(out, 'replay.hindcast') }, async ({ project: replayed }) => {
    for (const id of [1, 2, 3]) {
      const { values, tables, charts } = await result(id + 1);
      expect(replayed.runs.getResult(id)).toMatchObject({ values, tables, charts });
    }
    expect(replayed.runs.list()).toMatchObject([
      { replacedBy: 2 },
      { outOfDate: false },
      { call: { data: ['forecasts (run 2)'] } },
    ]);
    const reviewed = await reviewItems(replayed, replayed.reports.getComposition(1).items);
    expect(reviewed.map(({ review }) => [review.run, review.problem?.code])).toEqual([
      [undefined, 'words-out-of-date'],
      [2, undefined],
      [1, undefined],
    ]);
    const swapped = readFileSync(join(out, 'expected.json'), 'utf8').replace('"run":1', '"run":2');
    await expect(checkReplay(replayed, { name: 'e', bytes: Buffer.from(swapped) })).rejects.toThrow(
      /differ from the original in run 2/,
    );
  });
});
