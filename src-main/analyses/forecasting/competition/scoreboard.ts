import { computeAccuracy, restrictToCommonSample, type Accuracy } from '../../../econometrics/evaluation/accuracy.ts';
import { crps } from '../../../econometrics/evaluation/density.ts';
import type { PointAndDistribution } from '../../../models/prediction.ts';
import { mean, dropMissing } from '../../../numerics/statistics.ts';
import type { Outcome } from '../../definition.ts';
import type { WindowOutput } from '../window-task.ts';
import type { CompetitionDesign } from './inputs.ts';

/** By model, then by origin; undefined while a task has not finished. */
export type Outcomes = readonly (readonly (Outcome<WindowOutput> | undefined)[])[];

/** One target at one horizon. Its arrays are by model and then by origin, and NaN at an origin that is not scored. */
export interface HorizonComparison {
  readonly target: number;
  readonly horizon: number;
  /** Outturn less forecast. */
  readonly errors: readonly Float64Array[];
  /** Squared errors, absolute errors or the CRPS, as the option `score` says. */
  readonly losses: readonly Float64Array[];
  readonly accuracy: readonly (Accuracy | undefined)[];
  /** The RMSE, the MAE or the mean CRPS. */
  readonly scores: readonly (number | undefined)[];
  readonly count: number;
  /** The model with the lowest score. */
  readonly winner: number | undefined;
}

export interface Scoreboard {
  readonly design: CompetitionDesign;
  /** The index of the design's benchmark, or of the first scored model if the benchmark has no forecast. */
  readonly benchmark: number;
  /** By target, then by horizon. */
  readonly comparisons: readonly (readonly HorizonComparison[])[];
  /** In the unit that is scored. `origin` and `horizon` are indices into the design's lists. */
  getPrediction(model: number, origin: number, target: number, horizon: number): PointAndDistribution | undefined;
}

type Sample = Pick<HorizonComparison, 'target' | 'horizon' | 'errors' | 'losses'>;

function summariseComparison(sample: Sample, { options }: CompetitionDesign): HorizonComparison {
  const accuracy = sample.errors.map(computeAccuracy);
  const scores = accuracy.map(
    (own, model) => own && (options.score === 'crps' ? mean(dropMissing(sample.losses[model])) : own[options.score]),
  );
  const ranked = scores.map((value) => value ?? Infinity);
  const count = Math.max(...accuracy.map((own) => own?.count ?? 0));
  return { ...sample, accuracy, scores, count, winner: count > 0 ? ranked.indexOf(Math.min(...ranked)) : undefined };
}

/** The CRPS of a forecast without a distribution, or with one of no width, is its absolute error. */
function computeLoss(
  score: CompetitionDesign['options']['score'],
  error: number,
  prediction: PointAndDistribution | undefined,
): number {
  if (score === 'rmse' || Number.isNaN(error)) return error ** 2;
  const loss =
    score === 'crps' && prediction?.distribution ? crps(prediction.distribution, prediction.point + error) : NaN;
  return Number.isNaN(loss) ? Math.abs(error) : loss;
}

export function buildScoreboard(design: CompetitionDesign, outcomes: Outcomes): Scoreboard {
  const { setup, origins, options, excludedRows } = design;
  const getPrediction: Scoreboard['getPrediction'] = (model, origin, target, horizon) => {
    const outcome = outcomes[model][origin];
    const forecast = outcome?.ok ? (outcome.output.scored ?? outcome.output.predictions)[target][horizon] : undefined;
    return forecast && Number.isFinite(forecast.point) ? forecast : undefined;
  };
  const comparisons = setup.targets.map(({ values }, target) =>
    setup.horizons.map((horizon, h) => {
      const outturns = Float64Array.from(origins, (row) =>
        excludedRows.has(row + horizon) ? NaN : (values[row + horizon] ?? NaN),
      );
      const errors = restrictToCommonSample(
        setup.models.map((_, model) =>
          outturns.map((outturn, origin) => outturn - (getPrediction(model, origin, target, h)?.point ?? NaN)),
        ),
      );
      const losses = errors.map((own, model) =>
        own.map((error, origin) => computeLoss(options.score, error, getPrediction(model, origin, target, h))),
      );
      return summariseComparison({ target, horizon, errors, losses }, design);
    }),
  );
  const isScored = (model: number): boolean => comparisons.flat().some(({ accuracy }) => accuracy[model]);
  const benchmark = [design.benchmark, ...setup.models.keys()].find(isScored) ?? design.benchmark;
  return { design, benchmark, comparisons, getPrediction };
}

/** The same scoreboard on fewer origins. `origin` is an index into the design's list. */
export function filterOrigins(
  board: Scoreboard,
  isKept: (comparison: HorizonComparison, origin: number) => boolean,
): Scoreboard {
  const comparisons = board.comparisons.map((byHorizon) =>
    byHorizon.map((comparison) => {
      const filter = (values: Float64Array): Float64Array =>
        values.map((value, origin) => (isKept(comparison, origin) ? value : NaN));
      return summariseComparison(
        { ...comparison, errors: comparison.errors.map(filter), losses: comparison.losses.map(filter) },
        board.design,
      );
    }),
  );
  return { ...board, comparisons };
}

/** As `getPrediction`, but undefined if it has an outturn and was not scored, so that later tests have the same sample. */
export function getScoredPrediction(
  board: Scoreboard,
  model: number,
  origin: number,
  target: number,
  h: number,
): PointAndDistribution | undefined {
  const { setup, origins } = board.design;
  const hasOutturn = Number.isFinite(setup.targets[target].values[origins[origin] + setup.horizons[h]]);
  return hasOutturn && Number.isNaN(board.comparisons[target][h].errors[model][origin])
    ? undefined
    : board.getPrediction(model, origin, target, h);
}

/** Ascending indices into the design's origins. */
export function listScoredOrigins({ errors }: HorizonComparison): number[] {
  return [...errors[0].keys()].filter((origin) => errors.some((own) => !Number.isNaN(own[origin])));
}

function divideScores(own: number | undefined, reference: number | undefined): number | null {
  return own !== undefined && reference !== undefined && reference > 0 ? own / reference : null;
}

/** The model's score over the benchmark's; null if either is missing or the benchmark made no error. */
export function getScoreRatio({ scores }: HorizonComparison, model: number, benchmark: number): number | null {
  return divideScores(scores[model], scores[benchmark]);
}

export function getRmseRatio({ accuracy }: HorizonComparison, model: number, benchmark: number): number | null {
  return divideScores(accuracy[model]?.rmse, accuracy[benchmark]?.rmse);
}

/** Palmegiani's rMSFE, 1 − MSFE(model) / MSFE(benchmark): positive where the model is better. */
export function getRelativeMsfe({ accuracy }: HorizonComparison, model: number, benchmark: number): number | null {
  const ratio = divideScores(accuracy[model]?.msfe, accuracy[benchmark]?.msfe);
  return ratio === null ? null : 1 - ratio;
}
