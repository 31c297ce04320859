import type { Schedule } from '../../../contract/data-operations.ts';
import type { NamedFrame } from '../../../contract/data.ts';
import { validate } from '../../../contract/validation.ts';
import { joinFrames } from '../../../series/join.ts';
import type { RunResources } from '../../../models/run-resources.ts';
import { isOrigin } from '../../real-time.ts';
import { isByDay, prepareByDayDesign } from './by-day/inputs.ts';
import { prepareCompetitionDesign } from './inputs.ts';
import { competitionOptions } from './options.ts';

const scheduleOptionNames = [
  'targets',
  'window',
  'horizons',
  'firstOrigin',
  'lastOrigin',
  'monthsOfQuarter',
  'daysOfQuarter',
  'publicationLags',
  'realTime',
  'transforms',
  'from',
  'to',
];

/**
 * The origins that a competition would have, whatever its models, found as the run finds them.
 * @throws {AnalysisError} If the run would reject these options.
 */
export function computeCompetitionSchedule(
  datasets: readonly NamedFrame[],
  given: Readonly<Record<string, unknown>>,
): Schedule {
  const chosen = Object.fromEntries(scheduleOptionNames.map((option) => [option, given[option]]));
  const options = validate(competitionOptions, { ...chosen, models: [{ type: 'mean' }] });
  const throwNoModelFile = (): never => {
    throw new Error('computeCompetitionSchedule has no model file, but resources.model() was called.');
  };
  const resources: RunResources = {
    hasData: true,
    data: () => joinFrames(datasets),
    listDatasets: () => datasets,
    model: throwNoModelFile,
  };
  const design = isByDay(options)
    ? prepareByDayDesign(options, resources)
    : prepareCompetitionDesign(options, resources);
  const { setup, origins } = design;
  const common = {
    frequency: setup.frame.frequency,
    periods: setup.frame.periods,
    length: options.window.length,
    isRolling: options.window.scheme === 'rolling',
    isRealTime: setup.days !== undefined,
    isPseudoRealTime: [...(setup.mixed?.data.series.values() ?? [])].some(({ vintages }) => !vintages),
  };
  if (!('days' in design))
    return {
      ...common,
      origins: origins.filter((row) => isOrigin(setup, row)),
      longestHorizon: Math.max(...setup.horizons),
    };
  const { days, horizons, windows } = design;
  return {
    ...common,
    origins: [...new Set(windows.map(({ quarter }) => quarter - setup.frame.periods[0]))].sort((a, b) => a - b),
    longestHorizon: Math.max(...horizons),
    byDay: { dayCount: days.length, lag: days[0].lag },
  };
}
