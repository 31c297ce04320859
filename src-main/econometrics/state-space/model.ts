/** The state-space form that every linear model is converted to, and the operations that derive one form from another. */
import { at, buildMatrix, row, type Matrix } from '../../numerics/linear-algebra/matrix.ts';

/**
 * One period of a linear Gaussian model with m states s, p variables y and q shocks e:
 *
 *     [s(t); y(t)] = intercept + system · s(t−1) + impact · e(t),   Var e(t) = shockCovariance.
 *
 * The textbook form s(t) = T s(t−1) + R e(t), y(t) = Z s(t) has system [T; Z T] and impact [R; Z R].
 */
export interface PeriodMatrices {
  /** m + p */
  readonly intercept: Float64Array;
  /** (m + p) × m */
  readonly system: Matrix;
  /** (m + p) × q */
  readonly impact: Matrix;
  /** q × q; may be singular. */
  readonly shockCovariance: Matrix;
}

/** Plain data. Period 0 is the first period after the initial state. */
export interface StateSpaceModel extends PeriodMatrices {
  /** Element t replaces the model's own matrices in period t. Periods without an element use the model's own. */
  readonly overrides?: readonly (Partial<PeriodMatrices> | undefined)[];
}

/** A normal distribution of the states. Without `covariance` the state is known exactly. */
export interface StateDistribution {
  readonly mean: Float64Array;
  readonly covariance?: Matrix;
}

/** A variable, or the difference between two. Indices count among the variables, not the states. */
export interface Quantity {
  readonly variable: number;
  /** The variable that is subtracted. */
  readonly less?: number;
  /** Whether the intercept is omitted, as for a gap that is measured from the steady state. */
  readonly centred?: boolean;
}

export function countVariables({ system }: Pick<PeriodMatrices, 'system'>): number {
  return system.rows - system.columns;
}

export function getPeriodMatrices(model: StateSpaceModel, period: number): PeriodMatrices {
  const override = model.overrides?.[period];
  if (!override) return model;
  return {
    intercept: override.intercept ?? model.intercept,
    system: override.system ?? model.system,
    impact: override.impact ?? model.impact,
    shockCovariance: override.shockCovariance ?? model.shockCovariance,
  };
}

/** Whether no period overrides any of the named matrices. */
export function isTimeInvariant({ overrides = [] }: StateSpaceModel, ...names: (keyof PeriodMatrices)[]): boolean {
  return overrides.every((override) => names.every((name) => override?.[name] === undefined));
}

/** The model whose period 0 is period `count` of this one. */
export function dropPeriods(model: StateSpaceModel, count: number): StateSpaceModel {
  return { ...model, overrides: model.overrides?.slice(count) };
}

/** The model of deviations from the deterministic path: every intercept is zero. */
export function removeIntercept(model: StateSpaceModel): StateSpaceModel {
  return {
    ...model,
    intercept: new Float64Array(model.intercept.length),
    overrides: model.overrides?.map((override) => override && { ...override, intercept: undefined }),
  };
}

/** The model with the same states whose variables are `quantities`. */
export function selectQuantities(model: StateSpaceModel, quantities: readonly Quantity[]): StateSpaceModel {
  const stateCount = model.system.columns;
  const rowCount = stateCount + quantities.length;
  const selectRows = (matrix: Matrix): Matrix =>
    buildMatrix(rowCount, matrix.columns, (i, j) => {
      if (i < stateCount) return at(matrix, i, j);
      const { variable, less } = quantities[i - stateCount];
      return at(matrix, stateCount + variable, j) - (less === undefined ? 0 : at(matrix, stateCount + less, j));
    });
  const selectIntercept = (data: Float64Array): Float64Array =>
    selectRows({ rows: data.length, columns: 1, data }).data.map((value, i) =>
      i >= stateCount && quantities[i - stateCount].centred ? 0 : value,
    );
  return {
    intercept: selectIntercept(model.intercept),
    system: selectRows(model.system),
    impact: selectRows(model.impact),
    shockCovariance: model.shockCovariance,
    overrides: model.overrides?.map(
      (override) =>
        override && {
          intercept: override.intercept && selectIntercept(override.intercept),
          system: override.system && selectRows(override.system),
          impact: override.impact && selectRows(override.impact),
          shockCovariance: override.shockCovariance,
        },
    ),
  };
}

/** The model with the same states and only these variables, in this order. */
export function selectVariables(model: StateSpaceModel, variables: readonly number[]): StateSpaceModel {
  return selectQuantities(
    model,
    variables.map((variable) => ({ variable })),
  );
}

/** D Σ D for D = diag(scales): the standard deviations are multiplied and the correlations are kept. */
export function scaleCovariance(covariance: Matrix, scales: ArrayLike<number>): Matrix {
  return buildMatrix(covariance.rows, covariance.columns, (i, j) => scales[i] * scales[j] * at(covariance, i, j));
}

/**
 * Multiplies the shocks' standard deviations.
 * @param scales A row for each period from 0 and a column for each shock. Later periods are not scaled.
 */
export function scaleShocks(model: StateSpaceModel, scales: Matrix): StateSpaceModel {
  const overrides = Array.from({ length: Math.max(scales.rows, model.overrides?.length ?? 0) }, (_, t) => {
    const override = model.overrides?.[t];
    if (t >= scales.rows || row(scales, t).every((scale) => scale === 1)) return override;
    const shockCovariance = scaleCovariance(getPeriodMatrices(model, t).shockCovariance, row(scales, t));
    return { ...override, shockCovariance };
  });
  return { ...model, overrides };
}
