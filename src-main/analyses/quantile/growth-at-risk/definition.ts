import { defineAnalysis } from '../../definition.ts';
import { barendse } from '../references.ts';
import { prepareGrowthAtRiskInputs } from './inputs.ts';
import { growthAtRiskOptions } from './options.ts';
import { buildGrowthAtRiskResult } from './result.ts';

const usGrowth = { target: 'GDPC1', transforms: { GDPC1: 'annualised' } };

export const growthAtRisk = defineAnalysis({
  id: 'growth-at-risk',
  title: 'Growth-at-risk',
  group: 'quantile',
  help:
    'How bad could growth be? Estimates the quantiles and expected shortfall of future growth, given predictors ' +
    'such as financial conditions or the principal components of a panel. It shows them as a fan from the latest ' +
    'period, and through time. The quantiles never cross.',
  references: [barendse],
  needs: { data: 'required', model: 'none' },
  options: growthAtRiskOptions,
  presets: [
    {
      id: 'us',
      title: 'US growth, given interest-rate spreads',
      description: 'GDP growth at an annual rate, 1959 to 2022.',
      data: ['example:us-quarterly'],
      options: { ...usGrowth, predictors: ['T5YFFM', 'TB3SMFFM'], tau: 0.1 },
    },
    {
      id: 'factors',
      title: 'US growth, given two factors',
      description: 'Average growth over up to two years, from the principal components of 113 series.',
      data: ['example:us-quarterly'],
      options: { ...usGrowth, factors: 2, lags: 0, measure: 'average', horizons: [1, 2, 4, 8] },
    },
  ],
  prepare: (options, resources) => prepareGrowthAtRiskInputs(options, resources.data()),
  run: buildGrowthAtRiskResult,
});
