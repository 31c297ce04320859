/** STL, the seasonal-trend decomposition by loess of Cleveland, Cleveland, McRae and Terpenning (1990), with the defaults of R's `stl`. */
import { addScaledVector } from './linear-algebra/vectors.ts';
import { median, range, sum } from './statistics.ts';

export interface StlSettings {
  /** Observations in one seasonal cycle. */
  readonly period: number;
  /** The cycles over which the seasonal pattern is smoothed; odd. */
  readonly seasonalWindow: number;
  readonly isRobust: boolean;
}

export interface StlDecomposition {
  readonly trend: Float64Array;
  readonly seasonal: Float64Array;
  /** The robustness weights of the last pass, from 0 to 1. */
  readonly weights: Float64Array;
}

export const defaultSeasonalWindow = 11;
const robustPassCount = 15;

interface Loess {
  readonly span: number;
  readonly degree: 0 | 1;
  readonly weights?: Float64Array;
}

/** The tricube-weighted local fit at `position`; undefined if every weight is zero. */
function fitLoessPoint(values: Float64Array, position: number, { span, degree, weights }: Loess): number | undefined {
  const { length } = values;
  const first = Math.max(0, Math.min(length - span, position - (span - 1) / 2));
  const last = Math.min(length, first + span) - 1;
  const radius = Math.max(position - first, last - position) + Math.max(0, Math.floor((span - length) / 2));
  let total = 0;
  let offsets = 0;
  let squares = 0;
  let responses = 0;
  let products = 0;
  for (let t = first; t <= last; t++) {
    const offset = t - position;
    const share = Math.abs(offset) / radius;
    if (share > 0.999) continue;
    const base = share <= 0.001 ? 1 : 1 - share * share * share;
    const weight = base * base * base * (weights ? weights[t] : 1);
    total += weight;
    offsets += weight * offset;
    squares += weight * offset * offset;
    responses += weight * values[t];
    products += weight * offset * values[t];
  }
  if (total <= 0) return undefined;
  const centre = offsets / total;
  const spread = squares / total - centre * centre;
  const hasSlope = degree > 0 && Math.sqrt(spread) > 0.001 * (length - 1);
  return (responses - (hasSlope ? (centre * (products - centre * responses)) / spread : 0)) / total;
}

/** Fitted at every tenth of the span and at the last point, and linear between those. */
function smoothByLoess(values: Float64Array, loess: Loess): Float64Array {
  const [smoothed, jump, last] = [values.slice(), Math.ceil(loess.span / 10), values.length - 1];
  smoothed[0] = fitLoessPoint(values, 0, loess) ?? values[0];
  for (let from = 0; from < last; from += jump) {
    const to = Math.min(last, from + jump);
    smoothed[to] = fitLoessPoint(values, to, loess) ?? values[to];
    for (let t = from + 1; t < to; t++)
      smoothed[t] = smoothed[from] + ((smoothed[to] - smoothed[from]) * (t - from)) / (to - from);
  }
  return smoothed;
}

/** Each season's own series, smoothed and extended by one cycle at each end. */
function smoothSubseries(values: Float64Array, weights: Float64Array, settings: StlSettings): Float64Array {
  const { period, seasonalWindow } = settings;
  const cycles = new Float64Array(values.length + 2 * period);
  for (let season = 0; season < period; season++) {
    const count = Math.ceil((values.length - season) / period);
    const [subseries, subweights] = [new Float64Array(count), new Float64Array(count)];
    for (let i = 0; i < count; i++) {
      subseries[i] = values[season + i * period];
      subweights[i] = weights[season + i * period];
    }
    const loess = { span: seasonalWindow, degree: 0, weights: subweights } as const;
    const smoothed = smoothByLoess(subseries, loess);
    for (let i = 0; i < count; i++) cycles[season + (i + 1) * period] = smoothed[i];
    cycles[season] = fitLoessPoint(subseries, -1, loess) ?? smoothed[0];
    cycles[season + (count + 1) * period] = fitLoessPoint(subseries, count, loess) ?? smoothed[count - 1];
  }
  return cycles;
}

function computeMovingAverage(values: Float64Array, length: number): Float64Array {
  const averages = new Float64Array(values.length - length + 1);
  for (let t = 0, total = sum(values.subarray(0, length)); t < averages.length; t++) {
    if (t > 0) total += values[t + length - 1] - values[t - 1];
    averages[t] = total / length;
  }
  return averages;
}

function computeBisquareWeights(residuals: Float64Array): Float64Array {
  const limit = 6 * median(residuals.map(Math.abs));
  return residuals.map((residual) => {
    const size = Math.abs(residual);
    return size <= 0.001 * limit ? 1 : size <= 0.999 * limit ? (1 - (size / limit) ** 2) ** 2 : 0;
  });
}

const roundUpToOdd = (value: number): number => 2 * Math.floor(Math.ceil(value) / 2) + 1;

/** @param values More than two cycles, without missing values. */
export function decomposeByStl(values: Float64Array, settings: StlSettings): StlDecomposition {
  const { period, seasonalWindow, isRobust } = settings;
  const trendSpan = roundUpToOdd((1.5 * period) / (1 - 1.5 / seasonalWindow));
  let trend: Float64Array = new Float64Array(values.length);
  let seasonal = trend;
  let weights: Float64Array = new Float64Array(values.length).fill(1);
  for (const pass of range(0, isRobust ? robustPassCount : 1)) {
    if (isRobust && pass > 0)
      weights = computeBisquareWeights(addScaledVector(addScaledVector(values, trend, -1), seasonal, -1));
    const cycles = smoothSubseries(addScaledVector(values, trend, -1), weights, settings);
    const averaged = [period, period, 3].reduce(computeMovingAverage, cycles);
    const lowPass = smoothByLoess(averaged, { span: roundUpToOdd(period), degree: 1 });
    seasonal = addScaledVector(cycles.subarray(period, -period), lowPass, -1);
    trend = smoothByLoess(addScaledVector(values, seasonal, -1), { span: trendSpan, degree: 1, weights });
  }
  return { trend, seasonal, weights };
}

/**
 * Whether the seasonal swing and the noise are proportional to the level: (1 − L)(1 − Lˢ) log y, multiplied by the
 * geometric mean of y (the Box–Cox Jacobian), has a smaller mean absolute value than (1 − L)(1 − Lˢ) y.
 */
export function isMultiplicative(values: Float64Array, period: number): boolean {
  if (values.some((value) => value <= 0)) return false;
  const measureRoughness = (y: Float64Array): number =>
    sum(y.subarray(period + 1).map((value, t) => Math.abs(value - y[t + period] - y[t + 1] + y[t])));
  const logs = values.map(Math.log);
  return Math.exp(sum(logs) / logs.length) * measureRoughness(logs) < measureRoughness(values);
}
