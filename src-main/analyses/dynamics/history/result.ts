/** The tables, charts and values of smoothed variables and their historical decomposition. */
import type { Frame } from '../../../contract/data.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { add, at, column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import type { AnalysisOutput } from '../../definition.ts';
import {
  extractColumnBand,
  fanBandsNote,
  chooseDecimalsByMagnitude,
  buildBandColumns,
  summariseMatrixDraws,
  summariseNormalMoments,
  type MatrixSummary,
} from '../bands.ts';
import { appendExtremePeriods, keyByItemName } from '../context.ts';
import { countDraws } from '../draw-batches.ts';
import { buildDecompositionChart, buildQuantityCharts, buildShockCharts } from './charts.ts';
import {
  type HistoryEstimates,
  type HistoryInputs,
  type HistoryPath,
  initialConditionsName,
  type History,
  limits,
} from './inputs.ts';
import { buildDecompositionTable } from './tables.ts';

function buildSummary(
  { quantities: [{ label, unit }], context }: HistoryInputs,
  { dates, quantities, parts, total }: History,
): string {
  const last = dates.length - 1;
  const decimals = chooseDecimalsByMagnitude(column(total, 0));
  const formatValue = (values: Matrix): string => formatNumber(at(values, last, 0), 'fixed', decimals);
  const [lower, upper] = quantities.quantiles.map(formatValue);
  const band = lower === upper ? '' : ` (90% band ${lower} to ${upper})`;
  const largest = parts.reduce((a, b) => (Math.abs(at(b.values, last, 0)) > Math.abs(at(a.values, last, 0)) ? b : a));
  return (
    `${label} in ${dates[last]} is ${formatValue(quantities.mean)}${unit ? ` ${unit}` : ''}${band}; the largest contribution, ` +
    `${formatValue(largest.values)}, comes from ${largest.label}. Results are computed ${context.parameterText}.`
  );
}

function buildOutputs(inputs: HistoryInputs, { periods, quantities, shocks, parts }: History): Record<string, Frame> {
  const buildFrame = (columns: Frame['columns']): Frame => ({ frequency: inputs.context.frequency, periods, columns });
  return {
    smoothed: buildFrame(inputs.quantities.flatMap(({ name }, j) => buildBandColumns(name, quantities, j))),
    shocks: buildFrame(
      inputs.activeShocks.flatMap((shock) => buildBandColumns(inputs.shocks[shock].name, shocks, shock)),
    ),
    decomposition: buildFrame(
      inputs.quantities.flatMap(({ name }, j) =>
        parts.map((part) => ({ name: `${name}: ${part.name}`, values: column(part.values, j) })),
      ),
    ),
  };
}

export function buildHistoryResult(
  inputs: HistoryInputs,
  { paths, variances, expected, parts }: HistoryEstimates,
): AnalysisOutput {
  const { context, quantities } = inputs;
  const { periods, frequency } = context;
  const summarisePaths = (key: keyof HistoryPath): MatrixSummary =>
    variances
      ? summariseNormalMoments({ means: expected[key], variances: variances[key] })
      : { ...summariseMatrixDraws(paths.map((path) => path[key])), mean: expected[key] };
  const sources = [...inputs.groups, { name: initialConditionsName, label: 'Initial conditions' }];
  const history: History = {
    periods,
    dates: Array.from(periods, (period) => formatPeriod(period, frequency)),
    quantities: summarisePaths('quantities'),
    shocks: summarisePaths('shocks'),
    parts: sources.map(({ name, label }, g) => ({ name, label, values: parts[g] })),
    total: parts.reduce((total, part) => add(total, part)),
  };
  const uncertainty = context.drawCount > 0 ? 'the parameters and the unobserved state' : 'the unobserved state only';
  const pathCount = countDraws(paths.map(({ shocks }) => shocks));
  const method = variances ? '' : `, in ${pathCount.toLocaleString('en')} simulated histories`;
  const note = `Means ${context.parameterText}, given all the data.`;
  const result: AnalysisOutput = {
    summary: buildSummary(inputs, history),
    values: {
      drawsUsed: context.drawCount,
      periods: history.dates,
      smoothed: keyByItemName(quantities, (j) => extractColumnBand(history.quantities, j)),
      shocks: Object.fromEntries(
        inputs.activeShocks.map((j) => [inputs.shocks[j].name, extractColumnBand(history.shocks, j)]),
      ),
      decomposition: keyByItemName(quantities, (j) =>
        keyByItemName(history.parts, (_, { values }) => column(values, j)),
      ),
    },
    sections: [
      {
        title: 'Smoothed variables',
        text: `Estimates given all the data, in ${context.unitText}. ${fanBandsNote} They allow for uncertainty about ${uncertainty}${method}; what the data fix exactly has none. ${inputs.filterText}`,
        items: buildQuantityCharts(inputs, history),
      },
      {
        title: 'Shock decomposition',
        text: 'Each bar is what a group of shocks, past and present, would have done alone. With the lasting effect of the initial conditions, they add up to the line.',
        items: quantities
          .slice(0, limits.charts)
          .flatMap((_, j) => [
            buildDecompositionChart(inputs, history, j),
            buildDecompositionTable(inputs, { ...history, levels: expected.quantities, note }, j),
          ]),
      },
      { title: 'Smoothed shocks', text: "In the shocks' own units.", items: buildShockCharts(inputs, history) },
    ],
    warnings: context.warnings,
    outputs: buildOutputs(inputs, history),
  };
  return appendExtremePeriods(result, context.extremePeriods, frequency);
}
