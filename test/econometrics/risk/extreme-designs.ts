import { readFileSync } from 'node:fs';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { getSp500File } from '../../replication/sp500.ts';
import { getSharedPath } from '../../support/shared.ts';

export const peer = JSON.parse(readFileSync(new URL('../../reference/risk/extremes.json', import.meta.url), 'utf8'));

export const drawLossSample = (count: number, draw: () => number) => Float64Array.from({ length: count }, draw);

/** Zhong and Hou's distributions, each with an extreme value index of 1/3. */
export const heavyTailedDistributions = {
  Pareto: (random: Random) => random.uniform() ** (-1 / 3),
  Fréchet: (random: Random) => (-Math.log(random.uniform())) ** (-1 / 3),
  Student: (random: Random) => random.normal() / Math.sqrt(random.chiSquare(3) / 3),
};

/** One unit in five has a loss, which is generalised Pareto with scale 1. */
export const drawRareLoss = (random: Random, shape = 0.2) =>
  random.uniform() < 0.2 ? (random.uniform() ** -shape - 1) / shape : 0;

export function computeRareLossRisk(tail: number) {
  const valueAtRisk = 5 * ((5 * tail) ** -0.2 - 1);
  return { valueAtRisk, shortfall: (valueAtRisk + 1) / 0.8 };
}

export const buildMotorCall = (draws: number) => ({
  data: getSharedPath('data/public/derived/dataCar.csv'),
  options: {
    loss: 'claimcst0',
    predictors: ['veh_age', 'agecat'],
    categorical: ['veh_age', 'agecat'],
    base: { veh_age: 2, agecat: 5 },
    exposure: 'exposure',
    draws,
  },
});

export const buildStockCall = (options: object) => ({
  data: getSp500File(),
  options: { series: 'Adj Close', holds: 'prices', weekly: true, window: 1800, exceedances: 80, ...options },
});

/** The share of simulated samples in which each interval holds the truth. */
export async function simulateIntervalCoverage(
  samples: number,
  computeIntervals: (random: Random, seed: number) => Promise<IntervalWithTruth[]>,
) {
  const coveredCounts: number[] = [];
  for (let seed = 1; seed <= samples; seed++) {
    for (const [j, { truth, lower, upper }] of (await computeIntervals(new Random(seed, 'coverage'), seed)).entries())
      coveredCounts[j] =
        (coveredCounts[j] ?? 0) + Number(lower !== null && lower <= truth && truth <= (upper ?? Infinity));
  }
  return coveredCounts.map((count) => `${Math.round((100 * count) / samples)}%`);
}

interface IntervalWithTruth {
  truth: number;
  lower: number | null;
  upper: number | null;
}
