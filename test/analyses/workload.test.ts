import { describe, expect, test } from 'vitest';
import { toFailure } from '../../src-main/contract/errors.ts';
import { coordinateJob } from '../../src-main/jobs/coordinator.ts';
import { executeTask, prepareJob } from '../../src-main/jobs/job.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { sweepCases, type SweepCall } from '../bench/sweep/cases.ts';
import { writeInputFiles } from '../bench/sweep/files.ts';
import { listNames, simulateMacroData, simulateObservables, simulateReturns } from '../bench/sweep/inputs.ts';
import { analyses, captureFailure, createTestJob, runAnalysis } from '../support/analysis.ts';
import { createTempDirectory } from '../support/cli.ts';
import { raiseOptions } from '../support/option-maxima.ts';

async function createSweepJob(analysis: string, call: SweepCall) {
  const files = writeInputFiles(call, createTempDirectory());
  const race = call.competition && (await runAnalysis('competition', { ...files, options: call.competition }));
  return createTestJob(analysis, race ? { data: race.outputs.forecasts, options: call.options } : files);
}

const prepareCall = async (analysis: string, call: SweepCall) => prepareJob(await createSweepJob(analysis, call));

const macroData = simulateMacroData(160, 6);
const observed = { data: simulateObservables(120), model: 'example:new-keynesian' };
const absurdForecast = { targets: ['y1'], models: [{ type: 'bvar', draws: 100_000 }], horizons: range(1, 1000) };

test('every analysis has a case in the sweep', () => {
  expect(new Set(sweepCases.map(({ analysis }) => analysis))).toEqual(new Set(analyses.map(({ id }) => id)));
});

describe('with every option at the maximum that the data allow', () => {
  const cases = sweepCases.filter(
    ({ analysis }, i) =>
      ['forecast', 'nowcast'].includes(analysis) || sweepCases.findIndex((each) => each.analysis === analysis) === i,
  );

  test.for(cases)(
    '$analysis, $label: is refused, or estimated at minutes, or cheap enough to run here',
    async ({ analysis: id, createCall }) => {
      const { accepted, refusal } = await raiseOptions(await createSweepJob(id, createCall(1)));
      if (refusal)
        return expect(refusal.message).toMatch(
          /^With \S+=\d+.*, this run would .*about [\d.,]+ \w+ of .*; the limit is /,
        );

      const { job, analysis, prepared } = accepted;
      const workload = analysis.estimateWorkload?.(prepared, job.provenance.options);
      if (workload) return expect(workload.cpuSeconds).toBeLessThan(20 * 60);

      const failure = await coordinateJob(accepted, {
        dispatch: async (task) => executeTask(accepted, task),
        expectCost() {},
      }).then(() => undefined, toFailure);
      expect(failure?.fault).not.toBe('internal');
    },
  );
});

test.for<[string, SweepCall, string, RegExp]>([
  [
    'forecast',
    { data: macroData, options: absurdForecast },
    'models.0.draws',
    /models.0.draws=100000, horizons=\[1, …, 1000\].* 100,000,000 steps/,
  ],
  [
    'scenario',
    {
      data: simulateMacroData(300, 100),
      options: { targets: listNames('y', 100), model: { type: 'bvar', lags: 13, stochasticVolatility: 'by-series' } },
    },
    'model.lags',
    /model.lags=13.* hours of CPU time for one estimation; the limit is 30 minutes/,
  ],
  [
    'competition',
    {
      data: simulateMacroData(600, 3),
      options: {
        targets: ['y1'],
        models: [{ type: 'mean' }, { type: 'var-selection', series: ['y2', 'y3'], resamples: 100_000 }],
        horizons: range(1, 12),
      },
    },
    'models.1.resamples',
    /resamples=100000.* days of CPU time; the limit is 10 days/,
  ],
  [
    'model-confidence-set',
    {
      data: simulateMacroData(2000, 41),
      options: { actual: 'y41', forecasts: listNames('y', 40), horizon: 1, rollingWindow: 500, rollingDraws: 100_000 },
    },
    'rollingDraws',
    /hours of CPU time; the limit is 30 minutes/,
  ],
  [
    'impulse-response',
    {
      data: macroData,
      options: {
        model: { type: 'var', series: listNames('y', 6) },
        identification: { type: 'cholesky', draws: 100_000 },
        periods: 400,
      },
    },
    'identification.draws',
    // 8 bytes × 100,000 draws × 400 periods × 6 series × 6 shocks
    /about 12 gigabytes of memory/,
  ],
])('%s is refused before it starts, with the option and the estimate', async ([analysis, call, option, message]) => {
  expect(await captureFailure(prepareCall(analysis, call))).toMatchObject({
    fault: 'input',
    code: 'too-large',
    place: { option },
    message: expect.stringMatching(message),
  });
});

test.for<[string, string, SweepCall]>([
  [
    'a million draws in each of eight chains',
    'dsge-estimate',
    { ...observed, options: { draws: 1_000_000, chains: 8 } },
  ],
  [
    'a million draws in one window',
    'forecast',
    { ...observed, options: { targets: ['dy'], models: [{ type: 'dsge', draws: 1_000_000 }] } },
  ],
  [
    'a race of more than a day',
    'competition',
    {
      data: simulateMacroData(400, 20),
      options: {
        targets: ['y1'],
        models: [
          { type: 'bvar', series: listNames('y', 20).slice(1), stochasticVolatility: 'by-series', draws: 20_000 },
        ],
      },
    },
  ],
  [
    '100,000 bootstrap draws',
    'extreme-expectiles',
    { data: simulateReturns(5000), options: { series: 'market', draws: 100_000 } },
  ],
])('%s is accepted', async ([, analysis, call]) => {
  await expect(prepareCall(analysis, call)).resolves.toHaveProperty('prepared');
});
