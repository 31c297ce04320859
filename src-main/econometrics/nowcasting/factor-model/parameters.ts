/**
 * The dynamic factor model of Bańbura and Modugno (2014), for standardised series:
 *
 *     z(t) = λ′f(t) + e(t),   e(t) = ρ e(t − 1) + N(0, σ²),   f(t) = A₁ f(t − 1) + … + Aₚ f(t − p) + N(0, Q)
 *
 * A quarterly series is its latent z weighted 1, 2, 3, 2, 1. The initial state is stationary.
 */
import { at, buildMatrix, scaleMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { solveLyapunov } from '../../../numerics/state-space/kalman-filter.ts';
import { computeLargestRoot } from '../../var/parameters.ts';

export interface FactorProcess {
  /** [A₁ … Aₚ], with a row for each equation. */
  readonly transitions: Matrix;
  readonly innovationCovariance: Matrix;
}

export interface FactorParameters extends FactorProcess {
  /** Series × factors. */
  readonly loadings: Matrix;
  readonly idiosyncraticAr: Float64Array;
  /** Of the innovations. */
  readonly idiosyncraticVariance: Float64Array;
}

export interface FactorStructure {
  readonly factorCount: number;
  readonly lags: number;
  /** By factor, the series that load on it. Each factor is then an independent autoregression. */
  readonly blocks?: readonly (readonly number[])[];
}

/** Estimates stay inside these, because the likelihood is unbounded for duplicate series. */
export const parameterBounds = { maxRoot: 0.999, maxIdiosyncraticAr: 0.995, minVariance: 1e-4 };

/** The sum of the squares of the weights 1, 2, 3, 2, 1. */
export const quarterlyVarianceRatio = 19;

export const getMinVariance = (isQuarterly: boolean): number =>
  parameterBounds.minVariance / (isQuarterly ? quarterlyVarianceRatio : 1);

/** The factors that a series loads on. */
export function listSeriesFactors({ factorCount, blocks }: FactorStructure, series: number): number[] {
  return [...Array(factorCount).keys()].filter((k) => !blocks || blocks[k].includes(series));
}

export function buildCompanionMatrix(transitions: Matrix): Matrix {
  const { rows, columns } = transitions;
  return buildMatrix(columns, columns, (i, j) => (i < rows ? at(transitions, i, j) : Number(j === i - rows)));
}

/** The covariance of (f(t), …, f(t − p + 1)); undefined unless every root is inside the unit circle. */
export function computeStationaryCovariance({ transitions, innovationCovariance }: FactorProcess): Matrix | undefined {
  const { rows, columns } = transitions;
  const noise = buildMatrix(columns, columns, (i, j) => (i < rows && j < rows ? at(innovationCovariance, i, j) : 0));
  return solveLyapunov(buildCompanionMatrix(transitions), noise);
}

export function hasBoundedRoots(transitions: Matrix): boolean {
  const companion = scaleMatrix(buildCompanionMatrix(transitions), 1 / parameterBounds.maxRoot);
  return (
    solveLyapunov(
      companion,
      buildMatrix(companion.rows, companion.rows, (i, j) => Number(i === j)),
    ) !== undefined
  );
}

export function computeSpectralRadius(transitions: Matrix): number {
  const { rows, columns } = transitions;
  return computeLargestRoot(buildMatrix(columns + 1, rows, (j, i) => (j === 0 ? 0 : at(transitions, i, j - 1))));
}
