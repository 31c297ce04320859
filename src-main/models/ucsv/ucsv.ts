import { z } from 'zod';
import { warnIf } from '../../contract/conditional-warnings.ts';
import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { advanced, option } from '../../contract/options.ts';
import type { Prediction } from '../../econometrics/forecasting/predictive.ts';
import {
  drawVolatilityFutures,
  filterTrendVolatility,
  type TrendVolatilityFutures,
  type TrendVolatilityModel,
} from '../../econometrics/time-series/trend-volatility.ts';
import { computeDifferences } from '../../econometrics/time-series/unit-root.ts';
import { at, row, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { dropMissing, mean, quantiles, sum } from '../../numerics/statistics.ts';
import { estimateRowsPerYear } from '../../series/filters.ts';
import { findColumn, findCommonRows, requireVariation, sliceFrame } from '../../series/frame.ts';
import { createModelOptions, defineModel, type FittedModel, type ForecastRequest } from '../definition.ts';
import { getWindow } from '../information-set.ts';
import { predictEachTarget } from '../per-target.ts';
import { nonRegressionStructure } from '../structure.ts';
import { createVolatilityRule, type VolatilityOptions } from '../volatility.ts';

const minObservationCount = 8;
const futureCount = 1000;
const minEffectiveCount = 50;
/** Outliers of scale 4 and of scale 20 are expected once in this many years. */
const outlierIntervals = [10, 100];
/** A period is reported as extreme if its expected outlier scale exceeds this. */
const extremeScale = 5;

function buildModel(
  frame: Frame,
  values: Float64Array,
  quarterlyStep: number,
  options: VolatilityOptions,
): TrendVolatilityModel {
  const rowsPerYear = estimateRowsPerYear(frame);
  const sizes = computeDifferences(dropMissing(values)).map(Math.abs);
  const { addedRows = [], excludedRows = [] } = createVolatilityRule(frame, options);
  const rare = outlierIntervals.map((years) => 1 / (years * rowsPerYear));
  return {
    volatilityStep: quarterlyStep * Math.sqrt(4 / rowsPerYear),
    // The variance of Δy is q + 2r.
    initialVariance: (quantiles(sizes, [0.68])[0] || mean(sizes)) ** 2 / 3,
    getOutlierProbabilities(t) {
      if (options.volatility === 'constant' || excludedRows.includes(t)) return [1, 0, 0];
      return addedRows.includes(t) ? [0, 0.5, 0.5] : [1 - sum(rare), ...rare];
    },
  };
}

function predictHorizon(
  { means, trendVariances, noiseVariances }: TrendVolatilityFutures,
  horizon: number,
): Prediction {
  const sds = means.map((_, i) =>
    Math.sqrt(sum(row(trendVariances, i).subarray(0, horizon)) + at(noiseVariances, i, horizon - 1)),
  );
  return { point: mean(means), distribution: { kind: 'normal-mixture', means, sds } };
}

function drawPaths(
  { means, trendVariances, noiseVariances }: TrendVolatilityFutures,
  pathCount: number,
  random: Random,
): Matrix {
  const paths = zeros(pathCount, trendVariances.columns);
  for (let path = 0; path < pathCount; path++) {
    const future = random.integer(means.length);
    for (let h = 0, trend = means[future]; h < paths.columns; h++) {
      trend += Math.sqrt(at(trendVariances, future, h)) * random.normal();
      paths.data[path * paths.columns + h] = trend + Math.sqrt(at(noiseVariances, future, h)) * random.normal();
    }
  }
  return paths;
}

function fitTarget(
  window: Frame,
  target: string,
  { volatilityStep, particles, horizons, volatility }: ForecastRequest & { volatilityStep: number; particles: number },
  random: Random,
): FittedModel {
  const frame = sliceFrame(window, findCommonRows(window, [target]).start);
  const { values } = findColumn(frame, target);
  const count = dropMissing(values).length;
  if (count < minObservationCount) {
    const message = `The UCSV model requires at least ${minObservationCount} observations; the window has ${count} of ${target}.`;
    throw new AnalysisError({ code: 'too-few-observations', message, remedy: 'Use a longer window.' });
  }
  requireVariation(frame, target);
  const model = buildModel(frame, values, volatilityStep, volatility);
  const fit = filterTrendVolatility(values, model, particles, random);
  const futures = drawVolatilityFutures(
    fit.particles,
    model,
    { count: futureCount, horizon: Math.max(...horizons) },
    random,
  );
  return {
    predictions: [horizons.map((horizon) => predictHorizon(futures, horizon))],
    choices: { [`Effective particles, ${target}`]: Math.round(fit.effectiveCount) },
    warnings: warnIf(
      fit.effectiveCount < minEffectiveCount,
      'few-effective-particles',
      `The last value of ${target} is so unusual that only ${Math.round(fit.effectiveCount)} of ${particles} particles account for it, so the forecast depends on the seed. Raise the option particles.`,
    ),
    extremePeriods: Array.from(fit.expectedOutliers).flatMap((scale, t) =>
      scale > extremeScale ? [{ period: frame.periods[t], series: target, scale }] : [],
    ),
    simulatePaths: (pathCount, source) => [drawPaths(futures, pathCount, source)],
  };
}

export const ucsvModel = defineModel({
  options: createModelOptions(
    {
      type: 'ucsv',
      title: 'Unobserved components with stochastic volatility',
      description: "Stock and Watson's benchmark for inflation: a random-walk trend plus noise, whose variances drift.",
    },
    {
      volatilityStep: option(
        z.number().min(0).max(1).default(0.2),
        'Volatility step',
        'The standard deviation of the quarterly change in each log variance. Other frequencies scale it.',
        advanced,
      ),
      particles: option(
        z.int().min(100).max(200_000).default(2000),
        'Particles',
        'More particles reduce the simulation error.',
        advanced,
      ),
    },
  ),
  references: [
    'Stock, J. H. and Watson, M. W. (2007). Why has U.S. inflation become harder to forecast? Journal of Money, Credit and Banking, 39(s1), 3–33.',
    'Stock, J. H. and Watson, M. W. (2016). Core inflation and trend inflation. Review of Economics and Statistics, 98(4), 770–784.',
  ],
  label: () => 'UCSV',
  getStructure: () => nonRegressionStructure,
  setUp: ({ volatilityStep, particles }, request) => ({
    series: [],
    description: `A random-walk trend plus noise, with stochastic volatility in both (step ${volatilityStep})${request.volatility.volatility === 'auto' ? ' and outliers' : ''}, filtered with ${particles} particles.`,
    uncertainty: 'future shocks, the trend, and the present and future volatilities',
    cost: 0.04 * particles * request.targets.length,
    fit: (informationSet, random) =>
      predictEachTarget(request, (target) =>
        fitTarget(getWindow(informationSet), target, { ...request, volatilityStep, particles }, random.split(target)),
      ),
  }),
});
