/** The best linear combination of rival forecasts, and the tests that one of them is enough. */
import { inverseQuadraticForm, choleskySolve, solveLower } from '../../../numerics/linear-algebra/cholesky.ts';
import { chiSquareTail } from '../../../numerics/distributions/distributions.ts';
import {
  columnMatrix,
  at,
  buildMatrix,
  crossProduct,
  scaleMatrix,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { fitExactQuantile } from '../../quantile/exact.ts';
import { computeJointLossDerivatives, estimateJointLossWeights } from './joint-loss.ts';
import {
  computeHitIndicators,
  computeMomentJacobian,
  computeMomentSum,
  factorMomentCovariance,
  computeGmmWeightFactor,
  type Point,
} from './moments.ts';
import { factorIdentifiedMatrix, solveScaledLeastSquares, sumRowProducts, type Problem } from './problem.ts';
import { searchQuantileWeights } from './search.ts';

export interface ChiSquareTest {
  readonly statistic: number;
  readonly degreesOfFreedom: number;
  readonly pValue: number;
}

export interface Combination extends Point {
  /** Of θ and then w. */
  readonly covariance: Matrix;
  /** The J test that some combination is a correct forecast. Null unless the estimator is GMM. */
  readonly overidentification: ChiSquareTest | null;
}

const maxIterations = 10;

export function createChiSquareTest(statistic: number, degreesOfFreedom: number): ChiSquareTest {
  return { statistic, degreesOfFreedom, pValue: chiSquareTail(statistic, degreesOfFreedom) };
}

/** Liu's footnote 9: a quantile regression, and then least squares on its hits. */
export function estimateTwoStepWeights({ outcomes, quantile, shortfall, settings, pilotWeights }: Problem): Point {
  const { coefficients: quantileWeights, residuals } = fitExactQuantile(
    { x: quantile.x, y: outcomes },
    settings.tail,
    pilotWeights,
  );
  if (!shortfall) return { quantileWeights, residuals, shortfallWeights: new Float64Array() };
  return {
    quantileWeights,
    residuals,
    shortfallWeights: solveScaledLeastSquares(shortfall.x, outcomes, computeHitIndicators(residuals)),
  };
}

/** Given θ the moments are c − Bw, so the best w is a generalised least-squares fit. */
function updateShortfallWeights(problem: Problem, point: Point, factor: Matrix): Point {
  if (!problem.shortfall) return point;
  const { x, z } = problem.shortfall;
  const lower = sumRowProducts(z, x, computeHitIndicators(point.residuals));
  const above = factor.rows - lower.rows;
  const b = solveLower(
    factor,
    buildMatrix(factor.rows, x.columns, (i, j) => (i < above ? 0 : at(lower, i - above, j))),
  );
  const c = solveLower(
    factor,
    columnMatrix(computeMomentSum(problem, { ...point, shortfallWeights: new Float64Array(x.columns) })),
  );
  return {
    ...point,
    shortfallWeights: choleskySolve(factorIdentifiedMatrix(crossProduct(b)), crossProduct(b, c)).data,
  };
}

/** (γ′S⁻¹γ)⁻¹ / n */
function computeGmmCovariance(derivative: Matrix, factor: Matrix): Matrix {
  return choleskySolve(factorIdentifiedMatrix(crossProduct(solveLower(factor, derivative))));
}

/** The papers start from the identity as weight matrix. This starts from one that is free of units. */
function estimateIteratedGmmWeights(problem: Problem, random: Random): Point {
  const { settings, quantile, shortfall } = problem;
  let point = estimateTwoStepWeights(problem);
  let weight = shortfall
    ? computeGmmWeightFactor(problem, point)
    : factorIdentifiedMatrix(scaleMatrix(crossProduct(quantile.z), settings.tail * (1 - settings.tail)));
  const initialCovariance = computeGmmCovariance(
    computeMomentJacobian(problem, point, { ...settings, density: 'kernel', bandwidth: undefined }),
    weight,
  );
  const covarianceFactor = factorIdentifiedMatrix(
    buildMatrix(quantile.x.columns, quantile.x.columns, (i, j) => at(initialCovariance, i, j)),
  );
  for (let round = 0; round < maxIterations; round++) {
    const better = searchQuantileWeights(problem, point, { weight, covarianceFactor }, random);
    point = updateShortfallWeights(problem, better ?? point, weight);
    weight = computeGmmWeightFactor(problem, point);
    if (!better && round > 0) break;
  }
  return point;
}

/**
 * The estimate with its covariance, the only part that depends on the density. The two-step estimate solves the moments
 * whose instruments are the regressors.
 * @throws {AnalysisError} `not-identified`.
 */
export function evaluateCombination(problem: Problem, point: Point): Combination {
  const { settings, quantile, shortfall } = problem;
  if (shortfall && settings.estimator === 'joint-loss') {
    const { scores, hessian } = computeJointLossDerivatives(problem, shortfall, point);
    return {
      ...point,
      covariance: computeGmmCovariance(hessian, factorMomentCovariance(scores, settings)),
      overidentification: null,
    };
  }
  const isExactlyIdentified = settings.estimator === 'two-step';
  const solved = isExactlyIdentified
    ? { ...problem, quantile: { ...quantile, z: quantile.x }, shortfall: shortfall && { ...shortfall, z: shortfall.x } }
    : problem;
  const weight = computeGmmWeightFactor(solved, point);
  const covariance = computeGmmCovariance(computeMomentJacobian(solved, point), weight);
  const overidentification = isExactlyIdentified
    ? null
    : createChiSquareTest(
        inverseQuadraticForm(weight, computeMomentSum(problem, point)),
        weight.rows - covariance.rows,
      );
  return { ...point, covariance, overidentification };
}

/** @throws {AnalysisError} `not-identified`. */
export function fitCombination(problem: Problem, random: Random): Combination {
  const { settings, shortfall } = problem;
  if (shortfall && settings.estimator === 'joint-loss')
    return evaluateCombination(problem, estimateJointLossWeights(problem, shortfall));
  return evaluateCombination(
    problem,
    settings.estimator === 'two-step' ? estimateTwoStepWeights(problem) : estimateIteratedGmmWeights(problem, random),
  );
}

/** The model that is to have all the weight in each equation. An equation left out is not tested. */
export interface Hypothesis {
  readonly valueAtRisk?: number;
  readonly shortfall?: number;
}

/** Giacomini and Komunjer's eq. 15 and 16; Liu's eq. 4.13 and 4.14. Intercepts are not tested. */
export function computeWeightWaldTest(problem: Problem, fit: Combination, hypothesis: Hypothesis): ChiSquareTest {
  const { x, forecasts } = problem.quantile;
  const weights = [...fit.quantileWeights, ...fit.shortfallWeights];
  const restrictions = [hypothesis.valueAtRisk, problem.shortfall && hypothesis.shortfall].flatMap((model, equation) =>
    model === undefined
      ? []
      : range(0, forecasts.length - 1).map((k) => ({
          index: (equation + 1) * x.columns - forecasts.length + k,
          value: Number(k === model),
        })),
  );
  const size = restrictions.length;
  const covariance = buildMatrix(size, size, (i, j) =>
    at(fit.covariance, restrictions[i].index, restrictions[j].index),
  );
  const distances = Float64Array.from(restrictions, ({ index, value }) => weights[index] - value);
  return createChiSquareTest(inverseQuadraticForm(factorIdentifiedMatrix(covariance), distances), size);
}

/** Tests that `model` encompasses the others, in every equation. */
export function computeRiskEncompassingTest(problem: Problem, fit: Combination, model: number): ChiSquareTest {
  return computeWeightWaldTest(problem, fit, { valueAtRisk: model, shortfall: model });
}
