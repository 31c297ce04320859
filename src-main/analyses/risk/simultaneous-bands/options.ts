import { z } from 'zod';
import { advanced, choice, numericColumnName, option, preparationOptions } from '../../../contract/options.ts';
import { createInferenceOption } from '../../risk-inference-option.ts';
import { positionOptions } from '../position.ts';
import { meanOption, varianceTitles } from '../options.ts';
import { showLossesOption } from '../signs.ts';
import { tailHelp } from '../tails.ts';

const level = z
  .number()
  .min(0.00001)
  .max(0.1, `Give a tail probability of at most 0.1: ${tailHelp.slice(0, -1)}`);
const count = z.int().min(5).optional();

export const bandOptions = z.strictObject({
  ...positionOptions,
  lowestTail: option(
    level.default(0.005),
    'Lowest tail probability',
    `The band holds jointly from here to the highest. ${tailHelp}`,
  ),
  highestTail: option(
    level.default(0.01),
    'Highest tail probability',
    'If it equals the lowest, the band is an ordinary interval.',
  ),
  confidence: option(
    z.number().min(0.5).max(0.999).default(0.95),
    'Confidence',
    'The probability that a band contains the whole true curve.',
  ),
  showLosses: showLossesOption,
  variance: option(choice(varianceTitles).default('garch'), 'Variance', 'Fitted by Gaussian quasi-likelihood.'),
  mean: meanOption,
  from: preparationOptions.from,
  to: preparationOptions.to,
  volatilitySeries: option(
    numericColumnName.optional(),
    'Your own volatility',
    "In place of a model: each day's forecast standard deviation, in the units of the returns. It must run one row beyond the sample.",
    advanced,
  ),
  meanSeries: option(
    numericColumnName.optional(),
    'Your own mean',
    "With your own volatility: each day's expected return. Default: zero.",
    advanced,
  ),
  rule: option(
    choice({
      quantile: 'Closest to the largest residuals',
      shortfall: 'Closest to their running means',
      'log-squared': '1.5 (log n)²',
    }).default('quantile'),
    'Size of the tails',
    'How many residuals each Pareto tail is fitted to.',
    advanced,
  ),
  downsideCount: option(
    count,
    'Residuals in the downside tail',
    'Overrides the rule, whose choice jumps from day to day.',
    advanced,
  ),
  upsideCount: option(count, 'Residuals in the upside tail', 'Overrides the rule.', advanced),
  order: option(
    z.number().min(0.25).max(4).default(1),
    'Moment order',
    "The moment order of the tail index estimator. Order 1 gives Hill's estimate, which has the smallest variance.",
    advanced,
  ),
  method: option(
    choice({ multiplier: 'Multiplier bootstrap', limit: 'Normal limit' }).default('multiplier'),
    'Critical values',
    'The limit serves as a check on the bootstrap.',
    advanced,
  ),
  inference: createInferenceOption(
    'The paper leaves out the error in the volatility forecast, so its downside and upside bands have less than their stated coverage.',
  ),
  draws: option(
    z.int().min(200).max(20_000).default(1000),
    'Draws',
    'The number of draws for the critical values.',
    advanced,
  ),
});

export type BandOptions = z.infer<typeof bandOptions>;
