import { z } from 'zod';
import type { WindowRule } from '../../../econometrics/forecasting/selection/window-rules.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { advanced, choice, distinct, option, period, preparationOptions } from '../../../contract/options.ts';
import { targetOptions } from '../../../models/selection/common.ts';
import { regressionOptions, searchOptions, windowRuleTitles } from '../../../models/selection/window-rules.ts';

const quickRules = (Object.keys(windowRuleTitles) as WindowRule[]).filter((rule) => !rule.startsWith('local'));

export const windowOptions = z.strictObject({
  ...targetOptions,
  ...regressionOptions,
  form: option(
    choice({
      value: 'The value at the horizon',
      average: 'The average up to the horizon',
      'average-change': 'That average less the value at the origin',
    }).default('value'),
    'What is forecast',
    "The paper uses the average for growth. For inflation it uses the average less the current value, and the target's lags are then changes too.",
  ),
  rules: option(
    distinct(choice(windowRuleTitles)).min(1).default(quickRules),
    'Rules',
    'The first rule gives the headline forecast. Default: all but the local ones, which are slow.',
    advanced,
  ),
  ...searchOptions.shape,
  firstOrigin: option(period.optional(), 'First origin', 'Also replay every rule at each origin from this one on.'),
  benchmarkWindow: option(
    z.int().min(5).optional(),
    'Window of the benchmark',
    'The window that the replayed rules are compared with. Default: the whole sample.',
    advanced,
  ),
  ...volatilityOptions,
  ...preparationOptions,
});

export type WindowOptions = z.infer<typeof windowOptions>;
