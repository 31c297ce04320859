/** Scores every model on the days that all of them forecast. */
import type { Frame } from '../../../contract/data.ts';
import {
  computeAbsoluteChecks,
  baselDays,
  computeChiSquareCoverageTests,
  isExceedance,
  computeFz0Loss,
  classifyBaselZone,
  type AbsoluteChecks,
  type Coverage,
  type Zone,
} from '../../../econometrics/risk/backtests.ts';
import { computeExactCoverageTests } from '../../../econometrics/risk/exact-coverage.ts';
import { mean, sum } from '../../../numerics/statistics.ts';
import { createOptionError } from '../../option-errors.ts';
import { minBacktestDays, type RiskBacktestInputs } from './inputs.ts';
import type { RiskForecastSeries } from './tasks.ts';

interface RiskModelEvaluation extends Coverage, AbsoluteChecks {
  readonly name: string;
  /** On the last 250 days; null if there are fewer. */
  readonly trafficLight: { readonly exceedances: number; readonly zone: Zone } | null;
  /** The mean FZ0 loss; null without a negative shortfall on every day. */
  readonly score: number | null;
}

export interface ScoredModel {
  readonly verdict: RiskModelEvaluation;
  readonly valueAtRisk: Float64Array;
  readonly shortfall?: Float64Array;
  readonly losses?: Float64Array;
}

export interface RiskScores {
  /** The days scored, without columns. */
  readonly calendar: Frame;
  readonly outcomes: Float64Array;
  readonly models: readonly ScoredModel[];
}

function scoreModel(
  name: string,
  outcomes: Float64Array,
  { tail, inference }: RiskBacktestInputs['options'],
  valueAtRisk: Float64Array,
  shortfall?: Float64Array,
): ScoredModel {
  const hits = outcomes.map((outcome, t) => Number(isExceedance(outcome, valueAtRisk[t])));
  const losses = shortfall?.every((value) => value < 0)
    ? outcomes.map((outcome, t) => computeFz0Loss(outcome, valueAtRisk[t], shortfall[t], tail))
    : undefined;
  const recent = sum(hits.subarray(-baselDays));
  const verdict = {
    name,
    ...computeAbsoluteChecks(outcomes, { valueAtRisk, shortfall }, tail),
    ...(inference === 'published' ? computeChiSquareCoverageTests : computeExactCoverageTests)(hits, tail),
    trafficLight:
      hits.length < baselDays ? null : { exceedances: recent, zone: classifyBaselZone(recent, baselDays, tail) },
    score: losses ? mean(losses) : null,
  };
  return { verdict, valueAtRisk, shortfall, losses };
}

export function computeRiskScores(
  { options, frame, names, returns, rows, days }: RiskBacktestInputs,
  forecasts: readonly RiskForecastSeries[],
): RiskScores {
  const common = [...days.keys()].filter((i) =>
    forecasts.every(({ valueAtRisk, shortfall }) => Number.isFinite(valueAtRisk[i] + (shortfall?.[i] ?? 0))),
  );
  if (common.length < minBacktestDays) {
    throw createOptionError(
      'models',
      'too-few-observations',
      `A backtest requires at least ${minBacktestDays} days with a forecast from every model; the sample has ${common.length}.`,
      'Leave out the model whose forecasts are missing.',
    );
  }
  const selectCommonDays = (values: Float64Array): Float64Array => Float64Array.from(common, (i) => values[i]);
  const outcomes = Float64Array.from(common, (i) => returns[days[i]]);
  return {
    calendar: {
      frequency: frame.frequency,
      periods: Int32Array.from(common, (i) => frame.periods[rows[days[i]]]),
      columns: [],
    },
    outcomes,
    models: forecasts.map(({ valueAtRisk, shortfall }, m) =>
      scoreModel(names[m], outcomes, options, selectCommonDays(valueAtRisk), shortfall && selectCommonDays(shortfall)),
    ),
  };
}
