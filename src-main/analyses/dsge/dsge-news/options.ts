import { z } from 'zod';
import { datasetReference, option, period } from '../../../contract/options.ts';
import { sampleOptions } from '../../../models/dsge/sample.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { drawOptions } from '../parameter-draws.ts';
import { variablesOption } from '../variables-and-shocks.ts';

export const dsgeNewsOptions = z.strictObject({
  variables: variablesOption,
  previousData: option(
    datasetReference.optional(),
    'Previous data',
    'The data behind the previous forecast, with the same columns. Default: the current data.',
  ),
  previousTo: option(
    period.optional(),
    'Previous last period',
    'Where the previous sample ended. Default: the end of the previous data; without them, one period before the current end.',
  ),
  previousDraws: option(
    datasetReference.optional(),
    'Previous draws',
    'The posterior draws behind the previous forecast, if the model has been estimated again since.',
  ),
  horizon: option(
    z.int().min(1).max(100).default(8),
    'Forecast horizon',
    'How many periods after the current sample are forecast.',
  ),
  ...drawOptions,
  ...sampleOptions,
  ...volatilityOptions,
});

export type DsgeNewsOptions = z.infer<typeof dsgeNewsOptions>;
