/** The tasks of a data-rich estimation: the mode, the starting points, the chain segments and the state draws. */
import type { Frame } from '../../../contract/data.ts';
import {
  createChainFactory,
  findDataRichStart,
  listDrawNames,
  type DataRichStart,
} from '../../../econometrics/dsge/data-rich/chain.ts';
import type { DataRichSampler } from '../../../econometrics/dsge/data-rich/sampler.ts';
import { takeSnapshots, type Snapshot } from '../../../econometrics/dsge/data-rich/snapshot.ts';
import { findFeasibleStart, findCentre } from '../../../econometrics/dsge/estimation/posterior-mode.ts';
import { getFileValues } from '../../../econometrics/dsge/estimation/parameter-space.ts';
import type { Posterior } from '../../../econometrics/dsge/estimation/posterior.ts';
import { measureParameterShortfall, type ChainLengths } from '../../../econometrics/mcmc/adaptive/settings.ts';
import { selectSpacedDraws } from '../../../econometrics/mcmc/draws.ts';
import type { GibbsSample } from '../../../econometrics/mcmc/gibbs/schedule.ts';
import type { ExtremePeriod } from '../../../models/volatility.ts';
import type { IndicatorPriors } from '../../../numerics/state-space/indicator-panel.ts';
import { row, sliceColumns, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Runner, Task } from '../../definition.ts';
import { defineGibbsChains } from '../../tasks/gibbs-chains.ts';
import type { Timing } from '../../tasks/timing.ts';
import type { Sample } from '../../../models/dsge/sample.ts';

export interface DataRichEstimation {
  readonly sampler: DataRichSampler;
  /** A column for each indicator. */
  readonly frame: Frame;
  /** The model on its observed series alone. */
  readonly plain: { readonly sample: Sample; readonly posterior: Posterior };
  readonly lengths: ChainLengths;
  readonly horizon: number;
  readonly extremePeriods: readonly ExtremePeriod[];
}

export interface DataRichSample extends GibbsSample {
  /** The posterior mode of `plain`, in free (unbounded) coordinates. */
  readonly centre: Float64Array;
  /** For each chain, a row for each stored draw and a column for each of `listDrawNames`, in its own units. */
  readonly reportedDraws: readonly Matrix[];
  readonly snapshots: readonly Snapshot[];
  readonly timing: Timing;
}

/** The limit for each chain. */
const maxStoredDraws = 5000;
/** The number of state draws, over all chains. */
const snapshotCount = 600;
/** Costs are in sweeps. */
const segmentLength = 400;

const centreTask: Task<DataRichEstimation, null, Float64Array> = {
  name: 'plain mode',
  execute({ plain: { posterior }, sampler }, _, random) {
    const initial = getFileValues(sampler.design.model.estimation);
    return findCentre(posterior, findFeasibleStart(posterior, initial, random)).point;
  },
};

const startTask: Task<DataRichEstimation, Float64Array, DataRichStart> = {
  name: 'start',
  // Overdispersed starting points let R-hat detect chains that have not mixed.
  execute: ({ sampler, lengths: { chainCount } }, centre, random) =>
    findDataRichStart(sampler, centre, { chainCount, dispersion: 1.5 }, random),
};

const gibbsChains = defineGibbsChains<DataRichEstimation, DataRichStart>(
  ({ sampler }, { priors }) => ({ createChain: createChainFactory(sampler, priors), counter: sampler }),
  segmentLength,
);

const snapshotTask: Task<DataRichEstimation, { priors: IndicatorPriors; points: Float64Array[] }, Snapshot[]> = {
  name: 'states',
  execute: ({ sampler, horizon }, { priors, points }, random) =>
    takeSnapshots(sampler, priors, points, horizon, random),
};

export const dataRichTasks = [centreTask, startTask, gibbsChains.task, snapshotTask];

function extractReportedDraws(sampler: DataRichSampler, { chains }: GibbsSample): Matrix[] {
  const { space } = sampler;
  return chains.map(({ draws }) => {
    const reported = sliceColumns(draws, 0, listDrawNames(sampler).length);
    for (let i = 0; i < reported.rows; i++)
      row(reported, i).set(space.convertToValues(row(reported, i).subarray(0, space.parameters.length)));
    return reported;
  });
}

export async function sampleDataRichPosterior(
  { sampler, lengths }: DataRichEstimation,
  runner: Runner<DataRichEstimation>,
): Promise<DataRichSample> {
  const cost = 8 * sampler.space.parameters.length;
  const costs = { sweep: 1, other: 2 * cost + snapshotCount / 5 };
  runner.expectCost(costs.other + lengths.chainCount * (lengths.burnIn + lengths.draws));
  const centre = await runner.perform(centreTask, {
    key: 'mode',
    input: null,
    cost,
    stage: "Finding the plain model's mode",
  });
  const start = await runner.perform(startTask, { key: 'start', input: centre, cost, stage: 'Fitting the indicators' });
  const measureShortfall = (current: GibbsSample): number =>
    measureParameterShortfall(extractReportedDraws(sampler, current).map((draws) => ({ draws })));
  const result = await gibbsChains.run(runner, {
    start,
    schedule: { ...lengths, maxStoredDraws, measureShortfall },
    costs,
  });
  const countPerChain = Math.ceil(snapshotCount / lengths.chainCount);
  const points = result.chains.flatMap(({ draws }) =>
    selectSpacedDraws(draws, countPerChain).map((point) => point.slice()),
  );
  const snapshots = await runner.perform(snapshotTask, {
    key: 'states',
    input: { priors: start.priors, points },
    cost: snapshotCount / 5,
    stage: 'Drawing the states and forecasting',
  });
  return { ...result, centre, reportedDraws: extractReportedDraws(sampler, result), snapshots };
}
