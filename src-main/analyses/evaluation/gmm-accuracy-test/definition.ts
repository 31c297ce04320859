import { drawOverlapStatistics } from '../../../econometrics/evaluation/robust/overlap.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import { defineAnalysis, type Task } from '../../definition.ts';
import { runDrawBlocks } from '../../tasks/block-driver.ts';
import { createSpreadHousingPreset } from '../presets.ts';
import { type GmmDesign, buildGmmDesign } from './inputs.ts';
import { gmmAccuracyOptions } from './options.ts';
import { buildGmmAccuracyResult } from './result.ts';

const overlapTask: Task<GmmDesign, { count: number }, Float64Array> = {
  name: 'overlap',
  execute: ({ overlap }, { count }, random) => drawOverlapStatistics(overlap, count, random),
};

export const gmmAccuracyTest = defineAnalysis({
  id: 'gmm-accuracy-test',
  title: 'GMM test of equal accuracy',
  group: 'evaluation',
  help:
    'Do two non-nested regressions have the same MSE in population? A least-squares forecast is orthogonal to its own ' +
    'error; imposing that removes noise from the loss difference, which in long samples gives more power than Diebold–Mariano.',
  references: [
    'Mayer, W. J., F. Liu and X. Dang (2016). Improving the power of the Diebold–Mariano–West test for least squares predictions. Working paper.',
  ],
  needs: { data: 'required', model: 'none' },
  options: gmmAccuracyOptions,
  presets: [createSpreadHousingPreset()],
  prepare: (options, inputs) => buildGmmDesign(options, inputs.data()),
  estimateWorkload: ({ overlap }, { draws, overlapTest }) => ({
    optionPaths: ['draws'],
    cpuSeconds: overlapTest ? 1.5e-7 * draws * overlap.y.length : 0,
  }),
  tasks: [overlapTask],
  async run(design, runner) {
    const { overlapTest, draws } = design.options;
    const order = { draws, blockSize: Math.ceil(5e5 / design.overlap.y.length), stage: 'Test for overlap' };
    return buildGmmAccuracyResult(
      design,
      overlapTest ? concatenate(await runDrawBlocks(runner, overlapTask, order)) : undefined,
    );
  },
});
