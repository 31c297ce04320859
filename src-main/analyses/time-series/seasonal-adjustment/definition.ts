import { defineAnalysis } from '../../definition.ts';
import { prepareSeasonalInputs } from './inputs.ts';
import { seasonalAdjustmentOptions } from './options.ts';
import { buildSeasonalResult } from './result.ts';

export const seasonalAdjustment = defineAnalysis({
  id: 'seasonal-adjustment',
  title: 'Seasonal adjustment',
  group: 'time-series',
  help: 'What does a series look like without its seasonal pattern? Adjusts it by STL or by a structural model, allows for outliers, and tests for seasonality before and after. It is not X-13, and has no calendar effects.',
  references: [
    'Cleveland, R. B., W. S. Cleveland, J. E. McRae and I. Terpenning (1990). STL: a seasonal-trend decomposition procedure based on loess. Journal of Official Statistics 6, 3–73.',
    'Harvey, A. C. (1989). Forecasting, Structural Time Series Models and the Kalman Filter. Cambridge University Press.',
  ],
  needs: { data: 'required', model: 'none' },
  options: seasonalAdjustmentOptions,
  presets: [
    {
      id: 'producer-prices',
      title: 'US producer prices',
      description: 'The monthly index of all commodities, which is published without adjustment, since 2000.',
      data: ['example:us-monthly'],
      options: { series: 'PPIACO', from: '2000-01' },
    },
  ],
  prepare: (options, resources) => prepareSeasonalInputs(options, resources.data()),
  run: buildSeasonalResult,
});
