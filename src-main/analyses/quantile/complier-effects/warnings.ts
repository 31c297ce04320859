import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import {
  assignCells,
  listContinuousWeightCovariates,
} from '../../../econometrics/quantile/structured/complier-weights.ts';
import { groupRowsByCell } from '../../../econometrics/quantile/structured/kernel-means.ts';
import { standardDeviation, sum } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatSharePercent, formatLevelPercent } from '../../percentages.ts';
import { summariseComplierWeights } from './estimates.ts';
import type { ComplierInput } from './inputs.ts';
import type { ComplierFit } from './tasks.ts';

export function getComplierWeightWarnings(input: ComplierInput, fit: ComplierFit): Warning[] {
  const { data, rule, compliance, firstStageF, options } = input;
  const n = data.y.length;
  const extreme = fit.weights.offerProbability.filter((value) => value < 0.05 || value > 0.95).length / n;
  const { negative } = summariseComplierWeights(fit);
  const smallCellShare =
    groupRowsByCell(assignCells(data))
      .filter((rows) => rows.length < 20)
      .flat().length / n;
  const usesKernel = rule.method === 'kernel';
  const outcomeDeviation = standardDeviation(data.y);
  return [
    ...warnIf(
      compliance.compliers < 0.1 || (firstStageF ?? Infinity) < 10,
      'weak-instrument',
      `The instrument is weak: compliers are ${formatSharePercent(compliance.compliers)} of the sample, and the first-stage F is ${formatNumber(firstStageF, 'fixed', 1)}. Estimates lean towards the as-treated ones, and intervals are unreliable.`,
    ),
    ...warnIf(
      extreme > 0.01,
      'poor-overlap',
      `In ${formatSharePercent(extreme)} of rows the estimated probability of an offer is below 5% or above 95%, so their weights are unstable.`,
    ),
    ...warnIf(
      negative > 0.15,
      'negative-weights',
      `${formatSharePercent(negative)} of the raw weights are negative. The instrument may not be valid, or the weights may be too noisy.`,
    ),
    ...warnIf(
      usesKernel && (listContinuousWeightCovariates(data).length > 2 || smallCellShare > 0.1),
      'sparse-weights',
      'The kernel weights rest on too few neighbours: there are more than two continuous covariates, or many small cells. Use fewer covariates for the weights, or polynomials.',
    ),
    ...warnIf(
      usesKernel &&
        !rule.standardise &&
        options.projectionBandwidth === undefined &&
        (outcomeDeviation > 5 || outcomeDeviation < 0.2),
      'bandwidth-scale',
      `The grid of bandwidths suits variables of unit scale, and the outcome's standard deviation is ${formatNumber(outcomeDeviation)}. Standardise, or give the bandwidths.`,
    ),
  ];
}

export function getComplierTailWarnings(
  { data, levels, compliance, options }: ComplierInput,
  fit: ComplierFit,
): Warning[] {
  const { y, covariates } = data;
  const listLevelsWhere = (test: (quantile: Float64Array, level: number) => boolean): string[] =>
    fit.effects.flatMap(({ level, quantile }) =>
      quantile && test(quantile.fitted, level) ? [formatLevelPercent(level)] : [],
    );
  const empty = listLevelsWhere((quantile) => y.every((value, i) => value >= quantile[i]));
  // A fit passes through as many rows as it has coefficients; many more than that are ties.
  const tied = listLevelsWhere((quantile, level) => {
    const onQuantile = y.filter((value, i) => value === quantile[i]).length;
    return onQuantile > 10 * (covariates.length + 2) && onQuantile > 0.1 * level * y.length;
  });
  // Raising negative weights to the bound gives weight to rows that are not compliers, and nothing offsets it.
  const { raw, weights } = fit.weights;
  const clipped = listLevelsWhere((quantile) => {
    const sumInTail = (values: Float64Array): number => sum(values.filter((_, i) => y[i] < quantile[i]));
    return sumInTail(weights.map((weight, i) => Math.max(0, weight - raw[i]))) > 0.1 * sumInTail(weights);
  });
  const thin = levels.filter((level) => y.length * compliance.compliers * level < 30).map(formatSharePercent);
  return [
    ...warnIf(
      empty.length > 0,
      'empty-tail',
      `The tail is empty at ${formatList(empty)}: no outcome lies beyond the fitted quantile, so the shortfall only repeats it. Choose a larger share.`,
    ),
    ...warnIf(
      thin.length > 0,
      'thin-tail',
      `Fewer than 30 compliers are expected in the tail at ${formatList(thin)}, so those estimates are unreliable.`,
    ),
    ...warnIf(
      clipped.length > 0,
      'clipped-tail',
      `At ${formatList(clipped)}, more than a tenth of the weight in the tail comes from raising weights to their lower bound. Few of the rows there are compliers, and the estimates lean towards the as-treated ones.`,
    ),
    ...warnIf(
      tied.length > 0,
      'mass-point',
      `Many values of ${options.response} equal the fitted quantile at ${formatList(tied)}. The method assumes a continuous outcome, so its intervals are unreliable there.`,
    ),
  ];
}
