import type { Chart, Colour } from '../../../contract/chart.ts';
import type { Table } from '../../../contract/result.ts';
import { at } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { buildSummaryCell, convertNanToNull, type MatrixSummary } from '../bands.ts';
import type { NamedItem } from '../context.ts';
import { limits } from './inputs.ts';

interface VarianceShares {
  readonly variables: readonly NamedItem[];
  /** Default `colour`: the group's index. */
  readonly groups: readonly (NamedItem & { readonly colour?: Colour })[];
  /** For each horizon, variables × groups. */
  readonly columns: readonly MatrixSummary[];
  /** Of the horizons. */
  readonly labels: readonly string[];
  readonly note: string;
}

/** A chart and a table for each variable. */
export function buildVarianceShareItems(inputs: VarianceShares): (Table | Chart)[] {
  const { groups, columns, labels } = inputs;
  const variables = inputs.variables.slice(0, limits.chartedVariables);
  const charts = variables.map(({ name, label }, i): Chart => ({
    id: `variance-decomposition/${name}`,
    title: label,
    subtitle: `${name}, per cent of the forecast error's variance`,
    size: variables.length > 1 && groups.length <= limits.groupsInHalfWidth ? 'half' : 'full',
    x: { label: 'Horizon', categories: labels },
    y: { min: 0, max: 100 },
    layers: groups.map((group, g) => ({
      kind: 'bars',
      name: group.label,
      x: range(0, columns.length - 1),
      y: columns.map(({ mean }) => convertNanToNull(100 * at(mean, i, g))),
      colour: group.colour ?? g,
      stacked: true,
    })),
  }));
  const tables = variables.map(({ name, label }, i): Table => ({
    id: `variance-shares/${name}`,
    title: `Shares of the variance by horizon: ${label}`,
    columns: [{ label: 'Shock' }, ...labels.map((each) => ({ label: each, format: 'percent' as const }))],
    rows: groups.map((group, g) => [group.label, ...columns.map((summary) => buildSummaryCell(summary, i, g))]),
    note: inputs.note,
  }));
  return [...charts, ...tables];
}
