import { estimateLikelihoodCost } from '../../../models/dsge/chain-assessment.ts';
import { smetsWoutersReference } from '../../../models/dsge/references.ts';
import { defineAnalysis, type AnalysisOutput, type Runner } from '../../definition.ts';
import { appendExtremePeriods } from '../../dynamics/context.ts';
import { adaptiveTasks, extendAdaptiveChains, runAdaptiveChains, type AdaptiveChainRun } from './adaptive-tasks.ts';
import { getChainCost, type DsgeEstimation } from './estimation.ts';
import { prepareEstimation } from './inputs.ts';
import { metropolisTasks, runMetropolisChains } from './metropolis-tasks.ts';
import { searchFromFileValues, getSearchCost, searchForMode, searchTasks } from './mode-tasks.ts';
import { estimateOptions } from './options.ts';
import { getPopulationCost, particleTasks, runPopulations } from './particle-tasks.ts';
import { estimatePresets } from './presets.ts';
import { buildEstimationPreview, buildMaximumLikelihoodResult, buildDsgeEstimationResult } from './result.ts';
import { describeAdaptiveSampling, describeMetropolisSampling, describeParticleSampling } from './sampler-summary.ts';

async function estimateAdaptively(estimation: DsgeEstimation, runner: Runner<DsgeEstimation>): Promise<AnalysisOutput> {
  const { findMode, earlier } = estimation;
  if (earlier) {
    const chainRun = await extendAdaptiveChains(estimation, earlier as AdaptiveChainRun, runner);
    return buildDsgeEstimationResult(
      estimation,
      describeAdaptiveSampling(estimation, chainRun, earlier.mode),
      earlier.mode,
    );
  }
  runner.expectCost(getSearchCost(estimation) + getChainCost(estimation));
  const { mode, centres } = findMode
    ? await searchForMode(estimation, runner)
    : { mode: undefined, centres: [(await searchFromFileValues(estimation, runner)).point] };
  const chainRun = await runAdaptiveChains(estimation, centres, runner);
  return buildDsgeEstimationResult(estimation, describeAdaptiveSampling(estimation, chainRun, mode), mode);
}

async function estimateByMetropolis(
  estimation: DsgeEstimation,
  runner: Runner<DsgeEstimation>,
): Promise<AnalysisOutput> {
  const { posterior, findMode, initial, earlier } = estimation;
  const shouldSearch = findMode && !earlier;
  runner.expectCost((shouldSearch ? getSearchCost(estimation) : 0) + getChainCost(estimation));
  const mode = shouldSearch ? (await searchForMode(estimation, runner)).mode : earlier?.mode;
  const chainRun = await runMetropolisChains(estimation, mode?.centre ?? posterior.space.toFree(initial), runner);
  return buildDsgeEstimationResult(estimation, describeMetropolisSampling(estimation, chainRun, mode), mode);
}

async function runEstimation(estimation: DsgeEstimation, runner: Runner<DsgeEstimation>): Promise<AnalysisOutput> {
  runner.preview(() => buildEstimationPreview(estimation));
  if (!estimation.posterior.space.hasPriors)
    return buildMaximumLikelihoodResult(estimation, (await searchForMode(estimation, runner)).mode);
  switch (estimation.sampler) {
    case 'adaptive':
      return estimateAdaptively(estimation, runner);
    case 'metropolis':
      return estimateByMetropolis(estimation, runner);
    case 'smc':
      return buildDsgeEstimationResult(
        estimation,
        describeParticleSampling(estimation, await runPopulations(estimation, runner)),
      );
  }
}

export const dsgeEstimate = defineAnalysis({
  id: 'dsge-estimate',
  title: 'Estimate a DSGE model',
  group: 'dsge',
  help:
    "Estimates the parameters in a Dynare model's estimated_params by Bayesian methods. It samples the posterior " +
    'until the chains have converged, gives the marginal likelihood, and forecasts the observed series. A file ' +
    'without priors is estimated by maximum likelihood.',
  references: [
    smetsWoutersReference,
    'Vehtari, A., A. Gelman, D. Simpson, B. Carpenter and P.-C. Bürkner (2021). Rank-normalization, folding, and localization: an improved R-hat for assessing convergence of MCMC. Bayesian Analysis 16, 667–718.',
    'Brooks, S. P. and A. Gelman (1998). General methods for monitoring convergence of iterative simulations. Journal of Computational and Graphical Statistics 7, 434–455.',
    'Geweke, J. (1999). Using simulation methods for Bayesian econometric models: inference, development, and communication. Econometric Reviews 18, 1–73.',
    'Herbst, E. and F. Schorfheide (2014). Sequential Monte Carlo sampling for DSGE models. Journal of Applied Econometrics 29, 1073–1098.',
  ],
  needs: { data: 'optional', model: 'required' },
  options: estimateOptions,
  presets: estimatePresets,
  listReferences: ({ extend }) => ({ datasets: extend === undefined ? [] : [extend] }),
  prepare: prepareEstimation,
  estimateWorkload(estimation) {
    const { model, sampler } = estimation;
    const stepCount = sampler === 'smc' ? getPopulationCost(estimation) : getChainCost(estimation);
    return {
      optionPaths: ['draws', 'chains', sampler === 'smc' ? 'mutations' : 'burnIn', 'restarts'],
      cpuSeconds: ((stepCount + getSearchCost(estimation)) * estimateLikelihoodCost(model)) / 1000,
      stepCount,
      isLongJob: true,
    };
  },
  tasks: [...searchTasks, ...adaptiveTasks, ...metropolisTasks, ...particleTasks],
  async run(estimation, runner) {
    const result = await runEstimation(estimation, runner);
    return appendExtremePeriods(result, estimation.scales.extremePeriods, estimation.sample.frame.frequency);
  },
});
