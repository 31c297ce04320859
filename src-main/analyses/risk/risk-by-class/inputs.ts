import type { Frame } from '../../../contract/data.ts';
import { computeClassDistribution, computeClassRisk } from '../../../econometrics/risk/classes/class-risk.ts';
import {
  fitThresholdAndTail,
  fitOccurrenceStep,
  fitThresholdStep,
  type Equation,
  type ThreeSteps,
  type ThresholdRule,
} from '../../../econometrics/risk/classes/three-steps.ts';
import type { TailRisk } from '../../../econometrics/risk/error-distributions.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { formatCount } from '../../../presentation/text.ts';
import { findColumn } from '../../../series/frame.ts';
import { createOptionError } from '../../option-errors.ts';
import { minTailExceedances } from '../loss-sample.ts';
import type { ClassOptions } from './options.ts';
import {
  getPredictorsByEquation,
  buildPortfolioUnits,
  unscaleClassCoefficients,
  type PortfolioUnits,
} from './portfolio.ts';
import { buildClassProfiles, type ClassProfile } from './profiles.ts';

export interface RiskByClassInputs extends PortfolioUnits {
  readonly options: ClassOptions;
  readonly profiles: readonly ClassProfile[];
  readonly rule: ThresholdRule;
  /** Unit weights, for the point estimate; each bootstrap draw has random weights. */
  readonly ones: Float64Array;
  readonly fit: ThreeSteps;
}

/** Throws `too-few-exceedances` if `units` is too short, or lacks a category of one of `predictors`. */
function requireEnoughUnits(
  { design }: PortfolioUnits,
  units: Int32Array,
  predictors: readonly string[],
  condition: string,
  option: string,
): void {
  const throwTooFew = (cause: string, remedy: string): never => {
    throw createOptionError(option, 'too-few-exceedances', `Too few exceedances: ${cause}.`, remedy);
  };
  if (units.length < minTailExceedances) {
    const cause = `${formatCount(units.length, 'unit has', 'units have')} ${condition}, where a tail needs ${minTailExceedances} above its threshold`;
    throwTooFew(cause, 'Use more units or periods, or a larger share in the tail.');
  }
  for (const { name, categories = [] } of design.terms.filter((term) => predictors.includes(term.name))) {
    const { values, levels = [] } = findColumn(design.sample, name);
    const present = new Set(units.map((unit) => values[design.rows[unit]]));
    const absent = categories.find((code) => !present.has(code));
    if (absent !== undefined)
      throwTooFew(
        `no unit whose ${name} is ${levels[absent]} has ${condition}`,
        `Merge that category with another, or leave ${name} out of the tail's predictors.`,
      );
  }
}

export function prepareRiskByClassInputs(options: ClassOptions, frame: Frame): RiskByClassInputs {
  const units = buildPortfolioUnits(options, frame);
  const { portfolio } = units;
  const { threshold, scale, shape } = getPredictorsByEquation(options);
  const rule = { level: 1 - options.share, fit: options.thresholdFit };
  const ones = portfolio.losses.map(() => 1);
  requireEnoughUnits(units, portfolio.positive, [...threshold, ...scale, ...shape], 'a loss', 'loss');
  const { exceeding } = fitThresholdStep(portfolio, ones, rule);
  requireEnoughUnits(units, exceeding, [...scale, ...shape], 'a loss above the threshold', 'share');
  const fit = fitThresholdAndTail(portfolio, ones, fitOccurrenceStep(portfolio, ones), rule);
  return { ...units, options, profiles: buildClassProfiles(options, units), rule, ones, fit };
}

/** Each profile's VaR and shortfall, at their own tail probabilities. */
export function computeProfileRisks(
  { portfolio, profiles, options }: RiskByClassInputs,
  fit: ThreeSteps,
  weights: Float64Array,
): TailRisk[] {
  return profiles.map(({ x, positive, closeness }) => {
    const distribution = computeClassDistribution(portfolio, fit, x);
    const classLosses = {
      losses: pickElements(portfolio.losses, positive),
      weights: closeness.map((kernelWeight, i) => kernelWeight * weights[positive[i]]),
    };
    return {
      valueAtRisk: computeClassRisk(distribution, 1 - options.tail, classLosses).valueAtRisk,
      shortfall: computeClassRisk(distribution, 1 - options.shortfallTail, classLosses).shortfall,
    };
  });
}

/** The bootstrapped statistics: each equation's coefficients, and each measure by profile. */
export type ClassStatistics = Readonly<Record<Equation | keyof TailRisk, Float64Array>>;

export function computeClassStatistics(
  inputs: RiskByClassInputs,
  fit: ThreeSteps,
  weights: Float64Array,
): ClassStatistics {
  const risks = computeProfileRisks(inputs, fit, weights);
  return {
    probability: fit.occurrence
      ? unscaleClassCoefficients(inputs, 'probability', fit.occurrence.coefficients)
      : new Float64Array(),
    threshold: unscaleClassCoefficients(inputs, 'threshold', fit.threshold),
    scale: unscaleClassCoefficients(inputs, 'scale', fit.tail.scale),
    shape: unscaleClassCoefficients(inputs, 'shape', fit.tail.shape),
    valueAtRisk: Float64Array.from(risks, ({ valueAtRisk }) => valueAtRisk),
    shortfall: Float64Array.from(risks, ({ shortfall }) => shortfall),
  };
}
