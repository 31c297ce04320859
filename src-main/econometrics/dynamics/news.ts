/**
 * The news decomposition of the change in an estimate between two data sets, at fixed parameters (Bańbura and Modugno
 * 2014).
 */
import {
  add,
  at,
  scaleMatrix,
  selectRows,
  sliceRows,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import { dropPeriods, type Quantity } from '../state-space/model.ts';
import type { ObservedModel } from '../state-space/observed-model.ts';
import { QuantityHistory } from './history.ts';
import { ShockSmoother } from './shock-smoother.ts';

/** Two data sets on the same rows, padded with NaN up to the last forecast period. */
export interface DataPair {
  readonly earlier: Matrix;
  readonly later: Matrix;
}

export interface Comparison extends DataPair {
  readonly quantities: readonly Quantity[];
  /** How many of the last rows are explained. */
  readonly periods: number;
}

export interface Release {
  readonly row: number;
  readonly series: number;
}

/** Each matrix has a row for each period explained and a column for each quantity. */
export interface NewsDecomposition {
  /** The effect of each series' revised values. */
  readonly revisions: readonly Matrix[];
  /** The effect of values that the later data no longer have. */
  readonly withdrawals: Matrix;
  /** For each release: its value less what was expected after the revisions, and the effect of that surprise. */
  readonly surprises: Float64Array;
  readonly news: readonly Matrix[];
}

/** A model conditioned on one data set. `changes` are to the values of that set; its other cells are ignored. */
export interface LinearEstimator {
  /** A row for each period explained and a column for each quantity. */
  estimateQuantities(): Matrix;
  /** The change in those estimates. */
  computeEffect(changes: Matrix): Matrix;
  /** The expected value of every cell of the data, after the changes. */
  predictObservations(changes: Matrix): Matrix;
  /** The effect of a unit change in each release. Undefined if there is no faster way than `computeEffect`. */
  computeWeights?(releases: readonly Release[]): Matrix[] | undefined;
}

/** The values that only the later data have, by period and then by series. */
export function listReleases({ earlier, later }: DataPair): Release[] {
  const releases: Release[] = [];
  for (let i = 0; i < later.data.length; i++) {
    if (Number.isNaN(earlier.data[i]) && !Number.isNaN(later.data[i]))
      releases.push({ row: Math.floor(i / later.columns), series: i % later.columns });
  }
  return releases;
}

function computeUnitEffects(
  estimator: LinearEstimator,
  { rows, columns }: Matrix,
  releases: readonly Release[],
): Matrix[] {
  return releases.map(({ row, series }) => {
    const unitSurprise = zeros(rows, columns);
    unitSurprise.data[row * columns + series] = 1;
    return estimator.computeEffect(unitSurprise);
  });
}

/**
 * For a given pattern of missing values an estimate is linear in the data. So a revision's effect is the estimate from
 * the revision alone; and since releases that come as expected change nothing, a release's effect is the estimate from
 * its surprise alone. The parts therefore add up exactly to the change.
 * @param poolsRevisions Gives one effect for the revisions of all series, which is quicker.
 * @returns Also the two estimates, and for each release the effect of a unit surprise.
 */
export function decomposeChange(
  createEstimator: (data: Matrix) => LinearEstimator,
  { earlier, later }: DataPair,
  { poolsRevisions = false } = {},
): NewsDecomposition & { readonly before: Matrix; readonly after: Matrix; readonly weights: readonly Matrix[] } {
  const { rows, columns } = later;
  const changes = add(later, earlier, -1);
  const [onEarlier, onLater] = [earlier, later].map((data) => createEstimator(data));
  const hasWithdrawals = changes.data.some((value, i) => Number.isNaN(value) && !Number.isNaN(earlier.data[i]));
  const onCommon = hasWithdrawals
    ? createEstimator({
        rows,
        columns,
        data: earlier.data.map((value, i) => (Number.isNaN(later.data[i]) ? NaN : value)),
      })
    : onEarlier;
  const before = onEarlier.estimateQuantities();
  const noEffect = zeros(before.rows, before.columns);

  const stride = poolsRevisions ? 1 : columns;
  const revisions = range(0, stride - 1).map((series) => {
    let seriesRevisions: Matrix | undefined;
    for (let i = series; i < changes.data.length; i += stride)
      if (changes.data[i]) (seriesRevisions ??= zeros(rows, columns)).data[i] = changes.data[i];
    return seriesRevisions ? onCommon.computeEffect(seriesRevisions) : noEffect;
  });
  const withdrawals = hasWithdrawals ? add(onCommon.estimateQuantities(), before, -1) : noEffect;
  const releases = listReleases({ earlier, later });
  const expected = onCommon.predictObservations(changes);
  const surprises = Float64Array.from(
    releases,
    ({ row, series }) => at(later, row, series) - at(expected, row, series),
  );
  const weights = onLater.computeWeights?.(releases) ?? computeUnitEffects(onLater, later, releases);
  const news = weights.map((weight, i) => scaleMatrix(weight, surprises[i]));
  return { before, after: onLater.estimateQuantities(), revisions, withdrawals, surprises, weights, news };
}

/** Filtering the rows before the releases costs about as much as smoothing them this many times. */
const minWindowedReleases = 10;

/**
 * The rows before the first release affect the weights only through the covariance of the state that they leave. They
 * are therefore filtered once, and each release is smoothed over the remaining rows alone.
 */
function computeWindowedWeights(
  smoother: ShockSmoother,
  data: Matrix,
  comparison: Comparison,
  releases: readonly Release[],
): Matrix[] | undefined {
  if (releases.length < minWindowedReleases) return undefined;
  const start = Math.min(releases[0].row, data.rows - comparison.periods);
  if (2 * start < data.rows) return undefined;
  const { model } = smoother;
  const past = new ShockSmoother(model, sliceRows(data, 0, start));
  // A diffuse direction that only the remaining rows measure has no finite covariance at `start`.
  if (past.countUnmeasuredDirections() > smoother.countUnmeasuredDirections()) return undefined;
  const { covariance } = past.estimateLastState();
  const windowModel: ObservedModel = {
    ...model,
    stateSpace: dropPeriods(model.stateSpace, start),
    errorOverrides: model.errorOverrides?.slice(start),
    initial: { openingPeriods: 0, covariance, diffuse: zeros(covariance.rows, 0) },
  };
  const windowData = sliceRows(data, start);
  const shifted = releases.map(({ row, series }) => ({ row: row - start, series }));
  return computeUnitEffects(createStateSpaceEstimator(windowModel, windowData, comparison), windowData, shifted);
}

function createStateSpaceEstimator(model: ObservedModel, data: Matrix, comparison: Comparison): LinearEstimator {
  const smoother = new ShockSmoother(model, data);
  const history = new QuantityHistory(smoother, comparison.quantities);
  const explainedRows = range(-comparison.periods, -1);
  // A copy, since a view would keep the whole sample's path in memory for every release.
  const sliceExplainedRows = (path: Matrix): Matrix =>
    selectRows(
      path,
      explainedRows.map((offset) => path.rows + offset),
    );
  return {
    estimateQuantities: () => sliceExplainedRows(history.computeLevels()),
    computeEffect: (changes) => sliceExplainedRows(history.computeDeviations(smoother.estimateInnovations(changes))),
    computeWeights: (releases) => computeWindowedWeights(smoother, data, comparison, releases),
    predictObservations: (changes) =>
      add(
        smoother.deterministicPath,
        smoother.computeObservations(smoother.estimateInnovations(add(smoother.deviations, changes))),
      ),
  };
}

/** The expected quantities in the periods explained, given one of the two data sets. */
export function estimateQuantities(model: ObservedModel, data: Matrix, comparison: Comparison): Matrix {
  return createStateSpaceEstimator(model, data, comparison).estimateQuantities();
}

/** The decomposition for a state-space model. */
export function explainChange(model: ObservedModel, comparison: Comparison): NewsDecomposition {
  return decomposeChange((data) => createStateSpaceEstimator(model, data, comparison), comparison);
}
