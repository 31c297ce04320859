import { z } from 'zod';
import { choice, distinct, option } from '../../../contract/options.ts';
import { createInferenceOption } from '../../risk-inference-option.ts';
import {
  methodTitles,
  createQuantileRuleOption,
  covarSampleOptions,
  seriesOptions,
  tuningOptions,
} from '../covar-options.ts';
import { minCovarDays, type LossPanel } from '../covar-panel.ts';

export const covarBacktestOptions = z.strictObject({
  ...seriesOptions,
  methods: option(
    distinct(choice(methodTitles)).min(1).default(['logistic', 'husler-reiss', 't', 'empirical']),
    'Methods',
    'Families of tail dependence, and two benchmarks built on the skew-t.',
  ),
  window: option(z.int().min(minCovarDays).default(3000), 'Window', 'The past days from which each forecast is made.'),
  every: option(
    z.int().min(1).max(1000).default(50),
    'Days between tail fits',
    'The tails and their dependence stay fixed between fits.',
  ),
  refit: option(
    choice({ daily: 'Every day', 'with-tails': 'With the tails, which is quicker' }).default('daily'),
    'Refit the volatility',
    "Either way, the volatility follows each day's loss.",
  ),
  ...covarSampleOptions,
  quantileRule: createQuantileRuleOption('score'),
  ...tuningOptions,
  inference: createInferenceOption(
    'The published tests use chi-square p-values, and traffic lights that treat institutions as independent and overstate significance.',
  ),
});

export type BacktestPanel = LossPanel<z.infer<typeof covarBacktestOptions>>;
