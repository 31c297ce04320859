/** The rules that Inoue, Jin and Rossi (2016, section 4.2) compare. */
import { cholesky, choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  add,
  crossProduct,
  dot,
  fromColumns,
  multiplyVector,
  sliceRows,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import { findMinIndex } from '../../../numerics/linear-algebra/vectors.ts';
import {
  epanechnikovKernel,
  forecastByAic,
  fitLocalPolynomial,
  uniformKernel,
  type LocalForm,
} from './local-regression.ts';
import type { WindowSearch } from './window-search.ts';

export interface RuleForecast {
  readonly forecast: number;
  /** The first pair used. For a rule that averages or weighs, that of a plain window with about as much data. */
  readonly start: number;
}

type Rule = (search: WindowSearch) => RuleForecast;

function forecastFromStart(search: WindowSearch, start: number): RuleForecast {
  return { forecast: search.forecastFrom(start), start };
}

/** Leaves out the windows that cannot be fitted. */
function averageWindows(
  search: WindowSearch,
  starts: readonly number[],
  getWeight: (start: number) => number = uniformKernel,
): RuleForecast {
  const parts = starts
    .map((start) => ({ ...forecastFromStart(search, start), weight: getWeight(start) }))
    .filter(({ forecast, weight }) => Number.isFinite(forecast * weight));
  const computeWeightedMean = (field: keyof RuleForecast): number =>
    sum(parts.map((part) => part.weight * part[field])) / sum(parts.map(({ weight }) => weight));
  return { forecast: computeWeightedMean('forecast'), start: Math.round(computeWeightedMean('start')) };
}

function forecastByCrossValidation(search: WindowSearch, lastStart = Infinity): RuleForecast {
  return forecastFromStart(search, Math.max(0, findMinIndex(search.getValidationErrors().slice(0, lastStart + 1))));
}

/** Weights of 1 / MSFE. The paper's tables are matched only by the power +1, which favours the worst windows. */
export function forecastByWeightedAverage(search: WindowSearch, lastStart = Infinity, power = -1): RuleForecast {
  const errors = search.getValidationErrors().slice(0, lastStart + 1);
  return averageWindows(search, [...errors.keys()], (start) => errors[start] ** power);
}

function forecastByPooling(search: WindowSearch, lastStart = Infinity): RuleForecast {
  return averageWindows(search, range(0, Math.min(lastStart, search.pairCount - search.shortest)));
}

function createPretestedRule(rule: (search: WindowSearch, breakRow: number) => RuleForecast): Rule {
  return (search) =>
    search.shouldUseWholeSample() ? forecastFromStart(search, 0) : rule(search, search.getBreakTest().breakRow);
}

function forecastWithWeights(search: WindowSearch, getWeight: (t: number) => number): number {
  const { pairCount, regression, latest } = search;
  const form = { degree: 0, weight: (distance: number): number => getWeight(Math.round(distance * pairCount)) };
  return search.wholeSampleForecast + fitLocalPolynomial(regression, form, 0, pairCount, latest).fitted;
}

/**
 * The estimated squared bias plus variance of a forecast that gives weight a to the rows from `start` to the break:
 *
 *     (a u′Q₁D)² + u′(a² s₁² Q₁ + s₂² Q₂) u,   u = (a Q₁ + Q₂)⁻¹ x,   D = b₁ − b₂
 */
function createBreakRiskFunction(
  { regression, pairCount, latest }: WindowSearch,
  breakRow: number,
): (start: number, weight: number) => number {
  const [before, after] = [
    [0, breakRow],
    [breakRow, pairCount],
  ].map(([start, end]) => ({
    variance: regression.computeResidualSquares(start, end) / (end - start - latest.length),
    coefficients: regression.getCoefficients(),
  }));
  const shift = before.coefficients.map((value, i) => value - after.coefficients[i]);
  const computeCrossProduct = (start: number, end: number): Matrix => crossProduct(sliceRows(regression.x, start, end));
  const recent = computeCrossProduct(breakRow, pairCount);
  return (start, weight) => {
    const old = start < breakRow ? computeCrossProduct(start, breakRow) : add(recent, recent, -1);
    const factor = cholesky(add(recent, old, weight));
    if (!factor) return NaN;
    const u = choleskySolve(factor, fromColumns([latest])).data;
    const reach = multiplyVector(old, u);
    return (
      weight ** 2 * (dot(reach, shift) ** 2 + before.variance * dot(reach, u)) +
      after.variance * dot(multiplyVector(recent, u), u)
    );
  };
}

function forecastByTradeOff(search: WindowSearch, breakRow: number): RuleForecast {
  const risk = createBreakRiskFunction(search, breakRow);
  return forecastFromStart(search, findMinIndex(range(0, breakRow).map((start) => risk(start, 1))));
}

/** 0, and then 0.001 to 100 in steps of 6%. */
const oldWeights = [0, ...range(-120, 80).map((step) => 10 ** (step / 40))];

function forecastByDownweighting(search: WindowSearch, breakRow: number): RuleForecast {
  const risk = createBreakRiskFunction(search, breakRow);
  const weight = oldWeights[findMinIndex(oldWeights.map((each) => risk(0, each)))];
  return {
    forecast: forecastWithWeights(search, (t) => (t < breakRow ? weight : 1)),
    start: Math.round(breakRow * Math.max(0, 1 - weight)),
  };
}

/** Pesaran, Pick and Pranovich's weights for a break of unknown date. They are worth about half of the sample. */
function forecastByRobustWeights(search: WindowSearch): RuleForecast {
  const n = search.pairCount;
  return {
    forecast: forecastWithWeights(search, (t) => (t + 1 < n ? -Math.log(1 - (t + 1) / n) : Math.log(n))),
    start: n >> 1,
  };
}

function createLocalRule(degree: number, weight: LocalForm['weight']): Rule {
  return (search) => {
    const found = forecastByAic(search.regression, { degree, weight }, search.horizon, search.latest);
    if (!found) throw search.createShortSampleError();
    return {
      forecast: search.wholeSampleForecast + found.forecast,
      start: Math.max(0, Math.ceil(search.periods - 1 - found.reach)),
    };
  };
}

const rules = {
  optimal(search): RuleForecast {
    if (search.shouldUseWholeSample()) return forecastFromStart(search, 0);
    const { windows, best } = search.chooseWindow();
    return forecastFromStart(search, search.periods - windows[best]);
  },
  'whole-sample': (search): RuleForecast => forecastFromStart(search, 0),
  'post-break': createPretestedRule(forecastFromStart),
  'cross-validation': (search): RuleForecast => forecastByCrossValidation(search),
  'cross-validation-break': createPretestedRule(forecastByCrossValidation),
  'weighted-average': (search): RuleForecast => forecastByWeightedAverage(search),
  'weighted-average-break': createPretestedRule(forecastByWeightedAverage),
  pooled: (search): RuleForecast => forecastByPooling(search),
  'pooled-break': createPretestedRule(forecastByPooling),
  'trade-off': createPretestedRule(forecastByTradeOff),
  downweighted: createPretestedRule(forecastByDownweighting),
  'robust-weights': forecastByRobustWeights,
  'average-window': (search): RuleForecast =>
    averageWindows(
      search,
      range(0, 9).map((step) => Math.round((0.8 * search.pairCount * step) / 9)),
    ),
  'local-constant': createLocalRule(0, uniformKernel),
  'local-constant-smooth': createLocalRule(0, epanechnikovKernel),
  'local-linear': createLocalRule(1, uniformKernel),
  'local-linear-smooth': createLocalRule(1, epanechnikovKernel),
  'local-quadratic': createLocalRule(2, uniformKernel),
  'local-quadratic-smooth': createLocalRule(2, epanechnikovKernel),
} satisfies Record<string, Rule>;

export type WindowRule = keyof typeof rules;

/** @throws {AnalysisError} If the sample is too short for the rule. */
export function forecastByRule(search: WindowSearch, rule: WindowRule): RuleForecast {
  const result = rules[rule](search);
  if (!Number.isFinite(result.forecast)) throw search.createShortSampleError();
  let { start } = result;
  while (start > 0 && Number.isNaN(search.forecastFrom(start))) start--;
  return { forecast: result.forecast, start };
}
