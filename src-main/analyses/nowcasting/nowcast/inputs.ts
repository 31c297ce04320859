import { withContext } from '../../../contract/errors.ts';
import type { Panel } from '../../../econometrics/nowcasting/panel.ts';
import type { ModelOptions } from '../../../models/definition.ts';
import { buildMixedInformationSet, type InformationSet } from '../../../models/information-set.ts';
import { listPanelSeries, type NowcastModelDefinition } from '../../../models/nowcasting/definition.ts';
import type { Nowcaster } from '../../../models/nowcasting/nowcaster.ts';
import { buildPanel } from '../../../models/nowcasting/panel.ts';
import { findModelDefinition } from '../../../models/registry.ts';
import type { RunResources } from '../../../models/run-resources.ts';
import { range } from '../../../numerics/statistics.ts';
import { convertDayToPeriod } from '../../../series/calendar.ts';
import { parseMonthRange, type MonthRange } from '../../../series/mixed-frequency/as-of.ts';
import {
  createMixedData,
  findSeries,
  type MixedData,
  type MixedSeries,
} from '../../../series/mixed-frequency/mixed-data.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { assignUniqueNames } from '../../forecasting/setup.ts';
import { checkPreviousDay, isSampleCutEarly, listChangeDays, parseDay, selectPathDays } from './days.ts';
import type { NowcastOptions } from './options.ts';

/** The model, or one member of a combination. */
export interface Member {
  readonly label: string;
  readonly options: ModelOptions;
  readonly nowcaster: Nowcaster;
  /** The target first. */
  readonly series: readonly MixedSeries[];
}

export interface NowcastInputs {
  readonly target: MixedSeries;
  /** Of all members, the target first. */
  readonly series: readonly MixedSeries[];
  readonly members: readonly Member[];
  /** The names of the data's quarterly columns. */
  readonly quarterlyNames: readonly string[];
  readonly months: MonthRange;
  readonly day: number;
  /** Whether the data are those of `day`, and not cut earlier by `to`. */
  readonly isCurrent: boolean;
  readonly previousDay?: number;
  /** Ascending, ending with `day`; empty if there is no path. */
  readonly pathDays: readonly number[];
  /** From the first unpublished quarter to the one after `currentQuarter`. */
  readonly quarters: readonly number[];
  readonly currentQuarter: number;
  getInformationSet(day: number): InformationSet;
}

const maxQuarterCount = 6;

function setUpMembers({ model, target }: NowcastOptions, data: MixedData): Member[] {
  const all = 'models' in model ? model.models : [model];
  const labels = assignUniqueNames(all, (options) => findModelDefinition(options).label(options));
  return all.map((options, i) =>
    withContext({ place: { option: 'models' in model ? `model.models.${i}` : 'model' } }, () => {
      const nowcaster = (findModelDefinition(options) as NowcastModelDefinition).setUpNowcaster(options, {
        data,
        target,
      });
      return { label: labels[i], options, nowcaster, series: listPanelSeries(data, target, nowcaster.series) };
    }),
  );
}

/** A member's series as they stood on a day, up to the last quarter that the nowcast reports. */
export function buildDayPanel(inputs: NowcastInputs, { series }: Pick<Member, 'series'>, day: number): Panel {
  return buildPanel(inputs.getInformationSet(day), series, inputs.quarters[inputs.quarters.length - 1]);
}

export function prepareNowcastInputs(options: NowcastOptions, resources: RunResources): NowcastInputs {
  const { transforms, publicationLags, explain } = options;
  const data = createMixedData(resources.listDatasets(), {
    targets: [options.target],
    targetOption: 'target',
    transforms,
    publicationLags,
  });
  const target = findSeries(data, options.target, 'target');
  const members = setUpMembers(options, data);
  const series = [...new Set(members.flatMap((member) => member.series))];
  const months = parseMonthRange(options);
  const informationSets = new Map<number, InformationSet>();
  const getInformationSet = (day: number, dayOption?: string): InformationSet => {
    const found =
      informationSets.get(day) ?? buildMixedInformationSet({ targets: [target], series, day, months, dayOption });
    informationSets.set(day, found);
    return found;
  };

  const changeDays = listChangeDays(series, months);
  const day = parseDay(options, 'asOf') ?? changeDays.at(-1) ?? 0;
  const { origin, frames } = getInformationSet(day, 'asOf');
  const isCurrent = !isSampleCutEarly(months, day);
  // The last change up to the day is the day's own data.
  const earlierDays = isCurrent && explain !== 'none' ? changeDays.filter((each) => each <= day).slice(0, -1) : [];
  const hasData = (each: number): boolean => catchAnalysisError(() => getInformationSet(each)) !== undefined;
  const givenPreviousDay = parseDay(options, 'previousAsOf');
  if (givenPreviousDay !== undefined) {
    checkPreviousDay(options, givenPreviousDay, day);
    getInformationSet(givenPreviousDay, 'previousAsOf');
  }
  const previousDay = givenPreviousDay ?? earlierDays.slice(-1).find(hasData);
  const earlierPathDays =
    explain === 'path' ? [...selectPathDays(earlierDays, origin + 1).filter(hasData), previousDay ?? day] : [];
  const pathDays = earlierPathDays.some((each) => each < day)
    ? [...new Set([...earlierPathDays, day])].sort((a, b) => a - b)
    : [];

  const lastMonth = isCurrent
    ? Math.min(months.last, convertDayToPeriod(day, 'monthly'))
    : (frames[1].periods.at(-1) ?? 0);
  const currentQuarter = Math.max(origin + 1, Math.floor(lastMonth / 3));
  const quarters = range(origin + 1, Math.min(currentQuarter + 1, origin + maxQuarterCount));
  const quarterlyNames = data.quarterly.columns.map(({ name }) => name);
  return {
    target,
    series,
    members,
    quarterlyNames,
    months,
    day,
    isCurrent,
    previousDay,
    pathDays,
    quarters,
    currentQuarter,
    getInformationSet,
  };
}
