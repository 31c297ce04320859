import { z } from 'zod';
import type { Frame } from '../../../contract/data.ts';
import {
  computeExcesses,
  fitPareto,
  paretoExcessQuantile,
  paretoTailMean,
  type ParetoFit,
} from '../../../econometrics/risk/generalised-pareto.ts';
import { estimateHillTail, computeWeissmanQuantile, type HillTail } from '../../../econometrics/risk/hill.ts';
import { isConstant } from '../../../numerics/statistics.ts';
import { formatCount } from '../../../presentation/text.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { createOptionError } from '../../option-errors.ts';
import { formatThreeDigits } from '../formatting.ts';
import {
  minTailExceedances,
  readReturnHistory,
  buildLossSample,
  resolveTailCount,
  type LossSample,
} from '../loss-sample.ts';
import { tailFitOptions } from './options.ts';

/** Selects the tail by its threshold, or by its number of losses (including any that tie with the threshold). */
type TailSelection = { readonly threshold: number } | { readonly count: number };

export interface TailFitInputs {
  readonly options: z.infer<typeof tailFitOptions>;
  readonly sample: LossSample;
  readonly cut: TailSelection;
  readonly fit: TailFit;
}

export interface TailFit {
  readonly threshold: number;
  /** Ascending. Losses tied with the threshold are not among them. */
  readonly excesses: Float64Array;
  readonly share: number;
  /** The size of the tail, with those ties. */
  readonly count: number;
  readonly pareto: ParetoFit;
  /** Hill's fit; undefined unless the threshold is positive. */
  readonly power: HillTail | undefined;
}

export function fitTail(ascending: Float64Array, cut: TailSelection): TailFit {
  const threshold = 'count' in cut ? ascending[ascending.length - 1 - cut.count] : cut.threshold;
  const excesses = computeExcesses(ascending, threshold);
  if (excesses.length < minTailExceedances || isConstant(excesses)) {
    throw createOptionError(
      'count' in cut ? 'exceedances' : 'threshold',
      'too-few-exceedances',
      `A generalised Pareto fit requires at least ${minTailExceedances} exceedances that are not all equal; the threshold ${formatThreeDigits(threshold)} has ${excesses.length}, with ${formatCount(new Set(excesses).size, 'distinct value')}.`,
      'Lower the threshold, which is a positive loss, or take more losses as the tail.',
    );
  }
  const count = 'count' in cut ? cut.count : excesses.length;
  const power = catchAnalysisError(() => estimateHillTail(ascending, count));
  return { threshold, excesses, share: excesses.length / ascending.length, count, pareto: fitPareto(excesses), power };
}

export function prepareTailFitInputs(options: TailFitInputs['options'], frame: Frame): TailFitInputs {
  const { threshold, exceedances } = options;
  if (threshold !== undefined && exceedances !== undefined) {
    const message = `threshold=${threshold} and exceedances=${exceedances} cannot both be set.`;
    throw createOptionError('threshold', 'conflicting-options', message, 'Give one of them.');
  }
  const sample = buildLossSample(options, readReturnHistory(options, frame));
  if (threshold !== undefined && threshold < sample.sorted[sample.sorted.length >> 1]) {
    const message = `threshold=${threshold} is below the median loss, so more than half of the losses exceed it.`;
    throw createOptionError(
      'threshold',
      'too-many-exceedances',
      message,
      'Give the size of a large loss, as a positive number.',
    );
  }
  const cut =
    threshold === undefined ? { count: resolveTailCount(exceedances, sample.losses.length, 0.05) } : { threshold };
  return { options, sample, cut, fit: fitTail(sample.sorted, cut) };
}

export const tailMethodTitles = { pareto: 'Generalised Pareto', weissman: 'Weissman' } as const;

export type TailStatisticName =
  'shape' | 'scale' | 'index' | `${keyof typeof tailMethodTitles} ${'valueAtRisk' | 'shortfall'} ${number}`;

/** Under a power law, ES = VaR/(1 − γ). A tail probability above the share of exceedances gives NaN. */
export function computeTailStatistics(
  inputs: TailFitInputs,
  ascending: Float64Array,
): Record<TailStatisticName, number> {
  const { threshold, share, pareto, power } = fitTail(ascending, inputs.cut);
  const statistics: Record<TailStatisticName, number> = {
    shape: pareto.shape,
    scale: pareto.scale,
    index: power?.index ?? NaN,
  };
  for (const tail of inputs.options.tails) {
    const isInTail = tail <= inputs.fit.share;
    const excess = isInTail ? paretoExcessQuantile(pareto, tail / share) : NaN;
    const quantile = isInTail && power ? computeWeissmanQuantile(power, tail) : NaN;
    statistics[`pareto valueAtRisk ${tail}`] = threshold + excess;
    statistics[`pareto shortfall ${tail}`] = threshold + paretoTailMean(pareto, excess);
    statistics[`weissman valueAtRisk ${tail}`] = quantile;
    statistics[`weissman shortfall ${tail}`] = quantile / Math.max(0, 1 - statistics.index);
  }
  return statistics;
}
