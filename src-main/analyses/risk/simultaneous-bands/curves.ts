import type { Band, Measure } from '../../../econometrics/risk/simultaneous-bands.ts';
import { range } from '../../../numerics/statistics.ts';
import { toDisplayedLoss, type LossDisplay } from '../signs.ts';
import type { BandOptions } from './options.ts';

export const measureIds = { valueAtRisk: 'value-at-risk', shortfall: 'shortfall' };
export const measureTitles = { valueAtRisk: 'Value at risk', shortfall: 'Expected shortfall' };
export const sideTitles = { downside: 'Downside', upside: 'Upside', ratio: 'Upside ÷ downside' };
export const tailSides = ['downside', 'upside'] as const;
const shownSides = [...tailSides, 'ratio'] as const;

export function listBandLevels({ lowestTail, highestTail }: BandOptions, count: number): number[] {
  return lowestTail === highestTail
    ? [lowestTail]
    : range(0, count - 1).map((i) =>
        Number((lowestTail + ((highestTail - lowestTail) * i) / (count - 1)).toPrecision(10)),
      );
}

/** The downside is a loss, and takes the user's sign. The upside and the ratio are always positive. */
export function computeBandCurve(
  display: LossDisplay,
  band: Band,
  levels: readonly number[],
  width: (level: number) => number = () => band.critical,
): Record<'estimate' | 'lower' | 'upper', number[]> {
  const sign = band.side === 'downside' ? toDisplayedLoss(display, 1) : 1;
  const [lower, estimate, upper] = [-sign, 0, sign].map((step) =>
    levels.map((level) => sign * band.estimate(level) * Math.exp(step * width(level))),
  );
  return { estimate, lower, upper };
}

export const selectOrderedBands = (bands: readonly Band[], measure: Measure): Band[] =>
  shownSides.flatMap((side) => bands.filter((band) => band.side === side && band.measure === measure));
