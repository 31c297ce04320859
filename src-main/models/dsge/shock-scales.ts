/** The extreme periods of a DSGE model's observed series, as one scale for all its shocks. */
import type { Frame } from '../../contract/data.ts';
import { findFileEntries, type SampleVolatility } from '../../econometrics/dsge/estimation/shock-volatility.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import {
  getForecastScale,
  poolVariances,
  type SeriesVolatility,
} from '../../econometrics/time-series/volatility-scales.ts';
import { mean } from '../../numerics/statistics.ts';
import {
  createVolatilityRule,
  estimateFrameVolatility,
  listExtremePeriods,
  type ExtremePeriod,
  type VolatilityOptions,
} from '../volatility.ts';

export interface ShockScales extends SampleVolatility {
  readonly extremePeriods: readonly ExtremePeriod[];
}

/** A scale below this is taken as 1, which ends an episode and keeps the filter's time-invariant shortcuts. */
const minScale = 1.01;

/**
 * An episode is scaled only if, in one of its periods, the common scale and the largest series' scale exceed these.
 * They are stricter than a single series' threshold, because the scale applies to every shock, and because published
 * estimates give full weight to such periods as 1980Q4 and 2008Q4.
 */
const thresholds = { commonScale: 5, seriesScale: 10 };

/** The runs of consecutive rows whose scale is at least `minScale`. */
function findEpisodes(scales: Float64Array): number[][] {
  const episodes: number[][] = [];
  scales.forEach((scale, row) => {
    if (scale < minScale) return;
    if (!(scales[row - 1] >= minScale)) episodes.push([]);
    episodes[episodes.length - 1].push(row);
  });
  return episodes;
}

/** For each horizon from 1 to `horizon`. Only a series whose last extreme row is in `episodeRows` has a scale of its own. */
function computeForecastScales(
  volatilities: readonly SeriesVolatility[],
  episodeRows: readonly number[],
  horizon: number,
): number[] {
  const isInEpisode = volatilities.map(({ extremeRows }) => episodeRows.includes(extremeRows.at(-1) ?? -1));
  const scales = Array.from({ length: horizon }, (_, h) =>
    Math.sqrt(mean(volatilities.map((each, j) => (isInEpisode[j] ? getForecastScale(each, h + 1) ** 2 : 1)))),
  );
  return scales.slice(0, scales.findLastIndex((scale) => scale >= minScale) + 1);
}

/**
 * The common scale is the root mean square of the series' scales, from this sample alone. An episode that overlaps the
 * file's `heteroskedastic_shocks` is left to them within the sample, unless the options add one of its periods.
 * @param horizon The longest forecast that needs scales.
 */
export function estimateShockScales(
  model: Model,
  { frame, firstObservation }: { readonly frame: Frame; readonly firstObservation: number },
  options: VolatilityOptions,
  horizon = 200,
): ShockScales {
  const names = frame.columns.map(({ name }) => name);
  const volatilities = estimateFrameVolatility(frame, names, options);
  const common = poolVariances(volatilities).map(Math.sqrt);
  const { addedRows = [] } = createVolatilityRule(frame, options);
  const isAdded = (row: number): boolean => addedRows.includes(row);
  const isExtreme = (row: number): boolean =>
    common[row] > thresholds.commonScale && volatilities.some(({ scales }) => scales[row] > thresholds.seriesScale);
  const isInFile = (row: number): boolean => findFileEntries(model, firstObservation, row).length > 0;
  const episodes = findEpisodes(common).filter((rows) => rows.some((row) => isExtreme(row) || isAdded(row)));
  const scaledRows = new Set(episodes.filter((rows) => rows.some(isAdded) || !rows.some(isInFile)).flat());
  const episodePeriods = new Set(episodes.flat().map((row) => frame.periods[row]));
  return {
    firstObservation,
    scales: Float64Array.from([
      ...common.map((scale, row) => (scaledRows.has(row) ? scale : 1)),
      ...computeForecastScales(volatilities, episodes.flat(), horizon),
    ]),
    extremePeriods: listExtremePeriods(frame, names, volatilities).filter(({ period }) => episodePeriods.has(period)),
  };
}
