/**
 * Tests of equal mean squared error that allow for data revisions (Clark and McCracken 2007, Theorems 1 and 2). Noise in
 * early releases correlates forecast errors with predictors, so estimation error enters the variance of d = u₁² − u₂²:
 *
 *     not nested:  Ω = S_dd + 2Π (F B S_dh + F B S_hh B F′),   F = (−f₁, f₂)
 *     nested:      Ω = 2Π f₂ D S_hh D f₂′,                     D = B₂ − J B₁ J′
 *
 * Π = 1 − ln(1 + π) / π. The paper's section 3.3 puts a 2 inside Π too; its tables are reproduced without. f = 2 mean(u x′)
 * comes from real-time data, whereas B and h = x × residual come from revised data.
 */
import { estimateCosineCovariance } from '../../regression/cosine-variance.ts';
import { symmetricEigen } from '../../../numerics/linear-algebra/eigen.ts';
import { bartlettCovariance, longRunVariance } from '../../regression/hac.ts';
import { leastSquares } from '../../regression/least-squares.ts';
import {
  add,
  at,
  buildMatrix,
  crossProduct,
  dot,
  fromColumns,
  multiply,
  multiplyVector,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { computeSquaredLossDifference } from '../accuracy.ts';
import { requireForecasts, requireVaryingDifference } from '../errors.ts';
import { computeTwoSidedPValue, computeUpperPValue, estimateVariance } from '../inference.ts';
import { hasAllTerms, findTermIndex, getTermValue, type DirectRegressionTerm } from './direct-models.ts';
import {
  computeShrinkage,
  computeInverseMoments,
  estimateLongRunCrossCovariance,
  computeSchemeWeights,
} from './estimation-error.ts';
import { factorRegressorCovariance, computePaddedInverseMoments } from './limits.ts';
import { computeOutcome, type OutcomeDefinition, type RealTimeForecast, type Vintage } from './real-time-forecasts.ts';

export interface RealTimeComparison extends OutcomeDefinition {
  /** The benchmark and its rival. If one nests the other, the smaller is first. */
  readonly models: readonly (readonly DirectRegressionTerm[])[];
  /** The latest vintage. */
  readonly revised: Vintage;
  /** Ascending rows. */
  readonly origins: readonly number[];
  /** By model and origin. */
  readonly forecasts: readonly (readonly RealTimeForecast[])[];
  readonly outturns: Float64Array;
  /** R, the periods up to the first origin. */
  readonly firstWindow: number;
  /** The number of lags in the Bartlett kernel. */
  readonly lags: number;
  /** If set, the t tests have the cosine variance. */
  readonly cosineCount?: number;
}

interface NormalTest {
  readonly statistic: number;
  /** One-sided for nested models, else two-sided. */
  readonly pValue: number;
  readonly standardError: number;
}

export interface RealTimeTest {
  readonly nested: boolean;
  readonly count: number;
  readonly mse: readonly number[];
  readonly differences: Float64Array;
  readonly meanDifference: number;
  /** MSE-t(S_dd) */
  readonly conventional: NormalTest;
  /** MSE-t(Ω); undefined if the estimate of Ω is not positive. */
  readonly corrected?: NormalTest;
  /** Nested: Theorem 2(ii), for few forecasts beside a long first window. */
  readonly shortEvaluation?: NormalTest;
  readonly mseF: number;
  /** π = P / R */
  readonly ratio: number;
  /** Π */
  readonly weight: number;
  /** Ω's three terms. */
  readonly varianceParts: { readonly loss: number; readonly cross: number; readonly estimation: number };
  /** f, by model. */
  readonly slopes: readonly Float64Array[];
  /** Nested: the non-zero eigenvalues of D S_hh / σ², which shape the limits without revisions. */
  readonly eigenvalues: readonly number[];
}

interface RevisedFit {
  readonly x: Matrix;
  /** Rows h(t). */
  readonly scores: Matrix;
  readonly inverse: Matrix;
  readonly residualVariance: number;
}

/** Both models on the revised data, at the origins (`rows`) that have all that either needs. */
function fitRevisedData(comparison: RealTimeComparison): { rows: number[]; fits: RevisedFit[] } {
  const { revised, models, origins, horizon } = comparison;
  const getOutcome = (t: number): number => computeOutcome(revised[0], t + horizon, comparison);
  const all = models.flat();
  const rows = range(0, origins[origins.length - 1]).filter(
    (t) => Number.isFinite(getOutcome(t)) && all.every((term) => !Number.isNaN(getTermValue(revised, term, t))),
  );
  const fits = models.map((terms) => {
    const x = buildMatrix(rows.length, terms.length, (i, j) => getTermValue(revised, terms[j], rows[i]));
    const fit = leastSquares(x, fromColumns([rows.map(getOutcome)]));
    const residuals = fit.residuals.data;
    const scores = buildMatrix(x.rows, x.columns, (i, j) => at(x, i, j) * residuals[i]);
    return { x, scores, inverse: computeInverseMoments(fit), residualVariance: dot(residuals, residuals) / x.rows };
  });
  return { rows, fits };
}

/** q = f₂ D h₂, and the eigenvalues. */
function computeNestedInfluence(
  { models, lags }: RealTimeComparison,
  larger: RevisedFit,
  slope: Float64Array,
): { influence: Float64Array; eigenvalues: number[] } {
  const shared = models[0].map((term) => findTermIndex(models[1], term));
  const difference = add(larger.inverse, computePaddedInverseMoments(larger.x, shared), -1);
  const root = factorRegressorCovariance(bartlettCovariance(larger.scores, lags));
  const { values } = symmetricEigen(crossProduct(root, multiply(difference, root)), 0);
  return {
    influence: multiplyVector(larger.scores, multiplyVector(difference, slope)),
    eigenvalues: Array.from(
      values.subarray(0, models[1].length - shared.length),
      (value) => value / larger.residualVariance,
    ),
  };
}

/** q = f₂ B₂ h₂ − f₁ B₁ h₁ */
function computeNonNestedInfluence(
  fits: readonly RevisedFit[],
  slopes: readonly Float64Array[],
): { influence: Float64Array; eigenvalues: number[] } {
  const [first, second] = fits.map(({ scores, inverse }, m) =>
    multiplyVector(scores, multiplyVector(inverse, slopes[m])),
  );
  return { influence: second.map((value, t) => value - first[t]), eigenvalues: [] };
}

/** Statistics are positive when the rival is the better. */
export function testRealTimeAccuracy(comparison: RealTimeComparison): RealTimeTest {
  const { models, origins, forecasts, outturns, horizon, firstWindow, lags, cosineCount } = comparison;
  const count = origins.length;
  requireForecasts(count, Math.max(8, lags + 2));
  const errors = forecasts.map((modelForecasts) => outturns.map((outturn, t) => outturn - modelForecasts[t].forecast));
  const differences = computeSquaredLossDifference(errors[0], errors[1]);
  requireVaryingDifference(differences);
  const computeSlopes = (weightedErrors: readonly Float64Array[]): Float64Array[] =>
    models.map((terms, m) =>
      Float64Array.from(
        terms,
        (_, j) => 2 * mean(weightedErrors[m].map((error, t) => error * forecasts[m][t].regressors[j])),
      ),
    );
  const slopes = computeSlopes(errors);
  const nested = hasAllTerms(models[1], models[0]);
  const { rows, fits } = fitRevisedData(comparison);
  const { influence, eigenvalues } = nested
    ? computeNestedInfluence(comparison, fits[1], slopes[1])
    : computeNonNestedInfluence(fits, slopes);
  const shrinkage =
    cosineCount && !nested
      ? computeShrinkage(
          (weigh) => computeNonNestedInfluence(fits, computeSlopes(errors.map(weigh))).influence,
          cosineCount,
        )
      : 1;
  const atOrigins = Float64Array.from(origins, (origin) => shrinkage * (influence[rows.indexOf(origin)] ?? 0));

  const ratio = (count + horizon - 1) / firstWindow;
  const weight = computeSchemeWeights('expanding', ratio).cross;
  const [lossVariance, influenceVariance] = [
    estimateVariance(differences, comparison),
    cosineCount
      ? estimateVariance(nested ? influence : atOrigins, comparison)
      : longRunVariance(influence, lags, 'bartlett', 0),
  ];
  const estimateCrossCovariance = (): number =>
    cosineCount
      ? at(estimateCosineCovariance(fromColumns([differences, atOrigins]), cosineCount), 0, 1)
      : estimateLongRunCrossCovariance(differences, atOrigins, lags);
  const varianceParts = {
    loss: nested ? 0 : lossVariance,
    cross: nested ? 0 : 2 * weight * estimateCrossCovariance(),
    estimation: 2 * weight * influenceVariance,
  };
  const meanDifference = mean(differences);
  const buildTest = (variance: number, size: number): NormalTest => {
    const standardError = Math.sqrt(variance / size);
    const statistic = meanDifference / standardError;
    return {
      statistic,
      pValue: (nested ? computeUpperPValue : computeTwoSidedPValue)(statistic, comparison),
      standardError,
    };
  };
  const total = varianceParts.loss + varianceParts.cross + varianceParts.estimation;
  const mse = errors.map((modelErrors) => dot(modelErrors, modelErrors) / count);
  return {
    nested,
    count,
    mse,
    differences,
    meanDifference,
    conventional: buildTest(lossVariance, count),
    corrected: total > 0 ? buildTest(total, count) : undefined,
    shortEvaluation: nested && total > 0 ? buildTest(influenceVariance, firstWindow) : undefined,
    mseF: (count * meanDifference) / mse[1],
    ratio,
    weight,
    varianceParts,
    slopes,
    eigenvalues,
  };
}
