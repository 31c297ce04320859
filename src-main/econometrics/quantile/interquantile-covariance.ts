/** The joint covariance of the quantiles' and the bands' coefficients, stacked in that order. */
import { buildBlockDiagonal } from '../../numerics/linear-algebra/blocks.ts';
import { cholesky, choleskySolve, solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import {
  add,
  at,
  buildMatrix,
  identity,
  multiply,
  sandwich,
  scaleMatrix,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import type { InterquantileSettings, InterquantileStages } from './interquantile-stages.ts';
import { invertHessian, computeMeanGram, estimatePowellDensities, computeStackedScoreCovariance } from './sandwich.ts';
import { computeBandSandwich, computeQuantileSandwich, fitWorkingModel } from './small-sample.ts';
import { buildUnstandardiseMatrix, type StandardisedRegression } from './standardise.ts';

/** The diagonal block number `index`, of `size` rows. */
export function extractBlock(matrix: Matrix, index: number, size: number): Matrix {
  return buildMatrix(size, size, (i, j) => at(matrix, index * size + i, index * size + j));
}

/** Gives `covariance` the diagonal blocks `targets`, and keeps the canonical correlations between blocks. */
function replaceDiagonalBlocks(covariance: Matrix, targets: readonly Matrix[]): Matrix {
  const size = targets[0].rows;
  // The ridge makes a singular block invertible, such as that of a category with one row.
  const regularised = add(covariance, buildBlockDiagonal(targets), 1e-8);
  const maps = targets.map((target, index) => {
    const [from, to] = [cholesky(extractBlock(regularised, index, size)), cholesky(target)];
    return from && to ? multiply(to, solveLower(from, identity(size))) : identity(size);
  });
  return sandwich(buildBlockDiagonal(maps), regularised);
}

/**
 * G⁻¹ S G⁻¹ / n (Barendse 2017, theorem 3). G is block diagonal, so a band's own block needs no density. With
 * `dependence.isSmallSample`, each equation gets the corrected block and its own degrees of freedom.
 */
export function computeJointCovariance(
  problem: StandardisedRegression,
  { quantiles, bands }: InterquantileStages,
  { densityConstant: c, dependence = { lags: 0 } }: InterquantileSettings,
): { covariance: Matrix; degreesOfFreedom?: number[] } {
  const { x, gramFactor } = problem;
  const scores = [
    ...quantiles.map(({ tau, residuals }) => residuals.map((u) => Number(u < 0) - tau)),
    ...bands.map(({ residuals }) => residuals.map((e) => -e)),
  ];
  const meat = computeStackedScoreCovariance(x, scores, dependence);
  const basis = buildUnstandardiseMatrix(problem);
  const assemble = (breads: readonly Matrix[], middle: Matrix): Matrix =>
    scaleMatrix(sandwich(buildBlockDiagonal(breads.map((bread) => multiply(basis, bread))), middle), 1 / x.rows);
  if (!dependence.isSmallSample) {
    const breads = quantiles.map(({ tau, residuals }) => {
      const densities =
        c === undefined
          ? estimatePowellDensities(residuals, tau)
          : residuals.map((u) => (u < 0 ? Math.exp(u / c) / c : 0));
      return invertHessian(computeMeanGram(x, densities), tau);
    });
    return { covariance: assemble([...breads, ...bands.map(() => choleskySolve(gramFactor))], meat) };
  }
  const model = fitWorkingModel(problem, dependence);
  const parts = [
    ...quantiles.map(({ tau, residuals }) => computeQuantileSandwich(problem, model, tau, residuals)),
    ...bands.map((band) => computeBandSandwich(problem, model, band)),
  ];
  return {
    covariance: assemble(
      parts.map((part) => part.bread),
      replaceDiagonalBlocks(
        meat,
        parts.map((part) => part.meat),
      ),
    ),
    degreesOfFreedom: parts.map((part) => part.degreesOfFreedom),
  };
}
