import type { Condition, ConditionalForecast } from '../../../econometrics/dynamics/conditional-forecast.ts';
import type { ForecastMoments } from '../../../econometrics/dynamics/forecast.ts';
import { chiSquareTail } from '../../../numerics/distributions/distributions.ts';
import { add, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { mean } from '../../../numerics/statistics.ts';
import { summariseMatrixDraws, summariseNormalForecasts, type MatrixSummary } from '../bands.ts';
import type { NamedItem, SampleContext } from '../context.ts';
import { rejectExplosiveConditions } from './explosive-conditions.ts';

export interface ForecastInputs {
  readonly context: SampleContext;
  /** The columns of the forecasts, which `conditions` index too. */
  readonly variables: readonly NamedItem[];
  readonly shocks: readonly NamedItem[];
  /** The indices of the shocks that have a variance. */
  readonly activeShocks: readonly number[];
  readonly conditions: readonly (Condition & { readonly announced?: boolean })[];
  /** The names of the occasionally binding constraints. */
  readonly constraints?: readonly string[];
  readonly horizons: number;
}

export interface SimulatedForecast extends ForecastMoments {
  readonly paths: readonly Matrix[];
  /** Horizons × constraints. */
  readonly boundProbabilities: Matrix;
}

/** At one draw of the parameters. A forecast without `paths` is normal. */
export interface ForecastDraw {
  readonly baseline: ForecastMoments & Partial<SimulatedForecast>;
  readonly scenario?: ConditionalForecast & Partial<SimulatedForecast>;
}

export function summariseForecasts(forecasts: readonly ForecastDraw['baseline'][]): MatrixSummary {
  const paths = forecasts.flatMap((forecast) => forecast.paths ?? []);
  return paths.length > 0 ? summariseMatrixDraws(paths) : summariseNormalForecasts(forecasts);
}

export interface ForecastView extends ForecastInputs {
  readonly periods: readonly number[];
  readonly dates: readonly string[];
  /** The smoothed variables in the last periods of the sample. */
  readonly past: Matrix;
  readonly baseline: MatrixSummary;
}

export interface Scenario extends Record<'forecast' | 'effect' | 'shocks' | 'standardised', MatrixSummary> {
  /** The χ² p-value of the implied shocks, averaged over the draws. */
  readonly pValue: number;
  readonly largestShock: number;
}

/** @throws {AnalysisError} `explosive-conditions`. */
export function summariseScenario(
  { conditions, variables }: ForecastInputs,
  draws: readonly ForecastDraw[],
): Scenario | undefined {
  const each = draws.flatMap(({ scenario }) => scenario ?? []);
  if (each.length === 0) return undefined;
  const variances = {
    baseline: draws.map(({ baseline }) => baseline.variances.data),
    conditioned: each.map((draw) => draw.variances.data),
  };
  rejectExplosiveConditions(
    variances,
    variables.map(({ name }) => name),
    'conditions',
  );
  const standardised = summariseMatrixDraws(each.map((draw) => draw.standardisedShocks));
  return {
    forecast: summariseForecasts(each),
    effect: summariseMatrixDraws(each.map(({ means }, i) => add(means, draws[i].baseline.means, -1))),
    shocks: summariseMatrixDraws(each.map(({ shocks }) => shocks)),
    standardised,
    pValue: mean(each.map(({ chiSquare }) => chiSquareTail(Math.max(0, chiSquare), conditions.length))),
    largestShock: maxAbsoluteValue(standardised.mean.data),
  };
}
