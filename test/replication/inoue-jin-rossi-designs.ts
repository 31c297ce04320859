import { buildDirectSample } from '../../src-main/econometrics/forecasting/selection/direct-sample.ts';
import {
  forecastByRule,
  forecastByWeightedAverage,
  type WindowRule,
} from '../../src-main/econometrics/forecasting/selection/window-rules.ts';
import { paperSettings, WindowSearch } from '../../src-main/econometrics/forecasting/selection/window-search.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { findMinIndex } from '../../src-main/numerics/linear-algebra/vectors.ts';

/** Table 1: the intercept, the own coefficient and that of x at date t, given a random walk of unit variance at T. */
function getCoefficients(process: number, t: number, T: number, walk: number) {
  const isAfterBreak = (share: number) => Number(t >= share * T + 1);
  const breaks = [0.25, 0.5, 0.75, 0.95].map(isAfterBreak);
  const [linear, square] = [t / T, (t / T) ** 2];
  if (process <= 7) return [[0, ...breaks.slice(0, 3), linear, square, Math.SQRT2 * walk][process - 1], 0, 0];
  const own = { 17: linear, 19: square, 21: -walk / 4 }[process] ?? breaks[process - 9] ?? 0;
  const other = { 18: linear, 20: square, 22: walk }[process] ?? breaks[process - 13] ?? 0;
  return [0, 0.9 - 0.4 * own, 1 + other];
}

const getVariance = (process: number) => [1, 3 / 16, 1 / 4, 3 / 16, 1 / 12, 9 / 100][process - 1] ?? 1;

/** `oracle` knows the conditional mean. `published-average` weighs by the MSFE, as the paper's tables must have done. */
export type Column = WindowRule | 'oracle' | 'published-average';

function getForecast(search: WindowSearch, column: Column, truth: number) {
  if (column === 'published-average') return forecastByWeightedAverage(search, Infinity, 1).forecast;
  if (column !== 'oracle') return forecastByRule(search, column).forecast;
  if (search.shouldUseWholeSample()) return search.wholeSampleForecast;
  const forecasts = range(Math.ceil(0.1 * search.periods), Math.floor(0.9 * search.periods)).map((window) =>
    search.forecastFrom(search.periods - window),
  );
  return forecasts[findMinIndex(forecasts.map((forecast) => Math.abs(forecast - truth)))];
}

/** Root MSFE one step ahead over that of the whole sample. A draw scores σ² + (forecast − conditional mean)², which has less noise. */
export function simulateRootMsfeRatios(
  process: number,
  T: number,
  columns: readonly Column[],
  draws: number,
  settings = paperSettings,
) {
  const random = new Random(1, `${process} ${T}`);
  const all: Column[] = ['whole-sample', ...columns];
  const losses = all.map(() => 0);
  for (let draw = 0; draw < draws; draw++) {
    const [y, x] = [new Float64Array(T), new Float64Array(T)];
    let [truth, walk] = [0, 0];
    for (let t = 1; t <= T; t++) {
      walk += random.normal() / Math.sqrt(T);
      const [intercept, own, other] = getCoefficients(process, t, T, walk);
      truth = intercept + own * y[t - 1] + other * x[t - 1];
      if (t < T)
        [y[t], x[t]] = [truth + Math.sqrt(getVariance(process)) * random.normal(), 0.9 * x[t - 1] + random.normal()];
    }
    const regressors =
      process <= 7
        ? []
        : [
            { name: 'y', values: y },
            { name: 'x', values: x },
          ];
    const search = new WindowSearch(buildDirectSample(y, regressors, 1), settings);
    all.forEach((column, k) => (losses[k] += getVariance(process) + (getForecast(search, column, truth) - truth) ** 2));
  }
  return losses.slice(1).map((loss) => Math.sqrt(loss / losses[0]));
}
