import { expect, test } from 'vitest';
import { withWorkspace } from '../../../src-main/application/batch.ts';
import { checkReplay } from '../../../src-main/application/runs/replay-check.ts';
import { listDifferingPaths, tabulateNumbers } from '../../../src-main/application/runs/value-comparison.ts';
import { engine } from '../../../src-main/numerics/engine.ts';
import { runAnalysis } from '../../support/analysis.ts';
import { createLocalLauncher, openProject } from '../../support/project.ts';

const listDifferences = (expected: object, actual: object, ...replicates: object[]) =>
  listDifferingPaths(tabulateNumbers(expected), tabulateNumbers(actual), replicates.map(tabulateNumbers));

test('rounding and timings are ignored, and a changed or missing number is named', () => {
  expect(listDifferences({ a: [0.1 + 0.2, 1e-16], timing: 1 }, { a: [0.3, -3e-16], timing: 2 })).toEqual([]);
  expect(listDifferences({ a: [{ b: 1 }], c: 2 }, { a: [{ b: 1.001 }], c: null })).toEqual(['a/0/b', 'c']);
});

test('Monte Carlo error excuses only numbers that depend on the seed, up to six standard deviations', () => {
  const [actual, ...replicates] = [10, 11, 9].map((mean) => ({ mean, mode: 5 }));
  expect(listDifferences({ mean: 15.9, mode: 5 }, actual, ...replicates)).toEqual([]);
  expect(listDifferences({ mean: 16.1, mode: 5 }, actual, ...replicates)).toEqual(['mean']);
  expect(listDifferences({ mean: 10, mode: 5.1 }, actual, ...replicates)).toEqual(['mode']);
});

test('a replay must be exact on the same engine, and may differ by rounding or Monte Carlo error on another', async () => {
  const models = [{ type: 'bvar', series: ['GDPC1'], lags: 1, draws: 100 }];
  const call = { data: ['example:us-quarterly'], options: { targets: ['GDPC1'], models, horizons: [1, 2] } };
  // A chain that rounding has sent along another path is as different as one with another seed.
  const { values: reseeded } = await runAnalysis('forecast', { ...call, seed: 99 });

  const { call: callOperation, run, project: getProject } = await openProject();
  const id = await run({ analysis: 'forecast', ...call });
  const { path } = await getProject();
  await callOperation('project.close', {});

  await withWorkspace({ project: path }, async (workspace) => {
    const { values, provenance } = workspace.project.runs.getResult(id)!;
    const scaleValues = (factor: number) =>
      JSON.parse(JSON.stringify(values), (_, value) => (typeof value === 'number' ? value * factor : value));
    const checkAgainst = (original: object) => {
      const expectation = {
        run: id,
        name: 'F',
        numbers: '',
        version: provenance.version,
        engine: 'V8 15',
        ...original,
      };
      return checkReplay(
        workspace.project,
        { name: 'e', bytes: Buffer.from(JSON.stringify([expectation])) },
        createLocalLauncher(),
      );
    };

    expect(provenance.engine).toContain(process.versions.v8);
    await expect(checkAgainst({ engine, values: scaleValues(1 + 1e-12) })).rejects.toThrow(/in run 1 \(F\)/);
    await expect(checkAgainst({ engine: undefined })).rejects.toThrow(/in run 1 \(F\)/);
    expect(await checkAgainst({ values: scaleValues(1 + 1e-12) })).toEqual({ exact: 0, rounding: 1, monteCarlo: 0 });
    expect(await checkAgainst({ values: reseeded })).toEqual({ exact: 0, rounding: 0, monteCarlo: 1 });
    await expect(checkAgainst({ values: scaleValues(2) })).rejects.toThrow(/F: \S+ is \S+, and was/);
  });
});
