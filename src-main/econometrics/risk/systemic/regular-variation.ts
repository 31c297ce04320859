/** Einmahl, Yang and Zhou's (2021) test that a pair is multivariate regularly varying: one tail index in every direction. */
import { chiSquareTail } from '../../../numerics/distributions/distributions.ts';
import { mean, range, standardDeviation, sum } from '../../../numerics/statistics.ts';
import { estimateHillTail } from '../hill.ts';

interface Polar {
  readonly radii: Float64Array;
  readonly angles: Float64Array;
}

/** With mean 0 and variance 1, so that a radius depends on the units of neither series. */
export function standardiseWithMoments(series: Float64Array): { values: Float64Array; centre: number; scale: number } {
  const [centre, scale] = [mean(series), standardDeviation(series)];
  return { values: series.map((value) => (value - centre) / scale), centre, scale };
}

export function toPolarCoordinates(u: Float64Array, v: Float64Array): Polar {
  return { radii: u.map((value, t) => Math.hypot(value, v[t])), angles: u.map((value, t) => Math.atan2(v[t], value)) };
}

export interface RegularVariationTest {
  /** k ∫ (log(r(n − kt)/r(n − k))/γ + log t)² √t dt: whether the radius has a Pareto tail. */
  readonly radial: number;
  /** That the radius has the same index in each of four equally filled sectors. */
  readonly sectorPValue: number;
  /** Either part rejects at 2.5%. */
  readonly rejected: boolean;
}

const [tailShare, sectorCount, radialCritical] = [0.1, 4, 1.792];

export function computeRegularVariationTest({ radii, angles }: Polar): RegularVariationTest {
  const count = sectorCount * Math.floor((tailShare * radii.length) / sectorCount);
  const { index, threshold } = estimateHillTail(radii.slice().sort(), count);
  const days = range(0, radii.length - 1)
    .sort((a, b) => radii[b] - radii[a])
    .slice(0, count);
  const computeLogExcess = (day: number): number => Math.log(radii[day] / threshold) / index;
  const computeAntiderivative = (level: number, t: number): number => {
    const log = level + Math.log(t);
    return t === 0 ? 0 : t ** 1.5 * ((2 / 3) * log * log - (8 / 9) * log + 16 / 27);
  };
  const radial =
    count *
    sum(
      days.map(
        (day, i) =>
          computeAntiderivative(computeLogExcess(day), (i + 1) / count) -
          computeAntiderivative(computeLogExcess(day), i / count),
      ),
    );
  const excessesByAngle = days.toSorted((a, b) => angles[a] - angles[b]).map(computeLogExcess);
  const size = count / sectorCount;
  const sectorStatistic =
    size * sum(range(0, sectorCount - 1).map((j) => (mean(excessesByAngle.slice(j * size, (j + 1) * size)) - 1) ** 2));
  const sectorPValue = chiSquareTail(sectorStatistic, sectorCount - 1);
  return { radial, sectorPValue, rejected: radial > radialCritical || sectorPValue < 0.025 };
}
