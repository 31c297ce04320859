/** The tables, charts and values of impulse responses, variance decompositions and moments. */
import type { Warning } from '../../../contract/result.ts';
import { at, row } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import type { AnalysisOutput, OutputSection } from '../../definition.ts';
import { removeLegendNames } from '../../fan-chart.ts';
import {
  extractBand,
  extractColumnBand,
  extractElementBand,
  buildBandedLineLayers,
  fanBandsNote,
  chooseChartSize,
  convertNanToNull,
  zeroLine,
  type MatrixSummary,
} from '../bands.ts';
import { keyByItemName } from '../context.ts';
import {
  type ResponseInputs,
  type ResponseDraw,
  type Summaries,
  limits,
  summariseResponseDraws,
  buildMethodNote,
} from './inputs.ts';
import { buildMomentTables } from './tables.ts';
import { buildVarianceShareItems } from './variance-shares.ts';

function buildResponseSections(inputs: ResponseInputs, { responses }: Summaries): OutputSection[] {
  const { shocks, context, periods } = inputs;
  const variables = inputs.variables.slice(0, limits.chartedVariables);
  const isTruncated = shocks.length > limits.chartedShocks || variables.length < inputs.variables.length;
  const text = [
    `Deviations from the steady state, in ${context.unitText}, after an impulse of one standard deviation in period 1, ${context.parameterText}.`,
    ...(context.drawCount > 1 ? [fanBandsNote] : []),
    ...(isTruncated
      ? [`At most ${limits.chartedShocks} shocks and ${limits.chartedVariables} variables are charted.`]
      : []),
  ].join(' ');
  return shocks.slice(0, limits.chartedShocks).map((shock, k) => ({
    title: `Responses: ${shock.label}`,
    text: k === 0 ? text : undefined,
    items: variables.map(({ name, label }, j) => ({
      id: `impulse-response/${shock.name}/${name}`,
      title: label,
      subtitle: `${name} after ${shock.name}`,
      size: chooseChartSize(variables.length),
      x: { label: 'Period', integer: true },
      y: {},
      layers: [zeroLine, ...removeLegendNames(buildBandedLineLayers(range(1, periods), responses[k], j))],
    })),
  }));
}

function buildSummary({ variables, groups, context, horizons }: ResponseInputs, summaries: Summaries): string {
  const hasLongRun = !Number.isNaN(at(summaries.shares.mean, 0, 0));
  const shares = Array.from(
    row((hasLongRun ? summaries.shares : summaries.sharesByHorizon[horizons.length - 1]).mean, 0),
  );
  const largest = Math.max(...shares);
  const parameterSentence = `Results are computed ${context.parameterText}.`;
  if (Number.isNaN(largest)) return `No shock moves ${variables[0].name}. ${parameterSentence}`;
  const when = hasLongRun ? 'in the long run' : `${formatCount(horizons[horizons.length - 1], 'period')} ahead`;
  const source = groups[shares.indexOf(largest)].label;
  return `${variables[0].label}: the largest source of variance ${when} is ${source}, with ${Math.round(100 * largest)}%. ${parameterSentence}`;
}

function listUnitRootWarnings({ variables }: ResponseInputs, { sd }: Summaries): Warning[] {
  const names = variables.filter((_, i) => Number.isNaN(sd.mean.data[i])).map(({ name }) => name);
  const message = `Because of a unit root, unconditional moments and long-run shares do not exist for ${formatList(names, 8)}. Responses and shares by horizon do.`;
  return names.length > 0 ? [{ code: 'unit-root', message }] : [];
}

export function buildResponseResult(inputs: ResponseInputs, draws: readonly ResponseDraw[]): AnalysisOutput {
  const { context, variables, groups, horizons } = inputs;
  const summaries = summariseResponseDraws(draws);
  const extractShares = (summary: MatrixSummary): unknown =>
    keyByItemName(variables, (i) => keyByItemName(groups, (g) => extractElementBand(summary, i, g)));
  return {
    summary: buildSummary(inputs, summaries),
    values: {
      drawsUsed: context.drawCount,
      irf: keyByItemName(inputs.shocks, (k) =>
        keyByItemName(variables, (j) => extractColumnBand(summaries.responses[k], j)),
      ),
      moments: keyByItemName(variables, (i) => ({
        sd: extractElementBand(summaries.sd, i, 0),
        autocorrelation: extractBand(summaries.autocorrelation, (matrix) =>
          Array.from(row(matrix, i), convertNanToNull),
        ),
        correlation: keyByItemName(variables, (j) => extractElementBand(summaries.correlation, i, j)),
      })),
      varianceShares: extractShares(summaries.shares),
      varianceSharesByHorizon: Object.fromEntries(
        horizons.map((h, k) => [h, extractShares(summaries.sharesByHorizon[k])]),
      ),
    },
    sections: [
      ...buildResponseSections(inputs, summaries),
      {
        title: 'Variance decomposition',
        text: 'Horizon 1 is the period of the shock, and the long run is the unconditional variance. Here and in the responses, correlated shocks are made orthogonal in the order of their declaration.',
        items: buildVarianceShareItems({
          variables,
          groups,
          columns: [...summaries.sharesByHorizon, summaries.shares],
          labels: [...horizons.map(String), 'Long run'],
          note: buildMethodNote(inputs),
        }),
      },
      { title: 'Moments', items: buildMomentTables(inputs, summaries) },
    ],
    warnings: [...context.warnings, ...listUnitRootWarnings(inputs, summaries)],
  };
}
