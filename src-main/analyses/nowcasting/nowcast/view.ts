/** All the numbers of a nowcast, from which its tables, charts and values are built. */
import { transformTitles } from '../../../contract/data.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { combineForecasts } from '../../../econometrics/forecasting/combination.ts';
import { predictiveVariance } from '../../../econometrics/forecasting/predictive.ts';
import type { Panel } from '../../../econometrics/nowcasting/panel.ts';
import { predictTarget } from '../../../models/nowcasting/panel.ts';
import type { PointAndDistribution } from '../../../models/prediction.ts';
import { columnMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import type { MixedSeries } from '../../../series/mixed-frequency/mixed-data.ts';
import { chooseDecimalsByMagnitude } from '../../dynamics/bands.ts';
import { listNonzeroContributions, type Contribution } from '../../dynamics/news/contributions.ts';
import { explainNowcastChange, type NowcastChange } from './changes.ts';
import { buildDayPanel, type NowcastInputs } from './inputs.ts';
import type { EstimatedMember } from './tasks.ts';
import { listUpcomingReleases, type UpcomingRelease } from './upcoming.ts';

interface QuarterEstimate extends PointAndDistribution {
  readonly quarter: number;
  readonly period: string;
  readonly role: 'backcast' | 'nowcast' | 'forecast';
  /** By member. */
  readonly members: readonly PointAndDistribution[];
}

export interface NowcastView extends Omit<NowcastInputs, 'members' | 'quarters'> {
  readonly members: readonly EstimatedMember[];
  /** The series that some member uses, the target first, on the nowcast's day. */
  readonly panel: Panel;
  readonly quarters: readonly QuarterEstimate[];
  /** The quarter that ends in each month. */
  readonly monthly: readonly (PointAndDistribution & { readonly month: number })[];
  readonly change?: NowcastChange;
  /** Element i leads from path day i to path day i + 1. */
  readonly pathChanges: readonly NowcastChange[];
  readonly upcoming: readonly UpcomingRelease[];
  /** By indicator or target, the group under which its news is summed. */
  readonly groups: ReadonlyMap<string, string>;
  /** Of the transformed target. */
  readonly unit: string;
  readonly decimals: number;
}

/** The monthly estimate starts this many months before the first unpublished quarter. */
const historyMonths = 21;
/** The palette has ten colours, and re-estimation takes one. */
const maxGroups = 9;

export const getSd = ({ distribution }: PointAndDistribution): number =>
  distribution ? Math.sqrt(predictiveVariance(distribution)) : NaN;

function averagePredictions(predictions: readonly PointAndDistribution[]): PointAndDistribution {
  const combined =
    predictions.length === 1
      ? predictions[0]
      : combineForecasts(
          predictions,
          predictions.map(() => 1 / predictions.length),
        );
  return Number.isNaN(getSd(combined)) ? { point: combined.point } : combined;
}

/** A series without a group is its own. Beyond `maxGroups`, the groups with the smallest impacts are joined. */
function assignGroups(series: readonly MixedSeries[], changes: readonly NowcastChange[]): Map<string, string> {
  const own = new Map(series.map(({ name, group }) => [name, group ?? name]));
  const sizes = new Map([...own.values()].map((group) => [group, 0]));
  for (const { series: name, impact } of changes.flatMap(({ news }) => news)) {
    const group = own.get(name) ?? name;
    sizes.set(group, (sizes.get(group) ?? 0) + Math.abs(impact));
  }
  if (sizes.size <= maxGroups) return own;
  const kept = [...sizes]
    .sort((a, b) => b[1] - a[1])
    .slice(0, maxGroups - 1)
    .map(([group]) => group);
  return new Map([...own].map(([name, group]) => [name, kept.includes(group) ? group : 'Other series']));
}

/** By group, the sum of its releases' impacts. */
export function sumGroupImpacts({ groups }: NowcastView, { news }: NowcastChange): Map<string, number> {
  const sumGroup = (group: string): number =>
    sum(news.map(({ series, impact }) => (groups.get(series) === group ? impact : 0)));
  return new Map([...new Set(groups.values())].map((group) => [group, sumGroup(group)]));
}

/** Each has a row for each change. */
export function listChangeContributions(view: NowcastView, changes: readonly NowcastChange[]): Contribution[] {
  const collectValues = (getValue: (change: NowcastChange, i: number) => number): Matrix =>
    columnMatrix(Float64Array.from(changes, getValue));
  const impacts = changes.map((change) => sumGroupImpacts(view, change));
  return listNonzeroContributions({
    news: [...new Set(view.groups.values())].map((label) => ({
      label,
      values: collectValues((_, i) => impacts[i].get(label) ?? 0),
    })),
    revisions: collectValues(({ revisionImpact }) => revisionImpact),
    reestimation: collectValues(({ previous, reported }) => previous - reported),
    change: collectValues(({ current, reported }) => current - reported),
  });
}

export function buildNowcastView(
  inputs: NowcastInputs,
  members: readonly EstimatedMember[],
  random: Random,
): NowcastView {
  const { day, previousDay, pathDays, currentQuarter, target } = inputs;
  const memberPanels = members.map((member) => buildDayPanel(inputs, member, day));
  const firstMonth = Math.max(
    3 * inputs.quarters[0] - historyMonths - 1,
    ...memberPanels.map((panel) => panel.firstMonth),
  );
  const months = range(firstMonth, 3 * inputs.quarters[inputs.quarters.length - 1] + 2);
  const byMember = members.map((member, i) => {
    const rows = months.map((month) => month - memberPanels[i].firstMonth);
    return predictTarget(member, memberPanels[i], rows).marginals;
  });
  const listMemberPredictions = (month: number): PointAndDistribution[] =>
    byMember.map((own) => own[month - firstMonth]);
  const quarters = inputs.quarters.map((quarter): QuarterEstimate => {
    const predictions = listMemberPredictions(3 * quarter + 2);
    const role = quarter < currentQuarter ? 'backcast' : quarter === currentQuarter ? 'nowcast' : 'forecast';
    return {
      ...averagePredictions(predictions),
      quarter,
      period: formatPeriod(quarter, 'quarterly'),
      role,
      members: predictions,
    };
  });

  const pathChanges = pathDays.slice(1).map((later, i) => explainNowcastChange(inputs, members, [pathDays[i], later]));
  const change =
    previousDay === undefined
      ? undefined
      : previousDay === pathDays.at(-2)
        ? pathChanges.at(-1)
        : explainNowcastChange(inputs, members, [previousDay, day]);
  const usedSeries = inputs.series.filter(({ name }) =>
    members.some(({ estimates }) => estimates.series.includes(name)),
  );
  return {
    ...inputs,
    members,
    panel: buildDayPanel(inputs, { series: usedSeries }, day),
    quarters,
    monthly: months.map((month) => ({ month, ...averagePredictions(listMemberPredictions(month)) })),
    change,
    pathChanges,
    upcoming: listUpcomingReleases(inputs, members, random),
    groups: assignGroups(inputs.series, [...pathChanges, ...(change ? [change] : [])]),
    unit: (target.transform === 'level' ? target.unit : undefined) ?? transformTitles[target.transform],
    decimals: chooseDecimalsByMagnitude(Float64Array.of(getSd(quarters[0]))),
  };
}
