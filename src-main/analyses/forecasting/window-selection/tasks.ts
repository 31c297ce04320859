import { forecastByRule } from '../../../econometrics/forecasting/selection/window-rules.ts';
import { sliceFrame } from '../../../series/frame.ts';
import { type WindowSelectionInputs, createScaledProblem } from './inputs.ts';

export interface OriginResult {
  readonly benchmark: number;
  /** By rule. */
  readonly forecasts: readonly number[];
  /** Of the first rule, in periods. */
  readonly window: number;
  readonly periods: number;
  readonly breakPValue: number;
}

export const originTask = {
  name: 'origin',
  execute({ options, frame }: WindowSelectionInputs, origin: number): OriginResult {
    const { search } = createScaledProblem({ options, frame: sliceFrame(frame, 0, origin + 1) });
    const ruleForecasts = options.rules.map((rule) => forecastByRule(search, rule));
    const benchmark = search.forecastFrom(Math.max(0, search.periods - (options.benchmarkWindow ?? Infinity)));
    if (Number.isNaN(benchmark)) throw search.createShortSampleError();
    return {
      benchmark,
      forecasts: ruleForecasts.map(({ forecast }) => forecast),
      window: search.periods - ruleForecasts[0].start,
      periods: search.periods,
      breakPValue: search.getBreakTest().computePValue(),
    };
  },
};
