/** The design of section 5.2 of Diao: GARCH(1,1) with t(5) shocks of variance 1. */
import { errorDistributions } from '../../../src-main/econometrics/risk/error-distributions.ts';
import { fitGarch } from '../../../src-main/econometrics/risk/garch.ts';
import {
  computeSimultaneousRiskBands,
  type BandSettings,
} from '../../../src-main/econometrics/risk/simultaneous-bands.ts';
import { varianceEquations } from '../../../src-main/econometrics/risk/variance-equations.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';

export const paperSettings: BandSettings = {
  lowestTail: 0.005,
  highestTail: 0.01,
  confidence: 0.95,
  order: 1,
  rule: 'quantile',
  method: 'multiplier',
  draws: 1000,
};

export function simulateGarchSample(days: number, random: Random) {
  let variance = 0.001 / 0.11;
  const returns = new Float64Array(200 + days).map(() => {
    const value = Math.sqrt((3 * variance) / random.chiSquare(5)) * random.normal();
    variance = 0.001 + 0.04 * value ** 2 + 0.85 * variance;
    return value;
  });
  return { returns: returns.slice(200), nextVolatility: Math.sqrt(variance) };
}

const levels = range(10, 20).map((i) => i / 2000);
const truths = levels.map((level) => errorDistributions.t.lowerTail(level, Float64Array.of(1 / 5)));

/** Coverage and mean relative length: VaR's upside, downside and ratio, then the same of the shortfall. */
export function measureBandPerformance(days: number, samples: number, settings: Partial<BandSettings> = {}) {
  const [coverage, length] = [new Float64Array(6), new Float64Array(6)];
  for (let sample = 0; sample < samples; sample++) {
    const random = new Random(sample, `bands ${days}`);
    const { returns, nextVolatility } = simulateGarchSample(days, random);
    const fit = fitGarch(returns, varianceEquations.garch, errorDistributions.normal, 'zero');
    for (const [i, band] of computeSimultaneousRiskBands(
      fit,
      { ...paperSettings, ...settings },
      random,
    ).bands.entries()) {
      const computeTrueRisk = (j: number) => (band.side === 'ratio' ? 1 : -nextVolatility * truths[j][band.measure]);
      if (levels.every((level, j) => Math.abs(Math.log(band.estimate(level) / computeTrueRisk(j))) <= band.critical))
        coverage[i]++;
      length[i] += Math.exp(2 * band.critical) / samples;
    }
  }
  return { coverage: coverage.map((count) => count / samples), length };
}
