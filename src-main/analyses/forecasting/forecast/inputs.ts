import type { Column } from '../../../contract/data.ts';
import type { Measure } from '../../../contract/measures.ts';
import { findCommonRows, restrictSample, selectColumns } from '../../../series/frame.ts';
import { chooseDefaultMeasure } from '../../../series/measures.ts';
import { resolveTransform } from '../../../series/transform.ts';
import type { RunResources } from '../../../models/run-resources.ts';
import type { volatilityOptions } from '../../../models/volatility.ts';
import { listFuturePeriods } from '../calendar.ts';
import { requireRows, createForecastSetup, type ForecastSetup } from '../setup.ts';
import type { ForecastOptions } from './options.ts';

export interface ForecastInputs {
  readonly setup: ForecastSetup;
  /** The window's rows in the setup's frame; `end` is one past the origin. */
  readonly start: number;
  readonly end: number;
  /** By target: the measure of its headline and fans. */
  readonly headlineMeasures: readonly Measure[];
  /** The period of each horizon from 1 to the longest. */
  readonly futurePeriods: readonly number[];
  /** The options that a replay of this forecast needs in order to see the same data. */
  readonly sampleOptions: Pick<ForecastOptions, 'transforms' | 'from' | 'to' | keyof typeof volatilityOptions>;
}

export function prepareForecastInputs(options: ForecastOptions, resources: RunResources): ForecastInputs {
  const setup = createForecastSetup(options, resources, { isFromToday: true });
  const { end } = findCommonRows(setup.frame, options.targets);
  const length = options.windowLength ?? end;
  requireRows(setup, length, length + setup.frame.periods.length - end, 'windowLength');
  const { data } = setup.source;
  const sample = restrictSample(selectColumns(data, options.targets), setup.mixed?.preparation ?? options);
  const chooseMeasure = (column: Column): Measure =>
    Object.hasOwn(options.measures, column.name)
      ? options.measures[column.name]
      : chooseDefaultMeasure(column, resolveTransform(column, options), data.frequency);
  const { transforms, from, to, volatility, addExtremePeriods, excludeExtremePeriods } = options;
  return {
    setup,
    start: end - length,
    end,
    headlineMeasures: sample.columns.map(chooseMeasure),
    futurePeriods: listFuturePeriods(setup.frame, end, setup.steps.length),
    sampleOptions: { transforms, from, to, volatility, addExtremePeriods, excludeExtremePeriods },
  };
}
