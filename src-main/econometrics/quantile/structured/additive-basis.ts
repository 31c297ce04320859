/** The regressors of Honda and Peng (2025, section 4.1): an orthonormal group of quadratic splines for each predictor. */
import { bSplines } from '../../../numerics/b-splines.ts';
import { stackRows } from '../../../numerics/linear-algebra/row-products.ts';
import type { CoefficientGroup } from '../../../numerics/optimization/group-penalty.ts';
import { fromColumns, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { orthonormalise, rotate } from '../../../numerics/linear-algebra/orthonormal.ts';
import { quantiles, range } from '../../../numerics/statistics.ts';
import { extent } from '../../../numerics/linear-algebra/vectors.ts';
import { createRangeMap } from './unit-map.ts';

export interface AdditivePredictor {
  readonly name: string;
  /** One column gets a spline. Several are the dummies of a category, and enter as they are. */
  readonly columns: readonly Float64Array[];
}

export interface AdditiveBasis {
  readonly names: readonly string[];
  /** One in each row; the first is the intercept. Each group has mean zero and W′W = nI. */
  readonly regressors: Matrix;
  /** One for each predictor. Few distinct values give a smaller group, whose weight √(rank / m) is less than 1. */
  readonly groups: readonly CoefficientGroup[];
  /** m */
  readonly basisSize: number;
  /** A predictor's regressors at other values, which are held within the range of the sample. */
  evaluateRegressors(predictor: number, columns: readonly Float64Array[]): Float64Array[];
}

export function getDefaultBasisSize(rows: number): number {
  return Math.max(2, Math.ceil(rows ** 0.2 - 1e-9));
}

/** With the constant, these `size` functions span the quadratic splines with knots at the sample's quantiles. */
export function createQuantileSplines(sample: Float64Array, size: number): (values: Float64Array) => Float64Array[] {
  const map = createRangeMap(...extent(sample));
  const levels = range(1, size - 2).map((k) => k / (size - 1));
  const knots = [...new Set(quantiles(map(sample), levels))].filter((knot) => knot > 0 && knot < 1);
  return (values) => {
    const unit = map(values);
    return [unit, ...bSplines(unit, knots, 2).slice(2)];
  };
}

export function buildAdditiveBasis(predictors: readonly AdditivePredictor[], basisSize: number): AdditiveBasis {
  const rows: Float64Array[] = [predictors[0].columns[0].map(() => 1)];
  const groups: CoefficientGroup[] = [];
  const evaluators = predictors.map(({ columns }) => {
    const splines = columns.length === 1 ? createQuantileSplines(columns[0], basisSize) : undefined;
    const expand = (values: readonly Float64Array[]): readonly Float64Array[] => splines?.(values[0]) ?? values;
    const { columns: groupColumns, rotation } = orthonormalise(expand(columns));
    groups.push({ start: rows.length, size: groupColumns.length, weight: Math.sqrt(groupColumns.length / basisSize) });
    rows.push(...groupColumns);
    return (values: readonly Float64Array[]) => rotate(rotation, expand(values));
  });
  return {
    names: predictors.map(({ name }) => name),
    regressors: stackRows(rows, rows[0].length),
    groups,
    basisSize,
    evaluateRegressors: (predictor, columns) => evaluators[predictor](columns),
  };
}

export function getGroupRegressors({ regressors }: AdditiveBasis, { start, size }: CoefficientGroup): Float64Array[] {
  return range(start, start + size - 1).map((c) => row(regressors, c));
}

/** The design matrix of the intercept and some predictors, with a name for each column. */
export function buildSelectedDesign(basis: AdditiveBasis, selected: readonly number[]): { x: Matrix; names: string[] } {
  return {
    x: fromColumns([row(basis.regressors, 0), ...selected.flatMap((j) => getGroupRegressors(basis, basis.groups[j]))]),
    names: ['(Intercept)', ...selected.flatMap((j) => Array<string>(basis.groups[j].size).fill(basis.names[j]))],
  };
}

/** An unpenalised fit on some of the predictors. */
export interface AdditiveFit {
  readonly selected: readonly number[];
  /** In the order of `buildSelectedDesign`. */
  readonly coefficients: Float64Array;
  readonly fitted: Float64Array;
}

/** Where a selected predictor's coefficients start in a fit. */
export function getCoefficientOffset(basis: AdditiveBasis, { selected }: AdditiveFit, predictor: number): number {
  return selected.slice(0, selected.indexOf(predictor)).reduce((total, j) => total + basis.groups[j].size, 1);
}

/** A predictor's function at some values. It has mean zero over the sample, and is zero if not selected. */
export function evaluateComponent(
  basis: AdditiveBasis,
  fit: AdditiveFit,
  predictor: number,
  columns: readonly Float64Array[],
): Float64Array {
  const values = new Float64Array(columns[0].length);
  if (!fit.selected.includes(predictor)) return values;
  const offset = getCoefficientOffset(basis, fit, predictor);
  basis.evaluateRegressors(predictor, columns).forEach((regressor, k) => {
    for (let i = 0; i < values.length; i++) values[i] += fit.coefficients[offset + k] * regressor[i];
  });
  return values;
}

export function predictAdditive(
  basis: AdditiveBasis,
  fit: AdditiveFit,
  predictors: readonly AdditivePredictor[],
): Float64Array {
  const values = new Float64Array(predictors[0].columns[0].length).fill(fit.coefficients[0]);
  for (const j of fit.selected) {
    evaluateComponent(basis, fit, j, predictors[j].columns).forEach((part, i) => (values[i] += part));
  }
  return values;
}
