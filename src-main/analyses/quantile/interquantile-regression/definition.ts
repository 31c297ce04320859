import { defineAnalysis } from '../../definition.ts';
import { barendse } from '../references.ts';
import { buildInterquantileResult } from './result.ts';
import { fitInterquantileInputs, prepareInterquantileInputs } from './inputs.ts';
import { interquantileOptions } from './options.ts';

export const interquantileRegression = defineAnalysis({
  id: 'interquantile-regression',
  title: 'Expected-shortfall and band regression',
  group: 'quantile',
  help:
    'Estimates how the average outcome in a tail (expected shortfall), or in a band between two quantiles, moves ' +
    'with the predictors. Several tails and bands are estimated together, so that their slopes can be compared.',
  references: [barendse],
  needs: { data: 'required', model: 'none' },
  options: interquantileOptions,
  presets: [
    {
      id: 'growth',
      title: 'The worst, middle and best quarters of US growth',
      description: "Next quarter's growth given this quarter's and the slope of the yield curve, 1959 to 2022.",
      data: ['example:us-quarterly'],
      options: {
        response: 'GDPC1',
        predictors: ['GS10TB3M'],
        bands: [
          { lower: 0, upper: 0.25 },
          { lower: 0.25, upper: 0.75 },
          { lower: 0.75, upper: 1 },
        ],
        horizon: 1,
        lags: 1,
        transforms: { GDPC1: 'annualised' },
      },
    },
  ],
  prepare: (options, resources) => prepareInterquantileInputs(options, resources.data()),
  run: (inputs) => buildInterquantileResult(inputs, fitInterquantileInputs(inputs)),
});
