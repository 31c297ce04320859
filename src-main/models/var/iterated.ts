/** The predictive distribution and the paths of a VAR that is run forward from draws of its parameters. */
import type { Frame } from '../../contract/data.ts';
import { buildForecastSystem } from '../../econometrics/var/forecast.ts';
import { dampExplosiveRoots, type VarParameters } from '../../econometrics/var/parameters.ts';
import type { ForecastTerms, RaggedEdge } from '../../econometrics/var/ragged-edge.ts';
import {
  computeRecursiveForecast,
  computeRecursiveVariances,
  drawRecursivePaths,
  type RecursiveForecast,
} from '../../econometrics/var/recursive-forecast.ts';
import { add, at, buildMatrix, column, scaleMatrix, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { mean, range } from '../../numerics/statistics.ts';
import { findColumn } from '../../series/frame.ts';
import type { FittedModel, ForecastRequest, ForecastSystem } from '../definition.ts';
import type { SystemSample } from './system.ts';

export interface ParameterDraws {
  /** Even. */
  readonly drawCount: number;
  /** Draws 2 × `index` and 2 × `index` + 1. */
  drawPair(index: number): readonly VarParameters[];
  buildTerms(parameters: VarParameters, horizon: number): ForecastTerms;
  /** The parameters at which the point forecast is made. Default: it is the mean over the draws. */
  readonly pointEstimate?: VarParameters;
  /** A predictive distribution is a mixture of this many normals, one for each of the first draws. */
  readonly mixtureSize: number;
}

/** Paths come from this many first draws. Later ones are not kept in memory. */
const keptDrawCount = 200;
/** Trending levels have roots a little above 1. Anything larger is damped before it is iterated. */
const maxRoots = { draw: 1.02, estimate: 1.05 };

/** By target: a row for each path and a column for each horizon. */
function drawPaths(forecasts: readonly RecursiveForecast[], pathCount: number, random: Random): Matrix[] {
  const [{ targetCount, horizon }] = forecasts;
  const paths = Array.from({ length: targetCount }, () => zeros(pathCount, horizon));
  forecasts.forEach((forecast, block) => {
    const [first, end] = [block, block + 1].map((index) => Math.floor((index * pathCount) / forecasts.length));
    if (first === end) return;
    const values = drawRecursivePaths(forecast, end - first, random);
    paths.forEach(({ data }, target) => {
      for (let path = first; path < end; path++)
        for (let h = 0; h < horizon; h++) data[path * horizon + h] = at(values, h * targetCount + target, path - first);
    });
  });
  return paths;
}

/** A mixture of one normal for each draw, centred on the point forecast. Each matrix has a row for each horizon and a column for each target. */
export function buildMixturePredictions(
  { points, means, variances }: { points: Matrix; means: readonly Matrix[]; variances: readonly Matrix[] },
  horizons: readonly number[],
): FittedModel['predictions'] {
  return Array.from({ length: points.columns }, (_, i) =>
    horizons.map((step) => {
      const pick = (matrices: readonly Matrix[]): Float64Array =>
        new Float64Array(matrices.map((each) => at(each, step - 1, i)));
      const [point, centres] = [at(points, step - 1, i), pick(means)];
      const shift = point - mean(centres);
      const distribution = {
        kind: 'normal-mixture',
        means: centres.map((value) => value + shift),
        sds: pick(variances).map(Math.sqrt),
      } as const;
      return { point, distribution };
    }),
  );
}

/** A value that was winsorised stays at its limit, however it is revised. */
function reviseEdge({ edge, series, winsorised }: SystemSample, revisions: Frame): RaggedEdge {
  const columns = series.map(({ name }) => findColumn(revisions, name).values);
  const getValue = (t: number, j: number): number =>
    winsorised[j].values[t] + (winsorised[j].values[t] === series[j].values[t] ? columns[j][t] : 0);
  const { lastCompleteRow, lags, observations } = edge;
  return {
    ...edge,
    lags: buildMatrix(lags.length / series.length, series.length, (lag, j) => getValue(lastCompleteRow - lag, j)).data,
    observations: buildMatrix(observations.rows, series.length, (t, j) => getValue(lastCompleteRow + 1 + t, j)),
  };
}

export function iterateDraws(sample: SystemSample, draws: ParameterDraws, request: ForecastRequest): FittedModel {
  const { drawCount, drawPair, buildTerms, pointEstimate, mixtureSize } = draws;
  const { edge, targetCount, series } = sample;
  const horizon = Math.max(...request.horizons);
  const damp = (parameters: VarParameters, maxRoot: number): VarParameters =>
    request.volatility.volatility === 'auto' ? dampExplosiveRoots(parameters, edge.lags, maxRoot) : parameters;
  const computeForecast = (parameters: VarParameters): RecursiveForecast =>
    computeRecursiveForecast(parameters, { edge, targetCount, horizon }, buildTerms(parameters, horizon));
  const buildSystem = (parameters: VarParameters): ForecastSystem =>
    buildForecastSystem(parameters, edge, targetCount, buildTerms(parameters, horizon));

  const [kept, totals]: [RecursiveForecast[], Matrix] = [[], zeros(horizon, targetCount)];
  let dampedCount = 0;
  for (let pair = 0; pair < drawCount / 2; pair++) {
    for (const draw of drawPair(pair)) {
      const forecast = computeForecast(damp(draw, maxRoots.draw));
      if (forecast.parameters !== draw) dampedCount++;
      if (kept.length < keptDrawCount) kept.push(forecast);
      for (let i = 0; i < totals.data.length; i++) totals.data[i] += forecast.means.data[i];
    }
  }
  const estimate = pointEstimate && damp(pointEstimate, maxRoots.estimate);
  const points = estimate ? computeForecast(estimate).means : scaleMatrix(totals, 1 / drawCount);
  const components = kept.slice(0, mixtureSize);
  const [means, variances] = [components.map((each) => each.means), components.map(computeRecursiveVariances)];
  const predictions = buildMixturePredictions({ points, means, variances }, request.horizons);
  return {
    predictions,
    choices: dampedCount > 0 ? { 'Share of draws damped as explosive': dampedCount / drawCount } : undefined,
    drawCount,
    toStateSpace: (draw) => buildSystem(kept[draw]?.parameters ?? damp(drawPair(draw >> 1)[draw & 1], maxRoots.draw)),
    toEstimatedStateSpace: estimate && (() => buildSystem(estimate)),
    computeRevisionEffects(revisions) {
      const scope = { edge: reviseEdge(sample, revisions), targetCount, horizon };
      const forecasts = estimate ? [computeForecast(estimate)] : kept;
      const total = forecasts
        .map(({ parameters, means: before }) =>
          add(computeRecursiveForecast(parameters, scope, buildTerms(parameters, horizon)).means, before, -1),
        )
        .reduce((partial, effect) => add(partial, effect));
      return range(0, targetCount - 1).map((target) => column(scaleMatrix(total, 1 / forecasts.length), target));
    },
    shockNames: series.map(({ name }) => name),
    simulatePaths: (pathCount, random) => drawPaths(kept, pathCount, random),
  };
}
