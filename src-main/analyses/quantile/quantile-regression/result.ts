import type { Frame } from '../../../contract/data.ts';
import { formatCount } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { keyByNames } from '../../key-by-names.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { maxPanelCount, buildFitChart } from '../charts.ts';
import { buildCoefficientValues, describeSignificantEffects, formatLevelSuffix } from '../coefficients.ts';
import { buildQuantileProcessCharts } from './charts.ts';
import type { QuantileRegressionInputs } from './inputs.ts';
import { buildSandwichRows, type LevelResult, type QuantileRegressionEstimates } from './levels.ts';
import { buildQuantileCoefficientTables, buildFitDiagnosticsTable, buildAlternativeEstimatorTable } from './tables.ts';
import { getQuantileRegressionWarnings } from './warnings.ts';

function formatSummary({ design, options }: QuantileRegressionInputs, levels: readonly LevelResult[]): string {
  const sentences = (levels.length > 3 ? [levels[0], levels[levels.length - 1]] : levels).map(
    ({ fit, rows }) =>
      `The ${formatLevelPercent(fit.tau)} quantile of ${options.response} ${describeSignificantEffects(rows)}.`,
  );
  return `${sentences.join(' ')} Judged by ${formatLevelPercent(options.confidence)} intervals, on ${formatCount(design.y.length, 'observation')}.`;
}

function buildLevelValues({ fit, rows, shareBelow, failedDraws, hypothesis }: LevelResult): Record<string, unknown> {
  return {
    tau: fit.tau,
    ...buildCoefficientValues(rows),
    bandwidth: fit.smoothed?.bandwidth ?? null,
    gradientNorm: fit.smoothed?.gradientNorm ?? null,
    iterations: fit.iterations,
    shareBelow,
    failedDraws,
    hypothesis: hypothesis ?? null,
  };
}

function buildPredictions({ design, options }: QuantileRegressionInputs, levels: readonly LevelResult[]): Frame {
  const columns = levels.flatMap(({ fit: { tau }, fitted, densities }) => [
    {
      name: `quantile_${formatLevelSuffix(tau)}`,
      description: `Fitted ${formatLevelPercent(tau)} quantile of ${options.response}`,
      values: fitted,
    },
    {
      name: `density_${formatLevelSuffix(tau)}`,
      description: 'Conditional density at that quantile',
      values: densities,
    },
  ]);
  return { ...design.sample, columns: [design.sample.columns[0], ...columns] };
}

export function buildQuantileRegressionResult(
  inputs: QuantileRegressionInputs,
  estimates: QuantileRegressionEstimates,
): AnalysisOutput {
  const { design, intervals } = inputs;
  const { levels, process, alternatives } = estimates;
  const plottedLevels = levels.length > 5 ? [levels[0], levels[levels.length >> 1], levels[levels.length - 1]] : levels;
  const fits = plottedLevels.map(({ fit, fitted }) => ({
    name: `${formatLevelPercent(fit.tau)} quantile`,
    values: fitted,
  }));
  const indexByName = (values: Float64Array): object => keyByNames(design.names, values);
  const charts = buildQuantileProcessCharts(inputs, estimates);
  return {
    summary: formatSummary(inputs, levels),
    values: {
      ...buildLevelValues(levels[0]),
      observations: design.y.length,
      droppedRows: design.dropped.count,
      intervalKind: intervals,
      quantiles: levels.map(buildLevelValues),
      process: process.map((level) => ({
        tau: level.fit.tau,
        ...buildCoefficientValues(buildSandwichRows(inputs, level)),
      })),
      sensitivity: alternatives.map(({ coefficients, ...rest }) => ({
        ...rest,
        coefficients: coefficients ? indexByName(coefficients) : null,
      })),
    },
    sections: [
      {
        title: 'Coefficients',
        items: [...buildQuantileCoefficientTables(inputs, levels), buildFitDiagnosticsTable(inputs, levels)],
      },
      {
        title: 'Coefficients by quantile',
        text:
          charts.length > 0 && design.names.length > maxPanelCount
            ? `The first ${maxPanelCount} coefficients.`
            : undefined,
        items: charts,
      },
      {
        title: 'Fitted values',
        items: [
          buildFitChart(design, fits, {
            title: 'Outcomes and fitted quantiles',
            inTime: design.sample.frequency !== 'undated',
          }),
        ],
      },
      {
        title: 'Sensitivity',
        items: alternatives.length > 0 ? [buildAlternativeEstimatorTable(inputs, alternatives)] : [],
      },
    ],
    warnings: getQuantileRegressionWarnings(inputs, levels),
    outputs: { predictions: buildPredictions(inputs, levels) },
  };
}
