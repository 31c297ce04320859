import type { AnalysisOutput } from '../../definition.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatThreeDigits, noShortfallText } from '../formatting.ts';
import { formatIntervalEstimate } from '../interval-estimates.ts';
import { toDisplayedLoss } from '../signs.ts';
import { buildTailFitCharts, buildThresholdCharts } from './charts.ts';
import { type TailFitEstimates, type RiskAtTail, computeRiskAtTail } from './estimates.ts';
import type { TailFitInputs } from './inputs.ts';
import { buildRiskTable, buildShapeTable } from './tables.ts';
import { listTailFitWarnings } from './warnings.ts';

function buildSummary(
  { options, fit }: TailFitInputs,
  { shape }: TailFitEstimates,
  { tail, pareto, empirical }: RiskAtTail,
): string {
  const { confidence, filter } = options;
  const opening = `The ${fit.excesses.length} losses beyond ${formatThreeDigits(toDisplayedLoss(options, fit.threshold))} have a generalised Pareto shape of ${formatIntervalEstimate(shape, confidence)}.`;
  const fitted = pareto.valueAtRisk.estimate !== null;
  const { valueAtRisk, shortfall } = fitted ? pareto : empirical;
  const beyond =
    shortfall.estimate === null
      ? noShortfallText
      : `the expected shortfall ${formatIntervalEstimate(shortfall, confidence)}`;
  return `${opening} The ${filter === 'garch' ? "next period's " : ''}${fitted ? '' : 'observed '}${formatLevelPercent(tail)} value at risk is ${formatIntervalEstimate(valueAtRisk, confidence)}, and ${beyond}.`;
}

export function buildTailFitResult(
  inputs: TailFitInputs,
  estimates: TailFitEstimates,
  intervals: string,
): AnalysisOutput {
  const { options, sample, fit } = inputs;
  const risks = options.tails.map((tail) => computeRiskAtTail(inputs, estimates, tail));
  return {
    summary: buildSummary(inputs, estimates, risks[0]),
    values: {
      observations: sample.losses.length,
      threshold: toDisplayedLoss(options, fit.threshold),
      exceedances: fit.excesses.length,
      blockLength: sample.blockLength,
      shape: estimates.shape,
      scale: estimates.scale,
      hillIndex: estimates.index,
      converged: fit.pareto.converged,
      risks,
    },
    sections: [
      { title: 'Risk', items: [buildRiskTable(inputs, risks, intervals)] },
      { title: 'The fit', items: [buildShapeTable(inputs, estimates, intervals), ...buildTailFitCharts(inputs)] },
      {
        title: 'Choosing the threshold',
        text: `A milder threshold gives steadier estimates and more bias. The bands are pointwise, at ${formatLevelPercent(options.confidence)}.`,
        items: buildThresholdCharts(inputs),
      },
    ],
    warnings: listTailFitWarnings(inputs, estimates),
  };
}
