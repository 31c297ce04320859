/** Joint paths of the targets over horizons 1 to H, from any fitted model. Every measure is computed from them. */
import { drawForecastPaths } from '../econometrics/dynamics/simulation.ts';
import { drawCopulaPaths } from '../econometrics/forecasting/copula.ts';
import { predictiveVariance } from '../econometrics/forecasting/predictive.ts';
import { at, column, zeros, type Matrix } from '../numerics/linear-algebra/matrix.ts';
import type { Random } from '../numerics/random/random.ts';
import { mean } from '../numerics/statistics.ts';
import { findColumn, sliceFrame } from '../series/frame.ts';
import type { FittedModel, Forecaster, ForecastRequest } from './definition.ts';
import type { PointAndDistribution } from './prediction.ts';
import { getWindow, type InformationSet } from './information-set.ts';
import { estimateFrameVolatility } from './volatility.ts';

const maxParameterDraws = 200;

/** By target, the paths that the model itself defines; undefined where it offers forecasts alone. */
export function simulateModelPaths(fitted: FittedModel, pathCount: number, random: Random): (Matrix | undefined)[] {
  if (fitted.simulatePaths) return fitted.simulatePaths(pathCount, random);
  if (!fitted.toStateSpace) return fitted.predictions.map(() => undefined);
  const { drawCount = 1, predictions } = fitted;
  const horizon = predictions[0].length;
  const paths = predictions.map(() => zeros(pathCount, horizon));
  const blockCount = Math.min(drawCount, maxParameterDraws, pathCount);
  for (let block = 0; block < blockCount; block++) {
    const [first, end] = [block, block + 1].map((index) => Math.floor((index * pathCount) / blockCount));
    const { model, state } = fitted.toStateSpace(Math.floor((block * drawCount) / blockCount));
    drawForecastPaths(model, state, { horizon, pathCount: end - first }, random).forEach((values, h) =>
      paths.forEach(({ data }, target) => {
        for (let path = first; path < end; path++) data[path * horizon + h] = at(values, path - first, target);
      }),
    );
  }
  return paths;
}

/** Removes the simulation error in each horizon's mean. A prediction without a distribution, or with one of no width, is certain. */
function centreOnPredictions(paths: Matrix, predictions: readonly PointAndDistribution[]): Matrix {
  predictions.forEach(({ point, distribution }, h) => {
    const centre = mean(column(paths, h));
    const isUncertain = distribution && predictiveVariance(distribution) > 0;
    for (let i = h; i < paths.data.length; i += paths.columns)
      paths.data[i] = isUncertain ? point + paths.data[i] - centre : point;
  });
  return paths;
}

interface PathContext extends Pick<Forecaster, 'usesLaterObservations'> {
  readonly request: Pick<ForecastRequest, 'targets' | 'volatility'>;
  readonly informationSet: InformationSet;
}

/**
 * By target: a row for each path and a column for each horizon, in the units of the transformed target.
 * @param request Its horizons are 1, 2, …, H.
 */
export function simulateJointPaths(
  fitted: FittedModel,
  { request, informationSet, usesLaterObservations }: PathContext,
  pathCount: number,
  random: Random,
): Matrix[] {
  const [frame] = informationSet.frames;
  const windowLength = getWindow(informationSet).periods.length;
  return simulateModelPaths(fitted, pathCount, random).map((modelPaths, i) => {
    const [target, predictions] = [request.targets[i], fitted.predictions[i]];
    if (modelPaths) return fitted.hasBoundedPaths ? modelPaths : centreOnPredictions(modelPaths, predictions);
    const lastRow = findColumn(frame, target).values.findLastIndex(Number.isFinite);
    const observedCount = usesLaterObservations ? Math.max(0, lastRow + 1 - windowLength) : 0;
    const window = sliceFrame(frame, 0, windowLength + observedCount);
    const [volatility] = estimateFrameVolatility(window, [target], request.volatility);
    const history = { series: findColumn(window, target), volatility, observedCount };
    const distributions = predictions.map(({ distribution }) => distribution);
    return centreOnPredictions(drawCopulaPaths(distributions, history, pathCount, random.split(target)), predictions);
  });
}
