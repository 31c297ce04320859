/** The states at a few draws of each chain, and the forecasts that follow. */
import type { IndicatorPriors } from '../../../numerics/state-space/indicator-panel.ts';
import { at, buildMatrix, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { mean, dropMissing, range, variance } from '../../../numerics/statistics.ts';
import { computeForecastMoments, type ForecastMoments } from '../../dynamics/forecast.ts';
import { scaleShocks, type StateDistribution, type StateSpaceModel } from '../../state-space/model.ts';
import type { Mixture } from '../estimation/draws.ts';
import { decodePoint } from './chain.ts';
import { EquationLayout } from './layout.ts';
import type { DataRichDraw, DataRichSampler } from './sampler.ts';
import { convertToAnchorModel } from './state-space.ts';

export interface Snapshot {
  /** A row for each concept, in its anchor's units, and a column for each period. */
  readonly concepts: Matrix;
  /** For each indicator, the common part's share of the sum of its own and the error's variance in unscaled periods. */
  readonly commonShares: Float64Array;
  /** A row for each indicator and a column for each state. */
  readonly loadings: Matrix;
  /** The state of the anchor model at the end of the sample. */
  readonly state: StateDistribution;
  /** The forecast of the anchors, conditional on all parameters and states. */
  readonly forecast: ForecastMoments;
}

/** μ + λ′s in every period. */
function computeCommonComponent(coefficients: Float64Array, { rows, columns, data }: Matrix): Float64Array {
  const common = new Float64Array(rows).fill(coefficients[columns]);
  for (let j = 0; j < columns; j++) {
    for (let t = 0; coefficients[j] !== 0 && t < rows; t++) common[t] += coefficients[j] * data[t * columns + j];
  }
  return common;
}

/** The model of the anchors whose period 0 follows the sample, with the forecast's scales up to `horizon`. */
export function createForecastModel(
  sampler: DataRichSampler,
  { solved, equations }: DataRichDraw,
  horizon: number,
): StateSpaceModel {
  const { concepts, states } = sampler.design;
  const anchorStates = concepts.map((concept) => states.indexOf(concept));
  const model = convertToAnchorModel(solved.dynamics, equations, anchorStates);
  const scales = sampler.getScales(horizon).subarray(sampler.series.columns);
  return scaleShocks(
    model,
    buildMatrix(horizon, model.impact.columns, (h) => scales[h]),
  );
}

/** The final state, conditional on the panel's state path. An anchor's error decays from the last period in which it was observed. */
function findLastState(
  sampler: DataRichSampler,
  { solved: { dynamics }, equations }: DataRichDraw,
  anchorErrors: readonly Float64Array[],
): StateDistribution {
  const { path } = sampler.panel;
  const scales = sampler.getScales(0);
  const laggedState = row(path, path.rows - 1).subarray(0, dynamics.firstCovariance.rows);
  const moments = [
    ...Array.from(laggedState, (value, j) => ({ mean: value - dynamics.level[j], variance: 0 })),
    ...anchorErrors.map((errors, i) => {
      const [persistence, lastPeriod] = [equations.persistence[i], errors.findLastIndex(Number.isFinite)];
      const error = { mean: errors[lastPeriod], variance: 0 };
      for (let t = lastPeriod + 1; t < path.rows; t++) {
        error.mean *= persistence;
        error.variance = persistence ** 2 * error.variance + scales[t] ** 2 * equations.variance[i];
      }
      return error;
    }),
  ];
  const size = moments.length;
  const isKnown = moments.every((each) => each.variance === 0);
  return {
    mean: Float64Array.from(moments, (each) => each.mean),
    covariance: isKnown ? undefined : buildMatrix(size, size, (i, j) => (i === j ? moments[i].variance : 0)),
  };
}

/**
 * Draws the states at each point of a chain.
 * @param horizon The maximum forecast horizon.
 */
export function takeSnapshots(
  sampler: DataRichSampler,
  priors: IndicatorPriors,
  points: readonly Float64Array[],
  horizon: number,
  random: Random,
): Snapshot[] {
  const { design, series, panel } = sampler;
  const { concepts, states, indicators } = design;
  const [layout, unscaledSeries] = [new EquationLayout(design, priors), sampler.getUnscaledSeries()];
  return points.map((point) => {
    const position = decodePoint(sampler, layout, point);
    const { coefficients } = position.equations;
    panel.drawPath(position.equations, position.solved.dynamics, random);
    const common = indicators.map((_, i) => computeCommonComponent(row(coefficients, i), panel.path));
    const findErrors = (data: Matrix, i: number): Float64Array => row(data, i).map((value, t) => value - common[i][t]);
    const anchorErrors = concepts.map((_, i) => findErrors(series, i));
    const state = findLastState(sampler, position, anchorErrors);
    return {
      concepts: buildMatrix(concepts.length, series.columns, (i, t) => common[i][t]),
      commonShares: Float64Array.from(common, (part, i) => {
        const errors = findErrors(unscaledSeries, i);
        const explained = variance(part.filter((_, t) => !Number.isNaN(errors[t])));
        return explained / (explained + variance(dropMissing(errors)));
      }),
      loadings: buildMatrix(indicators.length, states.length, (i, j) => at(coefficients, i, j)),
      state,
      forecast: computeForecastMoments(createForecastModel(sampler, position, horizon), state, horizon),
    };
  });
}

/** The posterior predictive distribution, by concept and then by horizon from 1: a normal for each snapshot. */
export function buildSnapshotPredictive(snapshots: readonly Snapshot[]): Mixture[][] {
  const { rows: horizon, columns: anchorCount } = snapshots[0].forecast.means;
  return range(0, anchorCount - 1).map((i) =>
    range(0, horizon - 1).map((h) => ({
      kind: 'normal-mixture',
      means: Float64Array.from(snapshots, ({ forecast }) => at(forecast.means, h, i)),
      sds: Float64Array.from(snapshots, ({ forecast }) => Math.sqrt(at(forecast.variances, h, i))),
    })),
  );
}

export function computeMeanCommonShares(snapshots: readonly Snapshot[]): Float64Array {
  return snapshots[0].commonShares.map((_, i) => mean(snapshots.map(({ commonShares }) => commonShares[i])));
}
