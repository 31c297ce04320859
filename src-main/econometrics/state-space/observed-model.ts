/** A state-space model with what links it to a sample: the observed variables, their errors and the initial condition. */
import type { SourceLocation } from '../../contract/errors.ts';
import { add, at, buildMatrix, sandwich, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { PeriodMatrices, StateSpaceModel } from './model.ts';

/** The prior distribution of the initial state. */
export interface InitialCondition {
  /**
   * 0: the random vector is the state before period 0. 1: it is the states and the observed series of period 0, which
   * then has no shocks of its own.
   */
  readonly openingPeriods: 0 | 1;
  /** The expected state before period 0. Default: zero. */
  readonly mean?: Float64Array;
  /** Of the random vector. It must be the identity along `diffuse`. */
  readonly covariance: Matrix;
  /** Orthonormal columns: the directions of the random vector that have an infinite prior variance. */
  readonly diffuse: Matrix;
}

/** Period t of `stateSpace` is row t of the data. Periods after the data's last row are the forecast's. */
export interface ObservedModel {
  readonly stateSpace: StateSpaceModel;
  /** For each column of the data, the index of the variable that it measures. */
  readonly observed: readonly number[];
  /** Of the measurement errors, which are independent of the shocks. */
  readonly errorCovariance: Matrix;
  /** Element t replaces `errorCovariance` in period t. */
  readonly errorOverrides?: readonly (Matrix | undefined)[];
  readonly initial: InitialCondition;
  /** The input that an error about this model is attributed to. */
  readonly place?: SourceLocation;
}

/** The measurement errors' covariance in the last rows and columns of a zero matrix of order `size`. */
export function padErrorCovariance(errorCovariance: Matrix, size: number): Matrix {
  const offset = size - errorCovariance.rows;
  return buildMatrix(size, size, (i, j) =>
    i < offset || j < offset ? 0 : at(errorCovariance, i - offset, j - offset),
  );
}

/** The covariance of one period's disturbances to the states and the observed series. */
export function computeNoiseCovariance(impact: Matrix, shockCovariance: Matrix, errorCovariance: Matrix): Matrix {
  return add(sandwich(impact, shockCovariance), padErrorCovariance(errorCovariance, impact.rows));
}

/** Adds an error to each variable. The errors become further shocks, after the model's own. */
export function addMeasurementErrors(model: PeriodMatrices, errorCovariance: Matrix): PeriodMatrices {
  const { intercept, system, impact, shockCovariance } = model;
  const [shockCount, total] = [impact.columns, impact.columns + errorCovariance.rows];
  const errors = padErrorCovariance(errorCovariance, total);
  return {
    intercept,
    system,
    impact: buildMatrix(impact.rows, total, (i, j) =>
      j < shockCount ? at(impact, i, j) : Number(i - system.columns === j - shockCount),
    ),
    shockCovariance: buildMatrix(total, total, (i, j) =>
      i < shockCount && j < shockCount ? at(shockCovariance, i, j) : at(errors, i, j),
    ),
  };
}
