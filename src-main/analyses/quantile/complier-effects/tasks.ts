/** Estimates and standard errors for `complier-effects`. */
import { AnalysisError } from '../../../contract/errors.ts';
import {
  resampleComplierData,
  fitTailEffects,
  treatmentColumn,
  type TailEffectFit,
} from '../../../econometrics/quantile/structured/complier-effects.ts';
import { computeAnalyticErrors } from '../../../econometrics/quantile/structured/complier-variance.ts';
import {
  assignCells,
  chooseBandwidths,
  computeComplierWeights,
  type Bandwidths,
  type ComplierData,
  type ComplierWeights,
} from '../../../econometrics/quantile/structured/complier-weights.ts';
import { isConstant, range, standardDeviation } from '../../../numerics/statistics.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import type { Runner, Task } from '../../definition.ts';
import type { ComplierInput } from './inputs.ts';

export type Kind = 'effects' | 'asTreated';
export const complierMeasures = ['quantile', 'shortfall'] as const;
export type ComplierMeasure = (typeof complierMeasures)[number];

/** For each level, one number for each measure. */
type ByLevel = readonly Partial<Record<ComplierMeasure, number>>[];
type Draw = Record<Kind, ByLevel>;

export interface ComplierFit extends Record<Kind, readonly TailEffectFit[]> {
  readonly bandwidths: Bandwidths;
  readonly weights: ComplierWeights;
}

function fitWithBandwidths(
  { rule, levels, options }: ComplierInput,
  data: ComplierData,
  bandwidths: Bandwidths,
): ComplierFit {
  const weights = computeComplierWeights(data, rule, bandwidths);
  return {
    bandwidths,
    weights,
    effects: fitTailEffects(data, levels, weights.weights, options.quantileModel),
    asTreated: fitTailEffects(data, levels, undefined, options.quantileModel),
  };
}

export const complierFitTask: Task<ComplierInput, null, ComplierFit> = {
  name: 'fit',
  execute(input) {
    const { instrumentBandwidth: instrument, projectionBandwidth: projection } = input.options;
    return fitWithBandwidths(input, input.data, chooseBandwidths(input.data, input.rule, { instrument, projection }));
  },
};

export function mapKinds<T>(make: (kind: Kind) => T): Record<Kind, T> {
  return { effects: make('effects'), asTreated: make('asTreated') };
}

/** Leaves out a draw that cannot be fitted, as when it misses a rare category. */
export const complierBootstrapTask: Task<ComplierInput, { count: number; bandwidths: Bandwidths }, Draw[]> = {
  name: 'bootstrap',
  execute: (input, { count, bandwidths }, random) =>
    range(1, count).flatMap(() => {
      const data = resampleComplierData(input.data, random);
      const fit = isConstant(data.offered)
        ? undefined
        : catchAnalysisError(() => fitWithBandwidths(input, data, bandwidths));
      if (!fit) return [];
      return mapKinds((kind) =>
        fit[kind].map(({ quantile, shortfall }) => ({ quantile: quantile?.effect, shortfall: shortfall.effect })),
      );
    }),
};

export interface Uncertainty {
  readonly errors?: Record<Kind, ByLevel>;
  readonly failedDraws: number;
}

function computeAnalyticUncertainty({ data, rule }: ComplierInput, fit: ComplierFit): Uncertainty {
  const cells = rule.randomised ? new Int32Array(data.y.length) : assignCells(data);
  const errors = mapKinds((kind) =>
    fit[kind].map((tail) => {
      const { quantile, shortfall } = computeAnalyticErrors(
        data,
        tail,
        kind === 'effects' ? { ...fit.weights, cells } : undefined,
      );
      return { quantile: quantile?.[treatmentColumn], shortfall: shortfall[treatmentColumn] };
    }),
  );
  return { errors, failedDraws: 0 };
}

const drawsPerTask = 20;

export async function estimateComplierUncertainty(
  input: ComplierInput,
  fit: ComplierFit,
  runner: Runner<ComplierInput>,
): Promise<Uncertainty> {
  const { inference, draws: drawCount } = input.options;
  if (inference === 'analytic') return computeAnalyticUncertainty(input, fit);
  if (drawCount === 0) return { failedDraws: 0 };
  const blocks = range(0, Math.ceil(drawCount / drawsPerTask) - 1).map((block) => {
    const count = Math.min(drawsPerTask, drawCount - block * drawsPerTask);
    const taskSettings = { key: `bootstrap ${block}`, cost: count, stage: 'Bootstrap' };
    return runner.perform(complierBootstrapTask, { ...taskSettings, input: { count, bandwidths: fit.bandwidths } });
  });
  const draws = (await Promise.all(blocks)).flat();
  if (draws.length < drawCount / 2) {
    throw new AnalysisError({
      code: 'bootstrap-failed',
      message: `Only ${draws.length} of ${drawCount} bootstrap draws could be fitted; at least half are required.`,
      remedy: 'Merge rare categories of the covariates, or leave them out.',
      place: { option: 'predictors' },
    });
  }
  const errors = mapKinds((kind) =>
    input.levels.map((_, k) => {
      const computeStandardError = (measure: ComplierMeasure): number =>
        standardDeviation(draws.map((draw) => draw[kind][k][measure] ?? 0));
      return { quantile: computeStandardError('quantile'), shortfall: computeStandardError('shortfall') };
    }),
  );
  return { errors, failedDraws: drawCount - draws.length };
}
