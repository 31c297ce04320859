import { z } from 'zod';
import { advanced, choice, option } from '../../../contract/options.ts';
import { lossOptions, lossSampleOptions } from '../loss-sample.ts';
import { createTailOption } from '../tails.ts';

export const expectileOptions = z.strictObject({
  ...lossOptions,
  tail: createTailOption(0.005, 'The tail probability of the extreme loss to estimate.', 1e-6),
  order: option(
    z.number().gt(1).max(10).default(2),
    'Order, p',
    'The order of the Lp-quantile to estimate. Order 2 is the expectile.',
  ),
  baseOrder: option(
    z.number().min(1).max(10).default(1),
    'Base order, q',
    'The order of the measure that it replaces, which must be below p. Order 1 is value at risk.',
  ),
  exceedances: option(
    z.int().min(1).optional(),
    'Losses in the tail',
    'Read it from the first flat stretch of the Hill plot. Default: 3% of the sample, and at least 30.',
  ),
  window: option(
    z.int().min(100).optional(),
    'Rolling window',
    'Also estimates on every window of this many periods. The tables are then about the last one.',
  ),
  intervals: option(
    choice({ bootstrap: 'Bootstrap', asymptotic: "The paper's limits" }).default('bootstrap'),
    'Intervals',
    "The paper's intervals allow only for the error in the tail index, and are too narrow unless the extrapolation goes far beyond the sample.",
    advanced,
  ),
  ...lossSampleOptions,
});
