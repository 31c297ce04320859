/**
 * Geweke's (2004) test: alternating a sampler's step with new data given the parameters must leave the parameters
 * distributed as their prior. The regressors are held fixed, and the prior is simulated without the samplers' code.
 */
import { describe, expect, test } from 'vitest';
import { computeEffectiveSize } from '../../../src-main/econometrics/mcmc/convergence.ts';
import { leastSquares } from '../../../src-main/econometrics/regression/least-squares.ts';
import { createConjugatePosterior } from '../../../src-main/econometrics/var/conjugate-posterior.ts';
import {
  buildVarDesign,
  combineBlocks,
  toVarParameters,
  type DesignSettings,
  type VarDesign,
} from '../../../src-main/econometrics/var/design.ts';
import { createGibbsSweep, type GibbsSettings, type GibbsState } from '../../../src-main/econometrics/var/gibbs.ts';
import { createHyperparameterChain } from '../../../src-main/econometrics/var/hyperparameters.ts';
import type { Hyperparameters } from '../../../src-main/econometrics/var/minnesota-prior.ts';
import type { VarParameters } from '../../../src-main/econometrics/var/parameters.ts';
import { drawAntitheticPair } from '../../../src-main/econometrics/var/posterior.ts';
import type { VolatilityPrior } from '../../../src-main/econometrics/var/stochastic-volatility.ts';
import { requireCholesky } from '../../../src-main/numerics/linear-algebra/cholesky.ts';
import {
  at,
  column,
  crossProduct,
  fromRows,
  multiplyVector,
  row,
  transpose,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, sum, variance } from '../../../src-main/numerics/statistics.ts';
import { listPriorRows } from './textbook.ts';

const [seriesCount, rowCount] = [3, 6];
const allDummies = ['sumOfCoefficients', 'singleUnitRoot'] as const;

/** One lag, unequal weights, and a proper prior on the constant. */
function createDesign(settings: Partial<DesignSettings>): VarDesign {
  const random = new Random(1, 'design');
  const series = range(1, seriesCount).map((j) => ({ name: `y${j}`, values: random.normals(rowCount + 1) }));
  const variances = random.normals(rowCount + 1).map(Math.exp);
  const design = buildVarDesign({ series, lags: 1, variances }, { ownLag: 0.3, ...settings });
  return { ...design, precisions: design.precisions.with(0, 4) };
}

function createPriorSimulator(design: VarDesign, hyperparameters: Hyperparameters, hasConstant = true) {
  const rows = listPriorRows(design, hyperparameters);
  const select = (columns: readonly number[]) => fromRows(rows.map((values) => columns.map((j) => values[j])));
  const blocks = design.blocks.map(({ unshrunk, lagged, responses, dummyRows, degreesOfFreedom }) => {
    const regressors = [...unshrunk.slice(hasConstant ? 0 : 1), ...lagged];
    const { coefficients, crossFactor, residuals } = leastSquares(select(regressors), select(responses));
    const prior = {
      mean: coefficients,
      precisionFactor: crossFactor,
      scaleFactor: requireCholesky(crossProduct(residuals), 'prior scale'),
      degreesOfFreedom: degreesOfFreedom + dummyRows.length,
    };
    return { regressors, responses, prior };
  });
  return (random: Random) =>
    combineBlocks(
      design,
      blocks.map(({ prior, ...columns }) => {
        const [{ coefficients, covariance }] = drawAntitheticPair(prior, random);
        return { ...columns, coefficients, root: transpose(requireCholesky(covariance, 'covariance')) };
      }),
    );
}

/** y = μ + c + A (x − μ) + scale × innovation, stored net of the prior mean. */
function simulateResponses(
  design: VarDesign,
  { coefficients, covariance }: VarParameters,
  { centre, getScale }: { centre: ArrayLike<number>; getScale: (t: number, j: number) => number },
  random: Random,
): void {
  const root = requireCholesky(covariance, 'covariance');
  for (let t = 0; t < rowCount; t++) {
    const values = row(design.data, t);
    multiplyVector(root, random.normals(seriesCount)).forEach((innovation, j) => {
      const lagged = sum(range(1, seriesCount).map((i) => at(coefficients, i, j) * (values[i] - centre[i - 1])));
      const response = centre[j] + at(coefficients, 0, j) + lagged + getScale(t, j) * innovation;
      values[design.regressorCount + j] = response - design.ownLags[j] * values[1 + j];
    });
  }
}

/** Bounded functions for the location and the spread of each value, since the prior has few moments. */
const listStatistics = (values: readonly number[]) => values.flatMap((x) => [Math.atan(x), 1 / (1 + x * x)]);

function listParameters({ coefficients, covariance }: VarParameters): number[] {
  const deviations = range(0, seriesCount - 1).map((i) => Math.sqrt(at(covariance, i, i)));
  const correlations = deviations.map((sd, i) => at(covariance, i, (i + 1) % 3) / (sd * deviations[(i + 1) % 3]));
  return [...coefficients.data, ...deviations.map(Math.log), ...correlations];
}

function expectSameDistribution(count: number, drawPrior: () => number[], advance: () => number[]): void {
  const [expected, actual] = [drawPrior, advance].map((draw) =>
    fromRows(range(1, count).map(() => listStatistics(draw()))),
  );
  const scores = range(0, actual.columns - 1).flatMap((j) => {
    const [chain, independent] = [column(actual, j), column(expected, j)];
    if (variance(independent) === 0) return [variance(chain) === 0 ? 0 : Infinity];
    const size = computeEffectiveSize([chain.subarray(0, count / 2), chain.subarray(count / 2)]);
    expect(size).toBeGreaterThan(count / 100);
    return [Math.abs(mean(chain) - mean(independent)) / Math.sqrt(variance(independent) * (1 / size + 1 / count))];
  });
  // Among 80 standard normals the largest exceeds 4 in 0.5% of samples.
  expect(Math.max(...scores)).toBeLessThan(4);
}

describe('the conjugate posterior', () => {
  const runTest = (settings: Partial<DesignSettings>, names: readonly (keyof Hyperparameters)[], count: number) => {
    const [design, random] = [createDesign({ dummyPriors: allDummies, ...settings }), new Random(2)];
    const mode = { tightness: 0.4, sumOfCoefficients: 0.5, singleUnitRoot: 0.7 };
    const drawPrior = () => {
      // Gamma distributions with (mode, sd) = (0.2, 0.4) and (1, 1).
      const drawn = names.map((name) => [
        name,
        name === 'tightness' ? 0.31231 * random.gamma(1.64039) : 0.61803 * random.gamma(2.61803),
      ]);
      const hyperparameters: Hyperparameters = { ...mode, ...Object.fromEntries(drawn) };
      return {
        hyperparameters,
        parameters: toVarParameters(design, createPriorSimulator(design, hyperparameters)(random)),
      };
    };
    let state = drawPrior();
    const listValues = ({ hyperparameters, parameters }: typeof state) => [
      ...names.map((name) => Math.log(hyperparameters[name]!)),
      ...listParameters(parameters),
    ];
    expectSameDistribution(
      count,
      () => listValues(drawPrior()),
      () => {
        simulateResponses(
          design,
          state.parameters,
          { centre: [0, 0, 0], getScale: (t) => design.weights[t] ** -0.5 },
          random,
        );
        const { computeLogMarginalLikelihood, drawPair } = createConjugatePosterior(design);
        const chain = createHyperparameterChain(
          computeLogMarginalLikelihood,
          { names, mode, start: state.hyperparameters },
          random,
        );
        chain.advance();
        chain.advance();
        state = { hyperparameters: chain.getDraw(), parameters: drawPair(chain.getDraw(), random)[1] };
        return listValues(state);
      },
    );
  };

  test('with hierarchical hyperparameters', () => runTest({}, ['tightness', ...allDummies], 500));
  test('with block exogeneity', () => runTest({ exogenousBlock: [1] }, [], 1500));
});

describe('the Gibbs sampler', () => {
  const prior: VolatilityPrior = {
    persistence: 0.7,
    stepVariance: { shape: 5, scale: 0.3 },
    outlierCounts: { outliers: 2, others: 10 },
  };
  const steadyState = { means: [1, -0.5, 0], deviations: [0.5, 0.3, 0.7] };

  function drawProcess(random: Random) {
    const stepVariance = prior.stepVariance.scale / random.gamma(prior.stepVariance.shape);
    const [outliers, others] = Object.values(prior.outlierCounts).map((count) => random.gamma(count));
    const outlierProbability = outliers / (outliers + others);
    const logScales = random.normals(rowCount).map((value) => value * Math.sqrt(stepVariance));
    logScales[0] /= Math.sqrt(1 - prior.persistence ** 2);
    for (let t = 1; t < rowCount; t++) logScales[t] += prior.persistence * logScales[t - 1];
    const drawOutlier = () =>
      random.uniform() < outlierProbability ? 2 / Math.sqrt(1 - 0.9999 * random.uniform()) : 1;
    return { stepVariance, outlierProbability, logScales, outliers: logScales.map(drawOutlier) };
  }

  test.for<[string, Partial<DesignSettings>, Partial<GibbsSettings>]>([
    ['a steady state', {}, { steadyState }],
    [
      'common volatility and dummy observations',
      { dummyPriors: allDummies },
      { volatility: { prior, isCommon: true } },
    ],
    [
      'volatility by series and dummy observations',
      { dummyPriors: allDummies },
      { volatility: { prior, isCommon: false } },
    ],
    [
      'volatility by series, a steady state and block exogeneity',
      { exogenousBlock: [1] },
      { steadyState, volatility: { prior, isCommon: false } },
    ],
  ])('with %s', ([, designSettings, own]) => {
    const [design, random] = [createDesign(designSettings), new Random(3)];
    const settings = { hyperparameters: { tightness: 0.3, sumOfCoefficients: 0.5, singleUnitRoot: 0.7 }, ...own };
    const drawReducedForm = createPriorSimulator(design, settings.hyperparameters, !own.steadyState);
    const drawPrior = (): GibbsState => ({
      ...drawReducedForm(random),
      centre: random
        .normals(seriesCount)
        .map((z, j) => (own.steadyState ? steadyState.means[j] + steadyState.deviations[j] * z : 0)),
      processes: range(1, own.volatility ? (own.volatility.isCommon ? 1 : seriesCount) : 0).map(() =>
        drawProcess(random),
      ),
    });
    const listValues = (state: GibbsState) => [
      ...listParameters(toVarParameters(design, state)),
      ...state.centre,
      ...state.processes.flatMap(({ logScales, outliers, stepVariance, outlierProbability }) => [
        ...[0, 3, 5].map((t) => 3 * logScales[t]),
        mean(outliers.map(Math.log)),
        Math.log(10 * stepVariance),
        5 * outlierProbability,
      ]),
    ];
    const state = drawPrior();
    const getScale = (t: number, j: number) => {
      const process = state.processes[j % state.processes.length];
      return process ? Math.exp(process.logScales[t]) * process.outliers[t] : design.weights[t] ** -0.5;
    };
    expectSameDistribution(
      4000,
      () => listValues(drawPrior()),
      () => {
        simulateResponses(design, toVarParameters(design, state), { centre: state.centre, getScale }, random);
        createGibbsSweep(design, settings, state)(random);
        return listValues(state);
      },
    );
  });
});
