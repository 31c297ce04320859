import { z } from 'zod';
import {
  advanced,
  choice,
  distinct,
  numericColumnName,
  option,
  preparationOptions,
} from '../../../contract/options.ts';
import { maxRho } from '../../../econometrics/time-series/disaggregation.ts';

export const disaggregationOptions = z.strictObject({
  series: option(numericColumnName, 'Series', 'An annual or quarterly series. It is used untransformed.'),
  indicators: option(
    distinct(numericColumnName).max(20).default([]),
    'Indicators',
    'More frequent series that move with it, from a second dataset. They are used untransformed.',
  ),
  method: option(
    choice({
      'chow-lin': 'Chow–Lin',
      denton: 'Denton, proportional',
      'additive-denton': 'Denton, additive',
    }).optional(),
    'Method',
    'Chow–Lin regresses on the indicators; Denton preserves the movements of one. Default: Chow–Lin with indicators, and otherwise the smoothest path, by Denton.',
  ),
  aggregation: option(
    choice({ mean: 'The mean', sum: 'The sum', first: 'The first value', last: 'The last value' }).default('mean'),
    'Each value of the series is',
    'The mean suits an index or a flow at an annual rate, the sum any other flow, and the last value a stock.',
  ),
  frequency: option(
    choice({ quarterly: 'Quarterly', monthly: 'Monthly' }).optional(),
    'Frequency',
    "The frequency of the result. Default: the indicators', or else the next higher one.",
  ),
  rho: option(
    z.number().min(0).max(maxRho).optional(),
    'Autocorrelation, ρ',
    'For Chow–Lin: the autocorrelation of the errors at the higher frequency. Default: by maximum likelihood.',
    advanced,
  ),
  from: preparationOptions.from,
  to: preparationOptions.to,
});

export type DisaggregationOptions = z.infer<typeof disaggregationOptions>;
