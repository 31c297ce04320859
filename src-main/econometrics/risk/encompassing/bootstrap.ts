/**
 * A bootstrap of the Wald statistic under the null hypothesis that one model is correct. Forecasts and instruments are
 * fixed, so each draw has the sample's collinearity and few exceedances, which make the chi-square limit reject too
 * often.
 */
import { AnalysisError } from '../../../contract/errors.ts';
import { getDefaultBlockLength, independentRows, resampleRows } from '../../regression/bootstrap.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { covariance, mean, quantiles, variance } from '../../../numerics/statistics.ts';
import { computeRiskEncompassingTest, fitCombination } from './combination.ts';
import type { Problem } from './problem.ts';

function subtractQuantile(values: Float64Array, tail: number): Float64Array {
  const [quantile] = quantiles(values, [tail]);
  return values.map((value) => value - quantile);
}

/** Regresses the absolute errors on the forecast, which is exact both for a scale model and for a constant variance. */
function estimateScales(errors: Float64Array, forecast: Float64Array): Float64Array {
  const sizes = errors.map(Math.abs);
  const [size, centre, slope] = [mean(sizes), mean(forecast), covariance(sizes, forecast) / variance(forecast) || 0];
  return forecast.map((value) => Math.max(size / 10, size + slope * (value - centre)));
}

/**
 * Draws y* = VaR + scale · u*, from standardised errors u whose τ-quantile is 0. In a joint test a negative u* is
 * scaled instead so that the mean of y* below the VaR is the model's shortfall.
 */
export function createNullOutcomeSampler(
  { outcomes, quantile, shortfall, settings }: Problem,
  model: number,
): (random: Random) => Float64Array {
  const { tail, horizon } = settings;
  const [n, forecast] = [outcomes.length, quantile.forecasts[model]];
  const errors = subtractQuantile(
    outcomes.map((outcome, t) => outcome - forecast[t]),
    tail,
  );
  const scales = estimateScales(errors, forecast);
  const shocks = subtractQuantile(
    errors.map((error, t) => error / scales[t]),
    tail,
  );
  const meanHit = mean(shocks.filter((shock) => shock < 0));
  const tailScales = shortfall?.forecasts[model].map((value, t) => (value - forecast[t]) / meanHit) ?? scales;
  const blocks =
    horizon === 1 ? independentRows : { ...independentRows, length: getDefaultBlockLength(n, 2 * horizon) };
  return (random) => {
    const rows = resampleRows(n, blocks, random);
    return forecast.map((value, t) => value + shocks[rows[t]] * (shocks[rows[t]] < 0 ? tailScales[t] : scales[t]));
  };
}

/** A draw whose weights cannot be estimated is Infinity, so that it counts against rejecting. */
export function drawEncompassingStatistics(
  problem: Problem,
  model: number,
  count: number,
  random: Random,
): Float64Array {
  const draw = createNullOutcomeSampler(problem, model);
  const { x, forecasts } = problem.quantile;
  const pilotWeights = new Float64Array(x.columns).with(model - forecasts.length, 1);
  return new Float64Array(count).map(() => {
    const drawn = { ...problem, outcomes: draw(random), pilotWeights };
    try {
      return computeRiskEncompassingTest(drawn, fitCombination(drawn, random), model).statistic;
    } catch (error) {
      if (error instanceof AnalysisError) return Infinity;
      throw error;
    }
  });
}
