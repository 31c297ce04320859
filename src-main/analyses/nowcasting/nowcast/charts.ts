import type { Chart } from '../../../contract/chart.ts';
import { predictiveQuantile } from '../../../econometrics/forecasting/predictive.ts';
import { listObservedRows } from '../../../econometrics/nowcasting/panel.ts';
import { at } from '../../../numerics/linear-algebra/matrix.ts';
import { fanBandsNote, zeroLine } from '../../dynamics/bands.ts';
import { buildContributionBars } from '../../dynamics/news/contributions.ts';
import { buildFanBands } from '../../fan-chart.ts';
import { formatDay } from './days.ts';
import { getSd, listChangeContributions, type NowcastView } from './view.ts';

/** A model without a monthly distribution has bands only from the last published quarter, through the ends of quarters. */
export function buildMonthlyChart({ target, monthly, panel, unit, quarters }: NowcastView): Chart {
  const published = listObservedRows(panel.values, 0).filter((t) => panel.firstMonth + t >= monthly[0].month);
  const lastPublishedMonth = 3 * quarters[0].quarter - 1;
  const isMonthly = monthly.every(({ distribution }) => distribution);
  const banded = isMonthly
    ? monthly
    : monthly.filter(({ month, distribution }) => distribution && month >= lastPublishedMonth);
  const getQuantiles = (level: number): number[] =>
    banded.map((each) =>
      each.distribution && getSd(each) > 0 ? predictiveQuantile(each.distribution, level) : each.point,
    );
  return {
    id: `monthly-estimate/${target.name}`,
    title: `${target.name}: the monthly estimate`,
    subtitle: unit,
    note: `Each month shows the three months that end in it, so the third month of a quarter is that quarter. ${fanBandsNote}`,
    x: { frequency: 'monthly' },
    y: {},
    layers: [
      ...buildFanBands(
        banded.map(({ month }) => month),
        getQuantiles,
        0,
      ),
      {
        kind: 'line',
        name: 'Estimate',
        x: monthly.map(({ month }) => month),
        y: monthly.map(({ point }) => point),
        colour: 0,
      },
      {
        kind: 'points',
        name: 'Published',
        x: published.map((t) => panel.firstMonth + t),
        y: published.map((t) => at(panel.values, t, 0)),
        colour: 'ink',
      },
      { kind: 'rule', axis: 'x', at: lastPublishedMonth, dashed: true },
    ],
  };
}

export function buildPathChart(view: NowcastView): Chart {
  const { target, quarters, pathDays, pathChanges, unit, series } = view;
  const x = [...pathDays.keys()];
  const isRealTime = series.every(({ vintages }) => vintages);
  return {
    id: `nowcast-path/${target.name}`,
    title: `${target.name} in ${quarters[0].period}: the nowcast by day, and what moved it`,
    subtitle: `${unit}${isRealTime ? '' : '; pseudo-real-time'}`,
    note: 'The bars of each day add up to the change since the day before it in the chart. Each point uses the data of its day, and parameters estimated on that day or earlier.',
    x: { categories: pathDays.map(formatDay), skipsLabels: true },
    y: {},
    layers: [
      ...buildContributionBars(x.slice(1), listChangeContributions(view, pathChanges), 0),
      zeroLine,
      {
        kind: 'line',
        name: 'Nowcast',
        x,
        y: [pathChanges[0].reported, ...pathChanges.map(({ current }) => current)],
        colour: 'ink',
        markers: true,
      },
    ],
  };
}
