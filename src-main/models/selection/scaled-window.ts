/** The data from which windows and predictors are chosen, in an analysis and in a competition alike. */
import type { Frame } from '../../contract/data.ts';
import type { SeriesVolatility } from '../../econometrics/time-series/volatility-scales.ts';
import { buildScaledSample } from '../scaled-sample.ts';
import type { ExtremePeriod, VolatilityOptions } from '../volatility.ts';

export interface ScaledWindow {
  /** The named series, winsorised. */
  readonly frame: Frame;
  /** The relative variance of each row; undefined if no period is extreme. */
  readonly variances?: Float64Array;
  readonly targetVolatility: SeriesVolatility;
  readonly extremePeriods: readonly ExtremePeriod[];
}

/** @param window Its last row is the origin. */
export function scaleWindow(
  window: Frame,
  target: string,
  predictors: readonly string[],
  options: VolatilityOptions,
): ScaledWindow {
  const { winsorised, variances, volatilities, extremePeriods } = buildScaledSample(
    { frames: [window], origin: window.periods[window.periods.length - 1] },
    [...new Set([target, ...predictors])],
    options,
  );
  return { frame: { ...window, columns: winsorised }, variances, targetVolatility: volatilities[0], extremePeriods };
}
