import { z } from 'zod';
import { advanced, choice, distinct, numericColumnName, option, period } from '../../../contract/options.ts';
import { createInferenceOption } from '../../risk-inference-option.ts';
import { positionOptions } from '../position.ts';
import { showLossesOption } from '../signs.ts';
import { createTailOption } from '../tails.ts';
import { riskModelOptions } from './model-options.ts';

export const backtestOptions = z.strictObject({
  ...positionOptions,
  models: option(z.array(riskModelOptions).min(1).max(100), 'Models', "Models to estimate, or a bank's own forecasts."),
  tail: createTailOption(0.025, 'Basel uses 0.01 for value at risk and 0.025 for expected shortfall.'),
  showLosses: showLossesOption,
  scheme: option(
    choice({
      rolling: 'Again and again, on a rolling window',
      fixed: 'Once, on the window before the first day',
    }).default('rolling'),
    'Models are estimated',
    "Between fits the parameters stay fixed, and each day's return still moves the next forecast.",
  ),
  refitEvery: option(
    z.int().min(1).max(2500).default(1),
    'Days between fits',
    'For a rolling window. Fewer fits are quicker.',
  ),
  from: option(period.optional(), 'First day forecast', 'Default: the first that has the longest window behind it.'),
  to: option(period.optional(), 'Last day forecast', 'Default: the end of the data.'),
  inference: createInferenceOption(
    'The default p-values are exact. The published ones are chi-square, and reject too often or too seldom when few exceedances are expected.',
  ),
  stressFactors: option(
    distinct(numericColumnName).max(10).default([]),
    'Signs of stress',
    'Series that are high under stress, such as the VIX, for the confidence set that can follow. Default: the size of the return.',
    advanced,
  ),
});

export type BacktestOptions = z.infer<typeof backtestOptions>;
