import type { Frame } from '../../../contract/data.ts';
import { requireForecasts } from '../../../econometrics/evaluation/errors.ts';
import { buildTargetResponse } from '../../../econometrics/forecasting/selection/target-forms.ts';
import { scaleWindow, type ScaledWindow } from '../../../models/selection/scaled-window.ts';
import { createWindowProblem, type WindowProblem } from '../../../models/selection/window-rules.ts';
import { range } from '../../../numerics/statistics.ts';
import { parsePeriod } from '../../../series/calendar.ts';
import { findColumn, findRowAtOrAfter } from '../../../series/frame.ts';
import type { WindowOptions } from './options.ts';

export interface WindowSelectionInputs {
  readonly options: WindowOptions;
  readonly frame: Frame;
}

/** Extreme periods are found from the rows of `frame` alone. */
export function createScaledProblem({
  options,
  frame,
}: WindowSelectionInputs): WindowProblem & Pick<ScaledWindow, 'extremePeriods'> {
  const window = scaleWindow(frame, options.target, options.predictors, options);
  return {
    ...createWindowProblem(window, options.target, options.horizon, options),
    extremePeriods: window.extremePeriods,
  };
}

export function computeOutturns({ options, frame }: WindowSelectionInputs): Float64Array {
  return buildTargetResponse(findColumn(frame, options.target).values, options.form, options.horizon);
}

/** The rows to forecast from, which have an outturn. */
export function listReplayOrigins(inputs: WindowSelectionInputs): number[] {
  const { options, frame } = inputs;
  if (options.firstOrigin === undefined) return [];
  const first = findRowAtOrAfter(frame, parsePeriod(options.firstOrigin, frame.frequency, 'firstOrigin'));
  const outturns = computeOutturns(inputs);
  const origins = range(first, outturns.length - 1 - options.horizon).filter(
    (t) => !Number.isNaN(outturns[t + options.horizon]),
  );
  requireForecasts(origins.length, options.horizon + 1);
  return origins;
}
