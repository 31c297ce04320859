/** The error for stochastic singularity, which names the collinear observed variables. */
import { AnalysisError } from '../../../contract/errors.ts';
import { at, buildMatrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Measurement } from '../../../numerics/state-space/rational-expectations.ts';
import { range } from '../../../numerics/statistics.ts';
import { pluralize } from '../language/pluralize.ts';
import { getObservedNames, type Model } from '../model/model.ts';

type Filter = (measurement: Measurement) => number | string;

/** A minimal set of jointly singular series: each series in turn is dropped if the rest remain singular. */
function findCollinearSeries(measurement: Measurement, filter: Filter): number[] {
  const { data } = measurement;
  const isSingular = (kept: readonly number[]): boolean => {
    const masked = buildMatrix(data.rows, data.columns, (t, j) => (kept.includes(j) ? at(data, t, j) : NaN));
    return filter({ ...measurement, data: masked }) === -Infinity;
  };
  const all = range(0, data.columns - 1);
  return all.reduce((kept, series) => {
    const remaining = kept.filter((j) => j !== series);
    return isSingular(remaining) ? remaining : kept;
  }, all);
}

/** @param filter Gives −∞ for `measurement`. */
export function createStochasticSingularityError(
  model: Model,
  measurement: Measurement,
  filter: Filter,
): AnalysisError {
  const { shockCovariance, errorCovariance } = measurement;
  const names = getObservedNames(model);
  const collinear = findCollinearSeries(measurement, filter).map((j) => names[j]);
  const zeroVarianceShocks = model.shocks.filter((_, i) => !(at(shockCovariance, i, i) > 0)).map(({ name }) => name);
  const disturbanceCount =
    model.shocks.length - zeroVarianceShocks.length + names.filter((_, j) => at(errorCovariance, j, j) > 0).length;
  const predicted = collinear.length === 1 ? collinear[0] : `a combination of ${collinear.join(', ')}`;
  const cause =
    disturbanceCount < names.length
      ? `The number of observed variables is ${names.length}; the number of shocks and measurement errors with a positive variance is ${disturbanceCount}.`
      : `The model has enough shocks and measurement errors (${disturbanceCount} for ${pluralize(names.length, 'observed variable')}), but ${collinear.length === 1 ? 'none affects this variable on impact' : 'too few affect these variables independently, as when an identity links them'}.`;
  const zeroVarianceText =
    zeroVarianceShocks.length > 0 ? ` No variance is given to ${zeroVarianceShocks.join(', ')}.` : '';
  const dropCandidate = collinear.length === 1 ? collinear[0] : 'one of these';
  return new AnalysisError({
    code: 'stochastic-singularity',
    message: `Stochastic singularity: the model predicts ${predicted} exactly, so the forecast error covariance matrix is singular. ${cause}${zeroVarianceText}`,
    remedy: `Drop ${dropCandidate} from varobs, give it a measurement error in the shocks block, or add a shock that moves it.`,
    place: { file: model.file },
  });
}
