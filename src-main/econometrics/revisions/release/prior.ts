/** The prior of the revisions' parameters, β. */
import { leastSquares } from '../../regression/least-squares.ts';
import { at, column, dot, fromColumns, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, dropMissing, range, variance } from '../../../numerics/statistics.ts';
import { listPeriodScales } from '../../dsge/estimation/period-scales.ts';
import type { ReleaseProblem } from './filter.ts';
import type { RevisionProcess } from './processes.ts';
import { computeReleaseErrors } from './releases.ts';

export interface NormalPrior {
  readonly mean: number;
  readonly sd: number;
}

/** ν s²/σ² is χ² with ν degrees of freedom, where s is the scale. */
export interface NoisePrior {
  readonly scale: number;
  readonly degreesOfFreedom: number;
}

/** By index in β. The elements are independent, and each K is confined to (−1, 1). */
export type RevisionPrior = readonly (NormalPrior | NoisePrior)[];

/** For the first release of one series, in place of the loose prior. */
export interface GivenPriors {
  readonly bias?: NormalPrior;
  readonly persistence?: NormalPrior;
  readonly news?: NormalPrior;
  readonly noise?: NoisePrior;
}

/** The least-squares fit to the known revisions, and the prior that is scaled by it. */
export interface InitialRevisionFit {
  readonly prior: RevisionPrior;
  readonly beta: Float64Array;
  /** The change in each coefficient that moves the revision by about σ. */
  readonly units: Float64Array;
}

/** From Galvão (2017, appendix A.1). */
const priorSdMultiplier = 25;
const defaultDegreesOfFreedom = 0.005;
/** Keeps σ positive when a revision is an exact constant. It is a share of the series' variance. */
const minVarianceShare = 1e-8;

export function listCoefficientIndices({ bias, persistence, news }: RevisionProcess): number[] {
  return [bias, persistence, ...news].filter((index) => index !== undefined);
}

/** The regressors, in the order of `listCoefficientIndices`. A missing lag is replaced by the mean. */
function buildRegressors(
  process: RevisionProcess,
  revisions: Float64Array,
  rows: readonly number[],
  shocks: Matrix,
): number[][] {
  const centre = process.bias === undefined ? 0 : mean(dropMissing(revisions));
  return [
    ...(process.bias === undefined ? [] : [rows.map(() => 1)]),
    ...(process.persistence === undefined ? [] : [rows.map((t) => revisions[t - 1] - centre || 0)]),
    ...process.news.map((_, shock) => rows.map((t) => at(shocks, t, shock))),
  ];
}

/**
 * Regresses each known revision on its terms W, both divided by the period's scale.
 * With s² the mean squared residual, a coefficient's loose prior has mean
 * zero and variance 25² s²/(W′W)ⱼⱼ, and σ's has the scale s and 0.005 degrees of freedom.
 * @param given By observed series.
 */
export function fitRevisions(
  { processes, truths, scales }: ReleaseProblem,
  shocks: Matrix,
  given: readonly (GivenPriors | undefined)[] = [],
): InitialRevisionFit {
  const count = (processes.at(-1)?.noise ?? -1) + 1;
  const [beta, units] = [new Float64Array(count), new Float64Array(count).fill(1)];
  const prior: (NormalPrior | NoisePrior)[] = [];
  const periodScales = listPeriodScales(scales, truths.rows);
  for (const process of processes) {
    const revisions = computeReleaseErrors(process, truths);
    const rows = range(0, truths.rows - 1).filter((t) => !Number.isNaN(revisions[t]));
    const divideByScales = (values: ArrayLike<number>): number[] => rows.map((t, i) => values[i] / periodScales[t]);
    const regressors = buildRegressors(process, revisions, rows, shocks).map(divideByScales);
    const response = fromColumns([divideByScales(dropMissing(revisions))]);
    const fit = regressors.length > 0 ? leastSquares(fromColumns(regressors), response) : undefined;
    const residuals = (fit?.residuals ?? response).data;
    const floor = minVarianceShare * variance(dropMissing(column(truths, process.series)));
    const scale = Math.sqrt(Math.max(floor, dot(residuals, residuals) / rows.length));
    const givenPriors = (process.release === 1 && given[process.series]) || {};
    listCoefficientIndices(process).forEach((index, j) => {
      const term = index === process.bias ? 'bias' : index === process.persistence ? 'persistence' : 'news';
      const error = scale / Math.sqrt(dot(regressors[j], regressors[j]));
      const estimate = fit?.coefficients.data[j] ?? 0;
      beta[index] = term === 'persistence' ? Math.max(-0.95, Math.min(0.95, estimate)) : estimate;
      units[index] = error * Math.sqrt(rows.length);
      prior[index] = givenPriors[term] ?? { mean: 0, sd: priorSdMultiplier * error };
    });
    beta[process.noise] = scale;
    prior[process.noise] = givenPriors.noise ?? { scale, degreesOfFreedom: defaultDegreesOfFreedom };
  }
  return { prior, beta, units };
}

/** Up to a constant, and of log σ rather than σ. */
export function logRevisionPrior(
  prior: RevisionPrior,
  processes: readonly RevisionProcess[],
  beta: Float64Array,
): number {
  if (processes.some(({ persistence }) => persistence !== undefined && !(Math.abs(beta[persistence]) < 1))) {
    return -Infinity;
  }
  return prior.reduce((total, each, index) => {
    if ('sd' in each) return total - 0.5 * ((beta[index] - each.mean) / each.sd) ** 2;
    return total - each.degreesOfFreedom * (Math.log(beta[index]) + 0.5 * (each.scale / beta[index]) ** 2);
  }, 0);
}
