import { getModelStructure } from '../../../models/registry.ts';
import { selectColumns } from '../../../series/frame.ts';
import type { CompetitionRecord } from '../../competition-record.ts';
import type { SourceData } from '../../real-time.ts';
import { collectExtremePeriods, type ModelRecord } from '../model-notes.ts';
import type { ForecastSetup } from '../setup.ts';
import { getScoredPrediction, type Scoreboard } from './scoreboard.ts';
import { listRefilteredNames } from './vintage-notes.ts';

function selectStoredVintages({ source, targets, models }: ForecastSetup): SourceData {
  const names = [
    ...targets.map(({ name }) => name),
    ...models.flatMap(({ options, series }) =>
      getModelStructure(options).estimator === 'least-squares' ? series : [],
    ),
  ];
  const { frequency, periods, columns } = selectColumns(source.data, names);
  const transforms = Object.entries(source.transforms ?? {}).filter(([name]) => names.includes(name));
  return { data: { frequency, periods, columns }, transforms: Object.fromEntries(transforms) };
}

export function buildCompetitionRecord(board: Scoreboard, records: readonly ModelRecord[]): CompetitionRecord {
  const { setup, origins, options } = board.design;
  return {
    kind: 'competition',
    frame: setup.frame,
    targets: setup.targets.map(({ name }) => name),
    outturns: setup.targets.map(({ values }) => values),
    scoresMeasures: setup.scoredMeasures.some(Boolean),
    filtersWindows: listRefilteredNames(board.design).length > 0,
    horizons: setup.horizons,
    origins,
    window: options.window,
    realTime: setup.days !== undefined,
    outturnRelease: options.outturnRelease,
    ...(setup.days && { source: selectStoredVintages(setup) }),
    benchmark: board.benchmark,
    models: setup.models.map(({ id, label, series }, model) => ({
      id,
      label,
      series,
      options: { ...options.models[model] },
      scalesExtremePeriods: collectExtremePeriods([records[model]]).length > 0,
      predictions: setup.targets.map((_, target) =>
        setup.horizons.map((_, h) =>
          origins.map((_, origin) => getScoredPrediction(board, model, origin, target, h) ?? null),
        ),
      ),
    })),
  };
}
