import { z } from 'zod';
import { advanced, choice, distinct, numericColumnName, option } from '../../../contract/options.ts';
import { maxCointegratedSeries } from '../../../econometrics/time-series/unit-root-distributions.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { levelPreparationOptions } from '../levels.ts';

const lagCount = z.int().min(1).max(60);

export const cointegrationOptions = z.strictObject({
  series: option(
    distinct(numericColumnName).min(2).max(maxCointegratedSeries),
    'Series',
    'Each should have a unit root. The relations are normalised on the first ones.',
  ),
  lags: option(
    z.union([lagCount, choice({ bic: 'By BIC' })]).default('bic'),
    'Lags',
    'The order of the VAR in levels, which is one more than the number of lagged differences. BIC chooses at least 2.',
  ),
  maxLags: option(lagCount.default(8), 'Most lags', 'The maximum number of lags that BIC may choose.', advanced),
  deterministic: option(
    choice({
      'restricted-constant': 'Constant in the relations',
      constant: 'Constant and drift',
      'restricted-trend': 'Trend in the relations',
    }).optional(),
    'Deterministic terms',
    'Default: "constant" if a series drifts, otherwise "restricted-constant".',
  ),
  rank: option(
    z.int().min(0).optional(),
    'Rank',
    'The number of relations to estimate. Default: by the trace test at 5%.',
  ),
  ...volatilityOptions,
  ...levelPreparationOptions,
});

export type CointegrationOptions = z.output<typeof cointegrationOptions>;
