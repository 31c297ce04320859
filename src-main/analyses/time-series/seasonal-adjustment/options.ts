import { z } from 'zod';
import { advanced, choice, numericColumnName, option, preparationOptions } from '../../../contract/options.ts';
import { defaultSeasonalWindow } from '../../../numerics/stl.ts';

export const seasonalAdjustmentOptions = z.strictObject({
  series: option(numericColumnName, 'Series', 'A quarterly or monthly series.'),
  method: option(
    choice({ stl: 'STL', 'structural-model': 'Structural time-series model' }).default('stl'),
    'Method',
    'STL smooths each season by loess. The structural model estimates how fast the pattern changes, and distinguishes level shifts from single outliers. Neither is X-13.',
  ),
  decomposition: option(
    choice({ auto: 'Choose from the data', additive: 'Additive', multiplicative: 'Multiplicative' }).default('auto'),
    'Decomposition',
    'A multiplicative one is additive in logarithms, and suits a positive series whose swings grow with its level.',
  ),
  outliers: option(
    z.boolean().default(true),
    'Allow for outliers',
    'They are kept out of the seasonal pattern, and stay in the adjusted series.',
  ),
  seasonalWindow: option(
    z
      .int()
      .min(5)
      .max(9999)
      .refine((years) => years % 2 === 1, 'Give an odd number')
      .optional(),
    'Seasonal window',
    `For STL: the odd number of years over which the pattern is smoothed. Default: ${defaultSeasonalWindow}.`,
    advanced,
  ),
  ...preparationOptions,
  transforms: option(
    preparationOptions.transforms,
    'Transformations',
    "For each series, a transformation or a FRED code. Default: the level, whatever the dataset's own transformation.",
    advanced,
  ),
});

export type SeasonalAdjustmentOptions = z.infer<typeof seasonalAdjustmentOptions>;
