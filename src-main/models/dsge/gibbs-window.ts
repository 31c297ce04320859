/** Runs a Gibbs sampler on one window until the Monte Carlo error of its forecasts is within the limit. */
import {
  measureForecastShortfall,
  measureRHatShortfall,
  assessChainMixing,
  assessMonteCarloError,
  type ChainAssessment,
} from './chain-assessment.ts';
import type { Mixture } from '../../econometrics/dsge/estimation/draws.ts';
import type { ChainLengths } from '../../econometrics/mcmc/adaptive/settings.ts';
import { selectSpacedDraws } from '../../econometrics/mcmc/draws.ts';
import {
  computeAcceptanceRates,
  sampleGibbs,
  type GibbsSample,
  type GibbsStart,
} from '../../econometrics/mcmc/gibbs/schedule.ts';
import type { ChainFactory } from '../../econometrics/mcmc/gibbs/segment.ts';
import { sliceColumns, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';

interface GibbsWindow<Prediction> {
  readonly createChain: ChainFactory;
  readonly start: GibbsStart;
  /** How many leading elements of a point enter the reported R-hat and effective sample size. */
  readonly diagnosedCount: number;
  /** The sampling also goes on until no R-hat of those exceeds this. Default: `defaultMaxRHat`. */
  readonly maxRHat?: number;
  /** `forecasts` is by target and then by horizon, with one component for each point. */
  predict(points: readonly Float64Array[]): Prediction & { readonly forecasts: readonly (readonly Mixture[])[] };
}

const maxStoredDraws = 400;
/** The approximate number of draws, over all chains, that the forecasts average over. */
const forecastDrawCount = 200;

export function sampleGibbsWindow<Prediction>(
  { createChain, start, diagnosedCount, maxRHat, predict }: GibbsWindow<Prediction>,
  lengths: ChainLengths,
  random: Random,
): Prediction & ChainAssessment & { points: Float64Array[]; forecasts: readonly (readonly Mixture[])[] } {
  const predictFrom = ({ chains }: GibbsSample): ReturnType<typeof predict> & { points: Float64Array[] } => {
    const points = chains.flatMap(({ draws }) =>
      selectSpacedDraws(draws, Math.ceil(forecastDrawCount / chains.length)),
    );
    return { ...predict(points), points };
  };
  // A calibrated model has no Metropolis block, and so no proposal to reject.
  const getRates = (sample: GibbsSample): number[] =>
    computeAcceptanceRates(sample).map((rate) => (start.shape.centre.length > 0 ? rate : 1));
  const getDiagnosedDraws = ({ chains }: GibbsSample): Matrix[] =>
    chains.map(({ draws }) => sliceColumns(draws, 0, diagnosedCount));
  const measured = new WeakMap<GibbsSample['chains'], ReturnType<typeof predictFrom>>();
  const measureShortfall = (sample: GibbsSample): number => {
    const rHatShortfall = measureRHatShortfall(getDiagnosedDraws(sample), maxRHat);
    if (rHatShortfall > 1) return rHatShortfall;
    const prediction = predictFrom(sample);
    measured.set(sample.chains, prediction);
    return measureForecastShortfall(prediction.forecasts.flat(), getRates(sample));
  };
  const sample = sampleGibbs(createChain, start, { ...lengths, maxStoredDraws, measureShortfall }, random);
  const { chains, plan } = sample;
  const prediction = measured.get(chains) ?? predictFrom(sample);
  const mixing = assessChainMixing(getDiagnosedDraws(sample), getRates(sample), maxRHat);
  const error = assessMonteCarloError(prediction.forecasts.flat(), chains.length);
  return {
    ...prediction,
    choices: { 'Sweeps in each chain': plan.burnIn + plan.draws, ...mixing.choices, ...error.choices },
    warnings: [...mixing.warnings, ...error.warnings],
  };
}
