import { z } from 'zod';
import { choice, option, preparationOptions } from '../../../contract/options.ts';
import { errorsOption, meanOption, varianceTitles } from '../options.ts';
import { positionOptions } from '../position.ts';
import { showLossesOption } from '../signs.ts';
import { createTailOption } from '../tails.ts';

export const garchOptions = z.strictObject({
  ...positionOptions,
  variance: option(
    choice(varianceTitles).default('garch'),
    'Variance',
    'In GJR and EGARCH, losses and gains can differ in effect.',
  ),
  errors: errorsOption,
  mean: meanOption,
  tail: createTailOption(0.025, "For the next day's value at risk and expected shortfall."),
  showLosses: showLossesOption,
  from: preparationOptions.from,
  to: preparationOptions.to,
});
