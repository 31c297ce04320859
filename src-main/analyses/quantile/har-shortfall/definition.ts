import { defineAnalysis } from '../../definition.ts';
import { barendse } from '../references.ts';
import { readHarInputs } from './inputs.ts';
import { harOptions } from './options.ts';
import { buildHarResult } from './result.ts';

export const harShortfall = defineAnalysis({
  id: 'har-shortfall',
  title: 'Expected shortfall from realised volatility',
  group: 'quantile',
  help:
    "Forecasts tomorrow's expected shortfall of a daily return by a direct regression on today's realised " +
    'volatility and its means over 5 and 25 days. It compares this with the usual two-stage forecasts from a ' +
    'heterogeneous autoregression (HAR).',
  references: [barendse],
  needs: { data: 'required', model: 'none' },
  options: harOptions,
  presets: [
    {
      id: 'simulated',
      title: 'Simulated daily returns',
      description: '2,000 simulated days with persistent volatility.',
      data: ['example:simulated-realised-volatility'],
      options: { returns: 'return', volatility: 'volatility' },
    },
  ],
  prepare: (options, resources) => readHarInputs(options, resources.data()),
  run: buildHarResult,
});
