import { formatList } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatThreeDigits } from '../formatting.ts';
import { formatIntervalEstimate } from '../interval-estimates.ts';
import { buildTailShareChart, buildExcessProbabilityPlot, rankClasses, buildClassRiskCharts } from './charts.ts';
import type { ClassResult, ClassEstimates } from './estimates.ts';
import type { RiskByClassInputs } from './inputs.ts';
import {
  buildClassCoefficientTable,
  buildClassDistributionTable,
  formatRiskMeasureTitle,
  buildClassRiskTable,
} from './tables.ts';
import { listClassWarnings } from './warnings.ts';

const describeClass = ({ traits }: ClassResult): string =>
  formatList(Object.entries(traits).map(([name, value]) => `${name} = ${value}`));

function buildSummary(inputs: RiskByClassInputs, { classes }: ClassEstimates): string {
  const order = rankClasses(classes, 'valueAtRisk');
  if (order.length === 0)
    return 'No class asked for has losses of its own, which a value at risk short of the threshold needs.';
  const [top, bottom] = [order[0], order[order.length - 1]];
  const { confidence } = inputs.options;
  const others =
    order.length > 1
      ? ` in the riskiest class, ${describeClass(top)}, and ${formatThreeDigits(bottom.valueAtRisk.estimate)} in the safest, ${describeClass(bottom)}`
      : '';
  const opening = `The ${formatRiskMeasureTitle(inputs, 'valueAtRisk')} of one unit is ${formatIntervalEstimate(top.valueAtRisk, confidence)}${others}.`;
  if (top.shape >= 1) return `${opening} The tail is too heavy for an expected shortfall to exist.`;
  if (top.shortfall.estimate === null) return opening;
  return `${opening} ${others ? 'In the riskiest, the' : 'The'} ${formatRiskMeasureTitle(inputs, 'shortfall')} is ${formatIntervalEstimate(top.shortfall, confidence)}.`;
}

export function buildRiskByClassResult(inputs: RiskByClassInputs, estimates: ClassEstimates): AnalysisOutput {
  const { portfolio, fit } = inputs;
  const { staticFit, ...estimateValues } = estimates;
  const risk = (['valueAtRisk', 'shortfall'] as const).flatMap((name) => [
    buildClassRiskTable(inputs, estimates, name),
    ...buildClassRiskCharts(inputs, estimates, name),
  ]);
  return {
    summary: buildSummary(inputs, estimates),
    values: {
      units: portfolio.losses.length,
      losses: portfolio.positive.length,
      exceedances: fit.exceeding.length,
      ...estimateValues,
    },
    sections: [
      { title: 'Risk by class', items: risk },
      {
        title: 'The three steps',
        items: [buildClassCoefficientTable(inputs, estimates), buildClassDistributionTable(inputs, estimates)],
      },
      {
        title: 'Checks of the tail',
        items: [
          buildExcessProbabilityPlot(inputs, fit, 'class-threshold-probability-plot', 'Threshold by class'),
          ...(staticFit
            ? [buildExcessProbabilityPlot(inputs, staticFit, 'static-threshold-probability-plot', 'Static threshold')]
            : []),
          buildTailShareChart(inputs, estimates),
        ],
      },
    ],
    warnings: listClassWarnings(inputs, estimates),
  };
}
