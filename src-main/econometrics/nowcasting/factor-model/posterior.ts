/** The normal distribution of the factor model's latent variables given the data, and the exact likelihood. */
import {
  cholesky,
  choleskyLogDeterminant,
  choleskySolve,
  solveLower,
} from '../../../numerics/linear-algebra/cholesky.ts';
import {
  buildMatrix,
  concatenateMatrixColumns,
  crossProduct,
  dot,
  identity,
  multiply,
  row,
  scaleMatrix,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import {
  addSymmetricBlock,
  computeSkylineLogDeterminant,
  createSkyline,
  factoriseSkylineInPlace,
  substituteBackward,
  substituteForward,
  type Skyline,
} from '../../../numerics/linear-algebra/skyline.ts';
import { changeWeights } from '../panel.ts';
import {
  buildEliminationWeights,
  computeGapVariance,
  eliminatedLag,
  getWindowOffset,
  listFactorIndices,
  type FactorLayout,
} from './layout.ts';
import { computeStationaryCovariance, type FactorParameters } from './parameters.ts';

/** All that depends on the parameters and the pattern of missing values, but not on the values. */
export interface FactorPosterior {
  readonly layout: FactorLayout;
  readonly parameters: FactorParameters;
  /** The Cholesky factor of the precision. */
  readonly factor: Skyline;
  /** The log likelihood of data that are all zero. */
  readonly logNormaliser: number;
}

const eliminatedWeight = changeWeights[eliminatedLag];

// Each of the next three functions adds its equations to the precision, and returns the sum of their log variances.

function addFactorEquations(
  precision: Skyline,
  layout: FactorLayout,
  parameters: FactorParameters,
): number | undefined {
  const { lags, monthStarts, factorCount } = layout;
  const stationary = computeStationaryCovariance(parameters);
  const [initialRoot, innovationRoot] = [stationary && cholesky(stationary), cholesky(parameters.innovationCovariance)];
  if (!initialRoot || !innovationRoot) return undefined;
  addSymmetricBlock(precision, listFactorIndices(layout, lags - 1, lags), choleskySolve(initialRoot));
  const innovation = concatenateMatrixColumns(identity(factorCount), scaleMatrix(parameters.transitions, -1));
  const block = crossProduct(solveLower(innovationRoot, innovation));
  for (let month = lags; month < monthStarts.length; month++)
    addSymmetricBlock(precision, listFactorIndices(layout, month, lags + 1), block);
  return choleskyLogDeterminant(initialRoot) + (monthStarts.length - lags) * choleskyLogDeterminant(innovationRoot);
}

/** z(t) − ρᵍ z(t − g) = λ′(f(t) − ρᵍ f(t − g)) + noise, between observations g months apart. */
function addMonthlyEquations(precision: Skyline, layout: FactorLayout, parameters: FactorParameters): number {
  const { factorCount: r, monthStarts, padding, consecutive } = layout;
  const { loadings, idiosyncraticAr, idiosyncraticVariance } = parameters;
  const { offsets, data } = precision;
  /** `blocks` holds three r × r matrices from `start`: for (month, month), (month, earlier) and (earlier, earlier). */
  const addBlocks = (blocks: Float64Array, start: number, month: number, earlier: number): void => {
    const [current, previous] = [monthStarts[month], monthStarts[earlier]];
    for (let a = 0; a < r; a++) {
      for (let b = 0; b < r; b++) {
        const i = start + a * r + b;
        if (b <= a) data[offsets[current + a] + current + b] += blocks[i];
        if (earlier === month) continue;
        data[offsets[current + a] + previous + b] += blocks[i + r * r];
        if (b <= a) data[offsets[previous + a] + previous + b] += blocks[i + 2 * r * r];
      }
    }
  };
  const writeBlocks = (blocks: Float64Array, j: number, decay: number, variance: number): void => {
    for (let a = 0; a < r; a++) {
      for (let b = 0; b < r; b++) {
        const product = (loadings.data[j * r + a] * loadings.data[j * r + b]) / variance;
        blocks[a * r + b] = product;
        blocks[(r + a) * r + b] = -decay * product;
        blocks[(2 * r + a) * r + b] = decay * decay * product;
      }
    }
  };
  const [consecutiveBlocks, gapBlocks] = [zeros(loadings.rows, 3 * r * r), new Float64Array(3 * r * r)];
  let logVariances = 0;
  layout.series.forEach(({ isQuarterly, observedRows, gaps }, j) => {
    if (isQuarterly) return;
    const [ar, variance] = [idiosyncraticAr[j], idiosyncraticVariance[j]];
    writeBlocks(row(consecutiveBlocks, j), j, ar, variance);
    logVariances += observedRows.length * Math.log(variance);
    for (const { row: t, length } of gaps) {
      const ratio = computeGapVariance(ar, length);
      writeBlocks(gapBlocks, j, ar ** length, ratio * variance);
      addBlocks(gapBlocks, 0, t + padding, t + padding - (Number.isFinite(length) ? length : 0));
      logVariances += Math.log(ratio);
    }
  });
  const sums = multiply(consecutive, consecutiveBlocks);
  for (let t = 1; t < sums.rows; t++) addBlocks(sums.data, t * sums.columns, t + padding, t + padding - 1);
  return logVariances;
}

/** The weights on its window of the two innovations that involve e(t − 2): those of months t − 2 and t − 1. */
function buildInnovationWeights(
  { loadings, idiosyncraticAr }: FactorParameters,
  j: number,
): [Float64Array, Float64Array] {
  const ar = idiosyncraticAr[j];
  const own = buildEliminationWeights(row(loadings, j));
  const next = own.map((weight) => -ar * weight);
  own[getWindowOffset(loadings.columns, eliminatedLag + 1)] -= ar;
  next[getWindowOffset(loadings.columns, eliminatedLag - 1)] += 1;
  return [own, next];
}

function addQuarterlyEquations(precision: Skyline, layout: FactorLayout, parameters: FactorParameters): number {
  const { offsets, data } = precision;
  let logVariances = 0;
  layout.series.forEach(({ isQuarterly, idiosyncraticIndices: indices, windows }, j) => {
    if (!isQuarterly) return;
    const [ar, variance] = [parameters.idiosyncraticAr[j], parameters.idiosyncraticVariance[j]];
    data[offsets[indices[0]] + indices[0]] += (1 - ar * ar) / variance;
    for (let month = 1; month < indices.length; month++) {
      const [current, previous] = [indices[month], indices[month - 1]];
      if (current < 0 || previous < 0) continue;
      data[offsets[current] + current] += 1 / variance;
      data[offsets[current] + previous] -= ar / variance;
      data[offsets[previous] + previous] += (ar * ar) / variance;
    }
    const [own, next] = buildInnovationWeights(parameters, j);
    const block = buildMatrix(own.length, own.length, (a, b) => (own[a] * own[b] + next[a] * next[b]) / variance);
    for (const window of windows) addSymmetricBlock(precision, window, block);
    // The last term is the Jacobian of the elimination.
    logVariances +=
      indices.length * Math.log(variance) - Math.log(1 - ar * ar) + 2 * windows.length * Math.log(eliminatedWeight);
  });
  return logVariances;
}

/** Undefined if the factor process is not stationary, or a covariance is singular. */
export function createFactorPosterior(layout: FactorLayout, parameters: FactorParameters): FactorPosterior | undefined {
  const factor = createSkyline(layout.envelope);
  const factorLogVariances = addFactorEquations(factor, layout, parameters);
  if (factorLogVariances === undefined) return undefined;
  const logVariances =
    factorLogVariances +
    addMonthlyEquations(factor, layout, parameters) +
    addQuarterlyEquations(factor, layout, parameters);
  if (!factoriseSkylineInPlace(factor)) return undefined;
  const observationCount = layout.series.reduce((total, { observedRows }) => total + observedRows.length, 0);
  const logNormaliser =
    -0.5 * (observationCount * Math.log(2 * Math.PI) + logVariances + computeSkylineLogDeterminant(factor));
  return { layout, parameters, factor, logNormaliser };
}

/** Adds the monthly data's term to the precision times the mean, and returns their weighted sum of squares. */
function addMonthlyScores(scores: Float64Array, { layout, parameters }: FactorPosterior, values: Matrix): number {
  const { rows, columns, data } = values;
  const { loadings, idiosyncraticAr: ar, idiosyncraticVariance: variances } = parameters;
  const { factorCount, monthStarts, padding } = layout;
  const consecutive = layout.consecutive.data;
  const weighted = zeros(rows, columns);
  const weights = weighted.data;
  let squares = 0;
  for (let t = 1, i = columns; t < rows; t++) {
    for (let j = 0; j < columns; j++, i++) {
      if (consecutive[i] === 0) continue;
      const difference = data[i] - ar[j] * data[i - columns];
      const score = difference / variances[j];
      weights[i] += score;
      weights[i - columns] -= ar[j] * score;
      squares += difference * score;
    }
  }
  layout.series.forEach(({ gaps }, j) => {
    for (const { row: t, length } of gaps) {
      const [i, decay] = [t * columns + j, ar[j] ** length];
      const previous = Number.isFinite(length) ? i - length * columns : i;
      const difference = data[i] - decay * data[previous];
      const score = difference / (variances[j] * computeGapVariance(ar[j], length));
      weights[i] += score;
      weights[previous] -= decay * score;
      squares += difference * score;
    }
  });
  const sums = multiply(weighted, loadings).data;
  for (let t = 0; t < rows; t++)
    for (let k = 0; k < factorCount; k++) scores[monthStarts[t + padding] + k] += sums[t * factorCount + k];
  return squares;
}

function addQuarterlyScores(scores: Float64Array, { layout, parameters }: FactorPosterior, values: Matrix): number {
  let squares = 0;
  layout.series.forEach(({ isQuarterly, observedRows, windows }, j) => {
    if (!isQuarterly) return;
    const [ar, variance] = [parameters.idiosyncraticAr[j], parameters.idiosyncraticVariance[j]];
    const [own, next] = buildInnovationWeights(parameters, j);
    const weights = own.map((weight, a) => (ar * next[a] - weight) / variance);
    windows.forEach((window, k) => {
      const share = values.data[observedRows[k] * values.columns + j] / eliminatedWeight;
      for (let a = 0; a < window.length; a++) scores[window[a]] += share * weights[a];
      squares += ((1 + ar * ar) * share * share) / variance;
    });
  });
  return squares;
}

/** @param values Standardised. Cells outside the layout's pattern are ignored. */
export function solvePosterior(
  posterior: FactorPosterior,
  values: Matrix,
): { means: Float64Array; logLikelihood: number } {
  const means = new Float64Array(posterior.factor.offsets.length);
  const squares = addMonthlyScores(means, posterior, values) + addQuarterlyScores(means, posterior, values);
  substituteForward(posterior.factor, means);
  const logLikelihood = posterior.logNormaliser - 0.5 * (squares - dot(means, means));
  substituteBackward(posterior.factor, means);
  return { means, logLikelihood };
}
