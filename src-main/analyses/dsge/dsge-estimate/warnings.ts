/** Warnings on the search for the mode, and on the Hessian at the mode. */
import type { Warning } from '../../../contract/result.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import { listEstimatedParameterNames, type BestMode, type DsgeEstimation, sameModeTolerance } from './estimation.ts';

/** A mode whose log kernel is lower by this much has about a thousandth of the density. */
const negligibleModeGap = 7;

/**
 * Lower peaks matter if only one search found the highest, so that another may be missed; or if they are nearly as
 * high, unless the sampler draws from all of them.
 */
function describeMultipleModes(
  { posterior, sampler }: DsgeEstimation,
  { searches, logKernel: best }: BestMode,
): string | undefined {
  const lower = searches.map(({ logKernel }) => logKernel).filter((peak) => best - peak > sameModeTolerance);
  const [next, bestModeCount] = [Math.max(...lower), searches.length - lower.length];
  const samplesAllModes = posterior.space.hasPriors && sampler === 'adaptive';
  if (lower.length === 0 || (bestModeCount > 1 && (samplesAllModes || best - next > negligibleModeGap)))
    return undefined;
  const [first, second] = [best, next].map((peak) => formatNumber(peak, 'fixed', 2));
  const count = `${bestModeCount} of ${searches.length} searches reached ${first}, and the next highest ${second}`;
  const advice = samplesAllModes
    ? 'The chains sample the peaks that were found, and there may be others. Raise restarts, or compare with the SMC sampler.'
    : 'Metropolis chains start at the highest, and may not visit the others. Use the adaptive sampler, or compare with the SMC sampler.';
  return posterior.space.hasPriors
    ? `The posterior has more than one peak: in log kernel, ${count}. ${advice}`
    : `The likelihood has more than one peak: ${count}. Raise restarts to look for a higher one.`;
}

function describeHessianDefects(
  estimation: DsgeEstimation,
  mode: BestMode,
  formatNames: (indices: readonly number[]) => string,
): string | undefined {
  const { atBound, atEdge, flat, sds } = mode;
  if (atBound.length === sds.length || sds.some((sd) => sd !== null)) return undefined;
  return [
    'The Hessian at the mode is not positive definite.',
    flat.length > 0 &&
      `It is flat, or curves the wrong way, in ${formatNames(flat)}: check the identification, and fix or tighten what the data cannot determine.`,
    atEdge.length > 0 &&
      `A tiny step in ${formatNames(atEdge)} leaves the model without a unique stable solution or a likelihood, so the mode lies on that edge.`,
    estimation.posterior.space.hasPriors
      ? 'The chains are valid all the same: they start from a usable covariance and learn a better one in the burn-in.'
      : 'There are no standard errors.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function listModeWarnings(estimation: DsgeEstimation, mode: BestMode): Warning[] {
  const names = listEstimatedParameterNames(estimation.posterior);
  const formatNames = (indices: readonly number[]): string =>
    formatList(
      indices.map((i) => names[i]),
      8,
    );
  const consequence = estimation.posterior.space.hasPriors
    ? 'The draws do not depend on its being exact.'
    : 'The estimates may not be a maximum.';
  const messages = {
    'mode-not-found':
      !mode.converged && `The optimiser stopped before the search for the mode had converged. ${consequence}`,
    'mode-at-bound':
      mode.atBound.length > 0 &&
      `The mode lies on a bound for ${formatNames(mode.atBound)}. Check that the bounds are meant to bind.`,
    'hessian-not-positive': describeHessianDefects(estimation, mode, formatNames),
    'several-modes': describeMultipleModes(estimation, mode),
  };
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, message }] : []));
}
