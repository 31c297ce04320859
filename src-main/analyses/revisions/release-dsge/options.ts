import { z } from 'zod';
import { modelVariableName, option, period } from '../../../contract/options.ts';
import { drawsOption } from '../../../models/dsge/gibbs-options.ts';

export const defaultOriginCount = 12;

export const gapSchema = z.strictObject({
  variable: option(modelVariableName, 'Output or gap', "The model's variable for the gap, or for output."),
  potential: option(modelVariableName.optional(), 'Potential output', 'A variable that is subtracted from it.'),
  from: option(
    period.optional(),
    'First origin',
    `The model is estimated afresh at each period from this one on. Default: the last ${defaultOriginCount}.`,
  ),
  draws: option(
    drawsOption,
    'Draws at each origin',
    "The number of draws in each chain, after a burn-in a quarter as long. Default: as many as the gap's estimate needs.",
  ),
});

export const gapOption = option(
  gapSchema.optional(),
  'Output gap in real time',
  "Compares each period's gap, as it would have been estimated at the time, with the estimate from the whole sample.",
);
