/** Which test suits each comparison, and the tests offered in one click. */
import type { FollowUp, Table } from '../../../contract/result.ts';
import { recommendTest, testNames, type Recommendation } from '../../evaluation/test-recommendation.ts';
import type { CompetitionRecord } from '../../competition-record.ts';
import type { Scoreboard } from './scoreboard.ts';

const data = ['run:this/forecasts'];

/** For each model but the benchmark, against the benchmark. */
export function listTestRecommendations(record: CompetitionRecord): (Recommendation & { readonly model: number })[] {
  return [...record.models.keys()]
    .filter((model) => model !== record.benchmark)
    .map((model) => ({ ...recommendTest(record, record.benchmark, model), model }));
}

export function buildRecommendationTable(record: CompetitionRecord): Table {
  return {
    id: 'recommended-tests',
    title: `Which test is valid against ${record.models[record.benchmark].label}`,
    columns: [{ label: 'Model' }, { label: 'Test' }, { label: 'Why' }],
    rows: listTestRecommendations(record).map(({ model, analysis, reason }) => [
      record.models[model].label,
      `${testNames[analysis]} (${analysis})`,
      reason,
    ]),
    note: "In brackets is the analysis, which takes this run's forecasts.",
  };
}

/** The tests of one target, at its first scored horizon, for the benchmark's strongest rival there. */
function listTargetFollowUps(
  { design, comparisons }: Scoreboard,
  record: CompetitionRecord,
  target: number,
): FollowUp[] {
  const { models, targets, benchmark } = record;
  const { inference, score } = design.options;
  const comparison = comparisons[target].find(({ count }) => count > 0);
  if (!comparison) return [];
  const { horizon, scores } = comparison;
  const scored = [...models.keys()].filter((model) => scores[model] !== undefined);
  const [rival] = scored.filter((model) => model !== benchmark).sort((a, b) => (scores[a] ?? 0) - (scores[b] ?? 0));
  // The tests of point forecasts cannot repeat a ranking by CRPS.
  if (rival === undefined || score === 'crps') return [];
  const createFollowUp = (title: string, analysis: string, modelIndices: readonly number[]): FollowUp => ({
    title: `${title} (${targets[target]}, h = ${horizon})`,
    analysis,
    data,
    options: {
      ...{ actual: targets[target], forecasts: modelIndices.map((model) => models[model].id), horizon, inference },
      ...(score === 'mae' && { loss: 'absolute' }),
    },
  });
  const { analysis, order, nested } = recommendTest(record, benchmark, rival, horizon);
  const pair = [benchmark, rival];
  const isOneSided = nested && record.window.scheme === 'expanding';
  const takesLoss = analysis === 'giacomini-white' || analysis === 'diebold-mariano';
  const [smaller, larger] = order.map((model) => models[model].label);
  const test = isOneSided
    ? createFollowUp(`Does ${larger} hold information that ${smaller} lacks?`, analysis, order)
    : createFollowUp(`Test ${models[rival].label} against ${models[benchmark].label}`, analysis, pair);
  return [
    ...(score === 'rmse' || takesLoss ? [test] : []),
    createFollowUp('Did the winner change over time?', 'fluctuation-test', pair),
    ...(scored.length > 2 ? [createFollowUp('Which models could be the best?', 'model-confidence-set', scored)] : []),
  ];
}

export function listCompetitionFollowUps(board: Scoreboard, record: CompetitionRecord): FollowUp[] {
  const hasBands = record.models.some(({ predictions }) =>
    predictions.flat(2).some((prediction) => prediction?.distribution),
  );
  return [
    ...record.targets.flatMap((_, target) => listTargetFollowUps(board, record, target)),
    ...(hasBands
      ? [
          { title: 'Were the fan charts right?', analysis: 'density-evaluation', data, options: {} },
          { title: 'Who forecast the tails best?', analysis: 'quantile-evaluation', data, options: {} },
        ]
      : []),
  ];
}
