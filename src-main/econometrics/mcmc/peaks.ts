/** The local maxima of a log density, from which a sampler starts. */
import type { Maximum, Objective } from '../../numerics/optimization/maximise.ts';
import type { Shape } from './kernel.ts';
import { buildHessianProposal } from './proposal.ts';

export type LocalMaximum = Pick<Maximum, 'point' | 'value'>;

/** The normal approximation at a local maximum. */
export interface Peak extends Shape {
  readonly logDensity: number;
}

/** A maximum that is lower than the highest by more than this has no mass worth sampling, however wide it is. */
const maxLogDensityGap = 15;

/** Whether two maxima have nearly the same log density, and their midpoint has too. */
export function isSamePeak(logDensity: Objective, a: LocalMaximum, b: LocalMaximum): boolean {
  if (Math.abs(a.value - b.value) > 0.1) return false;
  const midpoint = a.point.map((x, i) => (x + b.point[i]) / 2);
  return logDensity(midpoint) > Math.min(a.value, b.value) - 0.05;
}

/** One for each peak that is not negligible, highest first. */
export function selectDistinctMaxima<Found extends LocalMaximum>(
  logDensity: Objective,
  maxima: readonly Found[],
): Found[] {
  const distinct: Found[] = [];
  for (const maximum of maxima.toSorted((a, b) => b.value - a.value)) {
    if (distinct.length > 0 && maximum.value < distinct[0].value - maxLogDensityGap) break;
    if (!distinct.some((other) => isSamePeak(logDensity, maximum, other))) distinct.push(maximum);
  }
  return distinct;
}

/** It costs about n² evaluations in n dimensions. */
export function approximatePeak(logDensity: Objective, point: Float64Array): Peak {
  return { ...buildHessianProposal(logDensity, point), logDensity: logDensity(point) };
}
