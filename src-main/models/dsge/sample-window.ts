/** Samples one window's posterior until the Monte Carlo error of its forecasts is within the limit. */
import {
  measureForecastShortfall,
  measureRHatShortfall,
  assessChainMixing,
  assessMonteCarloError,
} from './chain-assessment.ts';
import { condenseMixture, convertDrawsToValues, type Mixture } from '../../econometrics/dsge/estimation/draws.ts';
import { findCentre, drawRandomStart, restartDrawCount } from '../../econometrics/dsge/estimation/posterior-mode.ts';
import type { Posterior } from '../../econometrics/dsge/estimation/posterior.ts';
import type { MixtureSegment } from '../../econometrics/mcmc/adaptive/mixture-kernel.ts';
import { sampleAdaptively } from '../../econometrics/mcmc/adaptive/sampler.ts';
import type { ChainLengths } from '../../econometrics/mcmc/adaptive/settings.ts';
import { selectSpacedDraws } from '../../econometrics/mcmc/draws.ts';
import { approximatePeak, selectDistinctMaxima } from '../../econometrics/mcmc/peaks.ts';
import type { Random } from '../../numerics/random/random.ts';
import { range } from '../../numerics/statistics.ts';
import type { FitSummary } from '../definition.ts';

export interface WindowFit extends Pick<FitSummary, 'choices' | 'warnings'> {
  /** The parameter values that the forecasts average over. */
  readonly draws: readonly Float64Array[];
  /** Of each target's observed series, by target and then by horizon. */
  readonly forecasts: readonly (readonly Mixture[])[];
}

export interface WindowProblem {
  readonly posterior: Posterior;
  /** In free coordinates. */
  readonly start: Float64Array;
  /** `WindowFit.forecasts`, with one component for each draw. */
  predict(draws: readonly Float64Array[]): Mixture[][];
}

const maxStoredDraws = 1000;
/** The approximate number of draws that are forecast. Each `groupSize` of them is merged into one normal component. */
export const forecastDrawCount = 300;
const groupSize = 3;

function forecastFromChains(
  { posterior, predict }: WindowProblem,
  chains: readonly MixtureSegment[],
): Pick<WindowFit, 'draws' | 'forecasts'> {
  const groupCount = Math.min(
    Math.ceil(forecastDrawCount / chains.length / groupSize),
    Math.floor(chains[0].draws.rows / groupSize),
  );
  const draws = chains
    .flatMap((chain) => selectSpacedDraws(chain.draws, groupSize * groupCount))
    .map((free) => posterior.space.convertToValues(free));
  return { draws, forecasts: predict(draws) };
}

/** @param restarts Searches for further peaks, from random starts. */
export function sampleWindow(
  problem: WindowProblem,
  lengths: ChainLengths,
  restarts: number,
  random: Random,
): WindowFit {
  const { posterior, start } = problem;
  const { space, logDensityOfFree } = posterior;
  const randomStarts = range(1, restarts).flatMap(
    (i) => drawRandomStart(posterior, restartDrawCount, random.split(`restart/${i}`)) ?? [],
  );
  const maxima = [start, ...randomStarts].map((point) => findCentre(posterior, point));
  const peaks = selectDistinctMaxima(logDensityOfFree, maxima).map(({ point }) =>
    approximatePeak(logDensityOfFree, point),
  );
  const getRates = (chains: readonly MixtureSegment[]): number[] =>
    chains.map(({ state, independent, local }) => state.accepted / (independent.proposed + local.proposed));
  const measured = new WeakMap<readonly MixtureSegment[], Pick<WindowFit, 'draws' | 'forecasts'>>();
  const measureShortfall = (chains: readonly MixtureSegment[]): number => {
    const rHatShortfall = measureRHatShortfall(chains.map((chain) => convertDrawsToValues(space, chain.draws)));
    if (rHatShortfall > 1) return rHatShortfall;
    const fit = forecastFromChains(problem, chains);
    measured.set(chains, fit);
    return measureForecastShortfall(fit.forecasts.flat(), getRates(chains));
  };
  const { chains, plan } = sampleAdaptively(
    logDensityOfFree,
    peaks,
    { ...lengths, maxStoredDraws, measureShortfall },
    random,
  );
  const { draws, forecasts } = measured.get(chains) ?? forecastFromChains(problem, chains);
  const mixing = assessChainMixing(
    chains.map((chain) => convertDrawsToValues(space, chain.draws)),
    getRates(chains),
  );
  const error = assessMonteCarloError(forecasts.flat(), chains.length);
  return {
    draws,
    forecasts: forecasts.map((mixtures) => mixtures.map((mixture) => condenseMixture(mixture, groupSize))),
    choices: { 'Steps in each chain': plan.burnIn + plan.draws, ...mixing.choices, ...error.choices },
    warnings: [...mixing.warnings, ...error.warnings],
  };
}
