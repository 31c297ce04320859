import { sum } from '../../../numerics/statistics.ts';
import { defineAnalysis } from '../../definition.ts';
import { createSpreadHousingPreset } from '../presets.ts';
import { buildWindowRobustDesign } from './inputs.ts';
import { windowRobustOptions } from './options.ts';
import { buildWindowRobustResult } from './result.ts';
import { sweepTask, limitTasks, simulateLimit, signFlipTask, simulateSignFlips, runWindowSweep } from './tasks.ts';

export const windowRobustTests = defineAnalysis({
  id: 'window-robust-tests',
  title: 'Tests robust to the window size',
  group: 'evaluation',
  help:
    'Does a finding about accuracy or rationality survive when every reasonable estimation window is tried? Takes ' +
    'the largest and the average statistic over the windows, with critical values that allow for the search.',
  references: [
    'Rossi, B. and A. Inoue (2011). Out-of-sample forecast tests robust to the window size choice. Working paper, Duke University.',
  ],
  needs: { data: 'required', model: 'none' },
  options: windowRobustOptions,
  presets: [
    {
      id: 'spread',
      title: 'Does the yield spread forecast growth, whatever the window?',
      description: 'An autoregression for US GDP growth, with and without the spread. It uses few draws, to be quick.',
      data: ['example:us-quarterly'],
      options: {
        actual: 'GDPC1',
        regressions: [
          { name: 'AR(1)', lags: 1 },
          { name: 'Spread', lags: 1, predictors: ['GS10TB3M'] },
        ],
        transforms: { GDPC1: 'annualised' },
        windowSize: 80,
        draws: 5000,
      },
    },
    createSpreadHousingPreset(),
  ],
  prepare: (options, inputs) => buildWindowRobustDesign(options, inputs.data()),
  estimateWorkload: ({ limits, windows }, { draws }) => ({
    optionPaths: ['draws'],
    cpuSeconds: draws * (1e-7 * windows.length + 2e-5 * sum(limits.map(({ dimension }) => dimension))),
  }),
  tasks: [sweepTask, ...limitTasks, signFlipTask],
  async run(design, runner) {
    const { limits, sweep, ownWindow } = design;
    const outcomes = await runWindowSweep(design, runner);
    const draws = await Promise.all(
      limits.map((_, index) =>
        index === 0 && sweep.blockLength
          ? simulateSignFlips('signs', outcomes, runner)
          : simulateLimit(design, index, runner),
      ),
    );
    const ownOutcomes = sweep.blockLength ? outcomes.filter(({ window }) => window === ownWindow) : [];
    const ownDraws =
      ownOutcomes.length > 0 ? await simulateSignFlips('signs at one window', ownOutcomes, runner) : undefined;
    return buildWindowRobustResult(design, outcomes, draws, ownDraws?.sup);
  },
});
