/** The simulated data of the calibration of forecast tests. */
import { computeOutOfSampleForecasts } from '../../src-main/econometrics/evaluation/out-of-sample.ts';
import { fromColumns } from '../../src-main/numerics/linear-algebra/matrix.ts';
import type { Random } from '../../src-main/numerics/random/random.ts';
import type { CalibrationCase } from './harness.ts';

export interface SampleDesign {
  readonly forecastCount: number;
  readonly horizon: number;
}

export const createDesigns = (pairs: number[][]) =>
  pairs.map(([forecastCount, horizon]) => ({ forecastCount, horizon }));

// prettier-ignore
export const fullGrid = createDesigns([[40, 1], [160, 1], [40, 4], [80, 4], [40, 8], [160, 8]]);
// prettier-ignore
export const shortGrid = createDesigns([[40, 1], [160, 1], [40, 4], [80, 8]]);

export const formatDesign = ({ forecastCount, horizon }: SampleDesign) => `n = ${forecastCount}, h = ${horizon}`;

/** `scale` × √((h + 1) / n), to two digits: an alternative that is about equally hard to detect in every design. */
export const scaleEffect = (scale: number, { forecastCount, horizon }: SampleDesign) =>
  Number((scale * Math.sqrt((horizon + 1) / forecastCount)).toPrecision(2));

/** Puts the design with 40 forecasts four steps ahead into `npm test`. */
export const selectQuickDesign = (
  { forecastCount, horizon }: SampleDesign,
  sampleCount: number,
): Pick<CalibrationCase, 'quickReplicationCount'> =>
  forecastCount === 40 && horizon === 4 ? { quickReplicationCount: sampleCount } : {};

const burnInLength = 30;

/** Student's t with six degrees of freedom, scaled to variance 1. */
const drawFatTailed = (random: Random) =>
  random.normal() / Math.sqrt(-0.5 * Math.log(random.uniform() * random.uniform() * random.uniform()));

/** A stationary AR(1) with variance 1 and fat-tailed shocks. */
export function simulateAutoregression(length: number, root: number, random: Random) {
  const values = new Float64Array(length);
  const shockScale = Math.sqrt(1 - root ** 2);
  for (let t = root === 0 ? 0 : -burnInLength, level = 0; t < length; t++) {
    level = root * level + shockScale * drawFatTailed(random);
    if (t >= 0) values[t] = level;
  }
  return values;
}

/** Sums of `horizon` consecutive shocks over √horizon: the errors of an efficient forecast of a random walk. */
export function sumOverlappingShocks(shocks: Float64Array, horizon: number) {
  const errors = new Float64Array(shocks.length - horizon + 1);
  for (let t = 0; t < errors.length; t++)
    for (let j = 0; j < horizon; j++) errors[t] += shocks[t + j] / Math.sqrt(horizon);
  return errors;
}

export const simulateEfficientErrors = (length: number, horizon: number, random: Random) =>
  sumOverlappingShocks(simulateAutoregression(length + horizon - 1, 0, random), horizon);

/** Overlapping errors past one step, and an AR(1) with root 0.5 one step ahead. */
export const simulateDependentErrors = ({ forecastCount, horizon }: SampleDesign, random: Random) =>
  horizon === 1
    ? simulateAutoregression(forecastCount, 0.5, random)
    : simulateEfficientErrors(forecastCount, horizon, random);

/** The errors of several forecasters: a common component plus each one's own, scaled by its element of `scales`. */
export function simulateForecasterErrors(design: SampleDesign, scales: readonly number[], random: Random) {
  const common = simulateDependentErrors(design, random);
  return scales.map((scale) => simulateDependentErrors(design, random).map((error, t) => common[t] + scale * error));
}

/** y(t) = 0.25 y(t − h) + Σ slopes(i) xi(t − h) + an efficient h-step error, with AR(1) predictors of root 0.7. */
export function simulatePredictiveRegression(
  length: number,
  horizon: number,
  slopes: readonly number[],
  random: Random,
) {
  const totalLength = length + burnInLength;
  const predictors = slopes.map(() => simulateAutoregression(totalLength, 0.7, random));
  const y = simulateEfficientErrors(totalLength, horizon, random);
  for (let t = horizon; t < totalLength; t++) {
    y[t] += 0.25 * y[t - horizon];
    for (let i = 0; i < slopes.length; i++) y[t] += slopes[i] * predictors[i][t - horizon];
  }
  const columns = [['y', y] as const, ...predictors.map((values, i) => [`x${i + 1}`, values] as const)];
  return Object.fromEntries(columns.map(([name, values]) => [name, values.subarray(burnInLength)]));
}

export type Scheme = 'rolling' | 'expanding';
export const windowLength = 60;

/** The errors of regressions of y on a constant, its last known value and each list of predictors. */
export function simulateCompetition(
  design: SampleDesign,
  scheme: Scheme,
  slopes: number[],
  models: string[][],
  random: Random,
) {
  const { forecastCount, horizon } = design;
  const series = simulatePredictiveRegression(windowLength + forecastCount + 2 * horizon - 1, horizon, slopes, random);
  const outturns = series.y.subarray(horizon);
  return models.map((predictors) => {
    const lagged = ['y', ...predictors].map((name) => series[name].subarray(0, -horizon));
    const regressors = fromColumns([new Float64Array(outturns.length).fill(1), ...lagged]);
    const forecasts = computeOutOfSampleForecasts(regressors, outturns, { scheme, firstRows: windowLength, horizon });
    return outturns.slice(-forecastCount).map((outturn, t) => outturn - forecasts[t]);
  });
}
