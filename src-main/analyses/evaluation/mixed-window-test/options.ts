import { z } from 'zod';
import { advanced, choice, distinct, createDrawsOption, option } from '../../../contract/options.ts';
import { inferenceOption } from '../../../models/inference-option.ts';
import { createRobustTestOptions } from '../robust-inputs.ts';
import { blockOptions, createNeweyWestLagsOption } from '../resampling-options.ts';

export const mixedWindowOptions = z.strictObject({
  ...createRobustTestOptions('The benchmark, then its alternatives.'),
  windowSize: option(
    z.int().min(2).optional(),
    'Window size',
    "Observations in each alternative regression, and in the benchmark's first. Default: a competition's own window.",
  ),
  scheme: option(
    choice({ rolling: 'Rolling', fixed: 'Estimated once' }).default('rolling'),
    "The alternatives' window",
    'It must not expand, because an alternative would then converge to the benchmark, and the statistic would not be normal.',
    advanced,
  ),
  benchmarks: option(
    z.int().min(1).default(1),
    'Benchmarks',
    'How many of the forecasts, from the first, are benchmarks. An alternative must beat them all.',
    advanced,
  ),
  floor: option(
    z.number().optional(),
    'Floor',
    'Adds a version of each alternative that never forecasts less than this.',
  ),
  combinations: option(
    distinct(choice({ mean: 'Mean', median: 'Median' })).default([]),
    'Combinations',
    'Adds these combinations of all the alternatives, floored ones included.',
  ),
  hypothesis: option(
    choice({ unpredictable: 'Unpredictable', uncorrelated: 'Uncorrelated with the alternative' }).optional(),
    "Under the null, the benchmark's errors are",
    '"uncorrelated" is weaker, and gives the asymptotic test a Newey–West variance and blocks. Default: "unpredictable" with one benchmark.',
  ),
  level: option(z.number().min(0.01).max(0.5).default(0.1), 'Level', 'The chance of any false rejection.'),
  draws: createDrawsOption(1999, 'Draws', "The number of draws for StepM's critical values."),
  inference: inferenceOption,
  lags: createNeweyWestLagsOption(
    'Applies to the asymptotic test. Default: none one step ahead if the errors are unpredictable; else the cube root of the forecasts, and at least h − 1.',
  ),
  ...blockOptions,
  studentised: option(
    z.boolean().default(true),
    'Studentised',
    'If this is off, the asymptotic StepM ranks the mean differences instead of their t statistics.',
    advanced,
  ),
  estimationWeight: option(
    choice({ formula: "West's formula", one: 'One' }).default('formula'),
    'Weight of estimation error',
    'Π = 1 − (R/P) ln(1 + P/R), or its limit as the forecasts grow in number.',
    advanced,
  ),
});

export type MixedWindowOptions = z.infer<typeof mixedWindowOptions>;
