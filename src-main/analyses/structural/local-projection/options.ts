import { z } from 'zod';
import { distinct, numericColumnName, option, preparationOptions } from '../../../contract/options.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { responseOptions } from '../series.ts';

export const localProjectionOptions = z.strictObject({
  targets: option(distinct(numericColumnName).min(1), 'Targets', 'The series whose responses are estimated.'),
  shock: option(
    numericColumnName,
    'Shock',
    'The series that rises by 1: a measured shock, or the instrumented series.',
  ),
  instrument: option(
    numericColumnName.optional(),
    'Instrument',
    'A series that moves the shock and is unrelated to all other shocks. Default: the shock is exogenous, given the controls.',
  ),
  controls: option(
    distinct(numericColumnName).default([]),
    'Controls',
    'Series whose lags enter every regression, beside those of the shock, the instrument and the targets.',
  ),
  contemporaneousControls: option(
    distinct(numericColumnName).default([]),
    'Controls in the same period',
    'Series that enter in the period of the shock as well as with lags, so that the shock cannot move them on impact.',
  ),
  lags: option(z.int().min(0).max(60).default(4), 'Lags', 'The number of lags of each series.'),
  ...responseOptions,
  ...volatilityOptions,
  ...preparationOptions,
});

export type LocalProjectionOptions = z.infer<typeof localProjectionOptions>;
