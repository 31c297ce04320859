import type { Chart, Layer } from '../../contract/chart.ts';
import type { Regressor } from '../../econometrics/forecasting/direct-regression.ts';
import type { DesignOutline } from '../../econometrics/quantile/design.ts';
import { range } from '../../numerics/statistics.ts';
import { formatSeriesSubtitle } from '../series-labels.ts';
import type { CoefficientRow } from './coefficients.ts';

const maxPointCount = 3000;

/**
 * The response with fitted values: through time if the rows are in time order, else against the first fit.
 * @param fits On the rows of the sample. Outcomes below the first are marked if `markBelow` is set.
 */
export function buildFitChart(
  { sample }: DesignOutline,
  fits: readonly Regressor[],
  { title, inTime, markBelow = false }: { title: string; inTime: boolean; markBelow?: boolean },
): Chart {
  const [response] = sample.columns;
  const stride = Math.ceil(response.values.length / maxPointCount);
  const rows = range(0, Math.ceil(response.values.length / stride) - 1).map((i) => i * stride);
  const selectPlottedRows = (values: ArrayLike<number>): number[] => rows.map((row) => values[row]);
  const [x, y, first] = [
    selectPlottedRows(inTime ? sample.periods : fits[0].values),
    selectPlottedRows(response.values),
    selectPlottedRows(fits[0].values),
  ];
  const kind = inTime ? 'line' : 'points';
  const below: Layer = {
    kind: 'points',
    name: 'Below the quantile',
    x,
    y: y.map((value, i) => (value < first[i] - 1e-9 * Math.abs(first[i]) ? value : NaN)),
    colour: 'ink',
  };
  return {
    id: 'fitted-values',
    title,
    subtitle: formatSeriesSubtitle(response),
    note: `Fitted on the whole sample.${stride > 1 ? ` One row in ${stride} is drawn.` : ''}`,
    x: inTime ? { frequency: sample.frequency } : { label: `Fitted: ${fits[0].name}` },
    y: {},
    layers: [
      { kind, name: 'Outcome', x, y, colour: 'muted' },
      ...fits.map(({ name, values }, colour): Layer => ({ kind, name, x, y: selectPlottedRows(values), colour })),
      ...(markBelow ? [below] : []),
    ],
  };
}

export function buildBandLayer(
  x: ArrayLike<number>,
  values: Float64Array,
  halfWidths: Float64Array,
  name: string,
): Layer {
  const [lower, upper] = [-1, 1].map((sign) => values.map((value, k) => value + sign * halfWidths[k]));
  return { kind: 'band', name, x, lower, upper, colour: 0, opacity: 0.2 };
}

/** The values of λ along a path, and the chosen one. */
export interface PenaltyPathAxis {
  readonly lambdas: readonly number[];
  readonly chosen: number;
}

export function buildPenaltyPathChart(
  id: string,
  title: string,
  label: string,
  { lambdas, chosen }: PenaltyPathAxis,
  lines: readonly { readonly name?: string; readonly values: readonly number[] }[],
): Chart {
  let namedLineCount = 0;
  const layers = lines.map(({ name, values }): Layer => {
    const style = name ? { name, colour: namedLineCount++ } : ({ colour: lines.length > 1 ? 'muted' : 'ink' } as const);
    return { kind: 'line', x: lambdas.slice(0, values.length).map(Math.log10), y: values, ...style };
  });
  return {
    id,
    title,
    size: 'half',
    x: { label: 'Penalty, log₁₀ λ' },
    y: { label },
    layers: [...layers, { kind: 'rule', axis: 'x', at: Math.log10(chosen), label: 'Chosen', dashed: true }],
  };
}

export const maxPanelCount = 12;

/** A panel for each coefficient: its estimate and interval against the level. */
export function buildCoefficientCharts(
  fits: readonly { level: number; rows: readonly CoefficientRow[] }[],
  { axis, note, more }: { axis: string; note: string; more: (coefficient: number) => Layer[] },
): Chart[] {
  const sorted = fits.toSorted((a, b) => a.level - b.level);
  const x = sorted.map(({ level }) => level);
  return fits[0].rows.slice(0, maxPanelCount).map(({ name }, j) => {
    const listByLevel = (field: 'estimate' | 'lower' | 'upper'): number[] => sorted.map(({ rows }) => rows[j][field]);
    return {
      id: `coefficient-path/${name}`,
      title: name,
      size: 'half',
      x: { label: axis },
      y: {},
      note: j === 0 ? note : undefined,
      layers: [
        { kind: 'band', x, lower: listByLevel('lower'), upper: listByLevel('upper'), colour: 0, opacity: 0.2 },
        { kind: 'line', name: 'Estimate', x, y: listByLevel('estimate'), colour: 0, markers: true },
        ...more(j),
      ],
    };
  });
}
