/**
 * The data and the prior of a Bayesian VAR as rows of one matrix, whose columns are
 *
 *     constant | series at lag 1, …, at lag p | exogenous regressors | responses
 *
 * The responses are net of their prior means, so the coefficients are deviations whose prior mean is zero.
 */
import { AnalysisError } from '../../contract/errors.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  crossProduct,
  dot,
  fromRows,
  multiply,
  selectRows,
  sliceRows,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../numerics/linear-algebra/vectors.ts';
import { dropMissing, mean, range, variance } from '../../numerics/statistics.ts';
import {
  buildLaggedRegressors,
  buildRegression,
  fitDirectRegression,
  type Regressor,
} from '../forecasting/direct-regression.ts';
import type { LeastSquaresFit } from '../regression/least-squares.ts';
import {
  computeLagPrecision,
  constantPrecision,
  getPriorDegreesOfFreedom,
  type MinnesotaPrior,
} from './minnesota-prior.ts';
import type { VarParameters } from './parameters.ts';
import type { VarSample } from './posterior.ts';

type DummyPrior = 'sumOfCoefficients' | 'singleUnitRoot';

export interface DesignSettings extends Pick<MinnesotaPrior, 'ownLag'> {
  readonly dummyPriors?: readonly DummyPrior[];
  /** The indices of the series that do not depend on the lags of the others. */
  readonly exogenousBlock?: readonly number[];
  /** Element t of each explains the responses at t + 1. `precision` is its coefficient's element of Ω⁻¹. */
  readonly exogenous?: readonly (Regressor & { readonly precision: number })[];
}

/**
 * Equations with the same regressors, as columns of the design. With block exogeneity the second block also has the
 * first block's responses as regressors, which makes the two posteriors independent (Zha 1999).
 */
export interface EquationBlock {
  /** The regressors whose prior does not depend on the tightness. */
  readonly unshrunk: readonly number[];
  readonly lagged: readonly number[];
  readonly responses: readonly number[];
  readonly dummyRows: readonly number[];
  /** Of the inverse Wishart prior. */
  readonly degreesOfFreedom: number;
}

export interface VarDesign {
  readonly lags: number;
  /** The number of columns before the responses. */
  readonly regressorCount: number;
  /** Unweighted. */
  readonly data: Matrix;
  /** By row of `data`: the sample's row of its responses. */
  readonly rows: readonly number[];
  /** By row of `data`: one over its relative variance. */
  readonly weights: Float64Array;
  /** The dummy observations at μ = δ = 1. */
  readonly dummies: Matrix;
  readonly dummyPriors: readonly DummyPrior[];
  /** By column: Ω⁻¹ at λ = 1, and then σ² for the responses. */
  readonly precisions: Float64Array;
  /** By series: the prior mean of its own first lag. */
  readonly ownLags: readonly number[];
  readonly blocks: readonly EquationBlock[];
}

function fitOwnLags(series: Regressor, lags: number, variances?: Float64Array): LeastSquaresFit {
  return fitDirectRegression([series.values], buildLaggedRegressors([series], lags), 1, { variances });
}

/** @throws {AnalysisError} If the series' own lags predict it exactly. */
function estimateResidualVariance(series: Regressor, { lags, variances }: VarSample): number {
  const { residuals, degreesOfFreedom } = fitOwnLags(series, lags, variances);
  const estimate = dot(residuals.data, residuals.data) / degreesOfFreedom;
  if (estimate > 1e-18 * variance(dropMissing(series.values))) return estimate;
  throw new AnalysisError({
    code: 'deterministic-series',
    message: `The series "${series.name}" is predicted exactly by its own past with lags=${lags}, so its prior has no scale.`,
    remedy: 'List trends and dummies under exogenous, or leave them out.',
  });
}

/**
 * With ȳ the mean of the first p responses: for each series a row with ȳ(i) as its value at every date and no
 * constant (Doan, Litterman and Sims 1984), and one row with all of ȳ and the constant (Sims 1993).
 */
function buildDummyObservations(
  { x, y }: { x: Matrix; y: Matrix },
  lags: number,
  dummyPriors: readonly DummyPrior[],
): { prior: DummyPrior; series?: number; values: number[] }[] {
  const computeInitialMeans = (matrix: Matrix): number[] =>
    range(0, matrix.columns - 1).map((j) => mean(column(sliceRows(matrix, 0, Math.min(lags, matrix.rows)), j)));
  const [levels, exogenous] = [computeInitialMeans(y), computeInitialMeans(x).slice(1 + lags * y.columns)];
  const buildRow = (constant: number, values: number[]): number[] => [
    constant,
    ...range(1, lags).flatMap(() => values),
    ...exogenous.map((value) => constant * value),
    ...values,
  ];
  const isolate = (series: number): number[] => levels.map((level, j) => (j === series ? level : 0));
  return dummyPriors.flatMap((prior) =>
    prior === 'singleUnitRoot'
      ? [{ prior: prior as DummyPrior, values: buildRow(1, levels) }]
      : levels.map((_, series) => ({ prior, series, values: buildRow(0, isolate(series)) })),
  );
}

/** @throws {AnalysisError} If a series is deterministic, or the series have too few periods in common. */
export function buildVarDesign(sample: VarSample, settings: DesignSettings): VarDesign {
  const { series, lags, variances } = sample;
  const { ownLag, dummyPriors = [], exogenousBlock = [], exogenous = [] } = settings;
  const responses = series.map(({ values }) => values);
  const { x, y, dates } = buildRegression(responses, [...buildLaggedRegressors(series, lags), ...exogenous], 1);
  const scales = series.map((each) => estimateResidualVariance(each, sample));
  if (dates.length < 2) {
    throw new AnalysisError({
      code: 'too-few-observations',
      message: `Only ${dates.length} periods have every series with lags=${lags}; a Bayesian VAR requires at least 2.`,
      remedy: 'Leave out the series that start late or end early, or use fewer lags.',
    });
  }
  const ownLags = series.map((each) =>
    ownLag === 'ar1' ? at(fitOwnLags(each, 1, variances).coefficients, 1, 0) : ownLag,
  );
  const [regressorCount, all] = [x.columns, range(0, series.length - 1)];
  const buildRows = (count: number, getValue: (t: number, j: number) => number): Matrix =>
    buildMatrix(count, regressorCount + series.length, (t, j) => {
      const i = j - regressorCount;
      return i < 0 ? getValue(t, j) : getValue(t, j) - ownLags[i] * getValue(t, 1 + i);
    });
  const observations = buildDummyObservations({ x, y }, lags, dummyPriors);
  const dummies = fromRows(observations.map(({ values }) => values));
  const buildBlock = (included: readonly number[], preceding: readonly number[]): EquationBlock => ({
    unshrunk: [0, ...range(1 + lags * series.length, regressorCount - 1), ...preceding.map((i) => regressorCount + i)],
    lagged: range(0, lags - 1).flatMap((lag) => included.map((i) => 1 + lag * series.length + i)),
    responses: included.filter((i) => !preceding.includes(i)).map((i) => regressorCount + i),
    dummyRows: observations.flatMap((each, t) => (included.includes(each.series ?? included[0]) ? [t] : [])),
    degreesOfFreedom: getPriorDegreesOfFreedom(included.length),
  });
  const isRestricted = exogenousBlock.length > 0 && exogenousBlock.length < series.length;
  return {
    lags,
    regressorCount,
    data: buildRows(x.rows, (t, j) => (j < regressorCount ? at(x, t, j) : at(y, t, j - regressorCount))),
    rows: dates.map((date) => date + 1),
    weights: Float64Array.from(dates, (date) => 1 / (variances?.[date + 1] ?? 1)),
    dummies: buildRows(dummies.rows, (t, j) => at(dummies, t, j)),
    dummyPriors: observations.map(({ prior }) => prior),
    precisions: Float64Array.from([
      constantPrecision,
      ...range(1, lags).flatMap((lag) => scales.map((scale) => computeLagPrecision(1, lag, scale))),
      ...exogenous.map(({ precision }) => precision),
      ...scales,
    ]),
    ownLags,
    blocks: isRestricted ? [buildBlock(exogenousBlock, []), buildBlock(all, exogenousBlock)] : [buildBlock(all, [])],
  };
}

/**
 * The design without the rows that have a lag in a period whose scale exceeds `maxScale`. Such a row has so much
 * leverage that it is either fitted exactly or an outlier, and a sampler seldom passes from one to the other.
 * @param variances The relative variance of each of the sample's rows.
 */
export function dropLeveragedRows(design: VarDesign, variances: Float64Array, maxScale: number): VarDesign {
  const kept = design.rows.flatMap((row, t) =>
    variances.subarray(row - design.lags, row).some((each) => each > maxScale ** 2) ? [] : [t],
  );
  const [data, weights] = [selectRows(design.data, kept), pickElements(design.weights, kept)];
  return { ...design, data, weights, rows: kept.map((t) => design.rows[t]) };
}

/** One block's parameters. */
export interface BlockParameters {
  /** The design's column for each row of `coefficients`. */
  readonly regressors: readonly number[];
  readonly responses: readonly number[];
  readonly coefficients: Matrix;
  /** R, where R′R is the covariance of the block's errors. */
  readonly root: Matrix;
  /** R′R, if several draws share it. */
  readonly covariance?: Matrix;
}

/** A VAR in the design's terms. */
export interface ReducedForm {
  /** The coefficients less their prior means: a row for each regressor, and a column for each series. */
  readonly deviations: Matrix;
  readonly covariance: Matrix;
}

/** Substitutes the first block's equations for its responses among the regressors of the second. */
export function combineBlocks({ regressorCount, ownLags }: VarDesign, blocks: readonly BlockParameters[]): ReducedForm {
  const [seriesCount, [first]] = [ownLags.length, blocks];
  const isComplete = first.responses.length === seriesCount && first.regressors.length === regressorCount;
  if (isComplete && first.regressors.every((column, i) => column === i))
    return { deviations: first.coefficients, covariance: first.covariance ?? crossProduct(first.root) };
  const [stacked, roots] = [zeros(regressorCount + seriesCount, seriesCount), zeros(seriesCount, seriesCount)];
  for (const { regressors, responses, coefficients, root } of blocks) {
    const count = responses.length;
    for (let j = 0; j < count; j++) {
      const series = responses[j] - regressorCount;
      for (let i = 0; i < regressors.length; i++)
        stacked.data[regressors[i] * seriesCount + series] = coefficients.data[i * count + j];
      for (let i = 0; i < count; i++)
        roots.data[(responses[i] - regressorCount) * seriesCount + series] = root.data[i * count + j];
    }
  }
  const substitute = (matrix: Matrix): Matrix =>
    blocks.length === 1 ? matrix : add(matrix, multiply(matrix, sliceRows(stacked, regressorCount)));
  return { deviations: substitute(sliceRows(stacked, 0, regressorCount)), covariance: crossProduct(substitute(roots)) };
}

/** Adds the prior means to `deviations` in place, and separates the coefficients of the exogenous regressors. */
export function toVarParametersInPlace(
  { lags, ownLags }: VarDesign,
  { deviations: all, covariance }: ReducedForm,
): VarParameters {
  ownLags.forEach((ownLag, i) => (all.data[(1 + i) * all.columns + i] += ownLag));
  const end = 1 + lags * all.columns;
  return {
    coefficients: end < all.rows ? sliceRows(all, 0, end) : all,
    covariance,
    exogenous: end < all.rows ? sliceRows(all, end) : undefined,
  };
}

/** As `toVarParametersInPlace`, on a copy. */
export function toVarParameters(design: VarDesign, { deviations, covariance }: ReducedForm): VarParameters {
  return toVarParametersInPlace(design, { deviations: { ...deviations, data: deviations.data.slice() }, covariance });
}

/** [−B; I]: rows of the design times this are their residuals. */
export function buildResidualMap(deviations: Matrix): Matrix {
  const { rows, columns, data } = deviations;
  const map = zeros(rows + columns, columns);
  for (let i = 0; i < data.length; i++) map.data[i] = -data[i];
  for (let i = 0; i < columns; i++) map.data[(rows + i) * columns + i] = 1;
  return map;
}

/** Unweighted, with a row for each of the design's rows. */
export function computeDesignResiduals(design: VarDesign, { coefficients, exogenous }: VarParameters): Matrix {
  const deviations = zeros(design.regressorCount, coefficients.columns);
  deviations.data.set(coefficients.data);
  if (exogenous) deviations.data.set(exogenous.data, coefficients.data.length);
  design.ownLags.forEach((ownLag, i) => (deviations.data[(1 + i) * deviations.columns + i] -= ownLag));
  return multiply(design.data, buildResidualMap(deviations));
}
