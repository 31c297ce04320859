import type { Random } from '../../src-main/numerics/random/random.ts';
import { createTestFrame } from '../support/frames.ts';
import { createAnalysisRunner } from './analysis-runner.ts';
import { simulateAutoregression } from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';

function simulateIntegrated(length: number, random: Random) {
  let level = 0;
  return simulateAutoregression(length, 0.3, random).map((change) => (level += change));
}

/** The amplitude switches sign every third year, which no seasonal filter with a window of 11 years follows. */
const computeUnstablePattern = (t: number, period: number) =>
  (Math.floor(t / (3 * period)) % 2 === 0 ? 2 : -2) * Math.cos((Math.PI * t) / 2);

function createSeasonalityCases([period, length]: number[]): CalibrationCase[] {
  const runAdjustment = createAnalysisRunner('seasonal-adjustment', { series: 'y' });
  const simulate = async (random: Random, getPattern: (t: number) => number) => {
    const y = simulateIntegrated(length, random).map((value, t) => value + getPattern(t));
    return (await runAdjustment(createTestFrame({ y }, period === 4 ? '1980Q1' : '1980-01'), random)).values;
  };
  const sample = `${length} ${period === 4 ? 'quarters' : 'months'}`;
  return [
    {
      design: `${sample}, no season`,
      alternative: 'a season of amplitude 0.4',
      nominal: { size: 0.05 },
      replicationCount: 1000,
      ...(period === 4 && { quickReplicationCount: 200 }),
      async simulate(random, isAlternative) {
        const { tests, isSeasonal } = await simulate(random, (t) =>
          isAlternative ? 0.4 * Math.cos((Math.PI * t) / 2) : 0,
        );
        return {
          '`seasonal-adjustment`, F': tests.original.stable.pValue,
          '`seasonal-adjustment`, QS': tests.original.autocorrelation.pValue,
          '`seasonal-adjustment`, the verdict on the original': isSeasonal,
        };
      },
    },
    {
      design: `${sample}, a stable season`,
      alternative: 'a season that reverses every three years',
      nominal: { size: 0.05 },
      isInteriorNull: true,
      replicationCount: 400,
      async simulate(random, isAlternative) {
        const values = await simulate(random, (t) =>
          isAlternative ? computeUnstablePattern(t, period) : 2 * Math.cos((Math.PI * t) / 2),
        );
        return { '`seasonal-adjustment`, residual seasonality': values.hasResidualSeasonality };
      },
    },
  ];
}

const runArima = createAnalysisRunner('arima', { series: 'y', horizon: 4 });
const runGap = createAnalysisRunner('trend-cycle', { series: 'y', method: 'unobserved-components' });

const arimaCase: CalibrationCase = {
  design: '160 quarters of an ARIMA(1,1,0)',
  alternative: 'the outturn plus 6',
  nominal: { coverage: 0.9 },
  replicationCount: 400,
  async simulate(random, isAlternative) {
    const y = simulateIntegrated(164, random);
    const { lower, upper } = (await runArima(createTestFrame({ y: y.subarray(0, 160) }), random)).values.forecasts[3];
    const outturn = y[163] + (isAlternative ? 6 : 0);
    return { '`arima`, the band four steps ahead': outturn < lower || outturn > upper };
  },
};

const gapCase: CalibrationCase = {
  design: '160 quarters of trend and cycle',
  alternative: 'the gap plus 4',
  nominal: { coverage: 0.9 },
  replicationCount: 300,
  async simulate(random, isAlternative) {
    const [cycle, burnIn] = [new Float64Array(210), 50];
    for (let t = 2; t < cycle.length; t++) cycle[t] = 1.4 * cycle[t - 1] - 0.5 * cycle[t - 2] + 0.5 * random.normal();
    let [level, growth] = [0, 0.6];
    const y = cycle
      .subarray(burnIn)
      .map((gap) => gap + (level += (growth += 0.03 * random.normal()) + 0.5 * random.normal()));
    const { lower, upper } = (await runGap(createTestFrame({ y }), random)).values;
    const gap = cycle[cycle.length - 1] + (isAlternative ? 4 : 0);
    return { "`trend-cycle`, the last period's band": gap < lower.at(-1) || gap > upper.at(-1) };
  },
};

export default {
  title: 'Seasonality, ARIMA and the output gap',
  description: `The changes in each series follow an AR(1) with coefficient 0.3 and innovations of unit variance. The seasonal pattern
is a cosine with a period of four observations. For the output gap, the cycle is an AR(2) with coefficients 1.4 and
−0.5. The shocks to the cycle, the level and the growth rate have standard deviations of 0.5, 0.5 and 0.03.`,
  cases: [
    ...[
      [4, 120],
      [12, 180],
    ].flatMap(createSeasonalityCases),
    arimaCase,
    gapCase,
  ],
} satisfies CalibrationFamily;
