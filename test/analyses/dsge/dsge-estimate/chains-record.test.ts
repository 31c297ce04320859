import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test, vi } from 'vitest';
import type { Frame } from '../../../../src-main/contract/data.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { runHindcast, createTempDirectory, startHindcast } from '../../../support/cli.ts';
import { conjugate, data } from '../conjugate.ts';

const runEstimation = (options: Record<string, unknown>, earlier?: Frame, modelText = conjugate) =>
  runAnalysis('dsge-estimate', { modelText, data, options, datasets: earlier && { earlier } });

test.for(['adaptive', 'metropolis'])(
  'extended %s chains are the chains of one longer run, thinned alike',
  async (sampler) => {
    const settings = { sampler, burnIn: 1000, restarts: 0, horizon: 1 };
    // The first run must end with a segment. Adaptive segments count from the end of the burn-in.
    const shift = sampler === 'adaptive' ? 1000 : 0;
    const whole = await runEstimation({ ...settings, draws: 12_000 + shift });
    const first = await runEstimation({ ...settings, draws: 9000 + shift });
    const { options } = first.followUps.find(({ analysis }) => analysis === 'dsge-estimate')!;
    expect(options).toMatchObject({ extend: 'run:this/draws', draws: 9000 + shift });

    const extended = await runEstimation({ ...options, extend: 'earlier', draws: 3000 }, first.outputs.draws);

    expect(extended.outputs.draws).toEqual(whole.outputs.draws);
    expect({ ...extended.values, timing: 0 }).toEqual({ ...whole.values, timing: 0 });
    expect(extended.values.timing.evaluations).toBeLessThan(6010);
  },
);

test('every follow-up runs', async () => {
  const { followUps, outputs } = await runEstimation({ draws: 30, restarts: 0, from: '1980Q2' });
  expect(followUps).toHaveLength(5);
  for (const { analysis, options } of followUps) {
    const call = { modelText: conjugate, data: /responses|identification/.test(analysis) ? undefined : data };
    const named = JSON.parse(JSON.stringify(options).replace('run:this/draws', 'earlier'));
    const { summary } = await runAnalysis(analysis, { ...call, options: named, datasets: { earlier: outputs.draws } });
    expect(summary).not.toBe('');
  }
});

test('only chains of the same posterior are extended', async () => {
  const { draws } = (await runEstimation({ draws: 20, restarts: 0 })).outputs;
  const attempts = [
    () => runEstimation({ extend: 'earlier' }, draws, conjugate.replace('1, 0.5', '1, 0.6')),
    () => runEstimation({ extend: 'earlier', from: '1980Q3' }, draws),
    () => runEstimation({ extend: 'earlier', sampler: 'smc' }, draws),
    () => runEstimation({ extend: 'earlier' }, data),
  ];
  for (const attempt of attempts)
    expect(await captureFailure(attempt)).toMatchObject({ fault: 'input', code: 'cannot-extend' });
});

function countSegments(project: string) {
  const database = new Database(project, { readonly: true, fileMustExist: true });
  try {
    return database.prepare("SELECT count(*) FROM tasks WHERE key LIKE 'chain/%'").pluck().get();
  } finally {
    database.close();
  }
}

test('chains that are killed in their burn-in resume to the same numbers, and can then be extended', async () => {
  const project = join(createTempDirectory(), 'p.hindcast');
  const inputs = { model: 'example:new-keynesian', data: 'example:sw-observables' };
  const options = { from: '2000Q1', to: '2004Q4', draws: 1000, burnIn: 7000, findMode: false, horizon: 1 };
  const buildArguments = (more: object) => [
    ...['run', 'dsge-estimate', '--model', inputs.model, '--data', inputs.data, '--project', project, '--workers', '1'],
    ...['--json', '--options', JSON.stringify({ ...options, ...more })],
  ];
  const { child, ended } = startHindcast(buildArguments({}));
  await vi.waitFor(() => expect(countSegments(project)).toBeGreaterThan(0), { timeout: 120_000, interval: 10 });
  child.kill('SIGKILL');
  await ended;

  const [resumed] = JSON.parse((await runHindcast('resume', '--project', project, '--json')).stdout);
  const longer = JSON.parse((await runHindcast(...buildArguments({ extend: 'run:1/draws', draws: 500 }))).stdout);

  expect(resumed.values.posterior).toEqual(
    (await runAnalysis('dsge-estimate', { ...inputs, options })).values.posterior,
  );
  expect(longer.summary).toContain('2 chains of 1,500 draws');
});
