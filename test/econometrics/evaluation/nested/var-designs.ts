/** The Monte Carlo designs of Clark and McCracken (2013, section 4.3). */
import {
  computeComparisonStatistics,
  computeHarveyMeanStatistic,
  type PointStatisticName,
} from '../../../../src-main/econometrics/evaluation/nested/point-statistics.ts';
import {
  createFixedRegressorBootstrap,
  createRestrictedVarBootstrap,
} from '../../../../src-main/econometrics/evaluation/nested/system-bootstrap.ts';
import { computeSystemScores } from '../../../../src-main/econometrics/evaluation/nested/system-scores.ts';
import {
  advanceState,
  applyCoefficients,
  type VarComparison,
} from '../../../../src-main/econometrics/evaluation/nested/system.ts';
import type { Scheme } from '../../../../src-main/econometrics/evaluation/out-of-sample.ts';
import { cholesky } from '../../../../src-main/numerics/linear-algebra/cholesky.ts';
import { normalQuantile } from '../../../../src-main/numerics/distributions/distributions.ts';
import { buildMatrix, fromRows, transpose, zeros } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, quantiles, range } from '../../../../src-main/numerics/statistics.ts';

const none = [0, 0, 0, 0];
/** Each equation is its constant and then lags 1 to 4 of y1, y2 and y3. */
function createProcess(equations: [number, ...number[][]][], lowerCovariance: number[][]) {
  const getCoefficient = (i: number, j: number) =>
    i === 0 ? equations[j][0] : (equations[j][1 + ((i - 1) % 3)] as number[])[Math.floor((i - 1) / 3)];
  return { coefficients: buildMatrix(13, 3, getCoefficient), root: transpose(cholesky(fromRows(lowerCovariance))!) };
}

export const processes = {
  1: createProcess(
    [
      [2.08, [0.24, 0.16, -0.05, 0.03], none, none],
      [0.34, none, [0.61, 0.13, 0.3, -0.14], none],
      [0.3, none, none, [1.3, -0.64, 0.59, -0.3]],
    ],
    [
      [9.81, 0, 0],
      [-0.05, 1.35, 0],
      [0.32, 0.16, 0.48],
    ],
  ),
  2: createProcess(
    [
      [3.47, [0.18, 0.19, -0.04, 0.05], [-0.15, 0.09, -0.19, 0.14], [0.36, -1.73, 1.24, -0.06]],
      [-0.13, [0.04, -0.01, -0.03, 0.12], [0.59, 0.17, 0.28, -0.06], [0.17, -0.2, -0.06, 0.07]],
      [-0.23, [0.05, 0.04, -0.01, 0.01], [0.06, 0.1, -0.01, -0.03], [1.15, -0.63, 0.65, -0.26]],
    ],
    [
      [8.35, 0, 0],
      [-0.06, 1.16, 0],
      [0.36, 0.13, 0.41],
    ],
  ),
};

export interface VarExperiment {
  dgp: 1 | 2;
  /** Regression rows in the first window, which has four presample values besides. */
  R?: number;
  P?: number;
  scheme?: Scheme;
  bayesian?: boolean;
  method?: 'direct' | 'iterated';
  /** From 0. */
  targets?: number[];
  horizons?: number[];
}

export function simulateVarComparison(experiment: VarExperiment, random: Random): VarComparison {
  const {
    dgp,
    R = 80,
    P = 80,
    scheme = 'expanding',
    method = 'iterated',
    targets = [0, 1, 2],
    horizons = [1, 2, 4, 8],
  } = experiment;
  const data = zeros(4 + R + P, 3);
  const [state, next, noise, shock] = [13, 3, 3, 3].map((length) => new Float64Array(length));
  state[0] = 1;
  for (let t = -150; t < data.rows; t++) {
    for (let j = 0; j < 3; j++) noise[j] = random.normal();
    applyCoefficients(processes[dgp].root, noise, shock);
    applyCoefficients(processes[dgp].coefficients, state, next);
    for (let j = 0; j < 3; j++) next[j] += shock[j];
    advanceState(state, next);
    if (t >= 0) data.data.set(next, 3 * t);
  }
  const prior = experiment.bayesian ? { tightness: 0.5, ownLag: 0 } : undefined;
  const benchmark = targets.map((target) => ({ series: [target], lags: 4, method }));
  return {
    data,
    targets,
    horizons,
    scheme,
    firstWindow: 4 + R,
    benchmark,
    rival: { series: [0, 1, 2], lags: 4, method, prior },
  };
}

const bootstraps = { VARBS: createRestrictedVarBootstrap, FRBS: createFixedRegressorBootstrap };
const computeShareAbove = (values: number[], critical: number) => mean(values.map((value) => Number(value > critical)));

/** One target and horizon at 10%. A bootstrap's critical value pools one draw from each replication. */
export function simulateVarRejectionRate(
  experiment: VarExperiment,
  name: PointStatisticName,
  source: 'normal' | 'VARBS' | 'FRBS',
  replications: number,
) {
  const random = new Random(1, JSON.stringify(experiment));
  const draws: number[] = [];
  const statistics = range(1, replications).map(() => {
    const comparison = simulateVarComparison(experiment, random);
    if (source !== 'normal') draws.push(bootstraps[source](comparison)(random)[0][name]);
    return computeComparisonStatistics(comparison)[0][name];
  });
  return computeShareAbove(statistics, source === 'normal' ? normalQuantile(0.9) : quantiles(draws, [0.9])[0]);
}

export function simulateScoreRejectionRate(experiment: VarExperiment, replications: number, draws: number) {
  const random = new Random(1, JSON.stringify(experiment));
  const statistics = range(1, replications).map(() => {
    const comparison = simulateVarComparison(experiment, random);
    const [benchmark, rival] = [comparison.benchmark, [comparison.rival]].map(
      (models) => computeSystemScores(models, comparison, { from: 0, to: Infinity, draws }, random).scores[0][0],
    );
    return computeHarveyMeanStatistic(
      Float64Array.from(rival, (score, t) => score - benchmark[t]),
      comparison.horizons[0],
    ).statistic;
  });
  return computeShareAbove(statistics, normalQuantile(0.9));
}
