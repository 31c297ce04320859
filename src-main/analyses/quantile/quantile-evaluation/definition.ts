import { z } from 'zod';
import { advanced, choice, distinct, option } from '../../../contract/options.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { defineAnalysis } from '../../definition.ts';
import {
  scoringCaseOptions,
  summariseScoringCases,
  formatScoringCaseTitle,
  readScoringCases,
  runScoringCases,
  selectPanelsWithForecasts,
  type ScoringCase,
} from '../../evaluation/scoring-cases.ts';
import type { CompetitionRecord } from '../../competition-record.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { createInferenceOption } from '../../risk-inference-option.ts';
import { quantileLevel } from '../design-options.ts';
import { buildQuantileForecastChart } from './charts.ts';
import {
  findBestModel,
  countScoredForecasts,
  hasEnoughForecasts,
  type QuantileScorePanel,
  scoreQuantiles,
  type QuantileScoringOptions,
} from './scores.ts';
import { buildQuantileScoreTables } from './tables.ts';
import { getQuantileEvaluationWarnings } from './warnings.ts';

const scoreTask = {
  name: 'score',
  execute: (
    { record, options }: { record: CompetitionRecord; options: QuantileScoringOptions },
    scoringCase: ScoringCase,
  ): QuantileScorePanel['scores'] => scoreQuantiles(record, scoringCase, options),
};

function describeScores(panel: QuantileScorePanel): string {
  const { record, benchmark, levels, scores } = panel;
  const best = findBestModel(panel, 0);
  const { ratio, lossTest, hitRate = NaN } = scores[0][best] ?? {};
  const significance =
    lossTest && hasEnoughForecasts(panel) ? ` (${lossTest.pValue < 0.05 ? '' : 'not '}significant at 5%)` : '';
  const improvement =
    best === benchmark || ratio === undefined
      ? ''
      : `, ${formatNumber(1 - ratio, 'percent', 0)} below that of ${record.models[benchmark].label}${significance}`;
  return `${formatScoringCaseTitle(panel)}: at the ${formatLevelPercent(levels[0])} quantile ${record.models[best].label} has the lowest score${improvement}; ${formatNumber(hitRate, 'percent')} of outturns fell below its quantile.`;
}

function buildScoreValues({ record, target, horizon, levels, scores }: QuantileScorePanel): object[] {
  const key = { target: record.targets[target], horizon: record.horizons[horizon] };
  return levels.flatMap((tau, level) =>
    scores[level].flatMap((score, model) => {
      if (!score) return [];
      const { count, loss, ratio = null, lossTest = null, hitRate, hitRateTest } = score;
      return [{ model: record.models[model].id, ...key, tau, count, loss, ratio, lossTest, hitRate, hitRateTest }];
    }),
  );
}

export const quantileEvaluation = defineAnalysis({
  id: 'quantile-evaluation',
  title: 'Who forecast the tails best?',
  group: 'quantile',
  help:
    "Scores a competition's models at chosen quantiles by the quantile score (tick loss), with tests against the benchmark, and " +
    'checks how often outturns fell below each quantile. Its data are the output run:ID/forecasts.',
  references: [],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    levels: option(
      distinct(quantileLevel).min(1).max(9).default([0.05, 0.1, 0.5, 0.9, 0.95]),
      'Quantiles',
      'The first is summarised and charted.',
    ),
    ...scoringCaseOptions,
    pointForecasts: option(
      choice({ omit: 'Leave them out', 'as-quantile': 'Score the point as the quantile' }).default('omit'),
      'Models without a distribution',
      'Imported forecasts that are themselves quantiles, such as value-at-risk, can be scored as they stand.',
      advanced,
    ),
    inference: createInferenceOption(
      'The default test of the hit rate is exact. The published one is chi-square, and nested models are then tested on an expanding window too.',
    ),
  }),
  presets: [
    {
      id: 'us',
      title: 'The tails of four simple models',
      description: 'US output growth and inflation.',
      data: ['example:us-competition'],
      options: {},
    },
  ],
  prepare: (options, resources) => ({ options, ...readScoringCases(resources.data(), options) }),
  tasks: [scoreTask],
  async run(prepared, runner) {
    const { levels } = prepared.options;
    const scored = (await runScoringCases(runner, scoreTask, prepared)).map((panel): QuantileScorePanel => ({
      ...panel,
      levels,
    }));
    const panels = selectPanelsWithForecasts(scored, countScoredForecasts);
    return {
      summary: summariseScoringCases(panels, describeScores),
      values: { scores: panels.flatMap(buildScoreValues) },
      sections: panels.map((panel) => ({
        title: formatScoringCaseTitle(panel),
        items: [...buildQuantileScoreTables(panel), buildQuantileForecastChart(panel)],
      })),
      warnings: getQuantileEvaluationWarnings(scored),
    };
  },
});
