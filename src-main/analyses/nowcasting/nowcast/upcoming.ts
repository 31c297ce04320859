/** The next release of each indicator: what it is expected to show, and how much it could move the nowcast. */
import { formatPeriod } from '../../../contract/periods.ts';
import { getQuarterRow, type Cell, type Panel } from '../../../econometrics/nowcasting/panel.ts';
import { selectModelPanel } from '../../../models/nowcasting/panel.ts';
import { at, zeros } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { mean, sum } from '../../../numerics/statistics.ts';
import { convertMonthRange } from '../../../series/mixed-frequency/as-of.ts';
import { listExpectedReleases, type Release } from '../../../series/mixed-frequency/release-calendar.ts';
import { createQuarterEstimator } from './changes.ts';
import { formatDay } from './days.ts';
import { buildDayPanel, type NowcastInputs } from './inputs.ts';
import { getSmoother } from './smoother-cache.ts';
import type { EstimatedMember } from './tasks.ts';

interface ReleasePreview {
  readonly expected: number;
  /** Of the surprise. */
  readonly sd: number;
  /** If it is the only release. */
  readonly weight: number;
}

export interface UpcomingRelease extends ReleasePreview {
  readonly series: string;
  readonly period: string;
  /** Expected. */
  readonly day: string;
  /** The size of the nowcast's response to a surprise of one standard deviation. */
  readonly impactSd: number;
}

const horizonDays = 45;

/** For a direct regression: the weight of a cell in the equation that will be estimated once it is published. */
function computeDirectWeight(
  inputs: NowcastInputs,
  { nowcaster }: EstimatedMember,
  panel: Panel,
  cell: Cell & { value: number },
  random: Random,
): number {
  const { rows, columns, data } = panel.values;
  const extended = {
    ...panel,
    values: { rows, columns, data: data.with(cell.row * columns + cell.series, cell.value) },
  };
  const estimates = nowcaster.estimate({ panel: extended, quarterCount: 1, random });
  const index = estimates.series.indexOf(panel.series[cell.series].name);
  if (index < 0) return 0;
  const unitSurprise = zeros(rows, estimates.series.length);
  unitSurprise.data[cell.row * unitSurprise.columns + index] = 1;
  return createQuarterEstimator({ nowcaster, estimates }, extended, inputs.quarters[0]).computeEffect(unitSurprise)
    .data[0];
}

function previewReleases(
  inputs: NowcastInputs,
  member: EstimatedMember,
  releases: readonly Release[],
  random: Random,
): Map<Release, ReleasePreview> {
  const { estimates } = member;
  const { panel, target } = selectModelPanel(estimates, buildDayPanel(inputs, member, inputs.day));
  const cells = releases
    .map((release) => ({
      release,
      series: estimates.series.indexOf(release.series),
      row: release.frequency === 'quarterly' ? getQuarterRow(panel, release.period) : release.period - panel.firstMonth,
    }))
    .filter(({ series, row }) => series >= 0 && row < panel.values.rows);
  if (cells.length === 0) return new Map();
  const smoother = getSmoother(member, panel);
  const paths = smoother.estimateSeries(
    panel.values,
    cells.map(({ series }) => series),
  );
  const covariance = smoother.computeCovariance(cells);
  const weights = smoother.computeReleaseWeights(
    { row: getQuarterRow(panel, inputs.quarters[0]), series: target },
    cells,
  );
  return new Map(
    cells.map((cell, k) => {
      const expected = paths[k][cell.row];
      const weight = weights?.[k] ?? computeDirectWeight(inputs, member, panel, { ...cell, value: expected }, random);
      return [cell.release, { expected, sd: Math.sqrt(at(covariance, k, k)), weight }];
    }),
  );
}

/** The earliest first. In a combination, a member that does not use a series gives it a weight of zero. */
export function listUpcomingReleases(
  inputs: NowcastInputs,
  members: readonly EstimatedMember[],
  random: Random,
): UpcomingRelease[] {
  const { series, day, months, isCurrent } = inputs;
  if (!isCurrent) return [];
  const releases = listExpectedReleases(series.slice(1), day, day + horizonDays)
    .filter((release, i, all) => all.findIndex((other) => other.series === release.series) === i)
    .filter(({ period, frequency }) => period <= convertMonthRange(months, frequency).last + 1);
  const byMember = members.map((member) => previewReleases(inputs, member, releases, random));
  return releases.flatMap((release) => {
    const previews = byMember.flatMap((each) => each.get(release) ?? []);
    if (previews.length === 0) return [];
    const [expected, sd] = (['expected', 'sd'] as const).map((field) =>
      mean(previews.map((preview) => preview[field])),
    );
    const weight = sum(previews.map((preview) => preview.weight)) / members.length;
    const period = formatPeriod(release.period, release.frequency);
    return [
      {
        series: release.series,
        period,
        day: formatDay(release.day),
        expected,
        sd,
        weight,
        impactSd: Math.abs(weight) * sd,
      },
    ];
  });
}
