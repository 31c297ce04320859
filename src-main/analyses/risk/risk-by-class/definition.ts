import { defineAnalysis } from '../../definition.ts';
import { runDrawBlocks } from '../../tasks/block-driver.ts';
import { computeClassEstimates } from './estimates.ts';
import { prepareRiskByClassInputs } from './inputs.ts';
import { classOptions } from './options.ts';
import { buildRiskByClassResult } from './result.ts';
import { classBootstrapTask } from './tasks.ts';

export const riskByClass = defineAnalysis({
  id: 'risk-by-class',
  title: 'Extreme loss by risk class',
  group: 'risk',
  help: 'Most loans or policies lose nothing and a few lose a great deal. What are the value at risk and expected shortfall of one with these characteristics? Joins a logit for a loss, a quantile regression for the threshold and a generalised Pareto tail, with bootstrap intervals.',
  references: [
    'Hou, Y., S. K. Kang, C. C. Lo and L. Peng. Three-step risk inference in insurance ratemaking. Working paper.',
  ],
  needs: { data: 'required', model: 'none' },
  options: classOptions,
  presets: [
    {
      id: 'write-offs',
      title: 'Write-offs by grade and security',
      description: 'Simulated write-offs on 5,000 loans, some observed for only part of the year.',
      data: ['example:simulated-write-offs'],
      options: {
        loss: 'write_off',
        predictors: ['grade', 'secured'],
        exposure: 'year_share',
        share: 0.2,
        draws: 200,
      },
    },
  ],
  prepare: (options, context) => prepareRiskByClassInputs(options, context.data()),
  estimateWorkload: ({ portfolio, profiles }, { draws }) => ({
    optionPaths: ['draws'],
    cpuSeconds: 1e-6 * draws * portfolio.positive.length * portfolio.cells.columns,
    bytes: 100 * draws * profiles.length,
  }),
  tasks: [classBootstrapTask],
  async run(inputs, runner) {
    const order = { draws: inputs.options.draws, blockSize: 50, stage: 'Bootstrap' };
    return buildRiskByClassResult(
      inputs,
      computeClassEstimates(inputs, (await runDrawBlocks(runner, classBootstrapTask, order)).flat()),
    );
  },
});
