import { z } from 'zod';
import { advanced, choice, formulaTerm, option, preparationOptions } from '../../../contract/options.ts';
import { volatilityOptions } from '../../../models/volatility.ts';

const cycleLength = z.number().min(2).max(100_000).optional();

export const trendCycleOptions = z.strictObject({
  series: option(formulaTerm, 'Series', 'A column, or a formula such as 100 * credit / movsum(gdp, 4).'),
  method: option(
    choice({
      'hodrick-prescott': 'Hodrick–Prescott',
      'one-sided-hodrick-prescott': 'Hodrick–Prescott, one-sided',
      hamilton: "Hamilton's regression",
      'baxter-king': 'Baxter–King band pass',
      'christiano-fitzgerald': 'Christiano–Fitzgerald band pass',
      'unobserved-components': 'Unobserved components, with bands',
    }).default('hodrick-prescott'),
    'Method',
    'Only the one-sided filter never revises its past estimates, and only unobserved components give bands.',
  ),
  lambda: option(
    z.number().positive().max(1e12).optional(),
    'Smoothing, λ',
    'For Hodrick–Prescott. Default: 6.25 for annual data, 1,600 for quarterly and 129,600 for monthly.',
  ),
  horizon: option(
    z.int().min(1).max(5000).optional(),
    'Horizon, h',
    "For Hamilton's filter, in periods. Default: two years.",
    advanced,
  ),
  lags: option(
    z.int().min(1).max(100).optional(),
    'Lags, p',
    "For Hamilton's filter. Default: one year, and at most 12.",
    advanced,
  ),
  minPeriod: option(
    cycleLength,
    'Shortest cycle',
    'For a band-pass filter, in periods. Default: 1.5 years, and at least 2 periods.',
    advanced,
  ),
  maxPeriod: option(cycleLength, 'Longest cycle', 'For a band-pass filter, in periods. Default: 8 years.', advanced),
  halfWidth: option(
    z.int().min(1).max(5000).optional(),
    'Leads and lags, K',
    'For Baxter–King: the periods lost at each end. Default: three years.',
    advanced,
  ),
  volatility: option(
    volatilityOptions.volatility,
    'Extreme periods',
    'For unobserved components. "auto" keeps a change of more than 5 standard deviations out of the trend and of the estimated variances.',
    advanced,
  ),
  addExtremePeriods: volatilityOptions.addExtremePeriods,
  excludeExtremePeriods: volatilityOptions.excludeExtremePeriods,
  ...preparationOptions,
  transforms: option(
    preparationOptions.transforms,
    'Transformations',
    "For each series, a transformation or a FRED code. Default: 100 × log if the dataset's own transformation is a growth rate or a logarithm, otherwise the level.",
    advanced,
  ),
});

export type TrendCycleOptions = z.infer<typeof trendCycleOptions>;
