/** The options that the `release-dsge` analysis and forecasting model share. */
import { z } from 'zod';
import type { VolatilityOptions } from '../volatility.ts';
import { advanced, choice, distinct, modelVariableName, option } from '../../contract/options.ts';

const normalMoments = z.strictObject({
  mean: option(z.number(), 'Mean', 'A parameter of the normal prior.'),
  sd: option(z.number().positive(), 'Standard deviation', 'A parameter of the normal prior.'),
});

const createNormalPriorOption = (title: string, description: string): z.ZodOptional<typeof normalMoments> =>
  option(normalMoments.optional(), title, description);

const givenPriors = z.strictObject({
  bias: createNormalPriorOption('Bias', 'The prior of M.'),
  persistence: createNormalPriorOption('Persistence', 'The prior of K, before it is truncated to (−1, 1).'),
  news: createNormalPriorOption('News', "The prior of each shock's coefficient in A."),
  noise: option(
    z
      .strictObject({
        scale: option(z.number().positive(), 'Scale', 'A guess at the standard deviation.'),
        degreesOfFreedom: option(
          z.number().positive(),
          'Degrees of freedom',
          'The weight of the prior, as a number of observations.',
        ),
      })
      .optional(),
    'Noise',
    'The inverse gamma prior of σ.',
  ),
});

export const revisionOptions = {
  finalRelease: option(
    z.int().min(1).max(60).default(2),
    'Final release',
    'The release, q, that counts as the true value. For quarterly data, 2 is the value a quarter after the first, and 8 includes two annual revisions.',
  ),
  revised: option(
    distinct(modelVariableName).optional(),
    'Revised variables',
    'The observed variables whose revisions are modelled; the others come from the latest vintage. Default: all that have vintages.',
  ),
  bias: option(z.boolean().default(true), 'Bias', 'Lets a release differ from the true value on average (M).'),
  news: option(
    z.boolean().default(true),
    'News',
    "Lets a release miss part of the effect of the period's structural shocks (A).",
  ),
  persistence: option(
    z.boolean().default(false),
    'Persistence',
    "Lets a release's error follow that of the period before (K).",
  ),
  modelledReleases: option(
    z.int().min(0).max(59).default(1),
    'Releases with those terms',
    'How many of the first releases have bias, news and persistence. The later ones are the true value plus noise.',
    advanced,
  ),
  backcastFrom: option(
    choice({ 'newest-release': 'Its newest release', 'all-releases': 'All its releases' }).default('newest-release'),
    'Backcast a period from',
    'The paper uses all releases, and assumes that their errors are independent. In real data they are not, so the bands are then too narrow.',
  ),
  priors: option(
    z.record(modelVariableName, givenPriors).default({}),
    'Priors of the first release',
    'For each revised variable, priors that replace the loose defaults, which are scaled by the size of the revisions.',
    advanced,
  ),
};

export const samplerOptions = {
  sampler: option(
    choice({ gibbs: 'Metropolis-in-Gibbs', metropolis: 'Joint random-walk Metropolis' }).default('gibbs'),
    'Sampler',
    'Both sample the same posterior. Gibbs draws the parameters of the revisions directly, so it mixes better when there are many.',
  ),
  step: option(
    choice({ exact: 'Exact', paper: "Galvão's" }).default('exact'),
    'Metropolis step in Gibbs',
    "The paper's step ignores what the revisions reveal about the shocks, so with news it does not sample exactly the posterior.",
    advanced,
  ),
  proposals: option(
    z.int().min(1).max(100).default(1),
    'Proposals in a sweep',
    "The number of proposals for the model's parameters in each Gibbs sweep. With the exact step, each is the end of a short chain on the conventional posterior.",
    advanced,
  ),
  chains: option(z.int().min(1).max(32).default(2), 'Chains', 'Convergence is judged by comparing the chains.'),
  burnIn: option(
    z.int().min(0).max(100_000_000).optional(),
    'Burn-in',
    'Steps at the start of each chain that tune the proposal and are discarded. Default: a quarter of the draws if their number is set; otherwise the sampler chooses.',
    advanced,
  ),
};

export type ReleaseOptions = z.infer<z.ZodObject<typeof revisionOptions & typeof samplerOptions>> &
  VolatilityOptions & {
    readonly draws?: number;
    readonly maxDraws: number;
  };
