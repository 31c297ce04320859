import { z } from 'zod';
import { AnalysisError } from '../../../contract/errors.ts';
import { getFileValues, ParameterSpace } from '../../../econometrics/dsge/estimation/parameter-space.ts';
import { findFeasibleStart } from '../../../econometrics/dsge/estimation/posterior-mode.ts';
import { Posterior } from '../../../econometrics/dsge/estimation/posterior.ts';
import { createInvalidModelError } from '../../../econometrics/dsge/language/syntax.ts';
import { readModel } from '../../../econometrics/dsge/model/read-model.ts';
import { requirePathsAvoidKinks } from '../../../econometrics/dsge/policy/kinks.ts';
import { planLengths } from '../../../econometrics/mcmc/adaptive/settings.ts';
import { planChain } from '../../../econometrics/mcmc/metropolis.ts';
import { getModelData, prepareSample } from '../../../models/dsge/sample.ts';
import { estimateShockScales } from '../../../models/dsge/shock-scales.ts';
import { requireEstimatedParameters } from '../../../models/dsge/symbols.ts';
import type { RunResources } from '../../../models/run-resources.ts';
import { Random } from '../../../numerics/random/random.ts';
import { createExtensionError, planChainExtension } from './chains-record.ts';
import { defaultDraws, maxStoredDraws, type DsgeEstimation } from './estimation.ts';
import { estimateOptions } from './options.ts';

/** A population is held in memory, and stored at every stage. */
const maxParticles = 100_000;

/** Requires a feasible start. A mode search may replace the file's values; Metropolis without `findMode` must use them. */
function checkStart({ posterior, initial, findMode, sampler }: DsgeEstimation): void {
  if (findMode || sampler !== 'metropolis') return void findFeasibleStart(posterior, initial, new Random(0));
  const excluded = posterior.space.findExcludedParameter(initial);
  if (excluded) {
    const message = `With findMode=false the chains start at the file's values, but the prior density of "${excluded.name}" is zero there (bounds ${excluded.lower} to ${excluded.upper}).`;
    throw createInvalidModelError(excluded.location, message, 'Correct the initial value, or set findMode to true.');
  }
  posterior.likelihood.evaluate(
    posterior.getCalibration(posterior.space.convertToValues(posterior.space.toFree(initial))),
  );
}

function readPosterior(
  settings: z.infer<typeof estimateOptions>,
  resources: RunResources,
): Pick<DsgeEstimation, 'model' | 'sample' | 'scales' | 'posterior'> {
  const model = readModel(resources.model());
  requireEstimatedParameters(model);
  const sample = prepareSample(model, getModelData(model, resources), settings);
  // SMC and `extend` sample a posterior, so they cannot fall back on maximum likelihood.
  const priors = settings.sampler === 'smc' || settings.extend !== undefined ? 'required' : 'optional';
  const scales = estimateShockScales(model, sample, settings);
  return {
    model,
    sample,
    scales,
    posterior: new Posterior(model, sample.data, new ParameterSpace(model, priors), scales),
  };
}

function checkParticles(draws: number, parameters: number): void {
  const minParticles = 2 * parameters + 8;
  if (draws >= minParticles && draws <= maxParticles) return;
  throw new AnalysisError({
    code: 'bad-particle-count',
    message: `With sampler="smc", draws is the number of particles and must be from ${minParticles} to ${maxParticles.toLocaleString('en')} for this model; it is ${draws}.`,
    remedy: 'Set draws within that range; a few thousand particles are typical.',
    place: { option: 'draws' },
  });
}

export function prepareEstimation(settings: z.infer<typeof estimateOptions>, resources: RunResources): DsgeEstimation {
  const { chains, restarts, extend, horizon, proposal } = settings;
  const sampler = settings.sampler === 'adaptive' && proposal !== undefined ? 'metropolis' : settings.sampler;
  const { observables, transforms, from, to, volatility, addExtremePeriods, excludeExtremePeriods } = settings;
  const { model, sample, scales, posterior } = readPosterior(settings, resources);
  const initial = getFileValues(model.estimation);
  if (posterior.computeObservedMeans(initial))
    requirePathsAvoidKinks({ model, sample, scales, draws: [initial] }, 0, [], 'unconstrained');
  const { draws, burnIn, maxDraws } = planLengths('parameters', initial.length, {
    ...settings,
    draws: settings.draws ?? (sampler === 'adaptive' ? undefined : defaultDraws[sampler]),
  });
  const estimation: DsgeEstimation = {
    ...{ model, sample, scales, posterior, initial, sampler, chains, restarts, horizon, maxDraws },
    sampleOptions: { observables, transforms, from, to, volatility, addExtremePeriods, excludeExtremePeriods },
    findMode: settings.findMode || !posterior.space.hasPriors,
    plan: planChain(draws, burnIn, maxStoredDraws),
    move: proposal ?? 'random-walk',
    mutations: settings.mutations ?? Math.max(3, Math.ceil(initial.length / 3)),
  };
  if (extend !== undefined) {
    if (sampler === 'smc')
      throw createExtensionError(
        'The option extend cannot be used with sampler="smc".',
        'Omit extend, and run the sampler again with a larger value of draws.',
      );
    return { ...estimation, ...planChainExtension(resources.data(extend), posterior, settings.draws) };
  }
  if (sampler === 'smc') checkParticles(draws, initial.length);
  checkStart(estimation);
  return estimation;
}
