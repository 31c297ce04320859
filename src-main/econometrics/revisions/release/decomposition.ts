/** The forecast error variance decomposition of each release and each revision (Galvão 2017, section 4.2). */
import { at, multiply, sliceRows, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { sum } from '../../../numerics/statistics.ts';
import type { ReleasePosterior } from './posterior.ts';
import { solveDraw } from './predict.ts';
import { getCoefficient, type RevisionProcess } from './processes.ts';
import type { TruthStateSpace } from './truth.ts';

/** Shares of the forecast error's variance: each shock that has a variance, measurement errors, and the release's noise. */
type Shares = Float64Array;

export interface ReleaseVarianceDecomposition {
  /** By observed series. */
  readonly truths: readonly Shares[];
  /** By process: of the release, and of the release less the truth. */
  readonly releases: readonly Shares[];
  readonly revisions: readonly Shares[];
}

/** For each period from that of the impulse, a matrix of series × disturbances. */
function computeTruthResponses({ system, loadings }: TruthStateSpace, periods: number): Matrix[] {
  const joint = [loadings];
  while (joint.length < periods) joint.push(multiply(system, sliceRows(joint[joint.length - 1], 0, system.columns)));
  return joint.map((response) => sliceRows(response, system.columns));
}

/** The variance shares of a truth, of a process's rev, or of their sum. */
function computeShares(
  [{ shockFactor }, beta]: [TruthStateSpace, Float64Array],
  responses: readonly Matrix[],
  { series, process }: { series?: number; process?: RevisionProcess },
): Shares {
  const shocks = shockFactor.rows;
  const variances = new Float64Array(shocks + 2);
  const decay = getCoefficient(beta, process?.persistence);
  const noise = getCoefficient(beta, process?.noise);
  for (let j = 0; j < responses[0].columns; j++) {
    const impact = j < shocks ? sum(process?.news.map((index, i) => beta[index] * at(shockFactor, i, j)) ?? []) : 0;
    for (let h = 0, decayFactor = 1; h < responses.length; h++, decayFactor *= decay) {
      variances[Math.min(j, shocks)] +=
        ((series === undefined ? 0 : at(responses[h], series, j)) + decayFactor * impact) ** 2;
    }
  }
  variances[shocks + 1] = (noise ** 2 * (1 - decay ** (2 * responses.length))) / (1 - decay ** 2);
  const total = sum(variances);
  return variances.map((part) => part / total);
}

/**
 * The posterior mean of each share. Correlated shocks are made orthogonal in their order.
 * @param periods The forecast's horizon.
 */
export function decomposeVariance(
  posterior: ReleasePosterior,
  draws: readonly Float64Array[],
  periods: number,
): ReleaseVarianceDecomposition {
  const solved = draws.map((draw) => solveDraw(posterior, posterior.solver, draw));
  const responses = solved.map(([truth]) => computeTruthResponses(truth, periods));
  const averageShares = (of: { series?: number; process?: RevisionProcess }): Shares =>
    solved
      .map((each, i) => computeShares(each, responses[i], of))
      .reduce((total, shares) => total.map((value, j) => value + shares[j]))
      .map((total) => total / draws.length);
  const { processes } = posterior.problem;
  return {
    truths: posterior.model.observed.map((_, series) => averageShares({ series })),
    releases: processes.map((process) => averageShares({ series: process.series, process })),
    revisions: processes.map((process) => averageShares({ process })),
  };
}
