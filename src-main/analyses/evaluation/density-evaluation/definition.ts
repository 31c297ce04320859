import { z } from 'zod';
import { advanced, distinct, option } from '../../../contract/options.ts';
import { defineAnalysis } from '../../definition.ts';
import {
  scoringCaseOptions,
  summariseScoringCases,
  readScoringCases,
  runScoringCases,
  selectPanelsWithForecasts,
  type ScoringCase,
} from '../scoring-cases.ts';
import { buildPitCharts } from './charts.ts';
import { formatDensitySummary, buildDensityValues } from './result.ts';
import { countPanelForecasts, type ScoredDensityCase, scoreDensities, type DensityScores } from './scores.ts';
import { buildDensityScoresTable } from './tables.ts';
import { listDensityWarnings, listDensityDominantDateWarnings } from './warnings.ts';

const scoreTask = {
  name: 'score',
  execute: ({ record }: Pick<ScoredDensityCase, 'record'>, scoringCase: ScoringCase): DensityScores[] =>
    scoreDensities(record, scoringCase),
};

export const densityEvaluation = defineAnalysis({
  id: 'density-evaluation',
  title: 'Were the fan charts right?',
  group: 'evaluation',
  help:
    "Judges a competition's predictive distributions: how often outturns fell inside the bands, the histogram of their " +
    "probability integral transforms (PITs), Berkowitz's test of calibration, and the log score and CRPS with tests " +
    'against the benchmark. Its data are the output run:ID/forecasts.',
  references: [
    'Amisano, G. and R. Giacomini (2007). Comparing density forecasts via weighted likelihood ratio tests. Journal of Business and Economic Statistics 25, 177–190.',
    'Berkowitz, J. (2001). Testing density forecasts, with applications to risk management. Journal of Business and Economic Statistics 19, 465–474.',
  ],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    ...scoringCaseOptions,
    coverages: option(
      distinct(z.number().gt(0).lt(1)).min(1).max(5).default([0.7, 0.9]),
      'Bands',
      'The probabilities of the central intervals.',
    ),
    bins: option(z.int().min(2).max(50).default(10), 'Bins', 'The number of bins in each PIT histogram.', advanced),
  }),
  presets: [
    {
      id: 'us',
      title: 'The bands of four simple models',
      description: 'US output growth and inflation, from 1985.',
      data: ['example:us-competition'],
      options: {},
    },
  ],
  prepare: (options, inputs) => ({ options, ...readScoringCases(inputs.data(), options) }),
  tasks: [scoreTask],
  async run(prepared, runner) {
    const { options } = prepared;
    const scored = await runScoringCases(runner, scoreTask, prepared);
    const panels = selectPanelsWithForecasts(scored, countPanelForecasts);
    return {
      summary: summariseScoringCases(panels, formatDensitySummary),
      values: buildDensityValues(panels, options.coverages),
      sections: [
        {
          title: 'Scores and coverage',
          items: panels.map((panel) => buildDensityScoresTable(panel, options.coverages)),
        },
        { title: 'PITs', items: panels.flatMap((panel) => buildPitCharts(panel, options.bins)) },
      ],
      warnings: [
        ...listDensityWarnings(scored),
        ...panels.filter(({ horizon }) => horizon === panels[0].horizon).flatMap(listDensityDominantDateWarnings),
      ],
    };
  },
});
