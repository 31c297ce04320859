import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadRunOutput } from '../../src-main/application/datasets/sources.ts';
import { compositionSchema } from '../../src-main/contract/report.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { Project } from '../../src-main/project/project.ts';
import { createTempDirectory } from '../support/cli.ts';
import { createTestFrame } from '../support/frames.ts';
import { captureCliOutput } from '../support/in-process.ts';
import { createTestResult } from '../report/fixtures.ts';

const drawValues = (run: number) => new Random(run, 'output').normals(10_000);

/** Adds a finished run, whose output of 80 kB differs from every other run's. */
function addRun(project: Project, replaces?: number, source?: { run: number; fixed: number }) {
  const { runs, datasets } = project;
  const inputs = [source ?? []].flat().map(({ run, fixed }) => ({
    reference: 'input',
    dataset: datasets.saveOutputSnapshot(loadRunOutput(project, { run, output: 'out' })),
    model: null,
    fixed,
  }));
  const id = runs.create({ analysis: 'forecast', name: 'Outlook', call: { options: {} }, seed: 1, replaces }, inputs);
  runs.finish(id, createTestResult([]), { out: createTestFrame({ y: [...drawValues(id)] }) });
  return id;
}

function createRounds(project: Project, count: number) {
  for (const round of range(1, count)) addRun(project, round > 1 ? round - 1 : undefined);
  return project;
}

const listIds = (runs: readonly { id: number }[]) => runs.map(({ id }) => id);

test('pruning spares what a report, a derived dataset, a later run or a round needs', () => {
  const project = createRounds(Project.createInMemory(), 7);
  onTestFinished(() => project.close());
  const { lifecycle, reports, datasets, runs } = project;
  addRun(project, 7, { run: 7, fixed: 1 });
  addRun(project, 8, { run: 8, fixed: 1 });
  addRun(project, undefined, { run: 4, fixed: 0 });
  const pinReport = (name: string, pinnedTo: number) =>
    reports.create(name, compositionSchema.parse({ items: [{ kind: 'result', run: 1, pinnedTo }] }));
  lifecycle.delete('report', pinReport('March', 2).id);
  datasets.save({ ...loadRunOutput(project, { run: 3, output: 'out' }), name: 'saved' });

  expect(listIds(lifecycle.planPruning(1).runs)).toEqual([1, 5, 6]);
  const plan = lifecycle.planPruning(0);
  expect(listIds(plan.runs)).toEqual([1, 5, 6, 7]);
  expect(plan.neededRuns.map(({ id, reason }) => [id, reason])).toEqual([
    [2, 'The report "March" shows it.'],
    [3, 'The dataset "saved" is derived from it.'],
    [4, 'Run 10 uses its output.'],
    [8, 'It is the previous round of run 9.'],
  ]);

  // Run 5 becomes needed after the plan was shown, and run 6 is not confirmed.
  pinReport('June', 5);
  expect(lifecycle.prune(0, [1, 5, 7, 9]).removedRuns).toEqual([1, 7]);

  expect([listIds(runs.list()), runs.findLatest(1)]).toEqual([[2, 3, 4, 5, 6, 8, 9, 10], 9]);
  for (const { id } of runs.list()) expect(runs.getOutput(id, 'out')!.columns[0].values).toEqual(drawValues(id));
  expect(datasets.load(runs.listInputs(8)[0].dataset!).frame.columns[0].values).toEqual(drawValues(7));
});

test('hindcast prune says what it would free, removes nothing unasked, and shrinks the file by that much', async () => {
  const path = join(createTempDirectory(), 'p.hindcast');
  createRounds(Project.open(path, { create: true }), 8).close();
  const sizeBefore = statSync(path).size;
  const prune = (...flags: string[]) => captureCliOutput(['prune', '--project', path, ...flags]);

  expect(await prune()).toMatch(/remove +run 6 +Outlook.*removes 6 old runs and frees about \d+ kB.*add --yes/s);
  expect(statSync(path).size).toBe(sizeBefore);

  const { freedBytes, outcome } = JSON.parse(await prune('--yes', '--json'));
  expect(outcome).toEqual({ removedRuns: range(1, 6), fileBytesBefore: sizeBefore, fileBytes: statSync(path).size });
  expect(freedBytes).toBeGreaterThan(6 * 70_000);
  expect((sizeBefore - outcome.fileBytes) / freedBytes).toBeCloseTo(1, 1);
  expect(await prune('--yes')).toContain('There is nothing to prune.');
});
