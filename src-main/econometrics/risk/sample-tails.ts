/** The lower tail of a sample: as observed, or by a generalised Pareto distribution. */
import { AnalysisError } from '../../contract/errors.ts';
import type { TailRisk } from './error-distributions.ts';
import { fitPareto, paretoExcessQuantile, paretoTailMean, type ParetoFit } from './generalised-pareto.ts';

const minExceedances = 20;

function createTooFewExceedancesError(message: string): AnalysisError {
  return new AnalysisError({
    code: 'too-few-exceedances',
    message,
    remedy: 'Lengthen the window, or take a larger share of it as the tail.',
  });
}

/**
 * The quantile and the shortfall of the empirical distribution: the ⌈n p⌉th lowest value, and the mean of the lowest n
 * p.
 */
export function computeEmpiricalTailRisk(sample: Float64Array, probability: number): TailRisk {
  const mass = sample.length * probability;
  if (mass < 1 - 1e-9)
    throw createTooFewExceedancesError(
      `Too few exceedances: tail=${probability} requires at least ${Math.ceil(1 / probability - 1e-9)} days; the window has ${sample.length}.`,
    );
  const lowest = sample.toSorted().subarray(0, Math.ceil(mass - 1e-9));
  const valueAtRisk = lowest[lowest.length - 1];
  return { valueAtRisk, shortfall: valueAtRisk + lowest.reduce((total, x) => total + x - valueAtRisk, 0) / mass };
}

export interface ParetoTail extends ParetoFit {
  readonly threshold: number;
  /** The share of the sample below the threshold. */
  readonly share: number;
}

/** Fits the lowest `share` of a sample. */
export function fitParetoTail(sample: Float64Array, share: number): ParetoTail {
  const sorted = sample.toSorted();
  const threshold = sorted[Math.round(share * sample.length)];
  const excesses = sorted.filter((x) => x < threshold).map((x) => threshold - x);
  if (excesses.length < minExceedances) {
    throw createTooFewExceedancesError(
      `Too few exceedances: a generalised Pareto tail requires at least ${minExceedances}; the lowest ${share.toPrecision(2)} of ${sample.length} days gives ${excesses.length}.`,
    );
  }
  return { threshold, share: excesses.length / sample.length, ...fitPareto(excesses) };
}

export function computeParetoRisk({ threshold, share, scale, shape }: ParetoTail, probability: number): TailRisk {
  if (probability > share) {
    throw createTooFewExceedancesError(
      `Too few exceedances: the share of days beyond the threshold, ${share.toPrecision(2)}, is less than tail=${probability}.`,
    );
  }
  if (shape >= 1) {
    throw new AnalysisError({
      code: 'tail-too-heavy',
      message: `The tail is too heavy for an expected shortfall to exist: its shape is ${shape.toFixed(2)}, and must be below 1.`,
      remedy: 'Look for errors among the largest losses, or lengthen the window.',
    });
  }
  const excess = paretoExcessQuantile({ scale, shape }, probability / share);
  return { valueAtRisk: threshold - excess, shortfall: threshold - paretoTailMean({ scale, shape }, excess) };
}
