/** The variance and historical decompositions as `values`, sections and outputs. */
import type { Colour } from '../../../contract/chart.ts';
import type { Frame } from '../../../contract/data.ts';
import { formatPeriod, getPeriodNoun } from '../../../contract/periods.ts';
import { add, at, buildMatrix, column, sliceRows, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { findColumn } from '../../../series/frame.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { convertNanToNull } from '../../dynamics/bands.ts';
import { keyByItemName, type NamedItem } from '../../dynamics/context.ts';
import { buildDecompositionChart } from '../../dynamics/history/charts.ts';
import { limits } from '../../dynamics/history/inputs.ts';
import { buildDecompositionTable } from '../../dynamics/history/tables.ts';
import { buildVarianceShareItems } from '../../dynamics/response/variance-shares.ts';
import { keyByShockAndSeries, listTabulatedHorizons } from '../responses.ts';
import type { ImpulseResponseInputs } from './inputs.ts';
import type { StructuralEstimate } from './tasks.ts';

type PartialOutput = Pick<AnalysisOutput, 'values' | 'sections' | 'outputs'>;

/** Beyond this many periods the bars of a chart are too thin to read. */
const maxChartedPeriods = 120;

/** The identified shocks, and the others if there are any. */
function listSources({ shockNames, names }: ImpulseResponseInputs): (NamedItem & { readonly colour?: Colour })[] {
  const others =
    shockNames.length < names.length ? [{ name: 'other shocks', label: 'Other shocks', colour: 'muted' as const }] : [];
  return [...shockNames.map((name) => ({ name, label: name })), ...others];
}

function describePointEstimate({ options }: ImpulseResponseInputs): string {
  return `Computed at the ${options.model.type === 'var' ? 'least-squares estimates' : 'posterior mean of the parameters'}`;
}

function describeVolatility({ options: { model, identification } }: ImpulseResponseInputs): string {
  if (model.type === 'var' || model.stochasticVolatility === 'none') return '';
  return identification.type === 'cholesky'
    ? " Each period's shocks are identified from its own covariance, and are in its own standard deviations."
    : " Every period's shocks are identified from the covariance of the last period, although the volatility is stochastic.";
}

export function buildVarianceOutput(inputs: ImpulseResponseInputs, { shares }: StructuralEstimate): PartialOutput {
  const { responding, options, frame } = inputs;
  const groups = listSources(inputs);
  const horizons = listTabulatedHorizons(options.periods, frame.frequency);
  const columns = horizons.map((horizon) => {
    const mean = sliceRows(shares, horizon * responding.length, (horizon + 1) * responding.length);
    return { mean, sd: mean, quantiles: [] };
  });
  const text = [
    `The share of each shock in the variance of the forecast error, by ${getPeriodNoun(frame.frequency)} after the shock; 0 is the impact.`,
    ...(options.cumulate.length > 0 ? ['For a cumulated series, the error is that of its cumulated forecast.'] : []),
    ...(options.identification.type === 'generalised'
      ? [
          'Generalised shocks are correlated, so their shares are scaled to add up to 100%, and they have no historical decomposition.',
        ]
      : []),
  ].join(' ');
  const note = inputs.restrictions ? 'Means over the accepted draws.' : `${describePointEstimate(inputs)}.`;
  const items = buildVarianceShareItems({ variables: responding, groups, columns, labels: horizons.map(String), note });
  return {
    values: { fevd: keyByShockAndSeries({ series: responding, shocks: groups }, shares) },
    sections: [{ title: 'Variance decomposition', text, items }],
  };
}

export function buildHistoryOutput(inputs: ImpulseResponseInputs, estimate: StructuralEstimate): PartialOutput {
  const { frame, modelled, names, shockNames } = inputs;
  const { frequency } = frame;
  const { rows, extremePeriods } = estimate;
  const periods = frame.periods.slice(rows[0], rows[rows.length - 1] + 1);
  const dates = Array.from(periods, (period) => formatPeriod(period, frequency));
  const buildPaths = (element: (t: number, i: number) => number): Matrix =>
    buildMatrix(periods.length, names.length, element);
  const parts = listSources(inputs).map((source, j) => ({
    ...source,
    values: buildPaths((t, i) => at(estimate.contributions, t * names.length + i, j)),
  }));
  const total = parts.map(({ values }) => values).reduce((a, b) => add(a, b));
  const series = names.map((name) => findColumn(frame, name).values);
  const levels = buildPaths((t, i) => series[i][rows[0] + t]);
  const allParts = [...parts, { name: 'baseline', values: add(levels, total, -1) }];
  const shocks = shockNames.map((name, j) => {
    const values = new Float64Array(periods.length).fill(NaN);
    rows.forEach((row, t) => (values[row - rows[0]] = at(estimate.shocks, t, j)));
    return { name, values };
  });

  const chartInputs = {
    context: { frequency, extremePeriods },
    quantities: modelled,
    groups: parts.slice(0, shockNames.length),
    firstCharted: Math.max(0, periods.length - maxChartedPeriods),
    baselineName: 'baseline',
  };
  const split = inputs.restrictions ? ', with the residuals split into shocks as in the accepted draws on average' : '';
  const history = {
    periods,
    dates,
    parts,
    total,
    levels,
    note: `${describePointEstimate(inputs)}${split}.${describeVolatility(inputs)}`,
  };
  const buildFrame = (columns: Frame['columns']): Frame => ({ frequency, periods, columns });
  return {
    values: {
      periods: dates,
      shocks: keyByItemName(shocks, (_, { values }) => Array.from(values, convertNanToNull)),
      decomposition: keyByItemName(modelled, (i) =>
        keyByItemName(allParts, (_, { values }) => Array.from(column(values, i), convertNanToNull)),
      ),
    },
    sections: [
      {
        title: 'Historical decomposition',
        text: 'Each bar is what one shock, past and present, would have done alone. The bars add up to the line, which is the series less its baseline: the path that it would have taken without any shock since the start of the sample.',
        items: modelled
          .slice(0, limits.charts)
          .flatMap((_, i) => [
            buildDecompositionChart(chartInputs, history, i),
            buildDecompositionTable(chartInputs, history, i),
          ]),
      },
    ],
    outputs: {
      shocks: buildFrame(
        shocks.map(({ name, values }) => ({ name: `${name} shock`, unit: 'Standard deviations', values })),
      ),
      decomposition: buildFrame(
        modelled.flatMap(({ name, unit }, i) =>
          allParts.map((part) => ({ name: `${name}: ${part.name}`, unit, values: column(part.values, i) })),
        ),
      ),
    },
  };
}
