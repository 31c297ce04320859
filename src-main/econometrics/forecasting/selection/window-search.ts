/** Inoue, Jin and Rossi's (2016) choice of the estimation window, and the computations that the other window rules share with it. */
import { AnalysisError } from '../../../contract/errors.ts';
import { solveLower } from '../../../numerics/linear-algebra/cholesky.ts';
import { dot, fromColumns } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { findMinIndex } from '../../../numerics/linear-algebra/vectors.ts';
import { runBreakTest, orthonormaliseSample, type BreakSettings, type BreakTest } from './break-test.ts';
import { fitWithNonzeroResiduals, type DirectSample } from './direct-sample.ts';
import { fitLocalPolynomial, uniformKernel } from './local-regression.ts';
import type { RangeRegression } from './range-regression.ts';

export interface WindowSettings extends BreakSettings {
  /** Whether the whole sample is used unless the break test rejects. */
  readonly pretest: boolean;
  /** c in the longest window, c T^(2/3). */
  readonly upperFactor: number;
  /** R₀. Default: by cross-validation. */
  readonly pilotWindow?: number;
  /** Cross-validation's shortest window and its span of evaluation, as shares of T. */
  readonly shortestShare: number;
  readonly validationShare: number;
}

export const paperSettings: WindowSettings = {
  pretest: true,
  level: 0.05,
  trimming: 0.15,
  upperFactor: 4,
  shortestShare: 0.1,
  validationShare: 0.25,
};

export interface WindowChoice {
  readonly pilotWindow: number;
  readonly pilotForecast: number;
  /** The lengths R that were tried, descending, and the forecast of each. A window of R holds R − h pairs. */
  readonly windows: readonly number[];
  readonly forecasts: readonly number[];
  /** The index of the window whose forecast is closest to the pilot's. */
  readonly best: number;
}

function createShortSampleError(periods: number, coefficients: number): AnalysisError {
  return new AnalysisError({
    code: 'too-few-observations',
    message: `${periods} periods are too few to choose a window for ${coefficients} coefficients, or the regressors are collinear in the recent ones.`,
    remedy: 'Use a longer sample or pilot window, or fewer lags and predictors.',
  });
}

/**
 * One origin. Every rule is unchanged by a linear map of the regressors, and by taking a fit from y. So the work is done
 * on orthonormal regressors and the whole sample's residuals, which keeps the running sums accurate.
 */
export class WindowSearch {
  readonly settings: WindowSettings;
  readonly regression: RangeRegression;
  readonly latest: Float64Array;
  readonly wholeSampleForecast: number;
  readonly horizon: number;
  /** n */
  readonly pairCount: number;
  /** T = n + h */
  readonly periods: number;
  /** The fewest pairs from which cross-validation and pooling forecast. */
  readonly shortest: number;
  #breakTest?: BreakTest;
  #validationErrors?: number[];

  constructor(sample: DirectSample, settings: WindowSettings) {
    const fit = fitWithNonzeroResiduals(sample);
    this.settings = settings;
    this.regression = orthonormaliseSample(sample, fit);
    this.latest = solveLower(fit.crossFactor, fromColumns([sample.latest])).data;
    this.wholeSampleForecast = dot(sample.latest, fit.coefficients.data);
    [this.horizon, this.pairCount, this.periods] = [sample.horizon, sample.y.length, sample.y.length + sample.horizon];
    this.shortest = Math.max(Math.floor(settings.shortestShare * this.periods), sample.x.columns + 1);
    if (this.pairCount < Math.max(20, 2 * sample.x.columns + 2)) throw this.createShortSampleError();
  }

  createShortSampleError(): AnalysisError {
    return createShortSampleError(this.periods, this.latest.length);
  }

  /** From the pairs from `start` on; NaN if they are too few or collinear. */
  forecastFrom(start: number): number {
    const fits = this.pairCount - start > this.latest.length && this.regression.fit(start, this.pairCount);
    return fits ? this.wholeSampleForecast + this.regression.predict(this.latest) : NaN;
  }

  getBreakTest(): BreakTest {
    return (this.#breakTest ??= runBreakTest(this.regression, this.settings));
  }

  shouldUseWholeSample(): boolean {
    return this.settings.pretest && !this.getBreakTest().rejects;
  }

  /** By start: the mean squared error of forecasts of the last pairs, the start staying fixed (Pesaran and Timmermann 2007). */
  getValidationErrors(): readonly number[] {
    const { regression, pairCount, horizon } = this;
    const span = Math.max(1, Math.floor(this.settings.validationShare * this.periods));
    this.#validationErrors ??= range(0, pairCount - span - this.shortest - horizon + 1).map((start) => {
      let squares = 0;
      for (let t = pairCount - span; t < pairCount; t++) {
        if (!regression.fit(start, t - horizon + 1)) return NaN;
        squares += (regression.y[t] - regression.predict(regression.x.data, t)) ** 2;
      }
      return squares / span;
    });
    if (findMinIndex(this.#validationErrors) < 0) throw this.createShortSampleError();
    return this.#validationErrors;
  }

  /** Equations (11) to (13): the window whose forecast is closest to a local linear pilot's. Ties go to the longer. */
  chooseWindow(): WindowChoice {
    const { periods, settings } = this;
    const pilotWindow = Math.min(periods, settings.pilotWindow ?? periods - findMinIndex(this.getValidationErrors()));
    const pilot = fitLocalPolynomial(
      this.regression,
      { degree: 1, weight: uniformKernel },
      periods - 1,
      pilotWindow - 1,
      this.latest,
    );
    const pilotForecast = this.wholeSampleForecast + pilot.fitted;
    const scale = Math.cbrt(periods ** 2);
    const windows = range(
      Math.ceil(Math.max(1.5 * scale, 20)),
      Math.floor(Math.min(settings.upperFactor * scale, this.pairCount)),
    ).reverse();
    const forecasts = windows.map((window) => this.forecastFrom(periods - window));
    const best = findMinIndex(forecasts.map((forecast) => Math.abs(forecast - pilotForecast)));
    if (best < 0) throw this.createShortSampleError();
    return { pilotWindow, pilotForecast, windows, forecasts, best };
  }
}
