/** The stationary part of a pruned system, and its mean. */
import { buildBlockDiagonal, padColumns, stackMatrixRows } from '../../../numerics/linear-algebra/blocks.ts';
import { solveLinearSystem } from '../../../numerics/linear-algebra/linear-system.ts';
import {
  add,
  at,
  buildMatrix,
  columnMatrix,
  concatenateMatrixColumns,
  crossProduct,
  identity,
  multiply,
  row,
  sandwich,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { differentiatePolynomial, getMonomialBasis, packCovariance } from '../../../numerics/polynomials/monomials.ts';
import { solveLyapunov } from '../../../numerics/state-space/kalman-filter.ts';
import { range } from '../../../numerics/statistics.ts';
import { splitStates } from '../../state-space/unit-roots.ts';
import { mapRuleTerms, type PrunedSystem } from './decision-rules.ts';

export interface StationarySystem extends PrunedSystem {
  /** For each variable. Only the moments of a stationary one are meaningful. */
  readonly isStationary: readonly boolean[];
  /** The unconditional covariance of the first-order part of z. */
  readonly covariance: Matrix;
  /** One column: the unconditional means of the second-order parts of the states, and then of the variables. */
  readonly meanDeviations: Matrix;
}

/** For each polynomial, whether it varies along any column of `directions`, by more than rounding error. */
function findDependentRows(polynomials: Matrix, degree: number, directions: Matrix, variableCount: number): boolean[] {
  const basis = getMonomialBasis(variableCount, degree);
  const rounding = 1e-13 * maxAbsoluteValue(polynomials.data);
  return range(0, polynomials.rows - 1).map((i) => {
    const gradient = sliceRows(differentiatePolynomial(row(polynomials, i), basis), 0, directions.rows);
    return (
      maxAbsoluteValue(crossProduct(directions, gradient).data) > rounding + 1e-8 * maxAbsoluteValue(gradient.data)
    );
  });
}

/**
 * A row is nonstationary if it depends on a unit root. A state whose higher-order terms do so is itself a nonstationary
 * direction, so the set of directions is grown until it is closed.
 */
function findNonstationaryRows({ linear, second, third, stateCount }: PrunedSystem, unitRoots: Matrix): boolean[] {
  const findRows = (terms: readonly [Matrix | undefined, number][], directions: Matrix): boolean[] =>
    terms
      .flatMap(([term, degree]) => (term ? [findDependentRows(term, degree, directions, linear.columns)] : []))
      .reduce((union, rows) => union.map((value, i) => value || rows[i]), Array<boolean>(linear.rows).fill(false));
  const higher: [Matrix | undefined, number][] = [
    [second?.quadratic, 2],
    [third?.cubic, 3],
    [third?.linear, 1],
  ];
  const all: typeof higher = [[linear, 1], ...higher];
  const selectStates = (rows: readonly boolean[]): Matrix => {
    const states = range(0, stateCount - 1).filter((state) => rows[state]);
    return buildMatrix(stateCount, states.length, (i, j) => Number(i === states[j]));
  };
  let affected = findRows(higher, unitRoots);
  for (;;) {
    const reached = findRows(all, selectStates(affected));
    if (reached.every((value, i) => !value || affected[i])) break;
    affected = affected.map((value, i) => value || reached[i]);
  }
  return findRows(all, concatenateMatrixColumns(unitRoots, selectStates(affected)));
}

/** Projects the states on the complement of the unit roots, which leaves every stationary variable unchanged. */
export function removeUnitRoots(original: PrunedSystem): StationarySystem {
  const { stateCount, shockCovariance, names } = original;
  const { nonstationary, stable } = splitStates({ system: sliceColumns(original.linear, 0, stateCount) });
  const hasUnitRoots = nonstationary.columns > 0;
  const projectStates = (term: Matrix): Matrix =>
    stackMatrixRows(
      multiply(stable, crossProduct(stable, sliceRows(term, 0, stateCount))),
      sliceRows(term, stateCount),
    );
  const system = hasUnitRoots ? { ...original, ...mapRuleTerms(original, projectStates) } : original;
  const loadings = sliceColumns(system.linear, 0, stateCount);
  const transition = sliceRows(loadings, 0, stateCount);
  const impact = sliceColumns(sliceRows(system.linear, 0, stateCount), stateCount);
  const stateCovariance = solveLyapunov(transition, sandwich(impact, shockCovariance));
  if (!stateCovariance)
    throw new RangeError(`The projected transition matrix of ${stateCount} states has a unit root.`);
  const covariance = buildBlockDiagonal([stateCovariance, shockCovariance]);
  const drift = system.second
    ? add(system.second.constant, multiply(system.second.quadratic, columnMatrix(packCovariance(covariance))))
    : zeros(loadings.rows, 1);
  const stateMeans = solveLinearSystem(add(identity(stateCount), transition, -1), sliceRows(drift, 0, stateCount));
  if (!stateMeans) throw new RangeError(`The projected transition matrix of ${stateCount} states has a root of 1.`);
  const isNonstationary = hasUnitRoots ? findNonstationaryRows(original, nonstationary) : [];
  return {
    ...system,
    isStationary: names.map((_, i) => !isNonstationary[stateCount + i]),
    covariance,
    meanDeviations: add(drift, multiply(loadings, stateMeans)),
  };
}

/** The variables' unconditional means; NaN for a nonstationary one. */
export function computePrunedMeans(system: StationarySystem): Float64Array {
  const { steadyState, isStationary, meanDeviations, stateCount } = system;
  return steadyState.map((level, i) => (isStationary[i] ? level + at(meanDeviations, stateCount + i, 0) : NaN));
}

/** For each row, the gradient of its quadratic term at the states' second-order means: a linear polynomial in z. */
export function computeMeanSlopes({ second, linear, meanDeviations, stateCount }: StationarySystem): Matrix {
  const slopes = zeros(linear.rows, linear.columns);
  const means = padColumns(transpose(sliceRows(meanDeviations, 0, stateCount)), linear.columns);
  const basis = getMonomialBasis(linear.columns, 2);
  for (let i = 0; second && i < linear.rows; i++)
    row(slopes, i).set(multiply(means, differentiatePolynomial(row(second.quadratic, i), basis)).data);
  return slopes;
}
