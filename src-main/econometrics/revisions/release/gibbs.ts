/** Metropolis-in-Gibbs, after Galvão (2017, appendix A). */
import { at, buildMatrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import { listPeriodScales } from '../../dsge/estimation/period-scales.ts';
import type { SubchainProposal } from '../../mcmc/adaptive/mixture-kernel.ts';
import type { BlockProposer } from '../../mcmc/gibbs/proposer.ts';
import type { GibbsChain } from '../../mcmc/gibbs/segment.ts';
import { CoefficientMap, ReferenceSmoother } from './coefficient-map.ts';
import { ReleaseFilter, type Latents } from './filter.ts';
import type { ReleasePosterior, SolvedReleaseModel } from './posterior.ts';
import { logRevisionPrior, type RevisionPrior } from './prior.ts';
import { RevisionRegression } from './regression.ts';
import { runSubchain, type Surrogate } from './surrogate.ts';

export interface GibbsSettings {
  /**
   * `exact` accepts θ on the likelihood of all the releases, with the truths and shocks integrated out, and moves M and A
   * with it. `paper` accepts it on that of the completed truths alone, which ignores the revisions' information on the shocks.
   */
  readonly step: 'exact' | 'paper';
  /** Proposals for θ in each sweep. */
  readonly proposals: number;
}

/** The quantities that depend on θ alone. */
interface SolvedPoint extends SolvedReleaseModel {
  /** θ, in free coordinates. */
  readonly point: Float64Array;
  /** Undefined if M and A do not move with θ. */
  readonly reference?: Latents;
}

interface ChainPosition {
  readonly solved: SolvedPoint;
  readonly beta: Float64Array;
}

/** One chain. A sweep draws the unknown truths and the shocks, then β, then θ. */
export class GibbsSampler implements GibbsChain {
  #current: ChainPosition;
  #candidate: ChainPosition;
  /** Holds the gains at the current θ and β, so that the next draw needs no filter of its own. */
  #currentFilter: ReleaseFilter;
  #candidateFilter: ReleaseFilter;
  /** β in the coordinates that stay fixed while θ moves: see `CoefficientMap`. */
  #scores: Float64Array;
  /** Under the paper's step, the filter of this sweep's completed truths. */
  #completedFilter?: ReleaseFilter;
  readonly #posterior: ReleasePosterior;
  readonly #prior: RevisionPrior;
  readonly #settings: GibbsSettings;
  readonly #regressions: readonly RevisionRegression[];
  readonly #coefficientMap: CoefficientMap;
  readonly #smoother?: ReferenceSmoother;
  readonly #surrogate?: Surrogate;

  /**
   * @param firstPoint θ in free coordinates, then β.
   * @param surrogate Without it, a proposal of `sweep` is a single step of the proposer.
   */
  constructor(
    posterior: ReleasePosterior,
    prior: RevisionPrior,
    settings: GibbsSettings,
    firstPoint: Float64Array,
    surrogate?: Surrogate,
  ) {
    const { problem, solver, space } = posterior;
    const scales = listPeriodScales(problem.scales, problem.truths.rows);
    const hasNews = problem.processes.some(({ news }) => news.length > 0);
    this.#posterior = posterior;
    this.#prior = prior;
    this.#surrogate = surrogate;
    this.#settings = settings;
    this.#regressions = problem.processes.map((process) => new RevisionRegression(process, prior, scales));
    this.#coefficientMap = new CoefficientMap(problem, prior);
    if (hasNews && settings.step === 'exact') this.#smoother = new ReferenceSmoother(problem, solver);
    const solved = this.#solvePoint(firstPoint.subarray(0, space.parameters.length));
    if (!solved)
      throw new Error(`The posterior density is zero at the Gibbs sampler's firstPoint, [${firstPoint.join(', ')}].`);
    this.#current = this.#candidate = { solved, beta: firstPoint.slice(space.parameters.length) };
    this.#scores = this.#computeScores();
    this.#currentFilter = new ReleaseFilter(problem, solver);
    this.#candidateFilter = new ReleaseFilter(problem, solver);
    this.#currentFilter.logLikelihood(solved.truth, this.#current.beta);
  }

  getPoint(): Float64Array {
    return concatenate([this.#current.solved.point, this.#current.beta]);
  }

  sweep(proposer: BlockProposer, random: Random): number {
    const surrogate = this.#surrogate;
    return this.sweepWithProposals(
      (current) =>
        surrogate
          ? runSubchain(surrogate, proposer, current, random)
          : { ...proposer.propose(current, random), acceptedShare: 1 },
      random,
    );
  }

  /** Returns the share of the subchains' steps that were accepted and then kept. */
  sweepWithProposals(propose: (current: Float64Array) => SubchainProposal, random: Random): number {
    const { step, proposals } = this.#settings;
    let [current, accepted] = [this.#drawRevisionParameters(random), 0];
    for (let i = 0; i < proposals && this.#current.solved.point.length > 0; i++) {
      const { point, logCorrection, acceptedShare } = propose(this.#current.solved.point);
      if (acceptedShare === 0) continue;
      const proposed = this.computeLogDensity(point);
      if (!(Math.log(random.uniform()) < proposed - current + logCorrection)) continue;
      this.#acceptCandidate();
      current = proposed;
      accepted += acceptedShare;
    }
    if (step === 'paper') this.#currentFilter.logLikelihood(this.#current.solved.truth, this.#current.beta);
    return accepted / proposals;
  }

  /** The log density of θ given the current scores of β, up to a term in the scores alone. */
  computeLogDensity(point: Float64Array): number {
    const solved = this.#solvePoint(point);
    return solved ? this.#evaluateCandidate(solved) : -Infinity;
  }

  /** Undefined where the posterior is zero. */
  #solvePoint(point: Float64Array): SolvedPoint | undefined {
    const solved = this.#posterior.solve(point);
    const reference = solved && this.#smoother?.drawLatents(solved.truth);
    if (!solved || (this.#smoother && !reference)) return undefined;
    return { ...solved, point: point.slice(), reference };
  }

  /** Draws the latents and then β. Returns what `computeLogDensity` would at the current θ. */
  #drawRevisionParameters(random: Random): number {
    const latents = this.#currentFilter.draw(random.normals(this.#currentFilter.normalCount));
    const { solved } = this.#current;
    const beta = this.#current.beta.slice();
    for (const regression of this.#regressions) regression.update(beta, latents, random);
    this.#current = { solved, beta };
    this.#scores = this.#computeScores();
    if (this.#settings.step === 'paper') this.#completedFilter = this.#createCompletedFilter(latents);
    const logDensity = this.#evaluateCandidate(solved);
    this.#acceptCandidate();
    return logDensity;
  }

  #evaluateCandidate(solved: SolvedPoint): number {
    const mapped = solved.reference
      ? this.#coefficientMap.computeBeta(this.#scores, solved.reference)
      : { beta: this.#scores, logJacobian: 0 };
    if (!mapped) return -Infinity;
    const { beta, logJacobian } = mapped;
    this.#candidate = { solved, beta };
    const logPrior = solved.logPrior + logRevisionPrior(this.#prior, this.#posterior.problem.processes, beta);
    const filter = this.#completedFilter ?? this.#candidateFilter;
    const total = logPrior + logJacobian + filter.logLikelihood(solved.truth, beta);
    return Number.isFinite(total) ? total : -Infinity;
  }

  /** Moves to the candidate that was evaluated last. */
  #acceptCandidate(): void {
    this.#current = this.#candidate;
    [this.#currentFilter, this.#candidateFilter] = [this.#candidateFilter, this.#currentFilter];
  }

  #computeScores(): Float64Array {
    const { solved, beta } = this.#current;
    return solved.reference ? this.#coefficientMap.computeScores(beta, solved.reference) : beta;
  }

  #createCompletedFilter(latents: Latents): ReleaseFilter {
    const { data, problem, solver } = this.#posterior;
    const completed = buildMatrix(data.truths.rows, data.truths.columns, (t, j) =>
      Number.isNaN(at(data.provisional, t, j)) ? NaN : at(latents.truths, t, j),
    );
    return new ReleaseFilter({ ...problem, truths: completed, processes: [] }, solver);
  }
}
