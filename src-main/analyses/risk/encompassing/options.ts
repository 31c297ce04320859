/** The options of `var-encompassing` and `shortfall-encompassing`. */
import { z } from 'zod';
import {
  advanced,
  choice,
  distinct,
  numericColumnName,
  option,
  preparationOptions,
} from '../../../contract/options.ts';
import { createInferenceOption } from '../../risk-inference-option.ts';
import { datedByOption } from '../imported-forecasts.ts';
import { showLossesOption } from '../signs.ts';
import { createTailOption } from '../tails.ts';

const outcome = option(numericColumnName, 'Outcome', 'The return, or whatever else was forecast.');
const densities = { kernel: 'Normal kernel', exponential: 'Exponential smoother' };
const estimators = { gmm: 'Iterated GMM, as in the paper', 'two-step': 'Quantile regression first' };
const estimatorHelp = 'How the weights are found. Only GMM uses the instruments.';
const densityHelp = 'How the density at the quantile is estimated, for the standard errors.';

const sharedOptions = {
  sign: option(
    choice({
      loss: 'Losses are positive in the forecasts only',
      'loss-throughout': 'Losses are positive in the outcome too',
      return: 'Losses are negative throughout',
    }).default('loss'),
    'In these columns',
    'How the data give a loss. For a lower quantile of anything else, such as growth, choose negative.',
  ),
  showLosses: showLossesOption,
  from: preparationOptions.from,
  to: preparationOptions.to,
  horizon: option(
    z.int().min(1).max(250).default(1),
    'Horizon',
    'How many rows before its outcome each forecast was made.',
  ),
  datedBy: datedByOption,
  expandingWindow: option(
    z.boolean().default(false),
    'A model was estimated on an expanding window',
    'The test is valid only for fixed and rolling windows, so no verdict is then given.',
    advanced,
  ),
  alpha: option(
    z.number().min(0.001).max(0.5).default(0.05),
    'Significance level',
    'The significance level of each test.',
  ),
  draws: option(z.int().min(39).max(99999).default(499), 'Bootstrap draws', 'The number of draws for each hypothesis.'),
  inference: createInferenceOption(
    '"published" also shows the papers\' chi-square tests, standard errors and confidence regions, which overstate significance, and gives a verdict even on an expanding window. The verdict always comes from the bootstrap.',
  ),
  instruments: option(
    choice({ lagged: 'The forecasts of the period before', current: 'The forecasts themselves' }).default('lagged'),
    'Instruments',
    'These are used in addition to a constant and the last known outcome. The papers lag the forecasts, but current forecasts are stronger instruments.',
  ),
  extraInstruments: option(
    distinct(numericColumnName).default([]),
    'Further instruments',
    'Each is lagged by the horizon.',
    advanced,
  ),
  derivedInstruments: option(
    distinct(choice({ square: 'The squared outcome', hits: "The number of the models' exceedances" })).default([]),
    'Instruments made from the outcome',
    'Each is lagged by the horizon.',
    advanced,
  ),
  intercept: option(z.boolean().default(true), 'Intercept', 'It is estimated and not tested.', advanced),
  lags: option(
    z.int().min(0).max(250).default(0),
    'Newey–West lags',
    'At least the horizon less one are used.',
    advanced,
  ),
  bandwidth: option(
    z.number().positive().optional(),
    'Bandwidth',
    "The bandwidth of the density estimate, in the units of the outcome. Default: Hall and Sheather's for the kernel, the mean tick loss for the smoother.",
    advanced,
  ),
};

const forecastTailHelp = 'The tail probability for which the forecasts were made.';

const model = z.strictObject({
  name: option(z.string().trim().min(1).max(60).optional(), 'Name', 'Default: that of its value-at-risk column.'),
  valueAtRisk: option(numericColumnName, 'Value at risk', 'In the units of the outcome.'),
  shortfall: option(numericColumnName, 'Expected shortfall', 'At the same tail probability.'),
});

export const shortfallEncompassingOptions = z.strictObject({
  outcome,
  models: option(
    z.array(model).min(2).max(20),
    'Models',
    'With more than two models, every pair is tested in a tournament.',
  ),
  tail: createTailOption(0.025, forecastTailHelp),
  ...sharedOptions,
  estimator: option(
    choice({ ...estimators, 'joint-loss': 'Least joint loss (Dimitriadis and Schnaitmann)' }).default('gmm'),
    'Estimator',
    estimatorHelp,
    advanced,
  ),
  density: option(choice(densities).default('exponential'), 'Density', densityHelp, advanced),
});

export type EncompassingOptions = z.infer<typeof varEncompassingOptions> | z.infer<typeof shortfallEncompassingOptions>;

export const varEncompassingOptions = z.strictObject({
  outcome,
  forecasts: option(
    distinct(numericColumnName).min(2).max(8),
    'Value-at-risk forecasts',
    'In the units of the outcome.',
  ),
  tail: createTailOption(0.05, forecastTailHelp),
  ...sharedOptions,
  estimator: option(choice(estimators).default('gmm'), 'Estimator', estimatorHelp, advanced),
  density: option(
    choice({ ...densities, numerical: "The paper's numerical derivative (unreliable)" }).default('kernel'),
    'Density',
    densityHelp,
    advanced,
  ),
});
