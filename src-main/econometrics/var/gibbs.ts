/** The Gibbs sampler of a Bayesian VAR with a steady-state prior, stochastic volatility, or both. */
import {
  add,
  at,
  column,
  crossProduct,
  identity,
  multiply,
  row,
  scaleMatrix,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { computeWeightedGram, factoriseInPlace, solveUpperInPlace } from '../../numerics/linear-algebra/triangular.ts';
import type { Random } from '../../numerics/random/random.ts';
import { mean, range } from '../../numerics/statistics.ts';
import { scaleCovariance } from '../state-space/model.ts';
import { buildResidualMap, toVarParameters, type VarDesign } from './design.ts';
import {
  drawCovariance,
  drawReducedForm,
  drawSteadyState,
  updateEquations,
  type Innovations,
  type SteadyStatePrior,
} from './gibbs-coefficients.ts';
import { shiftVolatilityLevels, updateVolatility } from './gibbs-volatility.ts';
import type { Hyperparameters } from './minnesota-prior.ts';
import { sampleUntilConverged, type ChainSample } from './monitored-chain.ts';
import type { VarParameters } from './parameters.ts';
import { createVolatilityProcess, type VolatilityPrior, type VolatilityProcess } from './stochastic-volatility.ts';

export interface GibbsSettings {
  readonly hyperparameters: Hyperparameters;
  /** It replaces the constant. The design must then have no dummy observations. */
  readonly steadyState?: SteadyStatePrior;
  /** It replaces the design's weights, which then only give the starting values. */
  readonly volatility?: { readonly prior: VolatilityPrior; readonly isCommon: boolean };
}

export interface GibbsState {
  /** Subtracted from the series: the steady state, or else their means, which keep the cross-products well conditioned. */
  centre: Float64Array;
  /** Of the centred series. */
  deviations: Matrix;
  covariance: Matrix;
  /** None, one for all series, or one for each. */
  readonly processes: readonly VolatilityProcess[];
}

const [warmUpSweeps, burnInSweeps] = [20, 300];

/** What centring the series subtracts from each column, for each unit of the constant. */
function listColumnShifts({ lags, ownLags, data, regressorCount }: VarDesign, centre: Float64Array): Float64Array {
  const shifts = new Float64Array(data.columns);
  for (let lag = 0; lag < lags; lag++) shifts.set(centre, 1 + lag * centre.length);
  ownLags.forEach((ownLag, i) => (shifts[regressorCount + i] = (1 - ownLag) * centre[i]));
  return shifts;
}

/** The design of the centred series, and the cross-products that the prior adds to those of its data. */
function centreDesign(
  design: VarDesign,
  { hyperparameters, steadyState }: GibbsSettings,
  centre: Float64Array,
): { centred: VarDesign; priorProducts: Matrix } {
  const shifts = listColumnShifts(design, centre);
  const [data, dummies] = [design.data, design.dummies].map(({ rows, columns, data: values }) => {
    const centred = zeros(rows, columns);
    for (let start = 0; start < values.length; start += columns)
      for (let j = 0; j < columns; j++) centred.data[start + j] = values[start + j] - values[start] * shifts[j];
    return centred;
  });
  const dummyWeights = Float64Array.from(design.dummyPriors, (name) => (hyperparameters[name] ?? NaN) ** -2);
  const priorProducts = computeWeightedGram(dummies, dummyWeights);
  design.precisions.forEach((precision, j) => {
    const isLag = j > 0 && j <= design.lags * centre.length;
    priorProducts.data[j * data.columns + j] += isLag ? precision / hyperparameters.tightness ** 2 : precision;
  });
  const blocks = design.blocks.map((block) => (steadyState ? { ...block, unshrunk: block.unshrunk.slice(1) } : block));
  return { centred: { ...design, data, dummies, blocks }, priorProducts };
}

function invertCovariance(covariance: Matrix): Matrix {
  const factor = { ...covariance, data: covariance.data.slice() };
  factoriseInPlace(factor);
  return crossProduct(solveUpperInPlace(factor, identity(factor.rows), true));
}

function computeInverseScales({ weights }: VarDesign, { processes, centre }: GibbsState): Matrix {
  const inverseScales = zeros(weights.length, centre.length);
  const { rows, columns, data } = inverseScales;
  for (let t = 0; t < rows; t++) {
    for (let j = 0; j < columns; j++) {
      if (j < processes.length) data[t * columns + j] = Math.exp(-processes[j].logScales[t]) / processes[j].outliers[t];
      else data[t * columns + j] = j > 0 ? data[t * columns] : Math.sqrt(weights[t]);
    }
  }
  return inverseScales;
}

/**
 * @returns One sweep, which updates the state in place and returns the residuals of the last period. A sweep that is
 * warming up moves towards the posterior, but does not leave it invariant.
 */
export function createGibbsSweep(
  design: VarDesign,
  settings: GibbsSettings,
  state: GibbsState,
): (random: Random, isWarmingUp?: boolean) => number[] {
  const { steadyState, volatility } = settings;
  let { centred, priorProducts } = centreDesign(design, settings, state.centre);
  const standardiseResiduals = (inverseScales: Matrix): Innovations => {
    const standardised = multiply(centred.data, buildResidualMap(state.deviations));
    for (let i = 0; i < standardised.data.length; i++) standardised.data[i] *= inverseScales.data[i];
    return { standardised, inverseScales, precision: invertCovariance(state.covariance) };
  };
  const computePriorResidualProducts = (): Matrix => {
    const map = buildResidualMap(state.deviations);
    return crossProduct(map, multiply(priorProducts, map));
  };
  const updateReducedForm = (inverseScales: Matrix, random: Random): Innovations => {
    if (state.processes.length <= 1 || state.deviations.rows === 0) {
      const weights = column(inverseScales, 0).map((inverse) => inverse * inverse);
      Object.assign(
        state,
        drawReducedForm(centred, add(computeWeightedGram(centred.data, weights), priorProducts), random),
      );
      return standardiseResiduals(inverseScales);
    }
    const innovations = standardiseResiduals(inverseScales);
    updateEquations(centred, { deviations: state.deviations, priorProducts }, innovations, random);
    const products = add(crossProduct(innovations.standardised), computePriorResidualProducts());
    state.covariance = drawCovariance(centred, products, random);
    return { ...innovations, precision: invertCovariance(state.covariance) };
  };
  return (random, isWarmingUp = false) => {
    const innovations = updateReducedForm(computeInverseScales(design, state), random);
    const { standardised, inverseScales, precision } = innovations;
    const last = standardised.rows - 1;
    const residuals = Array.from(row(standardised, last), (value, j) => value / at(inverseScales, last, j));
    if (volatility) updateVolatility(state, innovations, { prior: volatility.prior, isWarmingUp }, random);
    if (steadyState) {
      state.centre = drawSteadyState(design, { ...state, prior: steadyState }, innovations, random);
      ({ centred, priorProducts } = centreDesign(design, settings, state.centre));
    }
    if (volatility) {
      const terms = { processes: state.processes, precision, priorProducts: computePriorResidualProducts() };
      state.covariance = scaleCovariance(
        state.covariance,
        shiftVolatilityLevels(centred, terms, volatility.prior, random),
      );
    }
    return residuals;
  };
}

/** It has no coefficients: the first sweep draws them. */
function createInitialState(design: VarDesign, { steadyState, volatility }: GibbsSettings): GibbsState {
  const count = design.ownLags.length;
  const scales = design.weights.map((weight) => weight ** -0.5);
  return {
    centre: Float64Array.from(steadyState?.means ?? range(1, count).map((j) => mean(column(design.data, j)))),
    deviations: zeros(0, count),
    covariance: identity(count),
    processes: volatility
      ? range(1, volatility.isCommon ? 1 : count).map(() => createVolatilityProcess(volatility.prior, scales))
      : [],
  };
}

/** By series: exp(s) in the last period. */
function listLatestScales({ processes, centre }: GibbsState): Float64Array {
  return centre.map((_, j) => Math.exp(processes[j % processes.length]?.logScales.at(-1) ?? 0));
}

/** The VAR of the series themselves, with the covariance of the last period if that had no outlier. */
function convertGibbsState(design: VarDesign, settings: GibbsSettings, state: GibbsState): VarParameters {
  const { deviations, centre, processes } = state;
  const covariance = scaleCovariance(state.covariance, listLatestScales(state));
  const parameters = toVarParameters(design, { deviations, covariance });
  const shifts = { rows: 1, columns: design.data.columns, data: listColumnShifts(design, centre) };
  multiply(shifts, buildResidualMap(deviations)).data.forEach((shift, j) => (parameters.coefficients.data[j] += shift));
  return {
    ...parameters,
    steadyState: settings.steadyState && centre,
    volatility: settings.volatility && {
      persistence: settings.volatility.prior.persistence,
      processes: processes.map(({ logScales, stepVariance, outlierProbability }) => ({
        logScale: logScales[logScales.length - 1],
        stepVariance,
        outlierProbability,
      })),
    },
  };
}

export interface GibbsSample extends ChainSample<VarParameters> {
  /** Posterior means with a row for each of the design's rows and a column for each series. Only with stochastic volatility. */
  readonly volatilityPaths?: {
    /** Of the logarithm of the innovation's standard deviation without its outlier. */
    readonly logSds: Matrix;
    readonly logOutliers: Matrix;
  };
}

/**
 * The diagnostics cover each series' latest fitted value and innovation variance, and its steady state. `stepVariance`
 * mixes more slowly, but its prior is tight and it reaches a forecast only through the drift of the future variance.
 */
export function sampleGibbsPosterior(
  design: VarDesign,
  settings: GibbsSettings,
  drawCount: number,
  random: Random,
): GibbsSample {
  const state = createInitialState(design, settings);
  const sweep = createGibbsSweep(design, settings, state);
  for (let count = 0; count < burnInSweeps; count++) sweep(random, count < warmUpSweeps);
  const [rowCount, seriesCount, { processes }] = [design.data.rows, state.centre.length, state];
  const [logSds, logOutliers] = [zeros(rowCount, seriesCount), zeros(rowCount, seriesCount)];
  const addVolatilityPaths = (): void => {
    for (let j = 0; j < seriesCount; j++) {
      const [{ logScales, outliers }, level] = [
        processes[j % processes.length],
        Math.log(at(state.covariance, j, j)) / 2,
      ];
      for (let t = 0; t < rowCount; t++) {
        logSds.data[t * seriesCount + j] += level + logScales[t];
        if (outliers[t] > 1) logOutliers.data[t * seriesCount + j] += Math.log(outliers[t]);
      }
    }
  };
  const advance = (): number[] => {
    const residuals = sweep(random);
    if (settings.volatility) addVolatilityPaths();
    return [
      ...residuals,
      ...listLatestScales(state).map((scale, j) => scale * scale * at(state.covariance, j, j)),
      ...(settings.steadyState ? state.centre : []),
    ];
  };
  const getDraw = (): VarParameters => convertGibbsState(design, settings, state);
  const chain = sampleUntilConverged({ advance, getDraw }, drawCount, random);
  const share = 1 / chain.length;
  return {
    ...chain,
    volatilityPaths: settings.volatility && {
      logSds: scaleMatrix(logSds, share),
      logOutliers: scaleMatrix(logOutliers, share),
    },
  };
}
