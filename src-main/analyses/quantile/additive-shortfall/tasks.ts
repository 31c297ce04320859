/** The quantile and shortfall stages of `additive-shortfall`. */
import type { AdditiveFit } from '../../../econometrics/quantile/structured/additive-basis.ts';
import {
  computeBandResponse,
  drawMaxScores,
  refitQuantile,
  selectForQuantile,
  computeShortfallResponse,
  computeSimulatedPenalty,
} from '../../../econometrics/quantile/structured/additive-quantile.ts';
import {
  correctForSerialDependence,
  prepareFold,
  refitShortfall,
  selectForShortfall,
  type ShortfallFit,
  type ShortfallSelection,
} from '../../../econometrics/quantile/structured/additive-shortfall.ts';
import { makeFolds } from '../../../numerics/optimization/cross-validation.ts';
import { lasso, type Penalty } from '../../../numerics/optimization/group-penalty.ts';
import { range } from '../../../numerics/statistics.ts';
import type { Runner, Task } from '../../definition.ts';
import { createOptionError } from '../../option-errors.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { selectDependence } from '../covariance.ts';
import type { AdditiveInput } from './inputs.ts';

interface QuantileStage extends AdditiveFit {
  readonly lambda: number;
}

const quantileTask: Task<AdditiveInput, number, QuantileStage> = {
  name: 'quantile',
  execute({ basis, y, options }, level, random) {
    const scores = drawMaxScores(basis, level, options.draws, random);
    const lambda = computeSimulatedPenalty(scores, options.penaltyMultiplier, options.penaltyLevel);
    return { ...refitQuantile(basis, y, level, selectForQuantile(basis, y, level, lambda)), lambda };
  },
};

const selectionTask: Task<AdditiveInput, Float64Array, ShortfallSelection> = {
  name: 'selection',
  execute({ basis, options, hasContiguousFolds: contiguous }, response, random) {
    const folds = makeFolds(response.length, options.folds, contiguous ? undefined : random);
    const prepared = folds.map((fold) => prepareFold(basis, fold));
    const penalty: Penalty = options.penalty === 'scad' ? { kind: 'scad', concavity: options.concavity } : lasso;
    return selectForShortfall(basis, response, penalty, prepared, options.pathLength);
  },
};

export const additiveTasks = [quantileTask, selectionTask];

export interface AdditiveModel {
  readonly quantile: QuantileStage;
  readonly shortfall: ShortfallFit;
  /** The pseudo-response of the shortfall regression. */
  readonly response: Float64Array;
  /** One for each draw of the folds. The first gave `shortfall`. */
  readonly selections: readonly ShortfallSelection[];
}

export async function fitAdditive(input: AdditiveInput, runner: Runner<AdditiveInput>): Promise<AdditiveModel> {
  const { options, table, y, basis, hasContiguousFolds: contiguous } = input;
  const { tau, bandFrom } = options;
  const levels = bandFrom === undefined ? [tau] : [tau, bandFrom];
  const repeats = contiguous ? 1 : options.repeats;
  runner.expectCost(levels.length + repeats);
  const stages = await Promise.all(
    levels.map((level) => runner.perform(quantileTask, { key: `quantile ${level}`, input: level, stage: 'Quantile' })),
  );
  const [quantile] = stages;
  if (y.every((value, i) => value >= quantile.fitted[i])) {
    throw createOptionError(
      'tau',
      'empty-tail',
      `The tail is empty: no value of ${options.response} lies beyond its fitted ${formatLevelPercent(tau)} quantile (tau=${tau}), as when many rows share the extreme value.`,
      'Increase "tau".',
    );
  }
  const [outer, inner] = stages.map(({ fitted }, k) => computeShortfallResponse(y, fitted, levels[k]));
  const response = bandFrom === undefined ? outer : computeBandResponse(inner, bandFrom, outer, tau);
  const selections = await Promise.all(
    range(1, repeats).map((draw) =>
      runner.perform(selectionTask, { key: `folds ${draw}`, input: response, stage: 'Cross-validation' }),
    ),
  );
  const fit = refitShortfall(basis, response, selections[0].selected);
  if (table.sample.frequency === 'undated' || options.inference === 'published') {
    return { quantile, shortfall: fit, response, selections };
  }
  const dependence = selectDependence('auto', { rowCount: y.length, horizon: 1, positions: table.rows });
  const band = { y, z: response, lower: bandFrom ?? 0, upper: tau };
  return { quantile, shortfall: correctForSerialDependence(basis, fit, band, dependence), response, selections };
}
