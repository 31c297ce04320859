import { drawOutOfSampleMeans } from '../../../econometrics/evaluation/robust/out-of-sample-mean.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import { sum } from '../../../numerics/statistics.ts';
import { defineAnalysis, type Task } from '../../definition.ts';
import { runDrawBlocks } from '../../tasks/block-driver.ts';
import { calhounReference } from '../mixed-window-test/definition.ts';
import { createSpreadHousingPreset } from '../presets.ts';
import { buildOutOfSampleDesign, type OutOfSampleDesign } from './inputs.ts';
import { outOfSampleBootstrapOptions } from './options.ts';
import { buildOutOfSampleResult } from './result.ts';

const bootstrapTask: Task<OutOfSampleDesign, { count: number }, Float64Array> = {
  name: 'bootstrap',
  execute: ({ problem, blocks, estimator }, { count }, random) =>
    drawOutOfSampleMeans(problem, blocks, count, random, estimator.cosineCount ? estimator : undefined),
};

export const outOfSampleBootstrap = defineAnalysis({
  id: 'out-of-sample-bootstrap',
  title: 'Out-of-sample bootstrap',
  group: 'evaluation',
  help:
    "Is a regression's forecast biased or inefficient, or does a non-nested rival beat it? Resamples the data in " +
    "blocks and makes every forecast again, to allow for estimation error. The result also has West's analytic " +
    'test.',
  references: [
    calhounReference,
    'West, K. D. (1996). Asymptotic inference about predictive ability. Econometrica 64, 1067–1084.',
  ],
  needs: { data: 'required', model: 'none' },
  options: outOfSampleBootstrapOptions,
  presets: [createSpreadHousingPreset()],
  prepare: (options, inputs) => buildOutOfSampleDesign(options, inputs.data()),
  estimateWorkload: ({ problem, regressions, draws }) => ({
    optionPaths: ['draws'],
    cpuSeconds: draws * problem.y.length * sum(regressions.map(({ x }) => 3e-7 + 2e-8 * x.columns ** 2)),
  }),
  tasks: [bootstrapTask],
  async run(design, runner) {
    const order = { draws: design.draws, blockSize: Math.ceil(3e5 / design.problem.y.length), stage: 'Bootstrap' };
    return buildOutOfSampleResult(design, concatenate(await runDrawBlocks(runner, bootstrapTask, order)));
  },
});
