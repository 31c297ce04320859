import type { Layer } from '../../../contract/chart.ts';
import { warnIf } from '../../../contract/conditional-warnings.ts';
import { formatPeriodCount, getPeriodNoun } from '../../../contract/periods.ts';
import { createCoefficientInference } from '../../../econometrics/regression/coefficient-inference.ts';
import {
  disaggregateByChowLin,
  disaggregateByDenton,
  type ChowLinFit,
} from '../../../econometrics/time-series/disaggregation.ts';
import { sum } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatPeriodRanges } from '../../extreme-periods.ts';
import { interceptName } from '../../regression/sample.ts';
import { buildCoefficientTable, buildCoefficientValues, type NamedEstimates } from '../../regression/tables.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import { buildOutputFrame, buildRecentTable, buildTimeChart, listPeriodLabels } from '../output.ts';
import type { DisaggregationInputs } from './inputs.ts';

const methodTitles = {
  'chow-lin': 'Chow and Lin',
  denton: 'Denton (proportional)',
  'additive-denton': 'Denton (additive)',
};
/** The second chart shows this many periods of the series. */
const recentBlockCount = 16;

function disaggregate(
  inputs: DisaggregationInputs,
): Pick<ChowLinFit, 'values'> & { rho?: number; estimates?: NamedEstimates } {
  const { method, high, options } = inputs;
  const ones = new Float64Array(high.periods.length).fill(1);
  if (method !== 'chow-lin')
    return { values: disaggregateByDenton(inputs, high.columns.at(0)?.values ?? ones, method === 'denton') };
  const regressors = [{ name: interceptName, values: ones }, ...high.columns];
  const { values, rho, fit } = disaggregateByChowLin(inputs, regressors, options.rho);
  const { getEstimate } = createCoefficientInference(fit, { type: 'classical' });
  return {
    values,
    rho,
    estimates: { names: regressors.map(({ name }) => name), estimates: regressors.map((_, j) => getEstimate(j)) },
  };
}

export function buildDisaggregationResult(inputs: DisaggregationInputs): AnalysisOutput {
  const { low, high, totals, weights, method, options, uncoveredPeriods } = inputs;
  const { values, rho, estimates } = disaggregate(inputs);
  const [column] = low.columns;
  const [size, subtitle] = [weights.length, formatSeriesSubtitle(column)];
  const steps = values.map((_, t) => totals[Math.floor(t / size)] / sum(weights));
  const extrapolatedCount = values.length - size * totals.length;
  const [lowNoun, highNoun] = [low, high].map(({ frequency }) => getPeriodNoun(frequency, 1));
  const relation = options.aggregation;
  const note = `The ${relation} of the ${highNoun}s in each ${lowNoun} equals the original value.`;
  const buildLayers = (start: number): Layer[] => [
    {
      kind: 'line',
      name: `Original${relation === 'sum' ? ` ÷ ${size}` : ''}`,
      x: high.periods.slice(start),
      y: steps.slice(start),
      colour: 'muted',
      stepped: true,
    },
    { kind: 'line', name: 'Disaggregated', x: high.periods.slice(start), y: values.slice(start), colour: 0 },
  ];
  const source =
    options.indicators.length > 0
      ? `with ${formatList(options.indicators, 6)}`
      : 'without an indicator, so that it shows no real movement within a period';
  return {
    summary:
      `${column.name} was distributed over the ${highNoun}s from ${formatFrameSpan(high)} by the method of ${methodTitles[method]}, ${source}. ${note}` +
      (extrapolatedCount > 0
        ? ` It is extrapolated from the indicators for the last ${formatPeriodCount(extrapolatedCount, high.frequency)}.`
        : ''),
    values: {
      periods: listPeriodLabels(high),
      disaggregated: values,
      method,
      rho,
      extrapolatedCount,
      ...(estimates && buildCoefficientValues(estimates)),
    },
    sections: [
      {
        title: 'The disaggregated series',
        items: [
          ...(totals.length > 2 * recentBlockCount
            ? [
                buildTimeChart(
                  high,
                  { id: 'disaggregated-recent', title: `${column.name} by ${highNoun}: the latest years`, subtitle },
                  buildLayers(size * (totals.length - recentBlockCount)),
                ),
              ]
            : []),
          buildTimeChart(
            high,
            { id: 'disaggregated', title: `${column.name} by ${highNoun}`, subtitle, note },
            buildLayers(0),
          ),
          buildRecentTable(
            high,
            { id: 'latest-disaggregated', title: 'The latest values', note: `${subtitle}.` },
            { Disaggregated: values },
          ),
          ...(estimates && rho !== undefined
            ? [
                buildCoefficientTable(estimates, {
                  id: 'coefficients',
                  title: 'The Chow–Lin regression',
                  note: `Generalised least squares, ${formatFrameSpan(low)}, with ρ = ${formatNumber(rho, 'fixed', 3)} (${options.rho === undefined ? 'by maximum likelihood' : 'given'}). The standard errors take ρ as known.`,
                }),
              ]
            : []),
        ],
      },
    ],
    warnings: [
      ...warnIf(
        uncoveredPeriods.length > 0,
        'rows-dropped',
        `The indicators do not cover ${formatPeriodRanges(uncoveredPeriods, low.frequency)}, where the series was not used.`,
      ),
      ...warnIf(
        totals.every((total) => total > 0) && values.some((value) => value < 0),
        'negative-values',
        `"${column.name}" is positive, but some of its disaggregated values are negative.`,
      ),
    ],
    outputs: { disaggregated: buildOutputFrame(high, { [column.name]: values }) },
  };
}
