/**
 * The normal–inverse-Wishart posterior of one block of equations, for any hyperparameters, from one decomposition.
 *
 * The columns are scaled so that the prior is N(0, I) for the unshrunk coefficients, N(0, λ²I) for the lags and IW(I)
 * for Σ. The unshrunk regressors are partialled out, which centres series in levels and keeps the problem well
 * conditioned, and the lags are rotated to the eigenvectors of their cross-products, with eigenvalues d. In those
 * coordinates θ the data give independent posteriors with variances D = 1 / (d + λ⁻²) and means D C. The r dummy
 * observations W θ + N^(1/2) e = Y are then a Kalman update with the r × r innovation covariance K = W D W′ + N, so no
 * matrix of the order of the regressors is factorised again.
 */
import { logGamma } from '../../numerics/distributions/distributions.ts';
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import {
  add,
  addCrossProduct,
  addMatrixProduct,
  at,
  buildMatrix,
  concatenateMatrixColumns,
  crossProduct,
  identity,
  multiply,
  scaleMatrix,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { computeWeightedGram, factoriseInPlace, solveUpperInPlace } from '../../numerics/linear-algebra/triangular.ts';
import { fillWithNormals } from '../../numerics/random/normal-matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { range, sum } from '../../numerics/statistics.ts';
import type { BlockParameters, EquationBlock, VarDesign } from './design.ts';
import type { Hyperparameters } from './minnesota-prior.ts';
import { drawCovarianceRoot } from './posterior.ts';

export interface BlockPosterior {
  /** The density of the data and the dummy observations, over that of the dummy observations. */
  computeLogMarginalLikelihood(hyperparameters: Hyperparameters): number;
  computeMean(hyperparameters: Hyperparameters): BlockParameters;
  /** Two draws with one Σ, whose coefficients lie on opposite sides of the mean. */
  drawPair(hyperparameters: Hyperparameters, random: Random): BlockParameters[];
}

interface Decomposition {
  /** Of the lags' cross-products. */
  readonly eigenvalues: Float64Array;
  /** The coefficients are `offset` + `transform` θ. */
  readonly transform: Matrix;
  readonly offset: Matrix;
  /** C */
  readonly rotatedProducts: Matrix;
  /** I plus the cross-products of the responses, net of the unshrunk regressors. */
  readonly responseProducts: Matrix;
  /** Of the unshrunk coefficients' posterior precision. */
  readonly logDeterminant: number;
}

/** An eigenvalue below this share of the largest is rounding error. */
const eigenvalueTolerance = 1e-15;

function solveFactored(upper: Matrix, b: Matrix): Matrix {
  return solveUpperInPlace(upper, solveUpperInPlace(upper, b, true));
}

/** @param data Weighted and scaled: the unshrunk regressors, the lags and the responses. */
function decomposeData(data: Matrix, unshrunkCount: number, lagCount: number): Decomposition {
  const [unshrunk, others] = [sliceColumns(data, 0, unshrunkCount), sliceColumns(data, unshrunkCount)];
  const factor = add(crossProduct(unshrunk), identity(unshrunkCount));
  const logDeterminant = factoriseInPlace(factor);
  const projection = solveFactored(factor, crossProduct(unshrunk, others));
  const products = computeWeightedGram(add(others, multiply(unshrunk, projection), -1));
  addCrossProduct(projection, projection, products);
  const lagRows = sliceRows(products, 0, lagCount);
  const { values, vectors } = symmetricEigen(sliceColumns(lagRows, 0, lagCount));
  const eigenvalues = values.map((value, i) => (i < data.rows && value > eigenvalueTolerance * values[0] ? value : 0));
  const rotated = crossProduct(vectors, sliceColumns(lagRows, lagCount));
  const inverse = solveUpperInPlace(factor, identity(unshrunkCount));
  const shifts = multiply(sliceColumns(projection, 0, lagCount), vectors);
  const [size, responseCount] = [unshrunkCount + lagCount, rotated.columns];
  return {
    eigenvalues,
    transform: buildMatrix(size, size, (i, j) => {
      if (j < unshrunkCount) return i < unshrunkCount ? at(inverse, i, j) : 0;
      return i < unshrunkCount ? -at(shifts, i, j - unshrunkCount) : at(vectors, i - unshrunkCount, j - unshrunkCount);
    }),
    offset: buildMatrix(size, responseCount, (i, j) => (i < unshrunkCount ? at(projection, i, lagCount + j) : 0)),
    rotatedProducts: buildMatrix(size, responseCount, (i, j) =>
      i >= unshrunkCount && eigenvalues[i - unshrunkCount] > 0 ? at(rotated, i - unshrunkCount, j) : 0,
    ),
    responseProducts: add(sliceColumns(sliceRows(products, lagCount), lagCount), identity(responseCount)),
    logDeterminant,
  };
}

/**
 * Conditions on the dummy observations, in place.
 * @param innovations [K − N, E] for their prediction errors E. It becomes [U, U′⁻¹E], where U′U = K.
 * @param scale The inverse Wishart's scale. It becomes the upper factor of that plus E′K⁻¹E.
 * @param whitened Scratch memory with the shape of E.
 * @returns The terms of the log marginal likelihood that have the two determinants.
 */
function conditionOnDummies(
  { innovations, scale, whitened }: Record<'innovations' | 'scale' | 'whitened', Matrix>,
  noiseVariances: Float64Array,
  degreesOfFreedom: number,
): number {
  const [{ rows, columns, data }, { columns: width, data: values }] = [whitened, innovations];
  for (let i = 0; i < rows; i++) values[i * width + i] += noiseVariances[i];
  const logDeterminant = factoriseInPlace(innovations);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) data[i * columns + j] = values[i * width + rows + j];
  addCrossProduct(whitened, whitened, scale);
  return -0.5 * (scale.rows * logDeterminant + degreesOfFreedom * factoriseInPlace(scale));
}

function scaleRowsInPlace(matrix: Matrix, scales: Float64Array): Matrix {
  const { rows, columns, data } = matrix;
  for (let i = 0; i < rows; i++) {
    const scale = scales[i];
    for (let j = i * columns, end = j + columns; j < end; j++) data[j] *= scale;
  }
  return matrix;
}

function clearMatrix(matrix: Matrix): Matrix {
  matrix.data.fill(0);
  return matrix;
}

/** Writes `minuend` less the block of `products` that starts at index `start` to the last columns of `result`. */
function subtractBlock(minuend: Matrix, products: Matrix, start: number, result: Matrix): void {
  const [{ rows, columns, data }, { columns: step, data: terms }, { columns: width, data: values }] = [
    minuend,
    products,
    result,
  ];
  for (let i = 0; i < rows; i++) {
    const [from, to] = [start + i * step, (i + 1) * width - columns];
    for (let j = 0; j < columns; j++) values[to + j] = data[i * columns + j] - terms[from + j];
  }
}

/** The transpose of `centre` + `sign` × `step`, with each column in its response's units. */
function restoreCoefficients(centre: Matrix, step: Matrix, sign: number, responseScales: readonly number[]): Matrix {
  const [{ rows, columns, data: centres }, steps] = [centre, step.data];
  const data = new Float64Array(rows * columns);
  for (let j = 0; j < rows; j++) {
    const scale = responseScales[j];
    for (let i = 0, k = j * columns; i < columns; i++, k++) data[i * rows + j] = scale * (centres[k] + sign * steps[k]);
  }
  return { rows: columns, columns: rows, data };
}

export function createBlockPosterior(design: VarDesign, block: EquationBlock): BlockPosterior {
  const { unshrunk, lagged, responses, dummyRows } = block;
  const regressors = [...unshrunk, ...lagged];
  const columns = [...regressors, ...responses];
  const [size, responseCount, dummyCount] = [regressors.length, responses.length, dummyRows.length];
  const [rowCount, scales] = [design.data.rows, columns.map((j) => Math.sqrt(design.precisions[j]))];
  const data = buildMatrix(rowCount, columns.length, (t, j) => at(design.data, t, columns[j]) / scales[j]);
  const { eigenvalues, transform, offset, rotatedProducts, responseProducts, logDeterminant } = decomposeData(
    scaleRowsInPlace(data, design.weights.map(Math.sqrt)),
    unshrunk.length,
    lagged.length,
  );
  const dummies = buildMatrix(
    dummyCount,
    columns.length,
    (t, j) => at(design.dummies, dummyRows[t], columns[j]) / scales[j],
  );
  const [dummyRegressors, dummyResponses] = [sliceColumns(dummies, 0, size), sliceColumns(dummies, size)];
  const [unshrunkProducts, lagProducts] = [
    sliceColumns(dummies, 0, unshrunk.length),
    sliceColumns(dummies, unshrunk.length, size),
  ].map((part) => multiply(part, transpose(part)));
  const netResponses = add(dummyResponses, multiply(dummyRegressors, offset), -1);
  const dummyLoadings = transpose(multiply(dummyRegressors, transform));
  const allLoadings = concatenateMatrixColumns(dummyLoadings, rotatedProducts);
  // With more regressors than rows, the last coordinates have d = 0, and so all have the prior variance λ².
  const rank = unshrunk.length + eigenvalues.filter((value) => value > 0).length;
  const loadings = sliceRows(allLoadings, 0, rank);
  const nullProducts = rank < size ? computeWeightedGram(sliceRows(allLoadings, rank)).data : new Float64Array(0);

  const priorDegrees = block.degreesOfFreedom + dummyCount;
  const degrees = priorDegrees + rowCount;
  const constant =
    sum(range(0, responseCount - 1).map((i) => logGamma((degrees - i) / 2) - logGamma((priorDegrees - i) / 2))) +
    0.5 * responseCount * (sum(design.weights.map(Math.log)) - rowCount * Math.log(Math.PI) - logDeterminant) -
    rowCount * sum(scales.slice(size).map(Math.log));

  // Every evaluation overwrites these: in a small model, allocating them would take longer than the arithmetic.
  const [variances, products] = [new Float64Array(size).fill(1), zeros(loadings.columns, loadings.columns)];
  const buffers = {
    innovations: sliceRows(products, 0, dummyCount),
    scale: zeros(responseCount, responseCount),
    whitened: zeros(dummyCount, responseCount),
  };
  const { innovations, scale } = buffers;
  const priorScale = identity(responseCount).data;
  const priorInnovations = concatenateMatrixColumns(unshrunkProducts, dummyResponses).data;
  const priorSlopes = concatenateMatrixColumns(lagProducts, buffers.whitened).data;
  const [noiseVariances, noiseSds, sds] = [dummyCount, dummyCount, size].map((length) => new Float64Array(length));
  const [coordinates, noise] = [zeros(size, responseCount), zeros(size, responseCount)];
  const simulated = zeros(dummyCount, responseCount);
  // These are transposed, since a product is faster with many columns. Their regressors have their own units.
  const [centre, step] = [zeros(responseCount, size), zeros(responseCount, size)];
  const [restoredTransform, restoredOffset] = [transform, offset].map((matrix) =>
    buildMatrix(matrix.columns, size, (j, i) => at(matrix, i, j) / scales[i]),
  );
  const responseScales = scales.slice(size);
  const isUnitRootRow = dummyRows.map((t) => design.dummyPriors[t] === 'singleUnitRoot');

  /** Leaves D in `variances`, N in `noiseVariances`, and the results of `conditionOnDummies` in `buffers`. */
  const condition = ({ tightness, sumOfCoefficients = NaN, singleUnitRoot = NaN }: Hyperparameters): number => {
    for (let i = 0; i < dummyCount; i++) {
      noiseSds[i] = isUnitRootRow[i] ? singleUnitRoot : sumOfCoefficients;
      noiseVariances[i] = noiseSds[i] * noiseSds[i];
    }
    const priorPrecision = 1 / (tightness * tightness);
    for (let i = 0; i < lagged.length; i++) variances[unshrunk.length + i] = 1 / (eigenvalues[i] + priorPrecision);
    computeWeightedGram(loadings, variances, products);
    for (let i = 0; i < nullProducts.length; i++) products.data[i] += nullProducts[i] / priorPrecision;
    subtractBlock(netResponses, products, dummyCount, innovations);
    subtractBlock(responseProducts, products, dummyCount * products.columns + dummyCount, scale);
    return conditionOnDummies(buffers, noiseVariances, degrees);
  };

  /** Leaves the posterior mean in `centre`. */
  const updateCentre = (): void => {
    coordinates.data.set(rotatedProducts.data);
    addMatrixProduct(dummyLoadings, solveUpperInPlace(innovations, buffers.whitened), coordinates);
    centre.data.set(restoredOffset.data);
    addCrossProduct(scaleRowsInPlace(coordinates, variances), restoredTransform, centre);
  };

  /** A draw given the data alone, less its projection on simulated dummy observations, has the joint covariance. */
  const drawStep = (root: Matrix, random: Random): void => {
    for (let i = 0; i < size; i++) sds[i] = Math.sqrt(variances[i]);
    scaleRowsInPlace(fillWithNormals(noise, random), sds);
    addCrossProduct(dummyLoadings, noise, scaleRowsInPlace(fillWithNormals(simulated, random), noiseSds));
    addMatrixProduct(dummyLoadings, solveFactored(innovations, simulated), clearMatrix(coordinates));
    const [values, projection] = [noise.data, scaleRowsInPlace(coordinates, variances).data];
    for (let i = 0; i < values.length; i++) values[i] -= projection[i];
    addMatrixProduct(noise, root, clearMatrix(coordinates));
    addCrossProduct(coordinates, restoredTransform, clearMatrix(step));
  };

  /** @param root It is converted to the responses' units in place. */
  const buildParameters = (root: Matrix, signs: readonly number[]): BlockParameters[] => {
    const { data: values } = root;
    for (let i = 0; i < values.length; i += responseCount)
      for (let j = 0; j < responseCount; j++) values[i + j] *= responseScales[j];
    const covariance = crossProduct(root);
    return signs.map((sign) => ({
      regressors,
      responses,
      coefficients: restoreCoefficients(centre, step, sign, responseScales),
      root,
      covariance,
    }));
  };

  return {
    computeLogMarginalLikelihood(hyperparameters) {
      const logDensity = condition(hyperparameters);
      const [priorVariance, values] = [hyperparameters.tightness ** 2, innovations.data];
      for (let i = 0; i < values.length; i++) values[i] = priorInnovations[i] + priorVariance * priorSlopes[i];
      scale.data.set(priorScale);
      const dummiesAlone = conditionOnDummies(buffers, noiseVariances, priorDegrees);
      let logVarianceRatio = 0;
      for (let i = 0; i < eigenvalues.length; i++) logVarianceRatio += Math.log(1 + priorVariance * eigenvalues[i]);
      return constant - 0.5 * responseCount * logVarianceRatio + logDensity - dummiesAlone;
    },
    computeMean(hyperparameters) {
      condition(hyperparameters);
      updateCentre();
      clearMatrix(step);
      return buildParameters(scaleMatrix(scale, (degrees - responseCount - 1) ** -0.5), [0])[0];
    },
    drawPair(hyperparameters, random) {
      condition(hyperparameters);
      updateCentre();
      const root = drawCovarianceRoot(scale, degrees, random);
      drawStep(root, random);
      return buildParameters(root, [1, -1]);
    },
  };
}
