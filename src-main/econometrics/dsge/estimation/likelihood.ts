import { AnalysisError } from '../../../contract/errors.ts';
import { at, buildMatrix, column, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Measurement } from '../../../numerics/state-space/rational-expectations.ts';
import { unpackState } from '../../../numerics/state-space/kalman-filter.ts';
import { mean, dropMissing, range } from '../../../numerics/statistics.ts';
import { computeForecastMoments, type ForecastMoments } from '../../dynamics/forecast.ts';
import { scaleShocks, selectVariables, type StateDistribution, type StateSpaceModel } from '../../state-space/model.ts';
import { addMeasurementErrors } from '../../state-space/observed-model.ts';
import { fillCovariance, type Calibration } from '../model/calibration.ts';
import { getObservedNames, type Model } from '../model/model.ts';
import { addTrends, createTrendError, getTrendOrigin, trendHorizon } from '../model/observation-trends.ts';
import { requireValues, createSolutionError, type SolutionFailure } from '../solution/solution-errors.ts';
import { Linearisation } from '../solution/linearisation.ts';
import {
  convertToStateSpace,
  computeCovarianceFactor,
  copyCurrentSolution,
  createShockCovarianceError,
} from '../solution/solve.ts';
import {
  listVolatilePeriods,
  writeShockCovariance,
  type PeriodVolatility,
  type SampleVolatility,
} from './shock-volatility.ts';
import { createStochasticSingularityError } from './stochastic-singularity.ts';

export type LikelihoodFailure =
  SolutionFailure | 'bad-covariance' | 'stochastic-singularity' | 'not-stationary' | 'not-centred' | 'bad-trend';

const isNonzeroMean = (value: number): boolean => Math.abs(value) > 1e-9;

/** The log likelihood of one sample under a model's estimation settings. Buffers are reused between calibrations. */
export class Likelihood {
  readonly model: Model;
  /** How often the filter has run. */
  evaluations = 0;
  readonly #linearisation: Linearisation;
  readonly #measurement: Measurement;
  readonly #shocks: number[];
  /** The mean that `prefilter` subtracted from each series. */
  readonly #removedMeans: number[];
  /** The sample periods whose covariances differ from the baseline. */
  readonly #volatilePeriods: readonly PeriodVolatility[];
  /** The shocks' scale at each forecast horizon from 1. It is 1 beyond the end of the array. */
  readonly #forecastScales: Float64Array;
  /** The data before `observation_trends` are subtracted. */
  readonly #trendingData: Matrix;
  readonly #trendOrigin: number;

  /**
   * @param data A row for each period and a column for each of `model.observed`; NaN is missing.
   * @param volatility Default: the file's `heteroskedastic_shocks` alone, for data that start at its `first_obs`.
   */
  constructor(
    model: Model,
    data: Matrix,
    volatility: SampleVolatility = { firstObservation: model.estimation.firstObservation ?? 1 },
  ) {
    const { prefilter, presample, filterStart } = model.estimation;
    const seriesCount = model.observed.length;
    this.model = model;
    this.#linearisation = new Linearisation(model);
    this.#shocks = range(0, model.shocks.length - 1);
    this.#removedMeans = model.observed.map((_, j) => (prefilter ? mean(dropMissing(column(data, j))) : 0));
    this.#volatilePeriods = listVolatilePeriods(model, volatility, data.rows).filter(
      ({ period }) => period < data.rows,
    );
    this.#forecastScales = volatility.scales?.subarray(data.rows) ?? new Float64Array(0);
    this.#measurement = {
      observed: Int32Array.from(model.observed),
      mean: new Float64Array(seriesCount),
      shockCovariance: zeros(model.shocks.length, model.shocks.length),
      errorCovariance: zeros(seriesCount, seriesCount),
      data: buildMatrix(data.rows, seriesCount, (t, j) => at(data, t, j) - this.#removedMeans[j]),
      presample,
      firstVariance: { stationary: 0, wide: model.estimation.wideVariance, diffuse: Infinity }[filterStart],
      overrides: {
        periods: Int32Array.from(this.#volatilePeriods, ({ period }) => period),
        covariances: zeros(this.#volatilePeriods.length, model.shocks.length ** 2 + seriesCount ** 2),
      },
    };
    this.#trendingData = { ...this.#measurement.data, data: this.#measurement.data.data.slice() };
    this.#trendOrigin = getTrendOrigin(prefilter, volatility.firstObservation, data.rows);
  }

  /** The log likelihood, or the reason that it is undefined. */
  tryEvaluate(calibration: Calibration, lastState?: Matrix): number | LikelihoodFailure {
    const { observed, estimation } = this.model;
    const { shockCovariance, errorCovariance, mean } = this.#measurement;
    fillCovariance(calibration.shocks, this.#shocks, shockCovariance);
    fillCovariance(calibration.errors, observed, errorCovariance);
    if (calibration.shocks.pairs.length > 0 && !computeCovarianceFactor(shockCovariance)) return 'bad-covariance';
    if (calibration.errors.pairs.length > 0 && !computeCovarianceFactor(errorCovariance)) return 'bad-covariance';
    this.#writeOverrides();
    const failure = this.#linearisation.update(calibration.parameters);
    if (failure) return failure;
    for (let j = 0; j < mean.length; j++) mean[j] = this.#linearisation.steadyState[observed[j]];
    if (estimation.prefilter && mean.some(isNonzeroMean)) return 'not-centred';
    if (estimation.trends && !this.#subtractTrends()) return 'bad-trend';
    const result = this.#linearisation.solver.logLikelihood(estimation.dividingModulus, this.#measurement, lastState);
    if (typeof result !== 'number') return result;
    this.evaluations++;
    return Number.isFinite(result) ? result : Number.isNaN(result) ? 'not-stationary' : 'stochastic-singularity';
  }

  /** @throws {AnalysisError} If the log likelihood is undefined at `calibration`. */
  evaluate(calibration: Calibration, lastState?: Matrix): number {
    requireValues(this.model, calibration);
    const result = this.tryEvaluate(calibration, lastState);
    if (typeof result === 'number') return result;
    throw this.#createError(result);
  }

  /** The value of `NAME_prior_restrictions.m` at the calibration last evaluated, which must be `calibration`; 0 without one. */
  computeLogRestriction(calibration: Calibration): number {
    return (
      this.model.estimation.priorRestrictions?.computeLogDensity(calibration, this.#linearisation.search.point) ?? 0
    );
  }

  /** The means that the model gives the observed series over the sample, at the calibration last evaluated. */
  getObservedMeans(): Float64Array {
    const [slopes, middle] = [this.#computeSlopes(), this.#trendOrigin + (this.#trendingData.rows - 1) / 2];
    return this.#measurement.mean.map((value, j) => value + this.#removedMeans[j] + slopes[j] * middle);
  }

  /**
   * The model of the observed series, measurement errors included, whose period 0 follows the sample; and the state at
   * the end of the sample.
   */
  toStateSpace(calibration: Calibration): { model: StateSpaceModel; state: StateDistribution } {
    const { observed, compiled } = this.model;
    const packedState = zeros(compiled.lagged.length + 1, compiled.lagged.length);
    this.evaluate(calibration, packedState);
    const { shockCovariance, errorCovariance } = this.#measurement;
    const solution = copyCurrentSolution(this.#linearisation, shockCovariance);
    const levels = solution.steadyState.slice();
    observed.forEach((variable, j) => (levels[variable] += this.#removedMeans[j]));
    const model = addMeasurementErrors(
      selectVariables(convertToStateSpace(solution, levels), observed),
      errorCovariance,
    );
    const scales = buildMatrix(this.#forecastScales.length, model.impact.columns, (h) => this.#forecastScales[h]);
    const origin = this.#trendOrigin + this.#trendingData.rows;
    const trending = this.model.estimation.trends
      ? addTrends(model, [...observed.keys()], this.#computeSlopes(), origin, trendHorizon)
      : model;
    return { model: scaleShocks(trending, scales), state: unpackState(packedState) };
  }

  /** The forecast moments of the observed series, measurement errors included, for the periods after the sample. */
  forecast(calibration: Calibration, horizons: number): ForecastMoments {
    const { model, state } = this.toStateSpace(calibration);
    return computeForecastMoments(model, state, horizons);
  }

  /** For each observed series. */
  #computeSlopes(): Float64Array {
    const { observed, estimation } = this.model;
    return (
      estimation.trends?.computeSlopes(this.#linearisation.search.point.parameters, observed) ??
      new Float64Array(observed.length)
    );
  }

  /** False if a slope is not finite. */
  #subtractTrends(): boolean {
    const [slopes, { columns, data }] = [this.#computeSlopes(), this.#trendingData];
    for (let i = 0; i < data.length; i++)
      this.#measurement.data.data[i] = data[i] - slopes[i % columns] * (this.#trendOrigin + Math.floor(i / columns));
    return slopes.every(Number.isFinite);
  }

  #writeOverrides(): void {
    const { shockCovariance, errorCovariance, overrides } = this.#measurement;
    const { columns, data } = overrides.covariances;
    const errors = errorCovariance.data;
    for (let k = 0; k < this.#volatilePeriods.length; k++) {
      const period = this.#volatilePeriods[k];
      writeShockCovariance(period, shockCovariance, data, k * columns);
      const offset = (k + 1) * columns - errors.length;
      for (let i = 0; i < errors.length; i++) data[offset + i] = period.scale * period.scale * errors[i];
    }
  }

  #createError(failure: LikelihoodFailure): AnalysisError {
    const { file, estimation } = this.model;
    const { shockCovariance, errorCovariance, mean } = this.#measurement;
    if (failure === 'bad-covariance') {
      return computeCovarianceFactor(shockCovariance)
        ? createShockCovarianceError('measurement errors', errorCovariance)
        : createShockCovarianceError('shocks', shockCovariance);
    }
    if (failure === 'bad-trend') return createTrendError(estimation.trends?.location);
    if (failure === 'not-centred') {
      const index = mean.findIndex(isNonzeroMean);
      const message = `The option prefilter=1 demeans the data, but the observed variable "${getObservedNames(this.model)[index]}" has a nonzero steady state of ${mean[index].toPrecision(3)}.`;
      const remedy = 'Remove prefilter, or the constants in the measurement equations.';
      return new AnalysisError({ code: 'prefilter-with-constants', message, remedy, place: estimation.location });
    }
    if (failure === 'not-stationary') {
      const message = `The model has a unit or explosive root that qz_criterium=${estimation.dividingModulus} accepts, so the Kalman filter has no stationary distribution to start from (lik_init=1).`;
      return new AnalysisError({
        code: 'unit-root',
        message,
        remedy:
          'If the unit root is intended, add diffuse_filter to the estimation command; otherwise remove qz_criterium.',
        place: { file },
      });
    }
    if (failure !== 'stochastic-singularity')
      return createSolutionError(this.#linearisation, failure, estimation.dividingModulus);
    return createStochasticSingularityError(this.model, this.#measurement, (measurement) =>
      this.#linearisation.solver.logLikelihood(estimation.dividingModulus, measurement),
    );
  }
}
