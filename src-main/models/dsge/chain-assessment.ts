/** Convergence checks, the stopping rule and the cost of the MCMC chains in one estimation window. */
import { warnIf } from '../../contract/conditional-warnings.ts';
import type { Mixture } from '../../econometrics/dsge/estimation/draws.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import type { ChainLengths } from '../../econometrics/mcmc/adaptive/settings.ts';
import { diagnoseParameters, getWorstDiagnostics } from '../../econometrics/mcmc/convergence.ts';
import { computeRelativeDisagreement, computeRelativeSimulationError } from '../../econometrics/mcmc/forecast-error.ts';
import type { Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../numerics/statistics.ts';
import { formatNumber } from '../../presentation/numbers.ts';
import { formatCount } from '../../presentation/text.ts';
import type { FitSummary } from '../definition.ts';

export type ChainAssessment = Required<Pick<FitSummary, 'choices' | 'warnings'>>;

/** In predictive standard deviations. An error of this size adds 1% to the expected squared forecast error. */
const maxRelativeMonteCarloError = 0.1;
/** The limit of Brooks and Gelman (1998), for the parameters of one window. */
const defaultMaxRHat = 1.2;
/** Below this acceptance rate a chain has hardly moved, and its Monte Carlo error cannot be estimated. */
const minAcceptanceRate = 0.02;

function measureErrors(forecasts: readonly Mixture[], chainCount: number): { error: number; gap: number } {
  return {
    error: Math.max(...forecasts.map(computeRelativeSimulationError)),
    gap: Math.max(...forecasts.map((mixture) => computeRelativeDisagreement(mixture, chainCount))),
  };
}

/**
 * The ratio of the required chain length to the current one. If it is at most 1, neither `assessMonteCarloError` nor
 * `assessChainMixing` warns.
 * @param rates Each chain's acceptance rate.
 */
export function measureForecastShortfall(forecasts: readonly Mixture[], rates: readonly number[]): number {
  if (Math.min(...rates) < minAcceptanceRate) return Infinity;
  const { error, gap } = measureErrors(forecasts, rates.length);
  return (Math.max(error, gap) / maxRelativeMonteCarloError) ** 2;
}

/**
 * Like `measureForecastShortfall`, for a limit on the largest R-hat, whose excess over 1 falls like one over the length.
 * Chains that have not mixed can agree on a forecast by chance, and so understate its Monte Carlo error.
 */
export function measureRHatShortfall(chains: readonly Matrix[], maxRHat = defaultMaxRHat): number {
  return (getWorstDiagnostics(diagnoseParameters(chains)).rHat - 1) / (maxRHat - 1);
}

/** Reports the largest relative Monte Carlo error of `forecasts`, with a warning above the limit. */
export function assessMonteCarloError(forecasts: readonly Mixture[], chains: number): ChainAssessment {
  const { error, gap } = measureErrors(forecasts, chains);
  const disagreement = chains > 1 ? `, and one chain alone would move it by up to ${formatNumber(gap, 'percent')}` : '';
  const message = `The chains are too short for the forecast: its Monte Carlo error is up to ${formatNumber(error, 'percent')} of its standard deviation${disagreement}; the limit is ${100 * maxRelativeMonteCarloError}%. Raise draws or maxDraws.`;
  return {
    choices: {
      'Monte Carlo error ÷ forecast s.d.': error,
      ...(chains > 1 && { "Chains' disagreement ÷ forecast s.d.": gap }),
    },
    warnings: Math.max(error, gap) > maxRelativeMonteCarloError ? [{ code: 'forecast-not-converged', message }] : [],
  };
}

/**
 * @param rates Each chain's acceptance rate.
 * @param maxRHat A larger R-hat gets a warning.
 */
export function assessChainMixing(
  chains: readonly Matrix[],
  rates: readonly number[],
  maxRHat = defaultMaxRHat,
): ChainAssessment {
  const worst = getWorstDiagnostics(diagnoseParameters(chains));
  const minRate = Math.min(...rates);
  const isStuck = minRate < minAcceptanceRate;
  const message = !isStuck
    ? `The chains have not converged: the largest R-hat is ${worst.rHat.toFixed(2)}, and the limit is ${maxRHat}. Raise draws or maxDraws.`
    : `A chain accepted only ${formatNumber(minRate, 'percent')} of its proposals, so the forecast leaves out much of the parameters' uncertainty. Raise burnIn and draws.`;
  return {
    choices: {
      'Acceptance rate': mean(rates),
      ...(Number.isFinite(worst.rHat) && { 'Largest R-hat': worst.rHat }),
      'Smallest effective sample': Math.round(worst.ess),
    },
    warnings: warnIf(isStuck || worst.rHat > maxRHat, 'chains-not-converged', message),
  };
}

/** The time of one likelihood, in the units of a forecasting model's `cost`. */
export function estimateLikelihoodCost({ compiled }: Model): number {
  return 0.01 + 1e-4 * compiled.size ** 2;
}

/** A sentence on when the chains of a competition's window stop. */
export function describeForecastStoppingRule(
  { draws, maxDraws }: ChainLengths,
  stepName: 'draw' | 'sweep',
  maxRHat = defaultMaxRHat,
): string {
  const limit = `${100 * maxRelativeMonteCarloError}% of its standard deviation`;
  return maxDraws > draws
    ? `Each chain goes on, up to ${formatCount(maxDraws, stepName)}, until the Monte Carlo error of every forecast is at most ${limit} and every R-hat at most ${maxRHat}.`
    : `A window is warned of if the Monte Carlo error of a forecast exceeds ${limit}.`;
}
