import { z } from 'zod';
import { advanced, choice, datasetReference, option } from '../../../contract/options.ts';
import { defaultLengths } from '../../../econometrics/mcmc/adaptive/settings.ts';
import { sampleOptions } from '../../../models/dsge/sample.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { defaultDraws, maxStoredDraws } from './estimation.ts';

export const estimateOptions = z.strictObject({
  sampler: option(
    choice({ adaptive: 'Adaptive mixture', metropolis: 'Metropolis chains', smc: 'Sequential Monte Carlo' }).default(
      'adaptive',
    ),
    'Sampler',
    "The adaptive sampler fits its proposal to the posterior, and runs until it has converged. Metropolis is Dynare's random walk. Sequential Monte Carlo starts from the prior, and needs no mode.",
  ),
  draws: option(
    z.int().min(10).max(100_000_000).optional(),
    'Draws',
    `The number of draws in each chain after the burn-in, of which at most ${maxStoredDraws.toLocaleString('en')} are stored. For sequential Monte Carlo, the number of particles in each population. Default: as many as convergence needs; ${defaultDraws.metropolis.toLocaleString('en')} for Metropolis chains, and ${defaultDraws.smc.toLocaleString('en')} particles.`,
  ),
  maxDraws: option(
    z.int().min(10).max(2_000_000).default(defaultLengths.parameters.maxDraws),
    'Most draws',
    'Unless the number of draws is set, the adaptive sampler stops after this many in each chain, even if it has not converged.',
    advanced,
  ),
  chains: option(
    z.int().min(1).max(32).default(2),
    'Chains',
    'The number of chains, or of populations of particles. They run in parallel, and convergence is judged by comparing them.',
  ),
  findMode: option(
    z.boolean().default(true),
    'Find the mode first',
    "If this is off, Metropolis chains start at the file's values, and adaptive chains at the peak nearest to those values.",
  ),
  restarts: option(
    z.int().min(0).max(1000).default(4),
    'Restarts',
    "Searches for the mode from random starts, besides those from the file's values and the prior means.",
    advanced,
  ),
  burnIn: option(
    z.int().min(0).max(100_000_000).optional(),
    'Burn-in',
    'Steps at the start of each chain that tune the proposal and are discarded. Default: a quarter of the draws if their number is set; otherwise the adaptive sampler chooses.',
    advanced,
  ),
  proposal: option(
    choice({ 'random-walk': 'Random walk', 'crank-nicolson': 'Crank–Nicolson' }).optional(),
    'Proposal',
    "Setting this selects Metropolis chains, whose default is the random walk. Crank–Nicolson steps are pulled towards the posterior's centre, and mix faster where it has one smooth peak.",
    advanced,
  ),
  mutations: option(
    z.int().min(1).max(1000).optional(),
    'Mutations',
    'For sequential Monte Carlo: Metropolis steps of each particle in each stage. Default: a third of the number of parameters, and at least 3.',
    advanced,
  ),
  extend: option(
    datasetReference.optional(),
    'Extend',
    'The output draws of an earlier adaptive or Metropolis run, such as run:1/draws. Each of its chains continues with its own settings, for the given number of further draws.',
    advanced,
  ),
  horizon: option(
    z.int().min(1).max(200).default(12),
    'Forecast horizon',
    'How many periods after the sample are forecast.',
  ),
  ...sampleOptions,
  ...volatilityOptions,
});
