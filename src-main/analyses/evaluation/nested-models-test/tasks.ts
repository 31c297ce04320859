import { getMinForecastCount } from '../../../econometrics/evaluation/inference.ts';
import { drawBootstrapErrors, type DirectComparison } from '../../../econometrics/evaluation/nested/direct-models.ts';
import {
  computeRotationPValues,
  computeGainSeries,
  estimateGains,
  listJointTestNames,
  countNormalExceedances,
  computeJointStatistics,
  type GainSettings,
} from '../../../econometrics/evaluation/nested/joint-statistics.ts';
import { drawLimitGains, computeLimitWeights } from '../../../econometrics/evaluation/nested/limits.ts';
import { computeUpperTailPValue } from '../../../econometrics/regression/bootstrap.ts';
import { chiSquareTail } from '../../../numerics/distributions/distributions.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import type { Runner, Task } from '../../definition.ts';
import { runDrawBlocks } from '../../tasks/block-driver.ts';
import type { NestedModelsTestOptions } from './options.ts';
import { choosePValueSource, type JointTest, type NestedModelsDesign } from './statistics.ts';

export const getGainSettings = (horizon: number, { adjusted, variance }: NestedModelsTestOptions): GainSettings => ({
  horizon,
  adjusted,
  kernel: variance,
});

/** Its output is by draw and statistic. */
type DrawsTask = Task<NestedModelsDesign, { count: number }, number[][]>;

export const jointBootstrapTask: DrawsTask = {
  name: 'bootstrap',
  execute: ({ directComparison, horizon, options, chains }, { count }, random) =>
    drawBootstrapErrors(directComparison as DirectComparison, count, random).map((errors) =>
      computeJointStatistics(estimateGains(errors, getGainSettings(horizon, options)), chains),
    ),
};

export const jointLimitTask: DrawsTask = {
  name: 'limit',
  execute({ directComparison, chains }, { count }, random) {
    const { series, firstWindow } = directComparison as DirectComparison;
    const weights = computeLimitWeights(directComparison as DirectComparison);
    return range(1, count).map(() =>
      computeJointStatistics(drawLimitGains(weights, series[0].length / firstWindow - 1, random), chains),
    );
  },
};

export const normalTask = {
  name: 'normal',
  execute: ({ gains, chains }: NestedModelsDesign, { count }: { count: number }, random: Random): number[] =>
    countNormalExceedances(gains, chains, count, random),
};

/**
 * The joint tests whose statistic is defined, with their bootstrap draws. Draws whose variance is not positive
 * definite are dropped.
 */
export async function testJointly(
  design: NestedModelsDesign,
  runner: Runner<NestedModelsDesign>,
): Promise<{ test: JointTest; draws?: number[] }[]> {
  const { options, directComparison, chains, gains } = design;
  const simulate = async (task: DrawsTask, isRequested: boolean, stage: string): Promise<number[][] | undefined> =>
    directComparison && isRequested
      ? (await runDrawBlocks(runner, task, { draws: options.draws, blockSize: 500, stage })).flat()
      : undefined;
  const [exceedances, bootstrap, limit] = await Promise.all([
    runDrawBlocks(runner, normalTask, {
      draws: options.normalDraws,
      blockSize: 100_000,
      stage: 'Normal approximation',
    }),
    simulate(jointBootstrapTask, options.inference !== 'normal', 'Bootstrap'),
    simulate(jointLimitTask, options.inference === 'limit', 'Limit'),
  ]);
  const statistics = computeJointStatistics(gains, chains);
  const { errors, horizon, periods } = design;
  const source = choosePValueSource(design);
  const rotationPValues =
    source === 'rotation'
      ? computeRotationPValues(
          computeGainSeries(errors, options.adjusted),
          horizon,
          chains,
          options.draws,
          runner.random,
        )
      : [];
  return listJointTestNames(chains).flatMap((name, s) => {
    const statistic = statistics[s];
    if (Number.isNaN(statistic)) return [];
    const [draws, limitDraws] = [bootstrap, limit].map((all) => all?.map((draw) => draw[s]).filter(Number.isFinite));
    const [bootstrapPValue, limitPValue] = [draws, limitDraws].map((nullDraws) =>
      nullDraws ? computeUpperTailPValue(statistic, nullDraws) : null,
    );
    const normalPValue =
      name === 'chiSquare'
        ? chiSquareTail(statistic, chains.flat().length)
        : (1 + sum(exceedances.map((counts) => counts[s]))) / (1 + options.normalDraws);
    const pValues = { normalPValue, rotationPValue: rotationPValues[s] || null, bootstrapPValue, limitPValue };
    const pValue = periods.length < getMinForecastCount(horizon) ? null : pValues[`${source}PValue`];
    return [{ test: { name, statistic, pValue, ...pValues }, draws }];
  });
}
