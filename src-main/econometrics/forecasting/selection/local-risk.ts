/** The risk of each rule when the coefficients are b / √T: T (MSPE − σ²) / σ² in the limit (Hirano and Wright 2014, Theorems 1 to 6). */
import { buildMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { LimitRules, computeDenseQuadraticForm } from './limit-rules.ts';
import { listAllSubsets, computeJamesSteinWeight } from './subset-rules.ts';

export interface Experiment {
  /** Between any two predictors, each of which has variance 1. */
  readonly correlation: number;
  readonly split: number;
  readonly combine: boolean;
  /** The coefficients also follow random walks, whose change over the sample has this standard deviation, in the units of b. */
  readonly drift: number;
  /** ω² / σ²: the errors' long-run variance over their variance. */
  readonly longRun: number;
  readonly draws: number;
  readonly resamples: number;
}

const selectionRules = ['aic', 'out-of-sample', 'split-sample'] as const;
const selectionIds = [
  ...selectionRules,
  'aic bagged',
  'out-of-sample bagged',
  'split-sample bagged',
  'out-of-sample bridge',
  'split-sample bridge',
  'all',
  'none',
] as const;
const shrinkageIds = ['james-stein', 'james-stein bagged'] as const;
export type RiskId = (typeof selectionIds)[number] | (typeof shrinkageIds)[number];

interface Draw {
  readonly whole: Float64Array;
  readonly early: Float64Array;
}

/** Y, Y(π) and the coefficients at the end. Over a time τ a Brownian motion's mean is half its change plus N(0, τ / 12). */
function drawLimitSample(
  b: Float64Array,
  { split, drift, longRun }: Experiment,
  limit: LimitRules,
  random: Random,
): Draw & { truth: Float64Array } {
  const truth = b.slice();
  const [early, late] = [split, 1 - split].map((time) => {
    const means = truth.map((level, j) => {
      if (drift === 0) return level;
      const change = drift * Math.sqrt(time) * random.normal();
      truth[j] += change;
      return level + change / 2 + drift * Math.sqrt(time / 12) * random.normal();
    });
    limit.draw(means, means, time, Math.sqrt(longRun * time), random);
    return means;
  });
  return { truth, early, whole: early.map((value, j) => value + late[j]) };
}

/** The mean of (s − b)′Σ(s − b) for each of the estimates s that `estimate` adds to. */
function simulateRisks(
  b: Float64Array,
  experiment: Experiment,
  random: Random,
  rules: {
    count: number;
    models: number[][];
    estimate(totals: Float64Array[], draw: Draw, limit: LimitRules, sigma: Matrix): void;
  },
): number[] {
  const sigma = buildMatrix(b.length, b.length, (i, j) => (i === j ? 1 : experiment.correlation));
  const limit = new LimitRules(sigma, rules.models, experiment);
  const totals = Array.from({ length: rules.count }, () => new Float64Array(b.length));
  const risks = totals.map(() => 0);
  for (let draw = 0; draw < experiment.draws; draw++) {
    const limitSample = drawLimitSample(b, experiment, limit, random);
    rules.estimate(totals, limitSample, limit, sigma);
    totals.forEach((total, r) => {
      for (let j = 0; j < b.length; j++) total[j] -= limitSample.truth[j];
      risks[r] += computeDenseQuadraticForm(sigma.data, total) / experiment.draws;
      total.fill(0);
    });
  }
  return risks;
}

function divideInPlace(values: Float64Array, by: number): void {
  for (let j = 0; j < values.length; j++) values[j] /= by;
}

/** In the order of `selectionIds`. Standard bagging redraws Y around itself and then Y(π); the bridge redraws Y(π) alone. */
function simulateSelectionRisks(b: Float64Array, experiment: Experiment, random: Random): number[] {
  const [resampled, part] = [b.slice(), b.slice()];
  const estimate = (totals: Float64Array[], { whole, early }: Draw, limit: LimitRules): void => {
    selectionRules.forEach((rule, r) => limit.addEstimate(totals[r], rule, whole, early, experiment.longRun));
    for (let resample = 0; resample < experiment.resamples; resample++) {
      limit.draw(resampled, whole, 1, 1, random);
      limit.drawEarly(part, resampled, random);
      for (let r = 0; r < 3; r++) limit.addEstimate(totals[3 + r], selectionRules[r], resampled, part);
      limit.drawEarly(part, whole, random);
      for (let r = 1; r < 3; r++) limit.addEstimate(totals[5 + r], selectionRules[r], whole, part);
    }
    for (let r = 3; r < 8; r++) divideInPlace(totals[r], experiment.resamples);
    totals[8].set(whole);
  };
  return simulateRisks(b, experiment, random, {
    count: selectionIds.length,
    models: listAllSubsets(b.length),
    estimate,
  });
}

function simulateShrinkageRisks(b: Float64Array, experiment: Experiment, random: Random): number[] {
  const resampled = b.slice();
  const estimate = ([plain, bagged]: Float64Array[], { whole }: Draw, limit: LimitRules, sigma: Matrix): void => {
    const addShrunk = (total: Float64Array, y: Float64Array): void => {
      const weight = computeJamesSteinWeight(y.length, computeDenseQuadraticForm(sigma.data, y));
      for (let j = 0; j < y.length; j++) total[j] += weight * y[j];
    };
    addShrunk(plain, whole);
    for (let resample = 0; resample < experiment.resamples; resample++) {
      limit.draw(resampled, whole, 1, 1, random);
      addShrunk(bagged, resampled);
    }
    divideInPlace(bagged, experiment.resamples);
  };
  return simulateRisks(b, experiment, random, { count: shrinkageIds.length, models: [], estimate });
}

/**
 * James and Stein's rule is there only for three predictors or more. With uncorrelated predictors every other rule
 * treats each on its own, so its risk is a sum over them. Every b uses common random numbers, so curves are smooth.
 */
export function simulateLocalRisks(
  b: Float64Array,
  experiment: Experiment,
  random: Random,
): Partial<Record<RiskId, number>> {
  const parts =
    experiment.correlation === 0
      ? [...Map.groupBy(b, (value) => value)].map(([value, { length }]) => ({
          coefficients: Float64Array.of(value),
          times: length,
        }))
      : [{ coefficients: b, times: 1 }];
  const risks = parts.map(({ coefficients }) =>
    simulateSelectionRisks(coefficients, experiment, random.split('selection')),
  );
  const shrinkage = b.length > 2 ? simulateShrinkageRisks(b, experiment, random.split('shrinkage')) : [];
  return Object.fromEntries([
    ...selectionIds.map(
      (id, r) => [id, parts.reduce((total, { times }, k) => total + times * risks[k][r], 0)] as const,
    ),
    ...shrinkage.map((risk, r) => [shrinkageIds[r], risk] as const),
  ]);
}

/** Whether the first curve is nowhere above the second, and somewhere below it, by more than the allowance for noise. */
export function hasDominantRisk(first: readonly number[], second: readonly number[], allowance: number): boolean {
  return (
    first.every((risk, i) => risk <= second[i] + allowance) && first.some((risk, i) => risk < second[i] - allowance)
  );
}
