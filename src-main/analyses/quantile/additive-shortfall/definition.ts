import { defineAnalysis } from '../../definition.ts';
import { readAdditiveInput } from './inputs.ts';
import { additiveOptions } from './options.ts';
import { buildAdditiveResult } from './result.ts';
import { additiveTasks, fitAdditive } from './tasks.ts';

export const additiveShortfall = defineAnalysis({
  id: 'additive-shortfall',
  title: 'Additive expected-shortfall regression',
  group: 'quantile',
  help:
    'Which of many indicators move the average of the worst outcomes, and with what shape? Selects a few smooth functions, ' +
    'first for the quantile and then for the shortfall. It needs about 30 rows in the tail for each predictor that matters.',
  references: [
    'Honda, T. and P.-H. Peng (2025). Expected shortfall regression for high-dimensional additive models. Hitotsubashi University Discussion Paper 2025-01.',
  ],
  needs: { data: 'required', model: 'none' },
  options: additiveOptions,
  presets: [
    {
      id: 'bank-returns',
      title: 'What drives the worst bank results',
      description: 'Simulated banks, with three indicators that matter and seven that do not.',
      data: ['example:simulated-banks'],
      options: { response: 'return_on_equity', tau: 0.2 },
    },
  ],
  prepare: (options, resources) => readAdditiveInput(options, resources.data()),
  estimateWorkload: ({ y, predictors }, { repeats, folds, pathLength, draws }) => ({
    optionPaths: ['repeats', 'folds', 'pathLength', 'draws'],
    cpuSeconds: y.length * predictors.length * (2e-8 * repeats * folds * pathLength + 1e-8 * draws),
  }),
  tasks: additiveTasks,
  run: async (input, runner) => buildAdditiveResult(input, await fitAdditive(input, runner)),
});
