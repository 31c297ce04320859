import type { MomentFilter } from '../../../econometrics/dynamics/filtered-moments.ts';
import type { Moments } from '../../../econometrics/dynamics/moments.ts';
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { summariseMatrixDraws, type MatrixSummary } from '../bands.ts';
import type { ModelContext, NamedItem } from '../context.ts';

export interface ResponseInputs {
  readonly context: ModelContext;
  readonly variables: readonly NamedItem[];
  /** The shocks that have responses. */
  readonly shocks: readonly NamedItem[];
  readonly groups: readonly NamedItem[];
  readonly periods: number;
  readonly horizons: readonly number[];
  readonly lags: number;
  /** Applied to the moments and the long-run shares. */
  readonly momentFilter?: MomentFilter;
}

/** Shares have a column for each group. */
export interface ResponseDraw extends Moments {
  /** For each shock, periods × variables. */
  readonly responses: readonly Matrix[];
  readonly sharesByHorizon: readonly Matrix[];
}

export type Summaries = Record<keyof Moments, MatrixSummary> &
  Record<'responses' | 'sharesByHorizon', readonly MatrixSummary[]>;

export const limits = { chartedShocks: 12, chartedVariables: 12, columns: 8, groupsInHalfWidth: 4 };

export function summariseResponseDraws(draws: readonly ResponseDraw[]): Summaries {
  const summariseField = (key: keyof Moments): MatrixSummary => summariseMatrixDraws(draws.map((draw) => draw[key]));
  const summariseListField = (key: 'responses' | 'sharesByHorizon'): MatrixSummary[] =>
    draws[0][key].map((_, i) => summariseMatrixDraws(draws.map((draw) => draw[key][i])));
  return {
    sd: summariseField('sd'),
    correlation: summariseField('correlation'),
    autocorrelation: summariseField('autocorrelation'),
    shares: summariseField('shares'),
    responses: summariseListField('responses'),
    sharesByHorizon: summariseListField('sharesByHorizon'),
  };
}

function describeMomentFilter({ momentFilter: filter }: ResponseInputs): string {
  if (!filter) return '';
  const option =
    filter.kind === 'band-pass'
      ? `bandpass_filter=[${filter.minPeriod} ${filter.maxPeriod}]`
      : `hp_filter=${filter.lambda}`;
  return ` Moments and long-run shares are of the variables filtered by ${option}.`;
}

export function buildMethodNote(inputs: ResponseInputs): string {
  const { context } = inputs;
  const brackets = context.drawCount > 1 ? ': means, with standard deviations in brackets' : '';
  return `Computed ${context.parameterText}${brackets}. Measurement errors are left out.${describeMomentFilter(inputs)}`;
}
