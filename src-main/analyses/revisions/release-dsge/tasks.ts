/** The tasks of `release-dsge`: sampling, simulated backcasts and forecasts, and the real-time gap. */
import type { Mixture } from '../../../econometrics/dsge/estimation/draws.ts';
import { predictiveQuantile } from '../../../econometrics/forecasting/predictive.ts';
import { measureParameterShortfall } from '../../../econometrics/mcmc/adaptive/settings.ts';
import { selectSpacedDraws } from '../../../econometrics/mcmc/draws.ts';
import type { ChainPlan } from '../../../econometrics/mcmc/metropolis.ts';
import {
  decomposeVariance,
  type ReleaseVarianceDecomposition,
} from '../../../econometrics/revisions/release/decomposition.ts';
import { simulateTruths, predictTruths } from '../../../econometrics/revisions/release/predict.ts';
import {
  convertPointToValues,
  createReleaseChainFactory,
  findReleaseStart,
  type ReleaseStart,
} from '../../../econometrics/revisions/release/sampler.ts';
import { estimateReleaseCosts, type ReleaseSetup, estimateReleaseSamplingCost } from '../../../models/release/setup.ts';
import { fitReleaseWindow } from '../../../models/release/window-fit.ts';
import { at, fromRows, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, quantiles, range, standardDeviation } from '../../../numerics/statistics.ts';
import type { Runner, Task } from '../../definition.ts';
import { fanEdges } from '../../fan-chart.ts';
import { defineGibbsChains } from '../../tasks/gibbs-chains.ts';
import { type ReleaseEstimation, type GapRequest, buildReleaseInputsAtOrigin } from './inputs.ts';
import { mixtureTask, runMixtureChains, segmentLength } from './mixture-tasks.ts';

/** The probability levels of the simulated quantiles, ascending: the edges of a fan's bands. */
export const fanLevels = fanEdges.toSorted((a, b) => a - b);

interface PredictiveSummary {
  readonly mean: number;
  readonly sd: number;
  readonly quantiles: readonly number[];
}

export interface ReleasePredictions {
  /** By observed series, then the gap; and by period, through the sample and beyond it. */
  readonly summaries: readonly (readonly PredictiveSummary[])[];
  readonly decomposition: ReleaseVarianceDecomposition;
  readonly draws: number;
  readonly paths: number;
}

export interface ReleaseSample {
  /** For each chain, a row for each stored draw: the values of θ, then β. */
  readonly chains: readonly Matrix[];
  readonly plan: ChainPlan;
  readonly acceptanceRate: number;
}

/** The limit for each chain. */
const maxStoredDraws = 10_000;
/** With four paths for each draw, this gives the 2,000 paths of Galvão (2017). */
const maxPredictionDraws = 500;
const predictionDrawCost = 12;

const startTask: Task<ReleaseEstimation, null, ReleaseStart> = {
  name: 'start',
  // Overdispersed starting points let R-hat detect chains that have not mixed.
  execute: ({ posterior, initial, design }, _, random) =>
    findReleaseStart(posterior, initial, design.settings, 1.5, random),
};

const gibbsChains = defineGibbsChains<ReleaseEstimation, ReleaseStart>(
  ({ posterior, design }, start) => ({ createChain: createReleaseChainFactory(posterior, start, design.settings) }),
  segmentLength,
);

const predictionTask: Task<ReleaseEstimation, Float64Array[], ReleasePredictions> = {
  name: 'outlook',
  execute({ posterior, horizon, decompositionHorizon, gap }, draws, random) {
    const { truths } = posterior.data;
    const tracked = gap ? [gap.combination] : [];
    const paths = simulateTruths(posterior, draws, { horizons: horizon, tracked, pairs: 2 }, random);
    const summariseCell = (t: number, j: number): PredictiveSummary => {
      const known = t < truths.rows && j < truths.columns ? at(truths, t, j) : NaN;
      if (!Number.isNaN(known)) return { mean: known, sd: 0, quantiles: fanLevels.map(() => known) };
      const values = paths.map((path) => at(path, t, j));
      return { mean: mean(values), sd: standardDeviation(values), quantiles: quantiles(values, fanLevels) };
    };
    const { rows, columns } = paths[0];
    return {
      summaries: range(0, columns - 1).map((j) => range(0, rows - 1).map((t) => summariseCell(t, j))),
      decomposition: decomposeVariance(posterior, draws, decompositionHorizon),
      draws: draws.length,
      paths: paths.length,
    };
  },
};

export const releaseEstimationTasks = [startTask, gibbsChains.task, mixtureTask, predictionTask];

/** A tenth of the draws, since they are autocorrelated; at least 50. */
function countPredictionDraws({ lengths: { chainCount, draws } }: ReleaseSetup['settings']): number {
  return Math.min(maxPredictionDraws, Math.max(50, Math.ceil((chainCount * draws) / 10)));
}

/** @param gapCost Of the run's real-time gap, for the progress bar. */
export async function runReleaseChains(
  estimation: ReleaseEstimation,
  runner: Runner<ReleaseEstimation>,
  estimateGapCost: number,
): Promise<ReleaseSample> {
  const { design, posterior } = estimation;
  const { settings } = design;
  const { setupCost, step } = estimateReleaseCosts(design);
  const laterCost = estimateGapCost + predictionDrawCost * countPredictionDraws(settings);
  runner.expectCost(estimateReleaseSamplingCost(design, settings) + laterCost);
  const start = await runner.perform(startTask, {
    key: 'start',
    input: null,
    cost: setupCost,
    stage: 'Finding the mode',
  });
  const convertChains = (chains: readonly { draws: Matrix }[]): Matrix[] =>
    chains.map(({ draws }) =>
      fromRows(range(0, draws.rows - 1).map((i) => convertPointToValues(posterior, start, row(draws, i)))),
    );
  const measureShortfall = (chains: readonly { draws: Matrix }[]): number =>
    measureParameterShortfall(convertChains(chains).map((draws) => ({ draws })));
  const lengths = { ...settings.lengths, maxStoredDraws };
  const costs = { sweep: step, other: setupCost + laterCost };
  const usesMixture = settings.sampler === 'gibbs' && settings.step === 'exact' && design.space.parameters.length > 0;
  const { chains, plan } = usesMixture
    ? await runMixtureChains(estimation, runner, { start, costs, settings: { ...lengths, measureShortfall } })
    : await gibbsChains.run(runner, {
        start,
        costs,
        schedule: { ...lengths, measureShortfall: (sample) => measureShortfall(sample.chains) },
      });
  const acceptanceRate = mean(chains.map(({ state }) => state.accepted / plan.draws));
  return { chains: convertChains(chains), plan, acceptanceRate };
}

export function runReleasePredictions(
  { design }: ReleaseEstimation,
  pooled: Matrix,
  runner: Runner<ReleaseEstimation>,
): Promise<ReleasePredictions> {
  const input = selectSpacedDraws(pooled, countPredictionDraws(design.settings));
  const taskOptions = {
    key: 'outlook',
    input,
    cost: predictionDrawCost * input.length,
    stage: 'Backcasting and forecasting',
  };
  return runner.perform(predictionTask, taskOptions);
}

export interface CredibleInterval {
  readonly mean: number;
  /** The 5% and 95% quantiles. */
  readonly lower: number;
  readonly upper: number;
}

export interface RealTimeGap extends CredibleInterval {
  readonly converged: boolean;
}

export const gapTask: Task<ReleaseEstimation, number, RealTimeGap> = {
  name: 'gap',
  execute(estimation, origin, random) {
    const { combination, settings } = estimation.gap as GapRequest;
    const { posterior } = buildReleaseInputsAtOrigin(estimation, origin);
    const predictGap = (draws: readonly Float64Array[]): Mixture[][] =>
      predictTruths(posterior, draws, { horizons: 0, tracked: [combination] }).slice(-1);
    const { forecasts, warnings } = fitReleaseWindow(posterior, settings, predictGap, random);
    const [[gap]] = forecasts;
    const [lower, upper] = [0.05, 0.95].map((level) => predictiveQuantile(gap, level));
    return { mean: mean(gap.means), lower, upper, converged: warnings.length === 0 };
  },
};

export function estimateGapCost({ design, gap }: ReleaseEstimation): number {
  return gap ? gap.origins.length * estimateReleaseSamplingCost(design, gap.settings) : 0;
}

export function runRealTimeGap(
  { design, gap }: ReleaseEstimation,
  runner: Runner<ReleaseEstimation>,
): Promise<RealTimeGap[]> {
  const cost = gap && estimateReleaseSamplingCost(design, gap.settings);
  const stage = 'Estimating the gap in real time';
  return Promise.all(
    (gap?.origins ?? []).map((input) => runner.perform(gapTask, { key: `gap/${input}`, input, cost, stage })),
  );
}
