import { z } from 'zod';
import { advanced, anyColumnName, choice, distinct, numericColumnName, option } from '../../../contract/options.ts';
import { confidenceOption, designSampleOptions } from '../design-options.ts';
import { tailOption } from '../design-options.ts';

const bandwidth = z.number().positive().optional();

export const complierOptions = z.strictObject({
  response: option(numericColumnName, 'Outcome', 'The variable that the treatment may affect.'),
  treatment: option(numericColumnName, 'Treatment', '1 for those who took it up, else 0.'),
  instrument: option(numericColumnName, 'Instrument', '1 for those who were offered it, else 0.'),
  predictors: option(
    distinct(anyColumnName).default([]),
    'Covariates',
    'Text columns, and numbers with at most five values, are discrete; the others are continuous.',
  ),
  levels: option(
    distinct(z.number().gt(0).max(1)).min(1).max(50).default([0.1, 0.2, 0.3, 0.4, 0.5]),
    'Shares in the tail',
    'Each gives a quantile effect and a shortfall effect. 1 gives the effect on the mean.',
  ),
  tail: tailOption,
  randomised: option(
    z.boolean().default(false),
    'Offer made by lottery',
    'Everyone had the same chance of an offer, whatever their covariates.',
  ),
  weightPredictors: option(
    distinct(anyColumnName).optional(),
    'Covariates for the weights',
    'Must include all that the offer depends on. Default: all the covariates, or none after a lottery.',
  ),
  inference: option(
    choice({ bootstrap: 'Bootstrap', analytic: 'Analytic' }).default('bootstrap'),
    'Standard errors',
    'The analytic ones need a lottery or discrete covariates for the weights, and the linear quantile model.',
  ),
  draws: option(
    z
      .int()
      .min(0)
      .max(100_000)
      .refine((count) => count === 0 || count >= 20, 'Use at least 20 draws, or 0 for none')
      .default(1000),
    'Bootstrap draws',
    'Each estimates the weights again, with the bandwidths held fixed. 0 gives estimates alone.',
  ),
  weightMethod: option(
    choice({ kernel: 'Kernel means within cells', series: 'Logit and polynomials' }).default('kernel'),
    'Weights',
    'Polynomials cope with more covariates and more rows than kernels do.',
    advanced,
  ),
  kernelOrder: option(z.literal([2, 4]).default(2), 'Kernel order', 'The order of the Epanechnikov kernel.', advanced),
  standardise: option(
    z.boolean().default(true),
    'Standardise',
    'Measures bandwidths in standard deviations of each variable. Otherwise they are in the variables’ own units.',
    advanced,
  ),
  instrumentBandwidth: option(
    bandwidth,
    'Bandwidth for the offer',
    'σ₁, for the probability of an offer given the covariates. Default: cross-validated over 0.1, 0.2, …, 0.9.',
    advanced,
  ),
  projectionBandwidth: option(
    bandwidth,
    'Bandwidth for the projection',
    'σ₂, for the probability of an offer given the outcome and the treatment as well. Default: cross-validated over the same grid.',
    advanced,
  ),
  degree: option(z.int().min(1).max(8).default(3), 'Polynomial degree', 'For weights by polynomials.', advanced),
  quantileModel: option(
    choice({ linear: 'Linear', spline: 'Splines, for each treatment' }).default('linear'),
    'Quantile model',
    'With splines, the quantile effect is an average over compliers. The shortfall stays linear.',
    advanced,
  ),
  fullCoefficients: option(
    z.boolean().default(false),
    'Show all coefficients',
    'Adds a table of every coefficient.',
    advanced,
  ),
  confidence: confidenceOption,
  ...designSampleOptions,
});

export type ComplierOptions = z.infer<typeof complierOptions>;
