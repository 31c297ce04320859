/** The options of the Bayesian VAR, and the defaults that depend on other options. */
import { z } from 'zod';
import { advanced, choice, distinct, numericColumnName, option } from '../../contract/options.ts';
import type { HyperparameterSettings } from '../../econometrics/var/hyperparameters.ts';
import { createModelOptions } from '../definition.ts';
import { lagChoice, lagsHelp, maxLagsOption, otherSeriesOption } from './system.ts';

const dummyTightness = z
  .union([z.number().min(1e-4).max(1e6), choice({ hierarchical: 'Estimated', none: 'Off' })])
  .optional();
const dummyHelp =
  'Smaller is stronger. Default: "hierarchical" if the tightness is hierarchical and there is no steady state; otherwise "none".';

const steadyStatePrior = z
  .strictObject({
    series: option(numericColumnName, 'Series', 'One of the series of the model.'),
    mean: option(
      z.number(),
      'Long-run value',
      'Per cent a year if the series is transformed to a growth rate; otherwise in its transformed units.',
    ),
    sd: option(
      z.number().min(1e-9).default(0.1),
      'Standard deviation',
      'The standard deviation of the prior, in the same units.',
    ),
  })
  .meta({ title: 'Steady state' });

const exogenousPath = z
  .strictObject({
    series: option(numericColumnName, 'Series', 'One of the exogenous regressors.'),
    values: option(
      z.array(z.number()).min(1).max(1000),
      'Values',
      'The transformed values, starting in the period after the origin.',
    ),
  })
  .meta({ title: 'Path' });

export const bvarOptions = createModelOptions(
  {
    type: 'bvar',
    title: 'Bayesian VAR',
    description: 'A VAR shrunk by the Minnesota prior, which lets it take many series.',
  },
  {
    series: otherSeriesOption,
    lags: option(lagChoice.default(4), 'Lags', lagsHelp),
    maxLags: maxLagsOption,
    tightness: option(
      z
        .union([
          z.number().positive().max(1e6),
          choice({ hierarchical: 'Estimated', optimal: 'By marginal likelihood' }),
        ])
        .default('hierarchical'),
      'Tightness',
      'The prior standard deviation of an own first lag: smaller shrinks more. "hierarchical" samples it with the coefficients; "optimal" takes the best value of a grid.',
    ),
    sumOfCoefficients: option(
      dummyTightness,
      'Sum-of-coefficients prior',
      `Shrinks each series towards a unit root of its own. ${dummyHelp}`,
      advanced,
    ),
    singleUnitRoot: option(
      dummyTightness,
      'Single-unit-root prior',
      `Shrinks towards a common trend, or a mean at the initial values. ${dummyHelp}`,
      advanced,
    ),
    ownLag: option(
      z.union([z.number().min(-1).max(1), choice({ ar1: 'From an AR(1)' })]).default('ar1'),
      'Prior mean of the own first lag',
      '1 for levels, 0 for growth rates, or "ar1" for each series\' first-order autoregression in the window.',
      advanced,
    ),
    steadyState: option(
      z.array(steadyStatePrior).default([]),
      'Steady state',
      'Priors on the values to which series return, such as an inflation target. The other series return to about their means.',
    ),
    stochasticVolatility: option(
      choice({ none: 'Off', 'by-series': 'For each series', common: 'Common to all series' }).default('none'),
      'Stochastic volatility',
      'Lets the variances drift, with outliers. The order of the series does not matter. "common" suits large models.',
    ),
    exogenousBlock: option(
      distinct(numericColumnName).default([]),
      'Exogenous block',
      'Series of the model that do not depend on the lags of the others, such as the foreign ones of a small open economy.',
      advanced,
    ),
    exogenous: option(
      distinct(numericColumnName).default([]),
      'Exogenous regressors',
      'They enter every equation in the same period. After their last known value they follow an AR(1).',
      advanced,
    ),
    exogenousLags: option(
      z.int().min(0).max(60).default(0),
      'Lags of the exogenous regressors',
      'The number of lags that enter in addition to the current values.',
      advanced,
    ),
    exogenousPaths: option(
      z.array(exogenousPath).default([]),
      'Paths of the exogenous regressors',
      'Future values for a forecast from today. They replace any values that the data have for those periods.',
      advanced,
    ),
    draws: option(
      z.int().min(100).max(100_000).multipleOf(2).optional(),
      'Draws',
      'Posterior draws in each window. Default: 1,000, or 200 for a model with more than 20,000 coefficients.',
      advanced,
    ),
  },
);

export type BvarOptions = z.output<typeof bvarOptions>;

/** A stored competition may have been made before some of these options existed. */
export function resolveHyperparameters(
  options: Pick<BvarOptions, 'tightness'> & Partial<BvarOptions>,
): HyperparameterSettings {
  const { tightness, steadyState = [] } = options;
  const fallback = tightness === 'hierarchical' && steadyState.length === 0 ? 'hierarchical' : 'none';
  const { sumOfCoefficients = fallback, singleUnitRoot = fallback } = options;
  return {
    tightness,
    ...(sumOfCoefficients !== 'none' && { sumOfCoefficients }),
    ...(singleUnitRoot !== 'none' && { singleUnitRoot }),
  };
}

/** Whether the posterior has no closed form given the hyperparameters. */
export function requiresGibbsSampler({ steadyState, stochasticVolatility }: BvarOptions): boolean {
  return steadyState.length > 0 || stochasticVolatility !== 'none';
}

export function resolveDrawCount({ draws, lags, maxLags }: BvarOptions, seriesCount: number): number {
  return draws ?? (seriesCount ** 2 * (lags === 'bic' ? maxLags : lags) > 20_000 ? 200 : 1000);
}
