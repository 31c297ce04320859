import { z } from 'zod';
import { choice, numericColumnName, option } from '../../../contract/options.ts';
import { volatilityChoice } from '../../../models/volatility.ts';
import { levelPreparationOptions } from '../levels.ts';

export const unitRootOptions = z.strictObject({
  series: option(numericColumnName, 'Series', 'The series to test.'),
  deterministic: option(
    choice({ constant: 'Constant', trend: 'Constant and trend' }).optional(),
    'Deterministic terms',
    'Default: a trend if the series drifts, otherwise a constant.',
  ),
  lags: option(
    z
      .union([z.int().min(0).max(500), choice({ maic: 'By modified AIC', aic: 'By AIC', bic: 'By BIC' })])
      .default('maic'),
    'Lags',
    'A criterion, or a number: the lagged differences of ADF and DF-GLS, and the Bartlett lags of Phillips–Perron and KPSS.',
  ),
  volatility: option(
    volatilityChoice
      .meta({ labels: { auto: 'Judge without the largest', constant: 'Treat them as any other period' } })
      .default('auto'),
    'Extreme periods',
    '"auto": if a change exceeds 8 standard deviations, as in 2020, the verdict uses the longer of the samples before and after that episode. The tests on the whole sample are shown too.',
  ),
  ...levelPreparationOptions,
});

export type UnitRootOptions = z.output<typeof unitRootOptions>;
