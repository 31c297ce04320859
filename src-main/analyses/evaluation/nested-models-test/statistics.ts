import type { Chains, Gains, JointTestName } from '../../../econometrics/evaluation/nested/joint-statistics.ts';
import { at, dot } from '../../../numerics/linear-algebra/matrix.ts';
import type { NestedComparison } from './inputs.ts';
import type { NestedModelsTestOptions } from './options.ts';

export interface NestedModelsDesign extends NestedComparison {
  readonly options: NestedModelsTestOptions;
  readonly chains: Chains;
  readonly gains: Gains;
}

export interface JointTest {
  readonly name: JointTestName;
  readonly statistic: number;
  /** The recommended one of those that follow; null if the sample allows no valid test. */
  readonly pValue: number | null;
  readonly rotationPValue: number | null;
  readonly normalPValue: number;
  readonly bootstrapPValue: number | null;
  readonly limitPValue: number | null;
}

export const jointTestTitles: Record<JointTestName, string> = {
  chiSquare: 'χ²',
  maxT: 'Max-t',
  lrtI: 'LRT, unordered',
  lrtD: 'LRT, chain',
  lrtGroups: 'LRT, all chains at once',
  lrtBestGroup: 'LRT, best chain',
};

/** Past one step the normal approximation rejects far too often. It and the rotation test are for adjusted gains only. */
export function choosePValueSource({
  directComparison,
  horizon,
  options,
}: NestedModelsDesign): 'normal' | 'bootstrap' | 'rotation' {
  if (horizon === 1 && options.adjusted) return 'normal';
  return directComparison && options.inference !== 'normal' ? 'bootstrap' : horizon > 1 ? 'rotation' : 'normal';
}

export interface ModelRow {
  readonly model: string;
  readonly mse: number;
  readonly mseRatio: number;
  /** These three are null for the benchmark. */
  readonly meanGain: number | null;
  readonly standardError: number | null;
  readonly statistic: number | null;
}

export function buildNestedModelRows({
  labels,
  errors,
  gains: { scaledMeans, variance },
}: NestedModelsDesign): ModelRow[] {
  const count = errors[0].length;
  const mse = errors.map((modelErrors) => dot(modelErrors, modelErrors) / count);
  return labels.map((model, m) => {
    const accuracy = { model, mse: mse[m], mseRatio: mse[m] / mse[0] };
    if (m === 0) return { ...accuracy, meanGain: null, standardError: null, statistic: null };
    const [meanGain, standardError] = [
      scaledMeans[m - 1] / Math.sqrt(count),
      Math.sqrt(at(variance, m - 1, m - 1) / count),
    ];
    return { ...accuracy, meanGain, standardError, statistic: meanGain / standardError };
  });
}
