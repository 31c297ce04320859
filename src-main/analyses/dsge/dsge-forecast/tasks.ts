import type { Calibration } from '../../../econometrics/dsge/model/calibration.ts';
import { computeConditionalForecast } from '../../../econometrics/dynamics/conditional-forecast.ts';
import { computeForecastMoments } from '../../../econometrics/dynamics/forecast.ts';
import { QuantityHistory } from '../../../econometrics/dynamics/history.ts';
import { dropPeriods, selectQuantities } from '../../../econometrics/state-space/model.ts';
import { isExplosive } from '../../../econometrics/state-space/unit-roots.ts';
import { sliceRows } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { createShockSmoother } from '../fitted-model.ts';
import { defineDrawJob, type DrawOutcome } from '../parameter-draws.ts';
import type { ForecastSetup } from './setup.ts';
import { simulateForecastDraw, type DsgeForecastDraw } from './simulation.ts';

const historyPeriodCount = 16;

function computeLinearDraw(setup: ForecastSetup, calibration: Calibration): ReturnType<typeof simulateForecastDraw> {
  const { variables, horizons, conditions, sample } = setup;
  const smoother = createShockSmoother(setup, calibration);
  const future = selectQuantities(dropPeriods(smoother.model.stateSpace, sample.data.rows), variables);
  if (isExplosive(future)) return { smoother };
  const state = smoother.estimateLastState();
  const baseline = computeForecastMoments(future, state, horizons);
  const scenario = conditions.length > 0 ? computeConditionalForecast(future, state, horizons, conditions) : undefined;
  return { smoother, draw: { baseline, scenario } };
}

/**
 * `averaged` holds the last smoothed periods, for the charts. `kept` is empty if the draw is explosive.
 * @param pairCount Of antithetic paths, if the forecast is simulated.
 */
export function computeForecastDraw(
  setup: ForecastSetup,
  calibration: Calibration,
  random: Random,
  pairCount?: number,
): DrawOutcome<DsgeForecastDraw> {
  const isSimulated = setup.model.compiled.regimes || setup.conditions.some(({ announced }) => announced);
  const { smoother, draw } = isSimulated
    ? simulateForecastDraw(setup, calibration, random, pairCount)
    : computeLinearDraw(setup, calibration);
  const past = new QuantityHistory(smoother, setup.variables).computeLevels();
  return { kept: draw ? [draw] : [], averaged: [sliceRows(past, Math.max(0, past.rows - historyPeriodCount))] };
}

export const forecastJob = defineDrawJob<ForecastSetup, DsgeForecastDraw>(
  'forecast',
  ({ draws }) => draws,
  computeForecastDraw,
);
