import {
  drawRotatedStatistics,
  drawMixedWindowStatistics,
} from '../../../econometrics/evaluation/robust/mixed-window.ts';
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import { defineAnalysis, type Task } from '../../definition.ts';
import { runDrawBlocks } from '../../tasks/block-driver.ts';
import { buildMixedWindowDesign, type MixedWindowDesign } from './inputs.ts';
import { buildMixedWindowResult } from './result.ts';
import { mixedWindowOptions } from './options.ts';

export const calhounReference =
  'Calhoun, G. (2013). An asymptotically normal out-of-sample test of equal predictive accuracy for nested models. Working paper, Iowa State University.';

const bootstrapTask: Task<MixedWindowDesign, { count: number }, Matrix> = {
  name: 'bootstrap',
  execute: ({ problem, blocks, options: { studentised } }, { count }, random) =>
    problem.cosineCount
      ? drawRotatedStatistics(problem, problem.cosineCount, count, random)
      : drawMixedWindowStatistics(problem, { blocks, studentised }, count, random),
};

const indicators = ['GS10TB3M', 'HOUST', 'PAYEMS', 'UNRATE', 'INDPRO', 'FEDFUNDS'];

export const mixedWindowTest = defineAnalysis({
  id: 'mixed-window-test',
  title: 'Mixed-window test and StepM',
  group: 'evaluation',
  help:
    'Which of many forecasts hold information that a benchmark regression lacks? The benchmark is estimated on an ' +
    'expanding window and the alternatives, which may be any models, on a rolling one, so the test is valid whether or ' +
    'not they nest it. StepM limits the chance of even one false discovery.',
  references: [
    calhounReference,
    'Romano, J. P. and M. Wolf (2005). Stepwise multiple testing as formalized data snooping. Econometrica 73, 1237–1282.',
  ],
  needs: { data: 'required', model: 'none' },
  options: mixedWindowOptions,
  presets: [
    {
      id: 'indicators',
      title: 'Which indicators help to forecast growth?',
      description: 'Six indicators and their combinations against an autoregression for US GDP growth.',
      data: ['example:us-quarterly'],
      options: {
        actual: 'GDPC1',
        regressions: [{ name: 'AR(1)', lags: 1 }, ...indicators.map((name) => ({ name, lags: 1, predictors: [name] }))],
        combinations: ['mean', 'median'],
        windowSize: 40,
        transforms: { GDPC1: 'annualised' },
      },
    },
    {
      id: 'us',
      title: "A competition's models against the mean",
      description: 'US output growth one quarter ahead, from 1985.',
      data: ['example:us-competition'],
      options: { actual: 'dy', forecasts: ['mean', 'random-walk', 'ar', 'var'], horizon: 1 },
    },
  ],
  prepare: (options, inputs) => buildMixedWindowDesign(options, inputs.data()),
  estimateWorkload({ problem: { benchmarks, alternatives, y } }, { draws }) {
    const pairCount = benchmarks.length * alternatives.length;
    return {
      optionPaths: ['draws', 'benchmarks'],
      cpuSeconds: 2e-8 * draws * y.length * (pairCount + 10),
      bytes: 16 * draws * pairCount,
    };
  },
  tasks: [bootstrapTask],
  async run(design, runner) {
    const { benchmarks, alternatives, y } = design.problem;
    const columns = benchmarks.length * alternatives.length;
    const blockSize = Math.ceil(3e6 / (y.length * (columns + 10)));
    const { draws } = design.options;
    const parts = await runDrawBlocks(runner, bootstrapTask, { draws, blockSize, stage: 'Bootstrap' });
    return buildMixedWindowResult(design, { rows: draws, columns, data: concatenate(parts.map(({ data }) => data)) });
  },
});
