import { simulateBrownianIntegrals, computeNoRevisionDraws } from '../../../econometrics/evaluation/nested/limits.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { sum } from '../../../numerics/statistics.ts';
import type { Runner } from '../../definition.ts';
import { runDrawBlocks } from '../../tasks/block-driver.ts';
import type { RealTimeDesign } from './inputs.ts';
import type { RealTimeCase, OriginVintage } from './replay.ts';
import type { TestedCase } from './statistics.ts';

export interface RealTimeAccuracyInputs {
  readonly design: RealTimeDesign;
  readonly firstVintage: OriginVintage;
  readonly cases: readonly RealTimeCase[];
}

export const noRevisionLimitTask = {
  name: 'limit',
  /** By case, how many draws reach MSE-F and the usual t. Cases with the same P/R share their paths. */
  execute(
    { cases }: RealTimeAccuracyInputs,
    { count }: { count: number },
    random: Random,
  ): { mseF: number; mseT: number }[] {
    const motions = cases[0].eigenvalues.length;
    const ratios = [...new Set(cases.map(({ ratio }) => ratio))];
    const integrals = ratios.map((ratio) =>
      simulateBrownianIntegrals({ motions, ratio, draws: count }, random.split(ratio)),
    );
    const countExceedances = (draws: Float64Array, statistic: number): number =>
      draws.filter((draw) => draw >= statistic).length;
    return cases.map(({ ratio, eigenvalues, mseF, conventional }) => {
      const draws = computeNoRevisionDraws(integrals[ratios.indexOf(ratio)], eigenvalues);
      return { mseF: countExceedances(draws.mseF, mseF), mseT: countExceedances(draws.mseT, conventional.statistic) };
    });
  },
};

export async function addLimitPValues(
  { design, cases }: RealTimeAccuracyInputs,
  runner: Runner<RealTimeAccuracyInputs>,
): Promise<readonly TestedCase[]> {
  if (!design.nested) return cases;
  const { draws } = design.options;
  const blocks = await runDrawBlocks(runner, noRevisionLimitTask, {
    draws,
    blockSize: 5000,
    stage: 'Limits without revisions',
  });
  return cases.map((testCase, i) => {
    const computePValue = (name: 'mseF' | 'mseT'): number =>
      (1 + sum(blocks.map((block) => block[i][name]))) / (1 + draws);
    return { ...testCase, noRevision: { mseF: computePValue('mseF'), mseT: computePValue('mseT') } };
  });
}
