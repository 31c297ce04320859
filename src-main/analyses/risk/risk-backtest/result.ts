import type { Column } from '../../../contract/data.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { noShortfallText } from '../formatting.ts';
import { toDisplayedReturns } from '../signs.ts';
import { assessTailHeaviness } from '../tails.ts';
import { buildExceedanceChart } from './charts.ts';
import { buildRiskConfidenceSetFollowUp, buildRiskEncompassingFollowUps, buildStressColumns } from './follow-ups.ts';
import type { RiskBacktestInputs } from './inputs.ts';
import { computeRiskScores, type ScoredModel, type RiskScores } from './scores.ts';
import { buildRiskCoverageTable, buildRiskScoreTable } from './tables.ts';
import type { RiskForecastSeries } from './tasks.ts';
import { listRiskBacktestWarnings } from './warnings.ts';

const maxChartCount = 6;

function buildSummary(tail: number, { outcomes, models }: RiskScores, best?: ScoredModel): string {
  const rejected = models.filter(
    ({ verdict }) => Math.min(verdict.kupiec.pValue, verdict.conditionalCoverage?.pValue ?? 1) < 0.05,
  );
  const rejectedText =
    rejected.length > maxChartCount
      ? `${rejected.length} of the ${models.length} models`
      : formatList(rejected.map(({ verdict }) => verdict.name));
  const tests = `Over ${outcomes.length} days, the tests of unconditional or conditional coverage of the ${formatLevelPercent(tail)} value at risk reject ${rejectedText || 'no model'} at the 5% level.`;
  return best
    ? `${tests} ${best.verdict.name} has the best joint score for value at risk and expected shortfall.`
    : tests;
}

function buildForecastColumns(
  { options }: RiskBacktestInputs,
  { verdict: { name }, valueAtRisk, shortfall }: ScoredModel,
): Column[] {
  return [
    { name: `${name} VaR`, values: toDisplayedReturns(options, valueAtRisk) },
    ...(shortfall ? [{ name: `${name} ES`, values: toDisplayedReturns(options, shortfall) }] : []),
  ];
}

export function buildRiskBacktestResult(
  inputs: RiskBacktestInputs,
  forecasts: readonly RiskForecastSeries[],
): AnalysisOutput {
  const { options } = inputs;
  const heaviness = assessTailHeaviness(inputs.returns.slice(inputs.firstUsed));
  const usable = heaviness.hasShortfall
    ? forecasts
    : forecasts.map((forecast) => ({ ...forecast, shortfall: undefined }));
  const scores = computeRiskScores(inputs, usable);
  const { calendar, outcomes, models } = scores;
  const losses = models.flatMap(({ verdict, losses: values }) => (values ? [{ name: verdict.name, values }] : []));
  const ranked = models.toSorted(
    (a, b) =>
      (a.verdict.score ?? Number.MAX_VALUE) - (b.verdict.score ?? Number.MAX_VALUE) ||
      a.verdict.tickLoss - b.verdict.tickLoss,
  );
  const best = losses.length > 1 ? ranked[0] : undefined;
  const stress = buildStressColumns(inputs, scores);
  return {
    summary: `${buildSummary(options.tail, scores, best)}${heaviness.hasShortfall ? '' : ` Only the value at risk is scored: ${noShortfallText}.`}`,
    values: {
      days: outcomes.length,
      sample: formatFrameSpan(calendar),
      best: best?.verdict.name ?? null,
      models: models.map(({ verdict }, m) => ({ ...verdict, unconverged: forecasts[m].unconverged })),
    },
    sections: [
      {
        title: 'Tests and scores',
        items: [buildRiskCoverageTable(options, scores), buildRiskScoreTable(options, scores, best)],
      },
      {
        title: 'Day by day',
        ...(models.length > maxChartCount && { text: `The ${maxChartCount} models with the best joint scores.` }),
        items: ranked.slice(0, maxChartCount).map((model) => buildExceedanceChart(options, scores, model)),
      },
    ],
    warnings: [...heaviness.warnings, ...listRiskBacktestWarnings(inputs, usable, scores), ...inputs.warnings],
    outputs: {
      forecasts: {
        ...calendar,
        columns: [
          { name: 'return', values: outcomes },
          ...models.flatMap((model) => buildForecastColumns(inputs, model)),
        ],
      },
      ...(losses.length > 0 && { losses: { ...calendar, columns: [...losses, ...stress] } }),
    },
    followUps: [
      ...(best ? [buildRiskConfidenceSetFollowUp(losses, stress)] : []),
      ...buildRiskEncompassingFollowUps(options, ranked),
    ],
  };
}
