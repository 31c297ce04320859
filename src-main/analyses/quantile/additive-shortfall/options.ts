import { z } from 'zod';
import { advanced, anyColumnName, choice, distinct, option } from '../../../contract/options.ts';
import { createInferenceOption } from '../../risk-inference-option.ts';
import { confidenceOption, quantileLevel, designSampleOptions, variableOptions } from '../design-options.ts';
import { pathLengthOption, tailOption } from '../design-options.ts';

export const additiveOptions = z.strictObject({
  response: variableOptions.response,
  predictors: option(
    distinct(anyColumnName).min(1).optional(),
    'Predictors',
    'The candidates; there may be more than there are rows. Default: every other numeric column.',
  ),
  tau: option(quantileLevel.default(0.1), 'Share in the tail', 'The shortfall is the mean of this share of outcomes.'),
  tail: tailOption,
  penalty: option(
    choice({ scad: 'Group SCAD', lasso: 'Group Lasso' }).default('scad'),
    'Penalty',
    'The penalty that selects predictors for the shortfall. SCAD keeps fewer irrelevant ones.',
  ),
  bandFrom: option(
    quantileLevel.optional(),
    'Leave out the extreme share',
    'Gives the mean of the band between this share and the share in the tail, which is robust to outliers.',
    advanced,
  ),
  basisSize: option(
    z.int().min(2).max(20).optional(),
    'Spline functions',
    'The number of splines for each predictor. Default: the fifth root of the number of rows, rounded up.',
    advanced,
  ),
  folds: option(
    z.int().min(2).max(20).default(2),
    'Folds',
    'The number of folds in the cross-validation of the penalty.',
    advanced,
  ),
  foldScheme: option(
    choice({ random: 'At random', contiguous: 'In contiguous blocks' }).optional(),
    'Folds are drawn',
    'Default: in blocks for dated data, whose rows are seldom independent; otherwise at random.',
    advanced,
  ),
  repeats: option(
    z.int().min(1).max(1000).default(10),
    'Draws of the folds',
    'The first gives the estimates; all show how often each predictor is selected. Only for random folds.',
    advanced,
  ),
  concavity: option(
    z.number().gt(2).max(100).default(3.7),
    'SCAD’s a',
    'Larger values make SCAD more like the Lasso.',
    advanced,
  ),
  penaltyMultiplier: option(
    z.number().positive().default(1.15),
    'Quantile penalty: multiplier',
    'The penalty is this times a high quantile of the largest score of an irrelevant predictor.',
    advanced,
  ),
  penaltyLevel: option(
    quantileLevel.default(0.95),
    'Quantile penalty: level',
    'The level of the quantile of that largest score.',
    advanced,
  ),
  draws: option(
    z.int().min(100).max(100_000).default(1000),
    'Quantile penalty: draws',
    'The number of simulations of that largest score.',
    advanced,
  ),
  pathLength: pathLengthOption,
  confidence: confidenceOption,
  inference: createInferenceOption(
    "On dated data the default bands allow for serial dependence. The paper assumes independent rows, for which the bands are White's.",
  ),
  ...designSampleOptions,
});

export type AdditiveOptions = z.infer<typeof additiveOptions>;
