import { normalCriticalValue, twoSidedNormalPValue } from '../../../numerics/distributions/distributions.ts';
import { standardDeviation, mean } from '../../../numerics/statistics.ts';
import type { ComplierInput } from './inputs.ts';
import { type Kind, type ComplierFit, mapKinds, type Uncertainty } from './tasks.ts';

export interface EffectEstimate {
  readonly estimate: number;
  readonly standardError: number | null;
  readonly lower: number | null;
  readonly upper: number | null;
  readonly pValue: number | null;
}

export interface LevelEffects {
  readonly level: number;
  readonly quantile: EffectEstimate | null;
  readonly shortfall: EffectEstimate;
}

/**
 * The effects in the outcome's original sign, with normal intervals. There is no interval if the standard error is
 * zero, as at a mass point.
 */
export function computeComplierEstimates(
  input: ComplierInput,
  fit: ComplierFit,
  { errors }: Uncertainty,
): Record<Kind, LevelEffects[]> {
  const negligible = 1e-8 * standardDeviation(input.data.y);
  const buildEstimate = (effect: number, standardError = 0): EffectEstimate => {
    const estimate = input.sign * effect;
    if (standardError <= negligible) return { estimate, standardError: null, lower: null, upper: null, pValue: null };
    const halfWidth = normalCriticalValue(input.options.confidence) * standardError;
    const pValue = twoSidedNormalPValue(estimate / standardError);
    return { estimate, standardError, lower: estimate - halfWidth, upper: estimate + halfWidth, pValue };
  };
  return mapKinds((kind) =>
    fit[kind].map(({ level, quantile, shortfall }, k) => ({
      level,
      quantile: quantile ? buildEstimate(quantile.effect, errors?.[kind][k].quantile) : null,
      shortfall: buildEstimate(shortfall.effect, errors?.[kind][k].shortfall),
    })),
  );
}

export interface ComplierEstimates {
  readonly effects: readonly LevelEffects[];
  readonly asTreated: readonly LevelEffects[];
}

export const tailMeasureTitles = { quantile: 'Quantile', shortfall: 'Expected shortfall' };

export function listComplierCoefficientNames({ table, options }: ComplierInput): string[] {
  return table.names.toSpliced(1, 0, options.treatment);
}

/** The mean weight, which should be near the share of compliers, and the shares of negative and clipped weights. */
export function summariseComplierWeights({ weights: { raw, weights } }: ComplierFit): Record<string, number> {
  const computeShare = (test: (value: number, i: number) => boolean): number => raw.filter(test).length / raw.length;
  return {
    mean: mean(weights),
    negative: computeShare((value) => value < 0),
    clippedBelow: computeShare((value, i) => value < weights[i]),
    clippedAbove: computeShare((value, i) => value > weights[i]),
  };
}
