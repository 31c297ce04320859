import type { Calibration } from '../../../econometrics/dsge/model/calibration.ts';
import { QuantityHistory } from '../../../econometrics/dynamics/history.ts';
import type { Innovations, ShockSmoother } from '../../../econometrics/dynamics/shock-smoother.ts';
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { Runner, Workload } from '../../definition.ts';
import { roundDraws } from '../../dynamics/draw-batches.ts';
import type { HistoryEstimates, HistoryPath, SimulatedHistories } from '../../dynamics/history/inputs.ts';
import { createShockSmoother } from '../fitted-model.ts';
import { defineDrawJob, estimateDrawWorkload, type DrawOutcome } from '../parameter-draws.ts';
import type { HistorySetup } from './inputs.ts';

/** The expected quantities and shocks, and then the parts of the decomposition. */
function computeExpectedHistory({ quantities, groups }: HistorySetup, smoother: ShockSmoother): Matrix[] {
  const history = new QuantityHistory(smoother, quantities);
  const expected = smoother.estimateInnovations();
  const shocksByGroup = groups.map(({ shocks }) => shocks);
  return [history.computeLevels(expected), expected.shocks, ...history.decomposeDeviations(expected, shocksByGroup)];
}

/** Means are exact at each draw, so that the decomposition adds up to them; only the bands are simulated. */
function computeHistoryDraw(setup: HistorySetup, calibration: Calibration, random: Random): DrawOutcome<HistoryPath> {
  const smoother = createShockSmoother(setup, calibration);
  const history = new QuantityHistory(smoother, setup.quantities);
  const toPath = (innovations: Innovations): HistoryPath => ({
    quantities: history.computeLevels(innovations),
    shocks: innovations.shocks,
  });
  return {
    kept: Array.from({ length: setup.pathsPerDraw }, () => toPath(smoother.drawInnovations(random))),
    averaged: computeExpectedHistory(setup, smoother),
  };
}

/** Simulated histories with more values than this in total, 40 MB, are rounded. */
const maxExactValueCount = 5e6;
/** One byte, and a share of the two numbers that scale a block's draws. */
const bytesPerRoundedValue = 1.4;

function countPathValues({ sample, quantities, firstSmoother }: HistorySetup): number {
  return sample.data.rows * (quantities.length + firstSmoother.model.stateSpace.impact.columns);
}

function needsRounding(setup: HistorySetup): boolean {
  return setup.draws.count * setup.pathsPerDraw * countPathValues(setup) > maxExactValueCount;
}

function compressHistories(setup: HistorySetup, paths: readonly SimulatedHistories[]): readonly SimulatedHistories[] {
  if (!needsRounding(setup)) return paths;
  const [quantities, shocks] = (['quantities', 'shocks'] as const).map((key) =>
    roundDraws(paths.map((path) => path[key])),
  );
  return [{ quantities, shocks }];
}

export const historyJob = defineDrawJob<HistorySetup, SimulatedHistories>(
  'history',
  ({ draws }) => draws,
  computeHistoryDraw,
  compressHistories,
);

export function estimateHistoryWorkload(setup: HistorySetup): Workload {
  const { model, draws, pathsPerDraw } = setup;
  const [drawCount, valuesPerDraw] = [draws.count === 1 ? 1 : draws.count * pathsPerDraw, countPathValues(setup)];
  const workload = estimateDrawWorkload(model, { optionPaths: ['variables'], drawCount, valuesPerDraw });
  return needsRounding(setup) ? { ...workload, bytes: bytesPerRoundedValue * drawCount * valuesPerDraw } : workload;
}

/** At fixed parameters the history is normal, so it needs neither simulation nor tasks. */
export async function estimateHistory(setup: HistorySetup, runner: Runner<HistorySetup>): Promise<HistoryEstimates> {
  const splitMeans = ([quantities, shocks, ...parts]: readonly Matrix[]): Pick<
    HistoryEstimates,
    'expected' | 'parts'
  > => ({ expected: { quantities, shocks }, parts });
  const { draws, firstSmoother, quantities } = setup;
  if (draws.count === 1)
    return {
      ...splitMeans(computeExpectedHistory(setup, firstSmoother)),
      paths: [],
      variances: firstSmoother.computeVariances(quantities),
    };
  const { kept, averaged } = await historyJob.perform(setup, runner);
  return { ...splitMeans(averaged), paths: kept };
}
