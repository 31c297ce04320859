/** The simulated predictive density of Clark and McCracken (2013, section 4.2): its paths and its log scores. */
import { at, row, selectRows, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range, standardDeviation } from '../../../numerics/statistics.ts';
import { drawCovarianceFactorInPlace } from '../../var/posterior.ts';
import { backSubstitute, replayPosterior, type RecursivePosterior } from './posterior.ts';
import {
  advanceState,
  applyCoefficients,
  loadState,
  findModelForSeries,
  type VarComparison,
  type VarModel,
} from './system.ts';

/** The log of a Gaussian kernel density of the draws, with bandwidth 1.06 sd n^(−1/5), summed without underflow. */
export function computeKernelLogScore(draws: Float64Array, outturn: number): number {
  const bandwidth = 1.06 * standardDeviation(draws) * draws.length ** -0.2;
  let [nearest, total] = [Infinity, 0];
  for (const draw of draws) nearest = Math.min(nearest, ((draw - outturn) / bandwidth) ** 2);
  for (const draw of draws) total += Math.exp(0.5 * (nearest - ((draw - outturn) / bandwidth) ** 2));
  return Math.log(total / (draws.length * bandwidth * Math.sqrt(2 * Math.PI))) - 0.5 * nearest;
}

/** Fills `root` with R = Q A′⁻¹, where A is Bartlett's triangle, so that R R′ is a draw of Σ from the inverse Wishart. */
function fillCovarianceRoot(
  { mean, factor, degreesOfFreedom }: RecursivePosterior,
  root: Matrix,
  random: Random,
): void {
  const { rows: k, columns: n } = mean;
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) root.data[i * n + j] = at(factor, k + i, k + j);
  drawCovarianceFactorInPlace(root, degreesOfFreedom, random);
}

/** Adds a draw from N(0, R R′) to `values`, from `offset` on. */
function addShock({ rows: n, data }: Matrix, values: Float64Array, offset: number, random: Random): void {
  for (let j = 0; j < n; j++) {
    const shock = random.normal();
    for (let i = 0; i < n; i++) values[offset + i] += data[i * n + j] * shock;
  }
}

/** Fills `paths`, which has a column for each draw and a row for each step ahead and series. */
function simulatePaths(posterior: RecursivePosterior, x: Matrix, t: number, paths: Matrix, random: Random): void {
  const { rows: k, columns: n } = posterior.mean;
  const [root, coefficients, state, next] = [zeros(n, n), zeros(k, n), new Float64Array(k), new Float64Array(n)];
  for (let draw = 0; draw < paths.columns; draw++) {
    fillCovarianceRoot(posterior, root, random);
    coefficients.data.fill(0);
    for (let i = 0; i < k; i++) addShock(root, coefficients.data, i * n, random);
    backSubstitute(posterior.factor, coefficients);
    for (let i = 0; i < k * n; i++) coefficients.data[i] += posterior.mean.data[i];
    loadState(state, x, t);
    for (let step = 0; step * n < paths.rows; step++) {
      applyCoefficients(coefficients, state, next);
      addShock(root, next, 0, random);
      for (let j = 0; j < n; j++) paths.data[(step * n + j) * paths.columns + draw] = next[j];
      advanceState(state, next);
    }
  }
}

/**
 * For each target, its simulated values from one origin: a row for each step ahead and a column for each draw.
 * `origin` is an index into the comparison's origins, from 0.
 */
export function simulateSystemPaths(
  models: readonly VarModel[],
  comparison: VarComparison,
  { origin, steps, draws }: { readonly origin: number; readonly steps: number; readonly draws: number },
  random: Random,
): Matrix[] {
  const simulated = models.map((model) => {
    const paths = zeros(steps * model.series.length, draws);
    let passed = 0;
    replayPosterior(model, comparison, comparison.data, (posterior, x, t) => {
      if (passed++ === origin) simulatePaths(posterior, x, t, paths, random);
    });
    return paths;
  });
  return comparison.targets.map((target) => {
    const model = findModelForSeries(models, target);
    const rows = range(0, steps - 1).map((step) => step * model.series.length + model.series.indexOf(target));
    return selectRows(simulated[models.indexOf(model)], rows);
  });
}

export interface SystemLogScores {
  /** By target, horizon and origin. */
  readonly scores: number[][][];
  /** How many outturns lay beyond every draw, where a kernel score is unreliable. */
  readonly outside: number;
}

/** The scores of the one-step models run forward, at the origins from `from` up to, and not including, `to`. */
export function computeSystemScores(
  models: readonly VarModel[],
  comparison: VarComparison,
  { from, to, draws }: { readonly from: number; readonly to: number; readonly draws: number },
  random: Random,
): SystemLogScores {
  const { data, targets, horizons, firstWindow } = comparison;
  const scores = targets.map(() => horizons.map((): number[] => []));
  let outside = 0;
  for (const model of models) {
    const n = model.series.length;
    const paths = zeros(Math.max(...horizons) * n, draws);
    let origin = -1;
    replayPosterior(model, comparison, data, (posterior, x, t) => {
      if (++origin < from || origin >= to) return;
      simulatePaths(posterior, x, t, paths, random);
      for (const [i, target] of targets.entries()) {
        for (const [h, horizon] of horizons.entries()) {
          const date = firstWindow - 1 + origin + horizon;
          if (date >= data.rows || !model.series.includes(target)) continue;
          const [simulated, outturn] = [
            row(paths, (horizon - 1) * n + model.series.indexOf(target)),
            at(data, date, target),
          ];
          scores[i][h].push(computeKernelLogScore(simulated, outturn));
          if (simulated.every((value) => value < outturn) || simulated.every((value) => value > outturn)) outside++;
        }
      }
    });
  }
  return { scores, outside };
}
