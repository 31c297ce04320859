/**
 * The exact second moments of a pruned system with normal shocks. Each variable is a sum of Hermite polynomials of degrees
 * 1 to 3 in past shocks. Different degrees are uncorrelated, and each degree is a linear system that is driven by
 * Hermite polynomials in ζ = [ξ; ε], the states and shocks of first order transformed to independent standard normals.
 */
import {
  buildBlockDiagonal,
  computeKroneckerProduct,
  padColumns,
  stackMatrixRows,
} from '../../../numerics/linear-algebra/blocks.ts';
import { symmetricEigen } from '../../../numerics/linear-algebra/eigen.ts';
import {
  add,
  at,
  buildMatrix,
  concatenateMatrixColumns,
  identity,
  multiply,
  row,
  sandwich,
  selectRows,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import {
  addPolynomialProducts,
  computeMeanGradients,
  countMonomials,
  differentiatePolynomial,
  getMonomialBasis,
} from '../../../numerics/polynomials/monomials.ts';
import { substituteVariables } from '../../../numerics/polynomials/substitution.ts';
import { semidefiniteRoot } from '../../../numerics/state-space/smoother.ts';
import { negligibleVarianceShare } from '../../dynamics/impulse-response.ts';
import type { Moments } from '../../dynamics/moments.ts';
import type { PrunedSystem } from './decision-rules.ts';
import { computeHermiteMoments, type HermiteMoments } from './hermite-moments.ts';
import { computeMeanSlopes, type StationarySystem } from './stationary-system.ts';

/** z = loadings · ζ, and next period's ξ = transition · ζ. */
interface Standardisation {
  readonly loadings: Matrix;
  readonly transition: Matrix;
}

/** A few seconds on one core. */
const maxThirdOrderOperations = 1.5e10;

/** Whether the third-order moments are affordable. Their system has a state for each pair of the model's states. */
export function canComputeThirdOrderMoments({ stateCount, linear }: PrunedSystem): boolean {
  const size = stateCount * (stateCount + 1);
  const columns = countMonomials(linear.columns, 3) + 10 * countMonomials(stateCount, 3) + 30 * size;
  return size * size * columns <= maxThirdOrderOperations;
}

function standardise({ covariance, stateCount, shockCovariance, linear }: StationarySystem): Standardisation {
  const sd = Float64Array.from({ length: stateCount }, (_, i) => Math.sqrt(Math.max(0, at(covariance, i, i))) || 1);
  const correlation = buildMatrix(stateCount, stateCount, (i, j) => at(covariance, i, j) / (sd[i] * sd[j]));
  const { values, vectors } = stateCount > 0 ? symmetricEigen(correlation) : { values: sd, vectors: correlation };
  const rank = values.filter((value) => value > 1e-13).length;
  const root = buildMatrix(stateCount, rank, (i, j) => sd[i] * at(vectors, i, j) * Math.sqrt(values[j]));
  const inverse = buildMatrix(rank, stateCount, (j, i) => at(vectors, i, j) / (sd[i] * Math.sqrt(values[j])));
  const loadings = buildBlockDiagonal([root, transpose(semidefiniteRoot(shockCovariance))]);
  return { loadings, transition: multiply(multiply(inverse, sliceRows(linear, 0, stateCount)), loadings) };
}

/**
 * The parts of degrees 1 and 3 at third order. Both have the state [ξ ⊗ s; r]: the product of a normal and a polynomial of
 * degree 2 is a Hermite polynomial of degree 3, plus one of degree 1 that is its derivative.
 * @param quadratic The quadratic terms, in ζ.
 */
function computeOddMoments(
  system: StationarySystem & Required<Pick<PrunedSystem, 'second' | 'third'>>,
  { loadings, transition }: Standardisation,
  { firstOrder, quadratic, even }: { firstOrder: Matrix; quadratic: Matrix; even: HermiteMoments },
  lags: number,
): HermiteMoments[] {
  const { stateCount, linear, second, third } = system;
  const [rank, count] = [transition.rows, transition.columns];
  const [quadraticBasis, cubicBasis] = [2, 3].map((degree) => getMonomialBasis(count, degree));
  const stateLoadings = sliceColumns(linear, 0, stateCount);

  // Column a · stateCount + b: the coefficient of ζ[a] s[b].
  const bilinear = zeros(linear.rows, count * stateCount);
  for (let i = 0; i < linear.rows; i++) {
    const hessian = differentiatePolynomial(row(second.quadratic, i), getMonomialBasis(linear.columns, 2));
    row(bilinear, i).set(transpose(multiply(sliceRows(hessian, 0, stateCount), loadings)).data);
  }
  const onProducts = stackMatrixRows(
    computeKroneckerProduct(transition, sliceRows(stateLoadings, 0, stateCount)),
    bilinear,
  );
  const pairCount = rank * stateCount;
  const onState = concatenateMatrixColumns(
    sliceColumns(onProducts, 0, pairCount),
    stackMatrixRows(zeros(pairCount, stateCount), stateLoadings),
  );
  const onShockProducts = sliceColumns(onProducts, pairCount);

  const [pairCubics, pairSlopes] = [zeros(pairCount, cubicBasis.size), zeros(pairCount, count)];
  for (let b = 0; b < stateCount; b++) {
    const slopes = multiply(transition, differentiatePolynomial(row(quadratic, b), quadraticBasis));
    for (let a = 0; a < rank; a++) {
      const pair = a * stateCount + b;
      addPolynomialProducts(selectRows(transition, [a]), selectRows(quadratic, [b]), cubicBasis, row(pairCubics, pair));
      row(pairSlopes, pair).set(row(slopes, a));
    }
  }
  const cubic = substituteVariables(third.cubic, 3, loadings);
  const cubicForcing = stackMatrixRows(pairCubics, cubic);
  // s is its projection on ξ plus a residual, so ε ⊗ s is a polynomial in ζ plus white noise.
  const shockCount = count - rank;
  const shockRows = sliceRows(identity(count), rank);
  const projection = padColumns(even.projection, quadraticBasis.size);
  for (let i = 0; i < cubicForcing.rows; i++) {
    const weights = { rows: shockCount, columns: stateCount, data: row(onShockProducts, i) };
    addPolynomialProducts(shockRows, multiply(weights, projection), cubicBasis, row(cubicForcing, i));
  }
  const noise = sandwich(onShockProducts, computeKroneckerProduct(identity(shockCount), even.residualCovariance));

  const risk = multiply(add(third.linear, computeMeanSlopes(system)), loadings);
  const slopes = add(add(firstOrder, risk), computeMeanGradients(cubic, identity(count)));
  return [
    computeHermiteMoments({ degree: 1, transition, onState, forcing: stackMatrixRows(pairSlopes, slopes) }, lags),
    computeHermiteMoments({ degree: 3, transition, onState, forcing: cubicForcing, noise }, lags),
  ];
}

function computeMomentsByDegree(system: StationarySystem, lags: number): HermiteMoments[] {
  const { stateCount, linear, second, third, names } = system;
  const standardisation = standardise(system);
  const { loadings, transition } = standardisation;
  const variableSlopes = multiply(sliceRows(linear, stateCount), loadings);
  const computeLinearMoments = (): HermiteMoments =>
    computeHermiteMoments({ degree: 1, transition, onState: zeros(names.length, 0), forcing: variableSlopes }, lags);
  if (!second) return [computeLinearMoments()];
  const quadratic = substituteVariables(second.quadratic, 2, loadings);
  const onState = sliceColumns(linear, 0, stateCount);
  const even = computeHermiteMoments({ degree: 2, transition, onState, forcing: quadratic }, lags);
  if (!third) return [computeLinearMoments(), even];
  const firstOrder = stackMatrixRows(zeros(stateCount, loadings.columns), variableSlopes);
  const odd = computeOddMoments({ ...system, second, third }, standardisation, { firstOrder, quadratic, even }, lags);
  return [even, ...odd];
}

/** NaN marks the moments of a nonstationary variable, and the correlations of a constant one. */
export function computePrunedMoments(system: StationarySystem, lags: number): Omit<Moments, 'shares'> {
  const parts = computeMomentsByDegree(system, lags);
  const [covariance, autocovariance] = (['covariance', 'autocovariance'] as const).map((name) =>
    parts.map((part) => part[name]).reduce((total, part) => add(total, part)),
  );
  const floor =
    negligibleVarianceShare * Math.max(...[covariance, system.covariance].map(({ data }) => maxAbsoluteValue(data)));
  const sd = buildMatrix(covariance.rows, 1, (i) => {
    if (!system.isStationary[i]) return NaN;
    return at(covariance, i, i) > floor ? Math.sqrt(at(covariance, i, i)) : 0;
  });
  const scaleEntry = (value: number, i: number, j: number): number => value / (sd.data[i] * sd.data[j] || NaN);
  return {
    sd,
    correlation: buildMatrix(sd.rows, sd.rows, (i, j) => scaleEntry(at(covariance, i, j), i, j)),
    autocorrelation: buildMatrix(sd.rows, lags, (i, lag) => scaleEntry(at(autocovariance, i, lag), i, i)),
  };
}
