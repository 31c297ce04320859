import { AnalysisError } from '../../../contract/errors.ts';
import { normalCdf } from '../../../numerics/distributions/distributions.ts';
import { mean, standardDeviation } from '../../../numerics/statistics.ts';
import { countUpTo, extent } from '../../../numerics/linear-algebra/vectors.ts';

export type MapKind = 'normal' | 'rank' | 'range' | 'none';

/** A transformation to [0, 1] whose parameters were estimated from a sample. */
export type UnitMap = (values: Float64Array) => Float64Array;

/** Linear between the two limits, and constant outside them. */
export function createRangeMap(min: number, max: number): UnitMap {
  const width = max - min || 1;
  return (values) => values.map((value) => Math.min(1, Math.max(0, (value - min) / width)));
}

/** @throws {AnalysisError} If a variable that is not to be mapped lies outside [0, 1]. */
export function createUnitMap(kind: MapKind, sample: Float64Array, name: string): UnitMap {
  if (kind === 'normal') {
    const [centre, scale] = [mean(sample), standardDeviation(sample) || 1];
    return (values) => values.map((value) => normalCdf((value - centre) / scale));
  }
  if (kind === 'rank') {
    const sorted = sample.toSorted();
    return (values) =>
      values.map((value) => (countUpTo(sorted, value) + countUpTo(sorted, value, true)) / (2 * sorted.length));
  }
  const [min, max] = extent(sample);
  if (kind === 'range') return createRangeMap(min, max);
  if (min >= 0 && max <= 1) return createRangeMap(0, 1);
  throw new AnalysisError({
    code: 'outside-unit-interval',
    message: `With map="none", ${name} must lie between 0 and 1; it ranges from ${min} to ${max}.`,
    remedy: 'Choose a map to the unit interval.',
    place: { option: 'map' },
  });
}
