import { AnalysisError } from '../../../contract/errors.ts';
import { buildCalibration, ParameterSpace } from '../../dsge/estimation/parameter-space.ts';
import { Posterior } from '../../dsge/estimation/posterior.ts';
import type { SampleVolatility } from '../../dsge/estimation/shock-volatility.ts';
import type { Model } from '../../dsge/model/model.ts';
import { ReleaseFilter, type ReleaseProblem } from './filter.ts';
import { layOutProcesses, type RevisionParameter, type RevisionSpecification } from './processes.ts';
import type { ReleaseData } from './releases.ts';
import { TruthSolver, type VariableCombination, type TruthStateSpace } from './truth.ts';

/** The number of initial periods whose early releases are dropped, so that the likelihood's conditioning does not involve β. */
export const countUnscoredPeriods = ({ estimation }: Model): number => Math.max(1, estimation.presample);

/** A solved value of the model's parameters, θ. */
export interface SolvedReleaseModel {
  readonly values: Float64Array;
  readonly truth: TruthStateSpace;
  /** The log prior density of the free coordinates. */
  readonly logPrior: number;
}

/** The posterior of a DSGE model given all data releases, shared by the samplers and the forecasts. */
export class ReleasePosterior {
  readonly model: Model;
  readonly data: ReleaseData;
  /** θ */
  readonly space: ParameterSpace;
  /** β */
  readonly parameters: readonly RevisionParameter[];
  readonly problem: ReleaseProblem;
  readonly solver: TruthSolver;
  /** The ordinary posterior of θ, with the latest vintage substituted for unknown true values. */
  readonly conventional: Posterior;

  constructor(
    model: Model,
    data: ReleaseData,
    specification: RevisionSpecification,
    space = new ParameterSpace(model),
    volatility?: SampleVolatility,
  ) {
    this.model = model;
    this.data = data;
    this.space = space;
    this.conventional = new Posterior(model, data.provisional, space, volatility);
    this.solver = this.createSolver([]);
    const { processes, parameters } = layOutProcesses(data.early, specification, this.solver.shocks.length);
    this.parameters = parameters;
    this.problem = {
      truths: data.truths,
      processes,
      presample: model.estimation.presample,
      scales: volatility?.scales,
    };
  }

  createSolver(tracked: readonly VariableCombination[]): TruthSolver {
    const interiorValues = this.space.convertToValues(this.space.toFree(this.space.getPriorMeans()));
    return new TruthSolver(
      this.model,
      buildCalibration(this.model.estimation, interiorValues),
      this.data.provisional,
      tracked,
    );
  }

  /** Undefined where the prior or the model rules θ out. */
  solve(free: Float64Array): SolvedReleaseModel | undefined {
    const values = new Float64Array(free.length);
    const logPrior = this.space.fromFree(free, values) + this.space.logPrior(values);
    const truth = Number.isFinite(logPrior) ? this.solver.solve(this.conventional.getCalibration(values)) : undefined;
    return truth && { values, truth, logPrior };
  }

  /**
   * Without early releases the two likelihoods must be equal, up to the constant of a diffuse start. That holds unless
   * the file asks for something that only the ordinary filter does, which would otherwise be silently ignored.
   * @throws {AnalysisError} If they differ, or there is none, at these free coordinates.
   */
  requireConventionalLikelihood(free: Float64Array): void {
    const { conventional, space, solver, problem, data, model } = this;
    const expected = conventional.likelihood.evaluate(conventional.getCalibration(space.convertToValues(free)));
    const filter = new ReleaseFilter({ ...problem, truths: data.provisional, processes: [] }, solver);
    const solved = this.solve(free);
    const actual = solved ? filter.logLikelihood(solved.truth, new Float64Array(0)) : NaN;
    if (model.estimation.filterStart === 'diffuse' && Number.isFinite(actual)) return;
    if (Math.abs(actual - expected) < 1e-3 + 1e-5 * Math.abs(expected)) return;
    throw new AnalysisError({
      code: 'release-filter-unsupported',
      message: `Release-based estimation does not support the model file's estimation options: without revisions its log likelihood is ${actual.toFixed(3)}, but the standard Kalman filter gives ${expected.toFixed(3)}.`,
      remedy: 'Write any trend of an observed series into its own equation, or try lik_init=2.',
      place: model.estimation.location ?? { file: model.file },
    });
  }
}
