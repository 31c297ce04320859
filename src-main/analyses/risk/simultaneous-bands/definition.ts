import { defineAnalysis } from '../../definition.ts';
import { buildRiskBandResult } from './result.ts';
import { bandOptions } from './options.ts';
import { prepareRiskBandSample } from './inputs.ts';

export const simultaneousBandsAnalysis = defineAnalysis({
  id: 'simultaneous-bands',
  title: 'Bands for VaR and shortfall',
  group: 'risk',
  help: "How uncertain are the next day's value at risk and expected shortfall, and is the downside heavier than the upside? Gives each a band that is joint over a range of tail probabilities.",
  references: [
    'Diao, J. (2026). Simultaneous confidence bands for conditional risk measurement and conditional expected loss based on generalized estimators. Journal of Applied Mathematics and Physics.',
  ],
  needs: { data: 'required', model: 'none' },
  options: bandOptions,
  presets: [
    {
      id: 'treasury',
      title: 'Bands for a holder of Treasuries',
      description: 'The loss is the daily rise in the ten-year yield, in percentage points, over the last 1,500 days.',
      data: ['example:us-treasury-daily'],
      options: { series: 'DGS10', holds: 'levels', position: 'short', from: 8074 },
    },
  ],
  prepare: (options, context) => prepareRiskBandSample(options, context.data()),
  estimateWorkload: ({ returns }, { draws }) => ({ optionPaths: ['draws'], cpuSeconds: 2e-8 * draws * returns.length }),
  run: (sample, runner) => buildRiskBandResult(sample, runner.random),
});
