import { z } from 'zod';
import { advanced, anyColumnName, choice, distinct, numericColumnName, option } from '../../../contract/options.ts';
import { designSampleOptions } from '../../quantile/design-options.ts';
import { showLossesOption } from '../signs.ts';
import { tailHelp, createTailProbabilitySchema } from '../tails.ts';
import { bootstrapOptions } from '../loss-sample.ts';

const columns = distinct(anyColumnName);
const byColumn = z.record(anyColumnName, z.union([z.string(), z.number()]));
const tail = createTailProbabilitySchema(1e-6);

export const maxClassCount = 200;

export const intervalTitles = { symmetric: 'Symmetric', pivotal: 'Pivotal', normal: 'Normal' } as const;

export const classOptions = z.strictObject({
  loss: option(numericColumnName, 'Loss', "Each unit's total loss: zero, or a positive amount."),
  predictors: option(
    columns.default([]),
    'Predictors',
    'The variables that define the classes. Text columns are categories.',
  ),
  categorical: option(
    columns.default([]),
    'Treat as categories',
    'Predictors whose numbers are codes, such as a rating.',
  ),
  exposure: option(
    numericColumnName.optional(),
    'Share of the period observed',
    'Above 0 and at most 1. It scales the probability of a loss, and the results are for a full period.',
  ),
  tail: option(tail.default(0.01), 'Tail probability of VaR', tailHelp),
  shortfallTail: option(tail.default(0.025), 'Tail probability of ES', 'Basel uses 0.025.'),
  showLosses: showLossesOption,
  share: option(
    z.number().min(0.005).max(0.5).default(0.1),
    'Share in the tail',
    'The share of the positive losses that lie beyond the threshold, to which a generalised Pareto distribution is fitted.',
  ),
  classes: option(
    z.array(byColumn).min(1).max(maxClassCount).optional(),
    'Classes',
    'For each class, the values of the predictors. An omitted predictor is set to its base category or its median. Default: every combination of categories in the data.',
    advanced,
  ),
  base: option(
    byColumn.default({}),
    'Base categories',
    'The base category of each predictor. Default: its first category.',
    advanced,
  ),
  probabilityPredictors: option(columns.optional(), 'Predictors of a loss', 'Default: all the predictors.', advanced),
  thresholdPredictors: option(
    columns.optional(),
    'Predictors of the threshold',
    'Default: all the predictors.',
    advanced,
  ),
  scalePredictors: option(
    columns.optional(),
    "Predictors of the tail's scale",
    'Default: all the predictors.',
    advanced,
  ),
  shapePredictors: option(
    columns.default([]),
    "Predictors of the tail's shape",
    'Default: none, as it is hard to estimate.',
    advanced,
  ),
  thresholdFit: option(
    choice({ log: 'On log losses', level: 'On the losses themselves' }).default('log'),
    'Threshold regression',
    'Both estimate the same quantile. The paper describes the second, but its tables match the first.',
    advanced,
  ),
  intervals: option(
    choice(intervalTitles).default('symmetric'),
    'Intervals',
    "Pivotal is the paper's I₁ and symmetric its I₂. Normal uses the bootstrap standard error.",
    advanced,
  ),
  ...bootstrapOptions,
  missing: designSampleOptions.missing,
});

export type ClassOptions = z.infer<typeof classOptions>;
