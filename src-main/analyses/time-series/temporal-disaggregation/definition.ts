import { defineAnalysis } from '../../definition.ts';
import { prepareDisaggregationInputs } from './inputs.ts';
import { disaggregationOptions } from './options.ts';
import { buildDisaggregationResult } from './result.ts';

export const temporalDisaggregation = defineAnalysis({
  id: 'temporal-disaggregation',
  title: 'Temporal disaggregation',
  group: 'time-series',
  help: 'What would an annual or quarterly series be by quarter or by month? Distributes it so that it adds up exactly, and moves with more frequent indicators if you name any.',
  references: [
    'Chow, G. C. and A. Lin (1971). Best linear unbiased interpolation, distribution, and extrapolation of time series by related series. Review of Economics and Statistics 53, 372–375.',
    'Denton, F. T. (1971). Adjustment of monthly or quarterly series to annual totals. Journal of the American Statistical Association 66, 99–102.',
  ],
  needs: { data: 'required', model: 'none' },
  options: disaggregationOptions,
  presets: [
    {
      id: 'monthly-gdp',
      title: 'Monthly US GDP',
      description: 'Quarterly real GDP, distributed with industrial production and real consumption.',
      data: ['example:us-quarterly', 'example:us-monthly'],
      options: { series: 'GDPC1', indicators: ['INDPRO', 'PCE_R'] },
    },
  ],
  prepare: (options, resources) => prepareDisaggregationInputs(options, resources.listDatasets()),
  run: buildDisaggregationResult,
});
