import { pointStatisticNames } from '../../../econometrics/evaluation/nested/point-statistics.ts';
import {
  createFixedRegressorBootstrap,
  createRestrictedVarBootstrap,
} from '../../../econometrics/evaluation/nested/system-bootstrap.ts';
import {
  computeSystemScores,
  type SystemLogScores,
  simulateSystemPaths,
} from '../../../econometrics/evaluation/nested/system-scores.ts';
import { countVarForecasts, type VarComparison } from '../../../econometrics/evaluation/nested/system.ts';
import { predictiveLogDensity } from '../../../econometrics/forecasting/predictive.ts';
import { toRows } from '../../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range, sum, mean, quantiles } from '../../../numerics/statistics.ts';
import { findRowAtOrAfter } from '../../../series/frame.ts';
import type { Runner } from '../../definition.ts';
import { fanEdges } from '../../fan-chart.ts';
import { runDrawBlocks } from '../../tasks/block-driver.ts';
import type { SelectedModels } from '../nested-inputs.ts';
import type { VarTestCell, CellSimulations } from './cells.ts';
import type { VarDesign } from './inputs.ts';

export type VarTestInputs = VarDesign & { readonly cells: readonly VarTestCell[] };

export const varBootstrapTask = {
  name: 'bootstrap',
  /** By cell, statistic and draw. */
  execute(
    { comparison, options, cells }: VarTestInputs,
    { count }: { count: number },
    random: Random,
  ): Float64Array[][] {
    const bootstrap = (
      options.bootstrap === 'restricted-var' ? createRestrictedVarBootstrap : createFixedRegressorBootstrap
    )(comparison);
    const draws = range(1, count).map(() => bootstrap(random));
    return cells.map((_, cell) =>
      pointStatisticNames.map((name) => Float64Array.from(draws, (draw) => draw[cell][name])),
    );
  },
};

export const scoresTask = {
  name: 'scores',
  /** The benchmark's, then the rival's. */
  execute(
    { comparison, options }: VarTestInputs,
    origins: { from: number; to: number },
    random: Random,
  ): SystemLogScores[] {
    const order = { ...origins, draws: options.densityDraws };
    return [comparison.benchmark, [comparison.rival]].map((models) =>
      computeSystemScores(models, comparison, order, random),
    );
  },
};

export async function runBootstrap(
  prepared: VarTestInputs,
  runner: Runner<VarTestInputs>,
): Promise<CellSimulations['draws'][]> {
  if (!prepared.nested) return [];
  const blocks = await runDrawBlocks(runner, varBootstrapTask, {
    draws: prepared.options.draws,
    blockSize: 125,
    stage: 'Bootstrap',
  });
  return prepared.cells.map((_, cell) => {
    const [mseF, mseT, encF, encT] = pointStatisticNames.map((_, s) =>
      concatenate(blocks.map((block) => block[cell][s])),
    );
    return { mseF, mseT, encF, encT };
  });
}

function computeRecordedScoreGains({ record, set, models }: SelectedModels): Float64Array {
  const [target, h] = [record.targets.indexOf(set.target.name), record.horizons.indexOf(set.horizon)];
  return set.actual.map((outturn, t) => {
    const origin = findRowAtOrAfter(record.frame, set.periods[t]) - set.horizon - record.origins[0];
    const [benchmark, rival] = models.map(({ predictions }) => {
      const distribution = predictions[target][h][origin]?.distribution;
      return distribution ? predictiveLogDensity(distribution, outturn) : NaN;
    });
    return rival - benchmark;
  });
}

/** By cell. A direct forecast has the simulated density only one step ahead. */
export async function computeScoreGains(
  prepared: VarTestInputs,
  runner: Runner<VarTestInputs>,
): Promise<{ gains: (Float64Array | undefined)[]; outside: number }> {
  const { comparison, options, selectedModels } = prepared;
  const hasDensity = (horizon: number): boolean => comparison.rival.method === 'iterated' || horizon === 1;
  if (selectedModels) return { gains: [computeRecordedScoreGains(selectedModels)], outside: 0 };
  if (options.densityDraws === 0 || !comparison.horizons.some(hasDensity)) return { gains: [], outside: 0 };
  const size = 20;
  const blocks = await Promise.all(
    range(0, Math.ceil(countVarForecasts(comparison, comparison.horizons[0]) / size) - 1).map((block) => {
      const input = { from: block * size, to: (block + 1) * size };
      return runner.perform(scoresTask, {
        key: `scores ${block}`,
        input,
        cost: options.densityDraws / 10,
        stage: 'Log scores',
      });
    }),
  );
  const gains = comparison.targets.flatMap((_, i) =>
    comparison.horizons.map((horizon, h) => {
      const each = blocks.flatMap(([benchmark, rival]) =>
        rival.scores[i][h].map((score, t) => score - benchmark.scores[i][h][t]),
      );
      return hasDensity(horizon) ? Float64Array.from(each) : undefined;
    }),
  );
  return { gains, outside: sum(blocks.flat().map(({ outside }) => outside)) };
}

/** One model's simulated forecasts of one target, by step ahead. */
export interface SimulatedFan {
  readonly means: number[];
  /** At `fanEdges`. */
  readonly edges: number[][];
}

/** @returns A row index of `VarComparison.data`. */
export const getLastOrigin = ({ data, horizons }: VarComparison): number => data.rows - 1 - Math.max(...horizons);

export const fanTask = {
  name: 'fan',
  /** By model, the benchmark first, and then by target. */
  execute({ comparison, options }: VarDesign, _: null, random: Random): SimulatedFan[][] {
    const order = {
      origin: getLastOrigin(comparison) + 1 - comparison.firstWindow,
      steps: Math.max(...comparison.horizons),
      draws: options.densityDraws,
    };
    return [comparison.benchmark, [comparison.rival]].map((models) =>
      simulateSystemPaths(models, comparison, order, random).map((paths) => {
        const steps = toRows(paths);
        return { means: steps.map(mean), edges: steps.map((draws) => quantiles(draws, fanEdges)) };
      }),
    );
  },
};
