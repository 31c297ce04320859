import { z } from 'zod';
import { advanced, choice, option } from '../../../contract/options.ts';
import { createInferenceOption } from '../../risk-inference-option.ts';
import {
  familyTitles,
  createQuantileRuleOption,
  covarSampleOptions,
  seriesOptions,
  tuningOptions,
} from '../covar-options.ts';
import type { LossPanel } from '../covar-panel.ts';

export const covarOptions = z.strictObject({
  ...seriesOptions,
  family: option(
    choice(familyTitles).default('logistic'),
    'Tail dependence',
    'The family by which institutions are ranked. The others are shown beside it.',
  ),
  ...covarSampleOptions,
  quantileRule: createQuantileRuleOption('share'),
  ...tuningOptions,
  inference: createInferenceOption(
    "The paper's interval leaves out the bias of Hill's estimate and the errors in the dependence and the volatility.",
  ),
  draws: option(
    z.int().min(200).max(100_000).default(5000),
    'Bootstrap draws',
    'The number of draws for the interval of the tail dependence.',
    advanced,
  ),
});

export type CovarPanel = LossPanel<z.infer<typeof covarOptions>>;
