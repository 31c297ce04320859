import type { Frame } from '../../../contract/data.ts';
import { buildLaggedRegressors } from '../../../econometrics/forecasting/direct-regression.ts';
import { poolVariances } from '../../../econometrics/time-series/volatility-scales.ts';
import type { ProjectionDesign } from '../../../econometrics/var/local-projection.ts';
import type { RunResources } from '../../../models/run-resources.ts';
import { estimateFrameVolatility, listExtremePeriods, type ExtremePeriod } from '../../../models/volatility.ts';
import { dropMissing } from '../../../numerics/statistics.ts';
import { findColumn, findNumericColumn, requireVariation } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { describeResponseSeries, type ResponseSeries } from '../series.ts';
import type { LocalProjectionOptions } from './options.ts';

export interface LocalProjectionInputs extends ResponseSeries {
  readonly options: LocalProjectionOptions;
  /** Transformed, with every series that enters with lags. */
  readonly frame: Frame;
  readonly design: ProjectionDesign;
  readonly extremePeriods: readonly ExtremePeriod[];
}

/** A shock that is often zero records events. Its large values are its information, and are not outliers. */
function isEventSeries(values: Float64Array): boolean {
  const observed = dropMissing(values);
  return observed.filter((value) => value === 0).length > observed.length / 10;
}

export function prepareLocalProjection(
  options: LocalProjectionOptions,
  resources: RunResources,
): LocalProjectionInputs {
  const { targets, shock, instrument, controls, contemporaneousControls, lags } = options;
  const data = resources.data();
  const lists = {
    targets,
    controls,
    contemporaneousControls,
    shock: [shock],
    instrument: instrument ? [instrument] : [],
  };
  const entries = Object.entries(lists).flatMap(([option, names]) => names.map((name) => ({ option, name })));
  for (const { name, option } of entries) findNumericColumn(data, name, option);
  const frame = prepareSeries(data, Object.values(lists).flat(), options);
  for (const { name, option } of entries) requireVariation(frame, name, option);
  const repeated = [shock, ...lists.instrument].find((name) => contemporaneousControls.includes(name));
  if (repeated !== undefined) {
    const message = `"${repeated}" is the shock or the instrument, so it cannot be in contemporaneousControls.`;
    throw createInvalidOptionError('contemporaneousControls', message, 'Remove it from that list.');
  }
  if (instrument === shock)
    throw createInvalidOptionError('instrument', `"${shock}" is both shock and instrument.`, 'Leave instrument empty.');

  const shockColumn = findColumn(frame, shock);
  const scaledNames = [
    ...new Set([
      ...targets,
      ...controls,
      ...contemporaneousControls,
      ...(isEventSeries(shockColumn.values) ? [] : [shock]),
    ]),
  ];
  const volatilities = estimateFrameVolatility(frame, scaledNames, options);
  return {
    ...describeResponseSeries(data, { names: targets, listOption: 'targets' }, options),
    options,
    frame,
    design: {
      shock: shockColumn,
      instrument: instrument === undefined ? undefined : findColumn(frame, instrument),
      controls: [
        ...contemporaneousControls.map((name) => findColumn(frame, name)),
        ...buildLaggedRegressors(frame.columns, lags + 1).slice(frame.columns.length),
      ],
      variances: poolVariances(volatilities),
    },
    extremePeriods: listExtremePeriods(frame, scaledNames, volatilities),
  };
}
