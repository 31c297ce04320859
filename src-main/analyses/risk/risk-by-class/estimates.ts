/** The estimates with their uncertainty and their benchmarks, as `values` holds them: with the user's sign. */
import {
  computeAdjustedLevel,
  computeClassDistribution,
  computeNaiveRisk,
  type ClassDistribution,
} from '../../../econometrics/risk/classes/class-risk.ts';
import {
  computeBootstrapIntervals,
  type IntervalKind,
  type BootstrapIntervals,
} from '../../../econometrics/risk/classes/intervals.ts';
import {
  fitThresholdAndTail,
  fitThresholdStep,
  type Equation,
  type ThreeSteps,
} from '../../../econometrics/risk/classes/three-steps.ts';
import type { TailRisk } from '../../../econometrics/risk/error-distributions.ts';
import { dropMissing } from '../../../numerics/statistics.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { toDisplayedInterval, toDisplayedLoss, type LossDisplay } from '../signs.ts';
import {
  createIntervalEstimate,
  minUsableDrawShare,
  applyEstimateSign,
  type IntervalEstimate,
} from '../interval-estimates.ts';
import { toFiniteOrNull } from '../../finite-or-null.ts';
import type { ClassProfile } from './profiles.ts';
import { computeClassStatistics, computeProfileRisks, type RiskByClassInputs, type ClassStatistics } from './inputs.ts';

interface ClassCoefficient {
  readonly name: string;
  readonly estimate: number | null;
  readonly standardError: number | null;
}

interface ClassMeasure extends IntervalEstimate {
  readonly standardError: number | null;
  readonly intervals: Readonly<Record<IntervalKind, readonly (number | null)[]>>;
  /** 1 − α*, the tail among the positive losses. Where it reaches below the threshold, the class's own losses are used. */
  readonly adjustedTail: number | null;
  readonly belowThreshold: boolean;
  readonly naive: number | null;
  readonly staticThreshold: number | null;
}

export interface ClassResult extends Omit<ClassDistribution, 'thresholdLevel'>, Pick<ClassProfile, 'label' | 'traits'> {
  readonly units: number;
  readonly losses: number;
  readonly valueAtRisk: ClassMeasure & { readonly twoStep: number | null };
  readonly shortfall: ClassMeasure;
}

export interface ClassEstimates {
  readonly coefficients: Readonly<Record<Equation, readonly ClassCoefficient[]>>;
  readonly classes: readonly ClassResult[];
  readonly failedDraws: number;
  /** The number of draws in which some class has a shape of 1 or more. */
  readonly infiniteDraws: number;
  /** Undefined if one threshold for all leaves a category without exceedances. */
  readonly staticFit: ThreeSteps | undefined;
}

function applyMeasureSign(display: LossDisplay, buildMeasure: ClassMeasure): ClassMeasure {
  const { symmetric, pivotal, normal } = buildMeasure.intervals;
  return {
    ...buildMeasure,
    ...applyEstimateSign(display, buildMeasure),
    intervals: {
      symmetric: toDisplayedInterval(display, symmetric),
      pivotal: toDisplayedInterval(display, pivotal),
      normal: toDisplayedInterval(display, normal),
    },
    naive: toDisplayedLoss(display, buildMeasure.naive),
    staticThreshold: toDisplayedLoss(display, buildMeasure.staticThreshold),
  };
}

function applyClassSign(display: LossDisplay, own: ClassResult): ClassResult {
  return {
    ...own,
    threshold: toDisplayedLoss(display, own.threshold),
    valueAtRisk: {
      ...applyMeasureSign(display, own.valueAtRisk),
      twoStep: toDisplayedLoss(display, own.valueAtRisk.twoStep),
    },
    shortfall: applyMeasureSign(display, own.shortfall),
  };
}

/** The method that the paper improves on: a quantile regression at the profile's own adjusted level. */
function computeTwoStepRisk(
  { portfolio, ones, rule, fit }: RiskByClassInputs,
  { x }: ClassProfile,
  level: number,
): number {
  if (level <= 0) return 0;
  const second = catchAnalysisError(() => fitThresholdStep(portfolio, ones, { ...rule, level }));
  return second ? computeClassDistribution(portfolio, { ...fit, ...second }, x).threshold : NaN;
}

export function computeClassEstimates(inputs: RiskByClassInputs, draws: readonly ClassStatistics[]): ClassEstimates {
  const { options, portfolio, profiles, fit, ones, rule, scalings } = inputs;
  const statistics = computeClassStatistics(inputs, fit, ones);
  const summariseDraws = (name: keyof ClassStatistics, j: number): BootstrapIntervals => {
    const own = dropMissing(Float64Array.from(draws, (draw) => draw[name][j]));
    return computeBootstrapIntervals(
      statistics[name][j],
      own.length >= minUsableDrawShare * options.draws ? own : new Float64Array(),
      options.confidence,
    );
  };
  const listCoefficients = (equation: Equation): ClassCoefficient[] =>
    Array.from(statistics[equation], (estimate, j) => {
      const name = portfolio.names[portfolio.uses[equation][j]];
      if (equation === 'probability' && !fit.occurrence?.converged)
        return { name, estimate: null, standardError: null };
      return { name, estimate, standardError: toFiniteOrNull(summariseDraws(equation, j).standardError) };
    });
  const staticFit = catchAnalysisError(() =>
    fitThresholdAndTail(portfolio, ones, fit.occurrence, { ...rule, fit: 'static' }),
  );
  const staticRisks = staticFit && computeProfileRisks(inputs, staticFit, ones);

  const classes = profiles.map((profile, i): ClassResult => {
    const distribution = computeClassDistribution(portfolio, fit, profile.x);
    const buildMeasure = (name: keyof TailRisk, tail: number): ClassMeasure => {
      const intervals = summariseDraws(name, i);
      const getLimits = (kind: IntervalKind): number[] => intervals[kind].map((limit) => Math.max(0, limit));
      const isDefined = name === 'valueAtRisk' || distribution.shape < 1;
      const hasNaiveEstimate = isDefined && scalings.length === 0 && profile.units.length * tail >= 1;
      return {
        ...createIntervalEstimate(statistics[name][i], getLimits(options.intervals)),
        standardError: toFiniteOrNull(intervals.standardError),
        intervals: {
          symmetric: getLimits('symmetric').map(toFiniteOrNull),
          pivotal: getLimits('pivotal').map(toFiniteOrNull),
          normal: getLimits('normal').map(toFiniteOrNull),
        },
        adjustedTail: toFiniteOrNull(tail / distribution.lossProbability),
        belowThreshold: computeAdjustedLevel(distribution, 1 - tail) < rule.level,
        naive: hasNaiveEstimate
          ? toFiniteOrNull(computeNaiveRisk(pickElements(portfolio.losses, profile.units), 1 - tail)[name])
          : null,
        staticThreshold: isDefined && staticRisks ? toFiniteOrNull(staticRisks[i][name]) : null,
      };
    };
    const { lossProbability, threshold, scale, shape } = distribution;
    const twoStep = toFiniteOrNull(
      computeTwoStepRisk(inputs, profile, computeAdjustedLevel(distribution, 1 - options.tail)),
    );
    return {
      label: profile.label,
      traits: profile.traits,
      units: profile.units.length,
      losses: profile.positive.length,
      lossProbability,
      threshold,
      scale,
      shape,
      valueAtRisk: { ...buildMeasure('valueAtRisk', options.tail), twoStep },
      shortfall: buildMeasure('shortfall', options.shortfallTail),
    };
  });
  return {
    coefficients: {
      probability: listCoefficients('probability'),
      threshold: listCoefficients('threshold'),
      scale: listCoefficients('scale'),
      shape: listCoefficients('shape'),
    },
    classes: classes.map((own) => applyClassSign(options, own)),
    failedDraws: options.draws - draws.length,
    infiniteDraws: draws.filter(({ shortfall }) => shortfall.includes(Infinity)).length,
    staticFit,
  };
}
