/** The simulation designs of the two encompassing papers, and the rejection rates on them. */
import { catchAnalysisError } from '../../../src-main/analyses/catch-analysis-error.ts';
import { drawEncompassingStatistics } from '../../../src-main/econometrics/risk/encompassing/bootstrap.ts';
import { computeRiskCalibrationTest } from '../../../src-main/econometrics/risk/encompassing/calibration.ts';
import {
  evaluateCombination,
  computeRiskEncompassingTest,
  fitCombination,
  type Combination,
} from '../../../src-main/econometrics/risk/encompassing/combination.ts';
import {
  buildEncompassingProblem,
  type Problem,
  type CandidateForecasts,
  type Settings,
} from '../../../src-main/econometrics/risk/encompassing/problem.ts';
import { errorDistributions } from '../../../src-main/econometrics/risk/error-distributions.ts';
import {
  normalLogDensity,
  normalQuantile,
  studentTLogDensity,
} from '../../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean } from '../../../src-main/numerics/statistics.ts';

type Choices = Partial<Settings> & { share?: number };
const paper = { horizon: 1, intercept: true, instruments: 'lagged', lags: 0 } as const;

export interface Simulated extends Problem {
  readonly rivals: CandidateForecasts;
  /** At the true quantile. */
  readonly trueDensity: Float64Array;
}

const buildSimulation = (rivals: CandidateForecasts, settings: Settings, trueDensity: Float64Array): Simulated => ({
  ...buildEncompassingProblem(rivals, settings),
  rivals,
  trueDensity,
});

/** Giacomini and Komunjer, section 4. `share` is ρ, the weight of the second forecast in the true quantile. */
export function simulateQuantileDesign(
  n: number,
  random: Random,
  { share = 0, density = 'kernel', tail = 0.05, ...rest }: Choices = {},
) {
  const [sigma, z, burn] = [0.1, normalQuantile(tail), 50];
  const [driver, noise] = [random.normals(n + burn + 1), random.normals(n + burn + 1)];
  const [first, second] = [driver.map(() => 0), driver.map(() => 0)];
  for (let t = 1; t < driver.length; t++) {
    first[t] = 0.8 * first[t - 1] - 0.3 * Math.abs(sigma * driver[t - 1] - 1);
    second[t] = 0.9 * second[t - 1] - 0.2 * Math.abs(sigma * driver[t - 1]);
  }
  const outcomes = noise.map((e, t) => share * second[t] + (1 - share) * first[t] + sigma * (e - z)).slice(burn);
  const truth = new Float64Array(n).fill(Math.exp(normalLogDensity(z)) / sigma);
  return buildSimulation(
    { outcomes, valuesAtRisk: [first.slice(burn), second.slice(burn)] },
    { ...paper, tail, density, ...rest },
    truth,
  );
}

/** Normal, or Student's t with 4 degrees of freedom and variance 1; with its tail, and its density at the quantile. */
function drawShocks(count: number, random: Random, tail: number, errors: 'normal' | 't') {
  const risk = errorDistributions[errors].lowerTail(tail, Float64Array.of(1 / 4));
  const normals = random.normals(count);
  if (errors === 'normal') return { ...risk, shocks: normals, height: Math.exp(normalLogDensity(risk.valueAtRisk)) };
  const shocks = normals.map((z) => (Math.SQRT2 * z) / Math.hypot(...random.normals(4)));
  return { ...risk, shocks, height: Math.SQRT2 * Math.exp(studentTLogDensity(Math.SQRT2 * risk.valueAtRisk, 4)) };
}

/** Liu, section 5.1: GJR against GARCH, on the same shocks. `share` is δ, the weight of GARCH in the outcome. */
export function simulateShortfallDesign(
  n: number,
  random: Random,
  {
    share = 0,
    density = 'exponential',
    tail = 0.025,
    errors = 'normal',
    ...rest
  }: Choices & { errors?: 'normal' | 't' } = {},
) {
  const burn = 200;
  const { shocks, valueAtRisk, shortfall, height } = drawShocks(n + burn + 1, random, tail, errors);
  const [gjr, garch] = [shocks.map(() => 0.05), shocks.map(() => 0.05)];
  for (let t = 1; t < shocks.length; t++) {
    const size = Math.abs(shocks[t - 1]);
    gjr[t] = 0.005 + gjr[t - 1] * (0.85 + (shocks[t - 1] > 0 ? -0.02 : 0.1) * size);
    garch[t] = 0.005 + garch[t - 1] * (0.85 + 0.1 * size);
  }
  const volatility = gjr.map((value, t) => (1 - share) * value + share * garch[t]).slice(burn);
  const scalePath = (factor: number) => [gjr, garch].map((path) => path.slice(burn).map((value) => factor * value));
  return buildSimulation(
    {
      outcomes: volatility.map((value, t) => value * shocks[burn + t]),
      valuesAtRisk: scalePath(valueAtRisk),
      shortfalls: scalePath(shortfall),
    },
    { ...paper, tail, density, ...rest },
    volatility.slice(1).map((value) => height / value),
  );
}

/** A p-value of "the first encompasses the second". */
export type PValueTest = (problem: Simulated, fit: Combination, random: Random) => number;

export const applyChiSquareTest: PValueTest = (problem, fit) => computeRiskEncompassingTest(problem, fit, 0).pValue;

/** The same weights, with the standard errors from another density. */
export const createDensityTest =
  (density: Exclude<Settings['density'], Float64Array> | 'true'): PValueTest =>
  (problem, fit, random) => {
    const settings = { ...problem.settings, density: density === 'true' ? problem.trueDensity : density };
    return applyChiSquareTest(problem, evaluateCombination({ ...problem, settings }, fit), random);
  };

export const applyCalibrationTest: PValueTest = ({ rivals, settings }) =>
  computeRiskCalibrationTest(buildEncompassingProblem(rivals, { ...settings, instruments: 'current' }), 0)?.pValue ?? 1;

/**
 * How often each test rejects at 5%, among the samples that can be fitted. With `warp` the bootstrap's rate is found by
 * the warp-speed method: one draw from each sample, pooled for the critical value.
 */
export function simulateEncompassingRejectionRates<Name extends string>(
  design: (random: Random) => Simulated,
  { samples, seed, warp = false }: { samples: number; seed: number; warp?: boolean },
  tests: Record<Name, PValueTest>,
) {
  const random = new Random(seed);
  const runs = Array.from({ length: samples }, () => {
    const problem = design(random);
    return catchAnalysisError(() => {
      const fit = fitCombination(problem, random);
      return {
        statistic: computeRiskEncompassingTest(problem, fit, 0).statistic,
        rejected: Object.values<PValueTest>(tests).map((test) => test(problem, fit, random) <= 0.05),
        draw: warp ? drawEncompassingStatistics(problem, 0, 1, random)[0] : NaN,
      };
    });
  }).filter((run) => run !== undefined);
  const critical = Float64Array.from(runs, ({ draw }) => draw).sort()[Math.ceil(0.95 * runs.length) - 1];
  const rates = Object.keys(tests).map((name, i) => [name, mean(runs.map(({ rejected }) => Number(rejected[i])))]);
  return {
    ...(Object.fromEntries(rates) as Record<Name, number>),
    bootstrap: warp ? mean(runs.map(({ statistic }) => Number(statistic > critical))) : NaN,
    fitted: runs.length,
  };
}
