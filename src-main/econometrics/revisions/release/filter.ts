/**
 * The likelihood of all the releases, and a simulation smoother for the unknown true values and shocks.
 *
 * Where a period's truth is known, so is each of its revisions. One that is pure noise then has a normal density of its
 * own and never enters the filter; a linked one is a single further series. Only where the truth is unknown is every
 * release filtered. The state grows by one element for each persistent revision, and not with q.
 */
import { at, buildMatrix, multiply, row, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import {
  SparseFilter,
  type Normals,
  type SeriesMoments,
  type Terms,
} from '../../../numerics/state-space/sparse-filter.ts';
import { sum } from '../../../numerics/statistics.ts';
import { listPeriodScales } from '../../dsge/estimation/period-scales.ts';
import { isLinked, getCoefficient, type RevisionProcess } from './processes.ts';
import { computeReleaseErrors } from './releases.ts';
import type { TruthStateSpace, TruthSolver } from './truth.ts';

export interface ReleaseProblem {
  readonly truths: Matrix;
  readonly processes: readonly RevisionProcess[];
  readonly presample: number;
  /** Of every shock, measurement error and revision noise, as in `SampleVolatility`. */
  readonly scales?: Float64Array;
}

/** One joint draw. Matrices have a row for each period. */
export interface Latents {
  /** A column for each observed series and tracked combination. */
  readonly truths: Matrix;
  /** η, for the shocks that have a variance; zero in the first period. */
  readonly shocks: Matrix;
  /** Release less truth, published or not, for a linked process. */
  getRevision(process: RevisionProcess, period: number): number;
}

/** The known revisions of a process that is not linked, as the sufficient statistics of their density. */
interface KnownRevisionStatistics {
  readonly process: RevisionProcess;
  readonly count: number;
  /** The sum of the weights, which are the inverse squared scales. The mean and the squares are weighted. */
  readonly totalWeight: number;
  readonly centre: number;
  readonly squares: number;
  readonly totalLogScale: number;
}

function summariseKnownRevisions(
  process: RevisionProcess,
  truths: Matrix,
  scales: Float64Array,
): KnownRevisionStatistics {
  const revisions = computeReleaseErrors(process, truths);
  const periods = [...revisions.keys()].filter((t) => !Number.isNaN(revisions[t]));
  const sumWeighted = (term: (t: number) => number): number => sum(periods.map((t) => term(t) / scales[t] ** 2));
  const totalWeight = sumWeighted(() => 1);
  const centre = periods.length > 0 ? sumWeighted((t) => revisions[t]) / totalWeight : 0;
  return {
    process,
    count: periods.length,
    totalWeight,
    centre,
    squares: sumWeighted((t) => (revisions[t] - centre) ** 2),
    totalLogScale: sum(periods.map((t) => Math.log(scales[t]))),
  };
}

export class ReleaseFilter {
  readonly #problem: ReleaseProblem;
  readonly #solver: TruthSolver;
  readonly #linked: readonly RevisionProcess[];
  readonly #persistent: readonly RevisionProcess[];
  readonly #knownRevisions: readonly KnownRevisionStatistics[];
  readonly #filter: SparseFilter;
  readonly #periods: number;
  #last?: { readonly truth: TruthStateSpace; readonly beta: Float64Array };

  /** @param ahead Periods after the sample, which are forecast. */
  constructor(problem: ReleaseProblem, solver: TruthSolver, horizon = 0) {
    const { truths, processes } = problem;
    const linked = processes.filter(isLinked);
    const scales = listPeriodScales(problem.scales, truths.rows + horizon);
    this.#problem = problem;
    this.#solver = solver;
    this.#linked = linked;
    this.#persistent = linked.filter(({ persistence }) => persistence !== undefined);
    this.#knownRevisions = processes
      .filter((each) => !isLinked(each))
      .map((each) => summariseKnownRevisions(each, truths, scales));
    this.#periods = truths.rows + horizon;

    // The measurements are the truths, then the linked revisions, then the releases of periods without a truth.
    const getSeriesIndex = (process: RevisionProcess): number => solver.series + linked.indexOf(process);
    const measurements: Terms[] = [
      ...Array.from({ length: truths.columns }, (_, series) => [series] as const),
      ...linked.map((process) => [getSeriesIndex(process)] as const),
      ...processes.map((process): Terms =>
        isLinked(process) ? [process.series, getSeriesIndex(process)] : [process.series],
      ),
    ];
    const revisions = linked.map((process) => computeReleaseErrors(process, truths));
    const data = buildMatrix(this.#periods, measurements.length, (t, k) => {
      if (t >= truths.rows) return NaN;
      if (k < truths.columns) return at(truths, t, k);
      if (k < truths.columns + linked.length) return revisions[k - truths.columns][t];
      const { series, values } = processes[k - truths.columns - linked.length];
      return Number.isNaN(at(truths, t, series)) ? values[t] : NaN;
    });
    const shape = {
      states: solver.states + this.#persistent.length,
      series: solver.series + linked.length,
      disturbances: solver.disturbances + linked.length,
      measurements,
    };
    this.#filter = new SparseFilter(shape, data, scales);
  }

  /** log p(truths, early releases | θ, β); −∞ if the model predicts a truth exactly. */
  logLikelihood(truth: TruthStateSpace, beta: Float64Array): number {
    this.#writeSystem(truth, beta);
    let total = this.#filter.logLikelihood(this.#problem.presample);
    for (const { process, count, totalWeight, centre, squares, totalLogScale } of this.#knownRevisions) {
      const variance = beta[process.noise] ** 2;
      const offCentre = totalWeight * (centre - getCoefficient(beta, process.bias)) ** 2;
      total -= totalLogScale + 0.5 * (count * Math.log(2 * Math.PI * variance) + (squares + offCentre) / variance);
    }
    return total;
  }

  /** Filtered moments of each true value; after the sample, these are the forecast moments. */
  computeMoments(truth: TruthStateSpace, beta: Float64Array): SeriesMoments {
    const width = this.#solver.series + this.#linked.length;
    const filtered = { means: zeros(this.#periods, width), variances: zeros(this.#periods, width) };
    this.#writeSystem(truth, beta);
    this.#filter.logLikelihood(0, filtered);
    return {
      means: this.#convertToTruths(filtered.means, truth),
      variances: buildMatrix(this.#periods, this.#solver.series, (t, j) => at(filtered.variances, t, j)),
    };
  }

  get normalCount(): number {
    return this.#filter.normalCount;
  }

  /** Draws the latent variables given all the releases, at the parameters of the last filter run. */
  draw(normals: Normals): Latents {
    if (!this.#last) throw new Error('ReleaseFilter.draw requires an earlier call of logLikelihood.');
    const { truth, beta } = this.#last;
    const { series, disturbances } = this.#filter.draw(normals);
    const count = truth.shockFactor.rows;
    const toShocks = buildMatrix(disturbances.columns, count, (i, j) => (i < count ? at(truth.shockFactor, j, i) : 0));
    return {
      truths: this.#convertToTruths(series, truth),
      shocks: multiply(disturbances, toShocks),
      getRevision: (process, t) =>
        getCoefficient(beta, process.bias) + at(series, t, this.#solver.series + this.#linked.indexOf(process)),
    };
  }

  #convertToTruths(series: Matrix, { mean }: TruthStateSpace): Matrix {
    const truths = zeros(series.rows, mean.length);
    for (let t = 0, cell = 0; t < series.rows; t++) {
      for (let j = 0; j < mean.length; j++) truths.data[cell++] = series.data[t * series.columns + j] + mean[j];
    }
    return truths;
  }

  /** The filter's z is [s; persistent revisions; x; linked revisions]: a persistent one is both a state and a series. */
  #writeSystem(truth: TruthStateSpace, beta: Float64Array): void {
    const { system, loadings, firstCovariance, intercepts, variances } = this.#filter;
    const { states, series, disturbances } = this.#solver;
    const { truths, processes } = this.#problem;
    const getFilterIndex = (i: number): number => (i < states ? i : i + this.#persistent.length);
    for (let i = 0; truth !== this.#last?.truth && i < states + series; i++) {
      system.data.set(row(truth.system, i), getFilterIndex(i) * system.columns);
      loadings.data.set(row(truth.loadings, i), getFilterIndex(i) * loadings.columns);
      for (let j = 0; j < states + series; j++) {
        firstCovariance.data[getFilterIndex(i) * firstCovariance.columns + getFilterIndex(j)] = at(
          truth.firstCovariance,
          i,
          j,
        );
      }
    }
    intercepts.set(truth.mean.subarray(0, truths.columns));
    this.#linked.forEach((process, k) => {
      const index = getFilterIndex(states + series + k);
      const loadingRow = row(loadings, index).fill(0);
      for (let i = 0; i < process.news.length; i++) {
        for (let j = 0; j <= i; j++) loadingRow[j] += beta[process.news[i]] * at(truth.shockFactor, i, j);
      }
      loadingRow[disturbances + k] = beta[process.noise];
      intercepts[truths.columns + k] = getCoefficient(beta, process.bias);
      if (process.persistence === undefined) return;
      const state = states + this.#persistent.indexOf(process);
      row(loadings, state).set(loadingRow);
      for (const i of [state, index]) system.data[i * system.columns + state] = beta[process.persistence];
    });
    processes.forEach((process, i) => {
      const k = truths.columns + this.#linked.length + i;
      intercepts[k] = truth.mean[process.series] + getCoefficient(beta, process.bias);
      variances[k] = isLinked(process) ? 0 : beta[process.noise] ** 2;
    });
    this.#last = { truth, beta };
  }
}
