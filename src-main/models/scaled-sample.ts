/** Some series of an information set, with the weights and initial conditions that their extreme periods imply. */
import type { Regressor } from '../econometrics/forecasting/direct-regression.ts';
import {
  poolVariances,
  winsoriseExtremes,
  type SeriesVolatility,
} from '../econometrics/time-series/volatility-scales.ts';
import { mean } from '../numerics/statistics.ts';
import { findRowAtOrAfter, selectColumns, sliceFrame } from '../series/frame.ts';
import type { InformationSet } from './information-set.ts';
import {
  estimateFrameVolatility,
  listExtremePeriods,
  type ExtremePeriod,
  type VolatilityOptions,
} from './volatility.ts';

export interface ScaledSample {
  /** Up to the origin, or to the last observation of any of them if that is later. */
  readonly series: readonly Regressor[];
  readonly originRow: number;
  /** By series. */
  readonly volatilities: readonly SeriesVolatility[];
  /** The relative variance of each row, pooled over the series; undefined if no period is extreme. */
  readonly variances?: Float64Array;
  /** The series as they enter a forecast's lags. */
  readonly winsorised: readonly Regressor[];
  readonly extremePeriods: readonly ExtremePeriod[];
}

/** A series that has not been published yet gets the geometric mean of the scales of those that have. */
function imputeEdgeScales(series: readonly Regressor[], volatilities: readonly SeriesVolatility[]): SeriesVolatility[] {
  const lastRows = series.map(({ values }) => values.findLastIndex((value) => !Number.isNaN(value)));
  return volatilities.map((volatility, i) => {
    if (lastRows[i] === volatility.scales.length - 1) return volatility;
    const scales = volatility.scales.map((scale, t) => {
      const published = t > lastRows[i] ? volatilities.filter((_, j) => t <= lastRows[j]) : [];
      return published.length === 0
        ? scale
        : Math.max(scale, Math.exp(mean(published.map((each) => Math.log(each.scales[t])))));
    });
    return { ...volatility, scales };
  });
}

export function buildScaledSample(
  { frames: [ragged], origin }: Pick<InformationSet, 'frames' | 'origin'>,
  names: readonly string[],
  options: VolatilityOptions,
): ScaledSample {
  const originRow = findRowAtOrAfter(ragged, origin);
  const selected = selectColumns(ragged, names);
  const lastRows = selected.columns.map(({ values }) => values.findLastIndex((value) => !Number.isNaN(value)));
  const frame = sliceFrame(selected, 0, Math.max(originRow, ...lastRows) + 1);
  const series = frame.columns;
  const seriesVolatilities = estimateFrameVolatility(frame, names, options);
  const extremePeriods = listExtremePeriods(frame, names, seriesVolatilities);
  if (extremePeriods.length === 0)
    return { series, originRow, volatilities: seriesVolatilities, winsorised: series, extremePeriods };
  return {
    series,
    originRow,
    volatilities: imputeEdgeScales(series, seriesVolatilities),
    variances: poolVariances(seriesVolatilities),
    winsorised: series.map(({ name, values }, i) => ({
      name,
      values: winsoriseExtremes(values, seriesVolatilities[i]),
    })),
    extremePeriods,
  };
}
