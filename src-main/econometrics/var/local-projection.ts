/**
 * A local projection (Jordà 2005): the coefficient β of the shock x(t) in a regression of one outcome on it and on
 * controls. With an instrument z, β = π_y / π_x, the ratio of the coefficients of z in the regressions of the outcome and
 * of x, which is two-stage least squares. Without one z is x itself.
 */
import { studentTQuantile } from '../../numerics/distributions/distributions.ts';
import { at, crossProduct, dot, row, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { buildRegression, listUsableDates, averageVariance, type Regressor } from '../forecasting/direct-regression.ts';
import { bartlettCovariance } from '../regression/hac.ts';
import { lagValues } from '../regression/lag-matrix.ts';
import { computeFirstStage, estimatePartialEffects, type FirstStage } from '../regression/partial-effect.ts';

export interface ProjectionDesign {
  readonly shock: Regressor;
  readonly instrument?: Regressor;
  /** Dated as the shock is. */
  readonly controls: readonly Regressor[];
  /** The relative variance of each period's innovations. Default: 1. */
  readonly variances?: Float64Array;
}

export interface Projection {
  readonly estimate: number;
  /** Newey–West with `horizon` + 1 lags, and no correction for degrees of freedom. */
  readonly standardError: number;
  readonly firstStage: FirstStage;
  /** (Σ a²)² / Σ a⁴ for the rows' influence a: 1 if one period decides the estimate, and n / 3 for a normal shock. */
  readonly effectiveCount: number;
  /** The edge of a band, for a level such as 0.05 or 0.95. NaN if the band is unbounded. */
  computeBandEdge(level: number): number;
}

/** An end of {β: (π_y − β π_x)² ≤ c² Var(π_y − β π_x)}, the Anderson–Rubin set: the upper one if c > 0. */
function solveAndersonRubin([outcome, shock]: Float64Array, covariance: Matrix, criticalValue: number): number {
  const square = criticalValue ** 2;
  const [yy, yx, , xx] = covariance.data;
  const curvature = shock ** 2 - square * xx;
  if (!(curvature > 0)) return NaN;
  const discriminant =
    square * (shock ** 2 * yy - 2 * shock * outcome * yx + outcome ** 2 * xx - square * (yy * xx - yx ** 2));
  return (outcome * shock - square * yx + Math.sign(criticalValue) * Math.sqrt(Math.max(0, discriminant))) / curvature;
}

/**
 * Newey–West errors are too small in samples of the usual length (Herbst and Johannsen 2024). The band is therefore the
 * wider of theirs and the jackknife (HC3) one, which needs no lags when the controls make the shock unpredictable
 * (Montiel Olea and Plagborg-Møller 2021), with Student's t.
 * @param outcome Dated as the target is: it is led by `horizon` here.
 * @throws {AnalysisError} As `leastSquares`.
 */
export function estimateProjection(design: ProjectionDesign, outcome: Float64Array, horizon: number): Projection {
  const { shock, instrument = shock, controls } = design;
  const responses = [lagValues(outcome, -horizon), shock.values];
  const regressors = [...controls, instrument];
  const dates = listUsableDates(responses, regressors, 0);
  // The error holds the innovations from the shock's period to the outcome's.
  const variances = design.variances?.map((_, t, all) => averageVariance(all, t - 1, horizon + 1));
  const { x, y, names } = buildRegression(responses, regressors, 0, { dates, variances });
  const fit = estimatePartialEffects(x, y, names);
  const { effects, influence, leverages, residuals } = fit;

  const [scores, jackknifeScores] = [0, 1].map(() => zeros(dates[dates.length - 1] - dates[0] + 1, 2));
  const squares = influence.map((value) => value ** 2);
  const totalInfluence = dot(influence, influence);
  dates.forEach((date, t) => {
    // A row that is fitted exactly says nothing about its variance, which matters only if the estimate depends on it.
    const inflation = leverages[t] < 1 - 1e-9 ? 1 / (1 - leverages[t]) : squares[t] > 1e-12 * totalInfluence ? NaN : 0;
    for (let j = 0; j < 2; j++) {
      const score = (row(scores, date - dates[0])[j] = influence[t] * at(residuals, t, j));
      row(jackknifeScores, date - dates[0])[j] = inflation * score;
    }
  });
  const neweyWest = bartlettCovariance(scores, horizon + 1, 1);
  const jackknife = crossProduct(jackknifeScores);
  const estimate = effects[0] / effects[1];
  const [yy, yx, , xx] = neweyWest.data;
  const effectiveCount = totalInfluence ** 2 / dot(squares, squares);
  return {
    estimate,
    standardError: Math.sqrt(Math.max(0, yy - 2 * estimate * yx + estimate ** 2 * xx)) / Math.abs(effects[1]),
    firstStage: computeFirstStage(fit, 1),
    effectiveCount,
    computeBandEdge(level) {
      const criticalValue = studentTQuantile(level, Math.min(fit.degreesOfFreedom, effectiveCount));
      const edges = [neweyWest, jackknife].map((covariance) => solveAndersonRubin(effects, covariance, criticalValue));
      return level < 0.5 ? Math.min(...edges) : Math.max(...edges);
    },
  };
}
