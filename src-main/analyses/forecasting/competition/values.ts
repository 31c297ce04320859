/** The competition's `values` fields and its output frame. */
import type { Column, Frame } from '../../../contract/data.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { getRelativeMsfe, getRmseRatio, getScoredPrediction, type Scoreboard } from './scoreboard.ts';
import { isTestable, testAccuracy, testPredictiveAbility } from './significance.ts';
import type { ConfidenceSets } from './summary.ts';

/** Every forecast whose date the data reach. */
export function listCompetitionForecastValues(board: Scoreboard): object[] {
  const { setup, origins } = board.design;
  return setup.models.flatMap(({ id }, model) =>
    setup.targets.flatMap(({ name, values }, target) =>
      origins.flatMap((row, origin) =>
        setup.horizons.flatMap((horizon, h) => {
          const prediction = board.getPrediction(model, origin, target, h);
          if (!prediction || row + horizon >= values.length) return [];
          const actual = Number.isNaN(values[row + horizon]) ? null : values[row + horizon];
          return [
            {
              model: id,
              target: name,
              origin: formatRowPeriod(setup.frame, row),
              horizon,
              forecast: prediction.point,
              actual,
            },
          ];
        }),
      ),
    ),
  );
}

export function listCompetitionScoreValues(board: Scoreboard): { horizon: number }[] {
  const { models, targets } = board.design.setup;
  return targets.flatMap(({ name }, target) =>
    board.comparisons[target].flatMap((comparison) =>
      models.flatMap(({ id }, model) => {
        const accuracy = comparison.accuracy[model];
        const ratios = {
          rmseRatio: getRmseRatio(comparison, model, board.benchmark),
          rMsfe: getRelativeMsfe(comparison, model, board.benchmark),
          ...(board.design.options.score === 'crps' && { crps: comparison.scores[model] }),
        };
        return accuracy ? [{ model: id, target: name, horizon: comparison.horizon, ...accuracy, ...ratios }] : [];
      }),
    ),
  );
}

/** Each pair once, at every horizon. */
export function listCompetitionTestValues(board: Scoreboard): { horizon: number }[] {
  const { models, targets } = board.design.setup;
  return targets.flatMap(({ name }, target) =>
    board.comparisons[target].flatMap((comparison) =>
      models.flatMap(({ id }, model) =>
        models.slice(0, model).map((other, against) => {
          const { unconditional = null, conditional = null } = testPredictiveAbility(
            board.design,
            comparison,
            model,
            against,
          );
          const verdict = testAccuracy(board.design, comparison, model, against) ?? null;
          return {
            target: name,
            horizon: comparison.horizon,
            model: id,
            against: other.id,
            reliable: isTestable(comparison),
            verdict,
            unconditional,
            conditional,
          };
        }),
      ),
    ),
  );
}

export function listConfidenceSetValues(
  { design: { setup } }: Scoreboard,
  sets: ConfidenceSets,
): { horizon: number }[] {
  return sets.flatMap((byHorizon, target) =>
    byHorizon.flatMap((members, h) =>
      members
        ? [
            {
              target: setup.targets[target].name,
              horizon: setup.horizons[h],
              models: members.map((model) => setup.models[model].id),
            },
          ]
        : [],
    ),
  );
}

/** Dated by the outturn: each target under its own name, and its scored forecasts as `TARGET MODEL h4`. */
export function buildCompetitionForecastFrame(board: Scoreboard): Frame {
  const { setup, origins } = board.design;
  const [start, end] = [origins[0] + setup.horizons[0], origins[origins.length - 1] + Math.max(...setup.horizons) + 1];
  const periods = setup.frame.periods.slice(start, end);
  const columns = setup.targets.flatMap((column, target): Column[] => [
    { ...column, values: column.values.slice(start, end) },
    ...setup.models.flatMap(({ id }, model) =>
      setup.horizons.map((horizon, h) => ({
        name: `${column.name} ${id} h${horizon}`,
        unit: column.unit,
        values: Float64Array.from(
          periods,
          (_, i) => getScoredPrediction(board, model, start + i - horizon - origins[0], target, h)?.point ?? NaN,
        ),
      })),
    ),
  ]);
  return { frequency: setup.frame.frequency, periods, columns };
}
