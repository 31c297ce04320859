import { z } from 'zod';
import { advanced, anyColumnName, choice, distinct, numericColumnName, option } from '../../../contract/options.ts';
import { confidenceOption, designSampleOptions } from '../design-options.ts';
import { pathLengthOption } from '../design-options.ts';

export const coxOptions = z.strictObject({
  duration: option(numericColumnName, 'Duration', 'The time at which each spell ends, by the event or by censoring.'),
  event: option(numericColumnName, 'Event', '1 if the spell ends in the event, 0 if it is censored.'),
  predictors: option(
    distinct(anyColumnName).min(1),
    'Predictors',
    'The candidates; there may be more than there are rows. A text column becomes dummies, each with its own verdict.',
  ),
  model: option(
    choice({ time: 'Effects vary with time', index: 'Effects vary with an index', additive: 'Additive' }).optional(),
    'Model',
    'The additive model asks whether effects are linear. Default: the index model if an index is named, else time.',
  ),
  index: option(
    numericColumnName.optional(),
    'Index',
    'The variable that effects may vary with, such as loan to value.',
  ),
  penalty: option(
    choice({
      lasso: 'Group Lasso on each part',
      'whole-variable': 'Group Lasso on whole predictors',
      hierarchical: 'Hierarchical',
      adaptive: 'Lasso, then adaptive Lasso',
      scad: 'Lasso, then SCAD',
      none: 'None',
    }).default('lasso'),
    'Penalty',
    'The Lasso screens, and keeps some predictors that do not matter. SCAD with BIC keeps fewer.',
  ),
  criterion: option(
    choice({ aic: 'AIC', bic: 'BIC' }).default('aic'),
    'Criterion',
    'Chooses the penalty. With the Lasso, BIC drops true effects.',
  ),
  horizon: option(
    z.number().optional(),
    'Horizon',
    'The time up to which each row’s survival is predicted. Default: the median time of an event.',
  ),
  forced: option(distinct(anyColumnName).default([]), 'Always include', 'Predictors that are not penalised.', advanced),
  start: option(
    numericColumnName.optional(),
    'Start',
    'When each row comes under observation: for delayed entry, or predictors that change within a spell.',
    advanced,
  ),
  subject: option(
    anyColumnName.optional(),
    'Subject',
    'Identifies the rows of one subject, so that the criterion counts subjects and not rows.',
    advanced,
  ),
  basisSize: option(
    z.int().min(3).max(20).optional(),
    'Spline functions',
    'L, the number of quadratic splines. Default: 4, or 5 in the additive model.',
    advanced,
  ),
  map: option(
    choice({ normal: 'Normal distribution', rank: 'Ranks', range: 'Linear', none: 'None' }).optional(),
    'Map to [0, 1]',
    'Constant parts are averages over the mapped scale. Default: normal for an index, otherwise linear.',
    advanced,
  ),
  centre: option(
    z.boolean().default(true),
    'Centre the predictors',
    'Applies to the index model. The paper does not centre them, so its verdicts change if a constant is added to a predictor.',
    advanced,
  ),
  threshold: option(
    z.number().min(0).default(0),
    'Threshold',
    'Drops parts whose effect on the log hazard, for one standard deviation of the predictor, is no larger than this.',
    advanced,
  ),
  keepConstant: option(
    z.boolean().default(true),
    'Keep constant parts',
    'Refits with a predictor’s constant part whenever its varying part is chosen.',
    advanced,
  ),
  screen: option(
    z.boolean().default(true),
    'Screen before SCAD',
    'Applies SCAD only to the predictors that the Lasso keeps.',
    advanced,
  ),
  ties: option(
    choice({ efron: 'Efron', breslow: 'Breslow' }).default('efron'),
    'Ties in the refit',
    'The rule for events that occur at the same time. The penalised fit always uses Breslow’s.',
    advanced,
  ),
  profiles: option(
    distinct(z.int().min(1)).max(8).default([]),
    'Survival curves',
    'Rows of the sample to draw, counting from 1. Default: those at the 10th, 50th and 90th percentiles of risk.',
    advanced,
  ),
  pathLength: pathLengthOption,
  confidence: confidenceOption,
  ...designSampleOptions,
});

export type CoxOptions = z.infer<typeof coxOptions>;
