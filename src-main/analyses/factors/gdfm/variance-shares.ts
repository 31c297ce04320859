import type { Gdfm } from '../../../econometrics/factors/gdfm.ts';
import { computeSpectralTraces } from '../../../econometrics/factors/spectrum.ts';
import { sum } from '../../../numerics/statistics.ts';

export interface SharesAtFrequency {
  /** Radians a period. */
  readonly frequency: number;
  readonly shares: Float64Array;
}

/** The leading dynamic eigenvalues' shares of the variance: at each frequency, and over all of them. */
export function computeDynamicShares({ x, components }: Gdfm): {
  overall: Float64Array;
  byFrequency: SharesAtFrequency[];
} {
  const traces = computeSpectralTraces(x, components.length - 1);
  const computeShares = (values: Float64Array, total: number): Float64Array =>
    values.map((value) => Math.max(0, value) / total);
  const averages = components[0].values.map((_, j) => sum(components.map(({ weight, values }) => weight * values[j])));
  return {
    overall: computeShares(averages, sum(components.map(({ weight }, i) => weight * traces[i]))),
    byFrequency: components.map(({ frequency, values }, i) => ({
      frequency,
      shares: computeShares(values, traces[i]),
    })),
  };
}
