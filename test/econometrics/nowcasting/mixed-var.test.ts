import { Matrix, pseudoInverse } from 'ml-matrix';
import { expect, test } from 'vitest';
import {
  computeLatentMeans,
  createLatentPosterior,
  extractObservedPart,
} from '../../../src-main/econometrics/nowcasting/mixed-var/latent-posterior.ts';
import { assembleMonthlyValues, createVarLayout } from '../../../src-main/econometrics/nowcasting/mixed-var/layout.ts';
import { sampleMixedVar } from '../../../src-main/econometrics/nowcasting/mixed-var/sampler.ts';
import { prepareVarSmoother } from '../../../src-main/econometrics/nowcasting/mixed-var/smoother.ts';
import type { Panel } from '../../../src-main/econometrics/nowcasting/panel.ts';
import { column, crossProduct, fromRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { substituteBackward } from '../../../src-main/numerics/linear-algebra/skyline.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

// A VAR(2) in a quarterly change, a monthly series and a quarterly level. The state holds five months of each.
const [seriesCount, lags, stateCount] = [3, 2, 15];
const coefficients = [
  [0.1, 0, -0.1],
  [0.3, 0.1, 0],
  [0.4, 0.5, 0.2],
  [0, -0.1, 0.6],
  [0.1, 0, 0.1],
  [-0.2, 0.1, 0],
  [0, 0.1, 0.1],
];
const shockRoot = new Matrix([
  [0.8, 0, 0],
  [0.4, 0.7, 0],
  [0.1, -0.2, 0.5],
]);
const covariance = shockRoot.mmul(shockRoot.transpose());
const parameters = { coefficients: fromRows(coefficients), covariance: fromRows(covariance.to2DArray()) };
const weights = [[1, 2, 3, 2, 1].map((weight) => weight / Math.sqrt(19)), [1], [1 / 3, 1 / 3, 1 / 3]];
const buildDense = (rows: number, columns: number, element: (i: number, j: number) => number) =>
  new Matrix(range(0, rows - 1).map((i) => range(0, columns - 1).map((j) => element(i, j))));
const design = buildDense(seriesCount, stateCount, (j, s) => (s % 3 === j ? (weights[j][Math.floor(s / 3)] ?? 0) : 0));
const embedding = Matrix.eye(stateCount, seriesCount);

/** The first `lags` months are standard normal. */
function getSystem(t: number) {
  const transition = buildDense(stateCount, stateCount, (i, j) =>
    i >= 3 ? Number(j === i - 3) : t < lags ? 0 : (coefficients[j + 1]?.[i] ?? 0),
  );
  const intercept = buildDense(stateCount, 1, (i) => (t < lags ? 0 : (coefficients[0][i] ?? 0)));
  return { transition, intercept, impact: t < lags ? embedding : embedding.mmul(shockRoot) };
}

/** @param shocks Three for each month. */
function simulateStates(shocks: Float64Array) {
  let state = Matrix.zeros(stateCount, 1);
  return range(0, shocks.length / 3 - 1).map((t) => {
    const { transition, intercept, impact } = getSystem(t);
    return (state = transition
      .mmul(state)
      .add(intercept)
      .add(impact.mmul(Matrix.columnVector([...shocks.subarray(3 * t, 3 * t + 3)]))));
  });
}

function observeStates(states: Matrix[], isObserved: (t: number, j: number) => boolean) {
  return states.map((state, t) =>
    design
      .mmul(state)
      .to1DArray()
      .map((value, j) => (isObserved(t, j) ? value : NaN)),
  );
}

/** The Kalman filter and the state smoother of Durbin and Koopman (2012, sections 4.3 and 4.4). */
function createKalmanSmoother(pattern: number[][]) {
  let filtered = Matrix.zeros(stateCount, stateCount);
  const steps = pattern.map((values, t) => {
    const { transition, intercept, impact } = getSystem(t);
    const predicted = transition.mmul(filtered).mmul(transition.transpose()).add(impact.mmul(impact.transpose()));
    const observed = buildDense(seriesCount, stateCount, (j, s) => (Number.isNaN(values[j]) ? 0 : design.get(j, s)));
    const weighting = observed
      .transpose()
      .mmul(pseudoInverse(observed.mmul(predicted).mmul(observed.transpose()), 1e-12));
    const remainder = Matrix.eye(stateCount).sub(predicted.mmul(weighting).mmul(observed));
    filtered = remainder.mmul(predicted);
    return { transition, intercept, predicted, observed, weighting, remainder };
  });
  const smoothMeans = (data: number[][]) => {
    let [state, score] = [Matrix.zeros(stateCount, 1), Matrix.zeros(stateCount, 1)];
    const forward = steps.map(({ transition, intercept, predicted, observed, weighting }, t) => {
      const prior = transition.mmul(state).add(intercept);
      const weightedError = weighting.mmul(
        Matrix.columnVector(data[t].map((value) => value || 0)).sub(observed.mmul(prior)),
      );
      state = predicted.mmul(weightedError).add(prior);
      return { prior, weightedError };
    });
    const smoothed: Matrix[] = [];
    for (let t = steps.length - 1; t >= 0; t--) {
      score = steps[t].remainder.transpose().mmul(score).add(forward[t].weightedError);
      smoothed[t] = steps[t].predicted.mmul(score).add(forward[t].prior);
      score = steps[t].transition.transpose().mmul(score);
    }
    return smoothed;
  };
  return { smoothMeans, lastCovariance: filtered };
}

const createPanel = (data: number[][]): Panel => ({
  firstMonth: 24_000,
  series: [
    { name: 'change', isQuarterly: true, isLevel: false },
    { name: 'monthly', isQuarterly: false, isLevel: false },
    { name: 'level', isQuarterly: true, isLevel: true },
  ],
  values: fromRows(data),
});

const monthCount = 18;
const isObserved = (t: number, j: number) =>
  j === 1 ? t !== 0 && t !== 7 && t < 16 : t % 3 === 2 && t > 2 && t < 15 && (j === 0 || t !== 8);
const data = observeStates(simulateStates(new Random(1).normals(3 * monthCount)), isObserved);
const kalman = createKalmanSmoother(data);
const smoothed = kalman.smoothMeans(data);

test('the means and the covariance at the ragged edge equal those of the Kalman smoother', () => {
  const model = { firstMonth: 24_000, lags, means: new Float64Array(3), sds: new Float64Array(3).fill(1) };
  const smoother = prepareVarSmoother(model, createPanel(data))(parameters);

  const expected = fromRows(observeStates(smoothed, () => true));
  expectClose(
    smoother.estimateSeries(fromRows(data), [0, 1, 2]),
    [0, 1, 2].map((j) => column(expected, j)),
    1e-10,
  );
  const cells = [0, 1, 2].map((series) => ({ row: monthCount - 1, series }));
  expectClose(
    smoother.computeCovariance(cells).data,
    design.mmul(kalman.lastCovariance).mmul(design.transpose()).to1DArray(),
    1e-10,
  );
});

/** A draw is affine in its standard normal noise, so zero and the unit vectors give its exact mean and covariance. */
function computeDrawMoments(noiseCount: number, draw: (noise: Float64Array) => Float64Array) {
  const means = draw(new Float64Array(noiseCount));
  const responses = range(0, noiseCount - 1).map((k) =>
    draw(new Float64Array(noiseCount).with(k, 1)).map((value, i) => value - means[i]),
  );
  return [means, crossProduct(fromRows(responses)).data];
}

test('draws of the latent months have the distribution of the Durbin–Koopman simulation smoother', () => {
  const layout = createVarLayout(createPanel(data), lags);
  const posterior = createLatentPosterior(layout, parameters);
  const means = computeLatentMeans(posterior, extractObservedPart(layout, fromRows(data)));

  const actual = computeDrawMoments(means.length, (noise) => {
    substituteBackward(posterior.factor, noise);
    return assembleMonthlyValues(
      layout,
      fromRows(data),
      noise.map((value, i) => value + means[i]),
    ).data;
  });
  const expected = computeDrawMoments(3 * monthCount, (shocks) => {
    const states = simulateStates(shocks);
    const estimates = kalman.smoothMeans(observeStates(states, isObserved));
    return fromRows(states.map((state, t) => state.sub(estimates[t]).add(smoothed[t]).to1DArray().slice(0, 3))).data;
  });

  expectClose(actual, expected, 1e-9);
});

test('the sampler converges by default, and its nowcasts are near those at the true parameters', () => {
  const months = 450;
  const long = observeStates(simulateStates(new Random(3).normals(3 * months)), (t, j) =>
    j === 1 ? t < months - 1 : t % 3 === 2 && t > 2 && t < months - 3,
  );
  const panel = createPanel(long);

  const estimate = sampleMixedVar(panel, { lags, tightness: 0.2, maxDraws: 20_000 }, new Random(4));

  expect(estimate.diagnostics.rHat).toBeLessThan(1.01);
  expect(estimate.diagnostics.ess).toBeGreaterThan(400);
  const textbook = createKalmanSmoother(long);
  const smoother = prepareVarSmoother(estimate, panel)(estimate.posteriorMean);
  const trueSd = Math.sqrt(design.mmul(textbook.lastCovariance).mmul(design.transpose()).get(0, 0));
  const trueMean = design.mmul(textbook.smoothMeans(long)[months - 1]).get(0, 0);
  // With 148 quarters, estimation error is about a quarter of the nowcast's own.
  expect(Math.abs(smoother.estimateSeries(panel.values, [0])[0][months - 1] - trueMean)).toBeLessThan(0.6 * trueSd);
  expect(
    Math.abs(Math.sqrt(smoother.computeCovariance([{ row: months - 1, series: 0 }]).data[0]) / trueSd - 1),
  ).toBeLessThan(0.2);
});
