import { inverseQuadraticForm } from '../../../numerics/linear-algebra/cholesky.ts';
import { crossProduct } from '../../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../../numerics/statistics.ts';
import { isExceedance } from '../backtests.ts';
import { createChiSquareTest, type ChiSquareTest } from './combination.ts';
import { factorIdentifiedMatrix, multiplyRowsByWeights, sumWeightedRows, type Problem } from './problem.ts';

/**
 * Tests the moments at one model's own forecasts, so it needs no search and no density. For one-step forecasts only.
 *
 *     G₁′[τ(1 − τ) Σ z₁z₁′]⁻¹G₁ + G₂′[κ Σ ES² z₂z₂′]⁻¹G₂,   G₁ = Σ (τ − I) z₁,   G₂ = Σ (y − ES) I z₂
 *
 * κ = mean(I ((y − ES)/ES)²): the dispersion of the tail is taken to be proportional to ES. Null if the joint test has
 * no exceedance, or a shortfall that is not a loss.
 */
export function computeRiskCalibrationTest(
  { outcomes, quantile, shortfall, settings }: Problem,
  model: number,
): ChiSquareTest | null {
  const { tail } = settings;
  const hits = outcomes.map((outcome, t) => Number(isExceedance(outcome, quantile.forecasts[model][t])));
  const hitMoments = sumWeightedRows(
    quantile.z,
    hits.map((hit) => tail - hit),
  );
  const first =
    inverseQuadraticForm(factorIdentifiedMatrix(crossProduct(quantile.z)), hitMoments) / (tail * (1 - tail));
  if (!shortfall) return createChiSquareTest(first, quantile.z.columns);
  const shortfallForecasts = shortfall.forecasts[model];
  const errors = outcomes.map((outcome, t) => (outcome - shortfallForecasts[t]) * hits[t]);
  const dispersion = mean(errors.map((error, t) => (error / shortfallForecasts[t]) ** 2));
  if (!(dispersion > 0) || shortfallForecasts.some((value) => value >= 0)) return null;
  const second = inverseQuadraticForm(
    factorIdentifiedMatrix(crossProduct(multiplyRowsByWeights(shortfall.z, shortfallForecasts))),
    sumWeightedRows(shortfall.z, errors),
  );
  return createChiSquareTest(first + second / dispersion, quantile.z.columns + shortfall.z.columns);
}
