import type { Table } from '../../contract/result.ts';
import type { Panel } from '../../econometrics/factors/panel.ts';
import type { Factors } from '../../econometrics/factors/principal-components.ts';
import { listPanelExtremes } from '../../models/factors/panel.ts';
import { at } from '../../numerics/linear-algebra/matrix.ts';
import { range, sum } from '../../numerics/statistics.ts';
import { chooseDecimals } from '../../presentation/numbers.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { formatRowPeriod } from '../../series/frame.ts';
import type { OutputSection } from '../definition.ts';
import { buildExtremePeriodTables } from '../extreme-periods.ts';
import { maxFactorsShown, formatPanelSample } from './format.ts';

/** @param meaning What the common share is, for the note. */
export function buildLoadingsTable(
  { frame }: Panel,
  { loadings }: Factors,
  commonShares: readonly number[],
  meaning: string,
): Table {
  const shown = range(1, Math.min(loadings.columns, maxFactorsShown));
  return {
    id: 'loadings',
    title: 'Common shares and loadings',
    columns: [
      { label: 'Series' },
      { label: 'Common share', format: 'percent' },
      ...shown.map((j) => ({ label: `Factor ${j}`, decimals: 2 })),
    ],
    rows: frame.columns.map(({ name }, i) => [
      name,
      commonShares[i],
      ...shown.map((j) => ({ value: at(loadings, i, j - 1), bold: Math.abs(at(loadings, i, j - 1)) >= 0.5 })),
    ]),
    note: `The common share is ${meaning}. A loading is the series' correlation with the factor; bold from 0.5 in size.`,
  };
}

/** The leading components' shares of the panel's variance, one by one and cumulated, with those in use in bold. */
export function buildVarianceShareTable(
  shares: Float64Array,
  usedCount: number,
  heading: { title: string; note: string },
): Table {
  return {
    id: 'variance-shares',
    ...heading,
    columns: [
      { label: 'Component', format: 'integer' },
      { label: 'Share', format: 'percent' },
      { label: 'Cumulative share', format: 'percent' },
    ],
    rows: range(1, Math.min(shares.length, Math.max(10, usedCount + 2))).map((k) =>
      [k, shares[k - 1], sum(shares.subarray(0, k))].map((value) => ({ value, bold: k <= usedCount })),
    ),
  };
}

const maxOutliersListed = 60;

function buildOutlierTable({ frame, outliers }: Panel): Table {
  const rest = outliers.length > maxOutliersListed ? ` The first ${maxOutliersListed} of ${outliers.length}.` : '';
  return {
    id: 'outliers',
    title: 'Outliers replaced',
    columns: ['Series', 'Period', 'Value', 'Replacement'].map((label) => ({ label })),
    rows: outliers.slice(0, maxOutliersListed).map(({ series, row, value, replacement }) => {
      const decimals = chooseDecimals([value]);
      return [series, formatRowPeriod(frame, row), { value, decimals }, { value: replacement, decimals }];
    }),
    note: `After transformation. Each was treated as missing and filled by its common component.${rest}`,
  };
}

export function buildPanelSection(panel: Panel): OutputSection {
  const { filling, filled, dropped, outliers, x } = panel;
  const gaps = filling
    ? `${formatCount(filled, 'value')} (${((100 * filled) / x.data.length).toFixed(1)}%) had to be filled, by the EM ` +
      `iteration of Stock and Watson with ${formatCount(filling.factors, 'factor')}.`
    : 'No value is missing.';
  const names = dropped.map(({ series, reason }) => `${series} (${reason})`);
  const left = names.length > 0 ? ` Left out: ${formatList(names)}.` : '';
  const scaling = panel.volatility
    ? ' Extreme periods are shrunk for estimation and in every share of variance; factors and common components show them at their actual size.'
    : '';
  return {
    title: 'The panel',
    text: `${formatPanelSample(panel)}, each transformed and then standardised. ${gaps}${left}${scaling}`,
    items: [
      ...(outliers.length > 0 ? [buildOutlierTable(panel)] : []),
      ...buildExtremePeriodTables(listPanelExtremes(panel), panel.frame.frequency),
    ],
  };
}
