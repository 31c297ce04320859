/** The nowcast's `values` fields, its output frames and its follow-up. */
import type { Frame } from '../../../contract/data.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import type { FollowUp } from '../../../contract/result.ts';
import { predictiveQuantile } from '../../../econometrics/forecasting/predictive.ts';
import { excludeOutliers } from '../../../econometrics/nowcasting/outliers.ts';
import { selectPanelSeries } from '../../../econometrics/nowcasting/panel.ts';
import { selectIndicators } from '../../../econometrics/nowcasting/select-indicators.ts';
import { convertNanToNull } from '../../dynamics/bands.ts';
import { reportedLevels } from '../../forecasting/forecast/outlook.ts';
import { formatDay } from './days.ts';
import { getSd, sumGroupImpacts, type NowcastView } from './view.ts';

function listPathValues(view: NowcastView): object[] {
  const { pathDays, pathChanges } = view;
  return pathDays.map((day, i) => {
    const change = pathChanges[i - 1];
    if (!change)
      return {
        day: formatDay(day),
        value: pathChanges[0].reported,
        impacts: {},
        revisionImpact: 0,
        reestimationImpact: 0,
      };
    const { current: value, revisionImpact, previous, reported } = change;
    const impacts = Object.fromEntries(sumGroupImpacts(view, change));
    return { day: formatDay(day), value, impacts, revisionImpact, reestimationImpact: previous - reported };
  });
}

export function buildNowcastValues(view: NowcastView): Record<string, unknown> {
  const { target, day, previousDay, quarters, monthly, change, members, upcoming, series } = view;
  // A regression reports the first unpublished quarter, and a model of the joint distribution also the next.
  const isRegression = members.every(({ options }) => options.type === 'bridge' || options.type === 'midas');
  return {
    target: target.name,
    asOf: formatDay(day),
    isRealTime: series.every(({ vintages }) => vintages),
    nowcasts: quarters
      .slice(0, isRegression ? 1 : 2)
      .map((each) => ({ period: each.period, value: each.point, sd: getSd(each) })),
    quarters: quarters.map(({ period, role, point, distribution }) => ({
      period,
      role,
      value: point,
      sd: getSd({ point, distribution }),
      quantiles:
        distribution &&
        Object.fromEntries(reportedLevels.map((level) => [level, predictiveQuantile(distribution, level)])),
    })),
    monthly: monthly.map((each) => ({
      period: formatPeriod(each.month, 'monthly'),
      value: each.point,
      sd: convertNanToNull(getSd(each)),
    })),
    ...(change && {
      previousAsOf: formatDay(previousDay ?? day),
      reportedNowcast: change.reported,
      reestimationImpact: change.previous - change.reported,
      previousNowcast: change.previous,
      revisionImpact: change.revisionImpact,
      news: change.news,
    }),
    path: listPathValues(view),
    upcoming,
  };
}

/** `nowcast` is what `scenario` reads as a first-period condition. */
export function buildNowcastOutputs({
  target: { name, transform },
  day,
  quarters,
  monthly,
}: NowcastView): Record<string, Frame> {
  const record = { kind: 'nowcast', target: name, transform, asOf: formatDay(day) };
  return {
    nowcast: {
      frequency: 'quarterly',
      periods: Int32Array.from(quarters, ({ quarter }) => quarter),
      columns: [
        { name, values: Float64Array.from(quarters, ({ point }) => point) },
        { name: `${name} sd`, values: Float64Array.from(quarters, getSd) },
      ],
      record,
    },
    monthly: {
      frequency: 'monthly',
      periods: Int32Array.from(monthly, ({ month }) => month),
      columns: [{ name, values: Float64Array.from(monthly, ({ point }) => point) }],
    },
  };
}

const maxFollowUpSeries = 3;

/**
 * A BVAR of the target and of indicators that the data also have by quarter, up to the last published quarter. Forward
 * selection leaves out near duplicates, on which the BVAR's chain would not converge.
 */
export function listFollowUps({ target, series, quarters, panel, quarterlyNames }: NowcastView): FollowUp[] {
  const candidates = panel.series.slice(1).filter(({ name }) => quarterlyNames.includes(name));
  const candidatePanel = selectPanelSeries(panel, [target.name, ...candidates.map(({ name }) => name)]);
  const others = [
    ...selectIndicators(excludeOutliers(candidatePanel, 0).panel, 0, maxFollowUpSeries),
    ...candidates.filter(({ isQuarterly }) => isQuarterly).map(({ name }) => name),
  ]
    .slice(0, maxFollowUpSeries)
    .flatMap((name) => series.find((each) => each.name === name) ?? []);
  const [from, to] = [Math.floor(panel.firstMonth / 3), quarters[0].quarter - 1].map((quarter) =>
    formatPeriod(quarter, 'quarterly'),
  );
  // `to` is kept by updates, so it is set only if the data have a quarter that the nowcast treats as unpublished.
  const hasLaterQuarter = target.values.some(
    (value, row) => target.periods[row] >= quarters[0].quarter && Number.isFinite(value),
  );
  const options = {
    targets: [target.name],
    model: { type: 'bvar', series: others.map(({ name }) => name) },
    nowcast: 'run:this/nowcast',
    transforms: Object.fromEntries([target, ...others].map(({ name, transform }) => [name, transform])),
    from,
    ...(hasLaterQuarter && { to }),
  };
  return [{ title: 'Forecast from this nowcast', analysis: 'scenario', options }];
}
