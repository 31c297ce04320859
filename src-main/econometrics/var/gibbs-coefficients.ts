/** The steps of a Bayesian VAR's Gibbs sampler that draw its coefficients, its covariance and its steady state. */
import {
  add,
  at,
  buildMatrix,
  column,
  columnMatrix,
  crossProduct,
  multiply,
  multiplyVector,
  row,
  sandwich,
  sliceColumns,
  sliceRows,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { computeWeightedGram, factoriseInPlace, solveUpperInPlace } from '../../numerics/linear-algebra/triangular.ts';
import { drawNormalMatrix } from '../../numerics/random/normal-matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import {
  buildResidualMap,
  combineBlocks,
  type BlockParameters,
  type EquationBlock,
  type ReducedForm,
  type VarDesign,
} from './design.ts';
import { drawCovarianceRoot } from './posterior.ts';

/** Independent normal distributions, one for each series. */
export interface SteadyStatePrior {
  readonly means: readonly number[];
  readonly deviations: readonly number[];
}

/** The innovations at the current parameters, which are N(0, D Σ D) with a diagonal D for each period. */
export interface Innovations {
  /** Each residual divided by its scale. */
  readonly standardised: Matrix;
  /** Shaped like `standardised`: one over each scale. */
  readonly inverseScales: Matrix;
  /** Σ⁻¹ */
  readonly precision: Matrix;
}

/** The rows and columns at `indices`, with `extraColumns` columns of zeros after them. */
function selectSquare({ columns, data }: Matrix, indices: readonly number[], extraColumns = 0): Matrix {
  const selected = zeros(indices.length, indices.length + extraColumns);
  for (let i = 0; i < indices.length; i++)
    for (let j = 0; j < indices.length; j++)
      selected.data[i * selected.columns + j] = data[indices[i] * columns + indices[j]];
  return selected;
}

/** A draw from N(Λ⁻¹g, Λ⁻¹), given [Λ g], which is overwritten. */
function drawFromPrecision(augmented: Matrix, random: Random): Float64Array {
  factoriseInPlace(augmented);
  const noise = drawNormalMatrix(augmented.rows, 1, random);
  return solveUpperInPlace(augmented, add(noise, sliceColumns(augmented, augmented.rows))).data;
}

/** @param products Of the regressors and then the responses, the prior's included. They are overwritten. */
function drawRegression(
  products: Matrix,
  { regressors, responses }: Pick<BlockParameters, 'regressors' | 'responses'>,
  degreesOfFreedom: number,
  random: Random,
): BlockParameters {
  factoriseInPlace(products);
  const [size, right] = [regressors.length, sliceColumns(products, regressors.length)];
  const root = drawCovarianceRoot(sliceRows(right, size), degreesOfFreedom, random);
  const noise = multiply(drawNormalMatrix(size, responses.length, random), root);
  return {
    regressors,
    responses,
    root,
    coefficients: solveUpperInPlace(products, add(sliceRows(right, 0, size), noise)),
  };
}

/** The block's columns among the constant, the lags and the exogenous regressors. */
export function listPredetermined({ regressorCount }: VarDesign, { unshrunk, lagged }: EquationBlock): number[] {
  return [...unshrunk.filter((j) => j < regressorCount), ...lagged];
}

/**
 * The coefficients and Σ jointly, if the series of a period share one scale.
 * @param products Of the design's columns: the weighted data's plus the prior's.
 */
export function drawReducedForm(design: VarDesign, products: Matrix, random: Random): ReducedForm {
  const blocks = design.blocks.map(({ unshrunk, lagged, responses, dummyRows, degreesOfFreedom }) => {
    const regressors = [...unshrunk, ...lagged];
    const degrees = degreesOfFreedom + dummyRows.length + design.data.rows;
    return drawRegression(
      selectSquare(products, [...regressors, ...responses]),
      { regressors, responses },
      degrees,
      random,
    );
  });
  return combineBlocks(design, blocks);
}

/** Σ given the coefficients. @param products Of the standardised residuals, plus those of the prior's residuals. */
export function drawCovariance(design: VarDesign, products: Matrix, random: Random): Matrix {
  const { regressorCount, data } = design;
  const blocks = design.blocks.map((block) => {
    const [regressors, responses] = [block.unshrunk.filter((j) => j >= regressorCount), block.responses];
    const series = [...regressors, ...responses].map((j) => j - regressorCount);
    const degrees = block.degreesOfFreedom + block.dummyRows.length + listPredetermined(design, block).length;
    return drawRegression(selectSquare(products, series), { regressors, responses }, degrees + data.rows, random);
  });
  return combineBlocks(design, blocks).covariance;
}

/**
 * Each equation's coefficients from their full conditional distribution, which involves every equation's residuals
 * (Carriero, Chan, Clark and Marcellino 2022). It updates `deviations` and the standardised residuals in place.
 */
export function updateEquations(
  design: VarDesign,
  { deviations, priorProducts }: { deviations: Matrix; priorProducts: Matrix },
  { standardised, inverseScales, precision }: Innovations,
  random: Random,
): void {
  const { data, regressorCount } = design;
  const seriesCount = deviations.columns;
  for (const block of design.blocks) {
    const free = listPredetermined(design, block);
    const prior = selectSquare(priorProducts, free, 1);
    const x = zeros(data.rows, free.length);
    for (let t = 0; t < data.rows; t++)
      for (let j = 0; j < free.length; j++) x.data[t * free.length + j] = at(data, t, free[j]);
    for (const response of block.responses) {
      const series = response - regressorCount;
      const [loadings, inverse] = [row(precision, series), column(inverseScales, series)];
      const [scores, weights] = [multiplyVector(standardised, loadings), new Float64Array(data.rows)];
      for (let t = 0; t < data.rows; t++) {
        scores[t] *= inverse[t];
        weights[t] = inverse[t] * inverse[t];
      }
      const gradient = crossProduct(columnMatrix(scores), x).data;
      const priorGradient = multiplyVector(priorProducts, multiplyVector(buildResidualMap(deviations), loadings));
      const [products, augmented] = [computeWeightedGram(x, weights), zeros(prior.rows, prior.columns)];
      for (let i = 0; i < free.length; i++) {
        for (let j = i; j < free.length; j++)
          augmented.data[i * prior.columns + j] = loadings[series] * (at(products, i, j) + at(prior, i, j));
        augmented.data[i * prior.columns + free.length] = gradient[i] + priorGradient[free[i]];
      }
      const step = drawFromPrecision(augmented, random);
      const change = multiplyVector(x, step);
      for (let i = 0; i < free.length; i++) deviations.data[free[i] * seriesCount + series] += step[i];
      for (let t = 0; t < data.rows; t++) standardised.data[t * seriesCount + series] -= change[t] * inverse[t];
    }
  }
}

/** The steady state μ of y(t) − μ = Σ A(l) (y(t − l) − μ) + u(t), given the rest (Villani 2009). */
export function drawSteadyState(
  { lags, ownLags }: VarDesign,
  { deviations, centre, prior }: { deviations: Matrix; centre: Float64Array; prior: SteadyStatePrior },
  { standardised, inverseScales, precision }: Innovations,
  random: Random,
): Float64Array {
  const count = centre.length;
  // (I − Σ A(l))′
  const loadings = buildMatrix(count, count, (j, i) => {
    let total = i === j ? 1 - ownLags[i] : 0;
    for (let lag = 0; lag < lags; lag++) total -= at(deviations, 1 + lag * count + j, i);
    return total;
  });
  const [overlaps, scores] = [crossProduct(inverseScales), crossProduct(inverseScales, standardised)];
  const information = sandwich(
    loadings,
    buildMatrix(count, count, (i, j) => at(precision, i, j) * at(overlaps, i, j)),
  );
  const residualScores = centre.map((_, i) =>
    row(scores, i).reduce((total, x, j) => total + x * at(precision, i, j), 0),
  );
  const gradient = multiplyVector(loadings, residualScores);
  const augmented = buildMatrix(count, count + 1, (i, j) => {
    const priorPrecision = prior.deviations[i] ** -2;
    if (j === count) return gradient[i] + priorPrecision * (prior.means[i] - centre[i]);
    return at(information, i, j) + (i === j ? priorPrecision : 0);
  });
  return drawFromPrecision(augmented, random).map((step, i) => centre[i] + step);
}
