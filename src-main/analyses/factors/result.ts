/** The `values` fields and output frames that the factor analyses share. */
import type { Frame } from '../../contract/data.ts';
import { toOriginalUnits, restoreExtremePeriods, type Panel } from '../../econometrics/factors/panel.ts';
import type { Factors } from '../../econometrics/factors/principal-components.ts';
import { listPanelExtremes } from '../../models/factors/panel.ts';
import { column, row, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import { formatRowPeriod } from '../../series/frame.ts';
import { buildExtremePeriodValues } from '../extreme-periods.ts';

export function buildFactorFrame(panel: Panel, shrunk: Matrix): Frame {
  const [{ frame }, factors] = [panel, restoreExtremePeriods(panel, shrunk)];
  const columns = range(1, factors.columns).map((j) => ({ name: `factor${j}`, values: column(factors, j - 1) }));
  return { ...frame, columns };
}

/** Standardised values of the panel's series, as a frame in the series' own units. */
export function buildFrameInOriginalUnits(panel: Panel, standardised: Matrix): Frame {
  const values = toOriginalUnits(panel, restoreExtremePeriods(panel, standardised));
  return {
    ...panel.frame,
    columns: panel.frame.columns.map((series, i) => ({ ...series, values: column(values, i) })),
  };
}

/** The `series` field of an analysis's values. */
export function buildFactorSeriesValues(
  { frame }: Panel,
  { loadings }: Factors,
  commonShares: readonly number[],
): unknown[] {
  return frame.columns.map(({ name }, i) => ({ name, commonShare: commonShares[i], loadings: row(loadings, i) }));
}

/** The `panel` and `extremePeriods` fields of an analysis's values. */
export function buildPanelValues(panel: Panel): Record<string, unknown> {
  const { frame, dropped, outliers, filled } = panel;
  return {
    panel: {
      series: frame.columns.map(({ name }) => name),
      first: formatRowPeriod(frame, 0),
      last: formatRowPeriod(frame, frame.periods.length - 1),
      dropped,
      outliers: outliers.map(({ row, ...rest }) => ({ ...rest, period: formatRowPeriod(frame, row) })),
      filled,
    },
    extremePeriods: buildExtremePeriodValues(listPanelExtremes(panel), frame.frequency),
  };
}
