import {
  type Extrapolation,
  type TransitionEstimates,
  estimateLevelTransition,
} from '../../../econometrics/risk/level-transition.ts';
import {
  computeLimitMultiplier,
  computeLimitMultiplierError,
  lpQuantile,
} from '../../../econometrics/risk/lp-quantiles.ts';
import { addRelativeError } from '../../../econometrics/risk/pareto-profile.ts';
import { normalCriticalValue, normalInterval } from '../../../numerics/distributions/distributions.ts';
import type { Runner } from '../../definition.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { type IntervalEstimate, createIntervalEstimate, createLossBootstrap } from '../interval-estimates.ts';
import { describeAllowances, getCriticalValue } from '../loss-sample.ts';
import { computeIndexInterval } from '../parameter-intervals.ts';
import { extrapolationTitles, type ExpectileInputs } from './inputs.ts';

export interface ExpectileInference {
  /** `sample` is the sample's own Lp-quantile at the extreme level. */
  readonly estimates: Readonly<Record<keyof TransitionEstimates | 'sample', IntervalEstimate>>;
  readonly note: string;
}

export const extrapolations = Object.keys(extrapolationTitles) as Extrapolation[];
export const lossNames = [...extrapolations, 'sample'] as const;

/** The sample Lp-quantile; NaN if `tail` × the sample size is below 1. */
function computeSampleLpQuantile({ options: { order, tail } }: ExpectileInputs, ascending: Float64Array): number {
  return tail * ascending.length >= 1 ? lpQuantile(ascending, order, tail) : NaN;
}

export const expectileBootstrap = createLossBootstrap((inputs: ExpectileInputs, ascending) => ({
  ...estimateLevelTransition(ascending, inputs.settings),
  sample: computeSampleLpQuantile(inputs, ascending),
}));

/** Theorems 1, 4 and 6 without bias: the logarithm of an extrapolation has the standard error γ log(k/nε′)/√k. */
export function computeAsymptoticInference(inputs: ExpectileInputs): ExpectileInference {
  const { options, settings, figures, share } = inputs;
  const { index, limit } = figures;
  const error = index / Math.sqrt(settings.count);
  const buildNormalEstimate = (value: number, standardError: number): IntervalEstimate =>
    createIntervalEstimate(
      value,
      normalInterval(value, standardError, options.confidence).map((end) => Math.max(0, end)),
    );
  const factors = normalInterval(0, error * Math.log(share / options.tail), options.confidence).map(Math.exp);
  const buildExtrapolatedEstimate = (value: number): IntervalEstimate =>
    createIntervalEstimate(
      value,
      factors.map((factor) => factor * value),
    );
  return {
    estimates: {
      index: buildNormalEstimate(index, error),
      limit: buildNormalEstimate(limit, computeLimitMultiplierError(index, settings, settings.count)),
      intermediate: createIntervalEstimate(figures.intermediate),
      dual: createIntervalEstimate(figures.dual),
      extreme: createIntervalEstimate(figures.extreme),
      extremeBase: buildExtrapolatedEstimate(figures.extremeBase),
      benchmark: buildExtrapolatedEstimate(figures.benchmark),
      fromQuantile: buildExtrapolatedEstimate(figures.fromQuantile),
      byIntermediate: buildExtrapolatedEstimate(figures.byIntermediate),
      byExtreme: createIntervalEstimate(figures.byExtreme),
      byLimit: buildExtrapolatedEstimate(figures.byLimit),
      sample: createIntervalEstimate(computeSampleLpQuantile(inputs, inputs.sample.sorted)),
    },
    note: `Intervals are asymptotic, at ${formatLevelPercent(options.confidence)}, for independent losses and without allowance for bias.`,
  };
}

/** Hill's index, and the limit of the multiplier, which rises with it from 0. No intervals if ties leave too few excesses. */
function computeIndexEstimates(inputs: ExpectileInputs): Record<'index' | 'limit', IntervalEstimate> {
  const { options, sample, settings, figures } = inputs;
  const indices = computeIndexInterval(sample, settings.count, options.confidence);
  const limits = indices?.map((index) => (index > 0 ? computeLimitMultiplier(index, settings) : 0));
  return {
    index: createIntervalEstimate(figures.index, indices),
    limit: createIntervalEstimate(figures.limit, limits),
  };
}

/** Symmetric in logarithms, with the longer side of the percentile interval, whose upper limit is too low in a heavy tail. */
function symmetriseInterval({ estimate, lower, upper }: IntervalEstimate, stretch: number): IntervalEstimate {
  if (!estimate || !lower || !upper) return { estimate, lower, upper };
  const factor = Math.max(estimate / lower, upper / estimate) ** stretch;
  return createIntervalEstimate(estimate, [estimate / factor, estimate * factor]);
}

/** Percentile intervals. They are widened for clusters longer than a block, and those of the losses for the filter's error. */
export async function runBootstrapInference(
  inputs: ExpectileInputs,
  runner: Runner<ExpectileInputs>,
): Promise<ExpectileInference> {
  const { options, sample, figures, share } = inputs;
  const { estimates, note } = await expectileBootstrap.estimate(inputs, runner);
  const normalCritical = normalCriticalValue(options.confidence);
  const threshold = lpQuantile(sample.sorted, 1, share);
  const stretch = getCriticalValue(sample, { threshold }, options.confidence, sample.blockLength) / normalCritical;
  for (const name of lossNames) {
    const { estimate, lower, upper } = estimates[name];
    if (estimate === null || lower === null || upper === null || lower <= 0) continue;
    const stretched = [lower, upper].map((limit) => estimate * (limit / estimate) ** stretch);
    const interval = addRelativeError(estimate, stretched, normalCritical * sample.volatilityError);
    estimates[name] = createIntervalEstimate(estimate, interval);
  }
  return {
    estimates: {
      ...estimates,
      ...computeIndexEstimates(inputs),
      intermediate: symmetriseInterval(estimates.intermediate, stretch),
      dual: symmetriseInterval(estimates.dual, stretch),
      extreme: createIntervalEstimate(figures.extreme),
      byExtreme: createIntervalEstimate(figures.byExtreme),
    },
    note: `${note}${describeAllowances(sample)} Those of the multipliers at the threshold are made symmetric in logarithms. Those of Hill's index and the multiplier in the limit are by generalised Pareto profile likelihood on the very largest losses, and need not contain these biased estimates.`,
  };
}
