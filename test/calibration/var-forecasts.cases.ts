import type { Random } from '../../src-main/numerics/random/random.ts';
import { createTestFrame } from '../support/frames.ts';
import { createAnalysisRunner } from './analysis-runner.ts';
import {
  createDesigns,
  formatDesign,
  selectQuickDesign,
  simulateAutoregression,
  type SampleDesign,
} from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { firstWindow } from './regression-designs.ts';

/** y(t) = 0.6 y(t − 1) + Σ slopes(i) xi(t − 1) + e(t), with AR(1) predictors of root 0.9. */
function simulateVarFrame({ forecastCount, horizon }: SampleDesign, slopes: number[], random: Random) {
  const [burnInLength, length] = [20, firstWindow + forecastCount + horizon - 1];
  const [x1, x2] = slopes.map(() => simulateAutoregression(burnInLength + length, 0.9, random));
  const y = simulateAutoregression(burnInLength + length, 0, random);
  for (let t = 1; t < y.length; t++) y[t] += 0.6 * y[t - 1] + slopes[0] * x1[t - 1] + slopes[1] * x2[t - 1];
  return createTestFrame({ y: y.subarray(burnInLength), x1: x1.subarray(burnInLength), x2: x2.subarray(burnInLength) });
}

const getVarOptions = (horizon: number) => ({
  actual: 'y',
  lags: 1,
  horizon,
  densityDraws: 0,
  window: { length: firstWindow },
});

function createNestedVarCase(design: SampleDesign, estimator: 'least-squares' | 'bayesian'): CalibrationCase {
  const runTests = createAnalysisRunner(
    'var-forecast-tests',
    { ...getVarOptions(design.horizon), series: ['x1', 'x2'], estimator },
    { draws: 1 },
  );
  return {
    design: `AR in a ${estimator === 'bayesian' ? 'BVAR' : 'VAR'}, ${formatDesign(design)}`,
    alternative: 'one slope 0.4',
    nominal: { size: 0.1 },
    replicationCount: 800,
    async simulate(random, isAlternative) {
      const [tests] = (await runTests(simulateVarFrame(design, [isAlternative ? 0.4 : 0, 0], random), random)).values
        .tests;
      // With one draw, every critical value is that draw.
      const getOutcome = ({ statistic, criticalValues }) => ({ statistic, draw: criticalValues[0] });
      return {
        '`var-forecast-tests`, MSE-F': getOutcome(tests.mseF),
        '`var-forecast-tests`, MSE-t': getOutcome(tests.mseT),
        '`var-forecast-tests`, ENC-F': getOutcome(tests.encF),
        '`var-forecast-tests`, ENC-t': getOutcome(tests.encT),
      };
    },
  };
}

function createNonNestedVarCase(design: SampleDesign): CalibrationCase {
  const runTests = createAnalysisRunner('var-forecast-tests', {
    ...getVarOptions(design.horizon),
    series: ['x1'],
    benchmarkSeries: ['x2'],
  });
  return {
    design: `two VARs, ${formatDesign(design)}`,
    alternative: 'slopes 2 and 0',
    nominal: { size: 0.1 },
    replicationCount: 800,
    ...selectQuickDesign(design, 300),
    async simulate(random, isAlternative) {
      const [tests] = (await runTests(simulateVarFrame(design, isAlternative ? [2, 0] : [0.4, 0.4], random), random))
        .values.tests;
      return {
        "`var-forecast-tests`, West's accuracy": tests.west.accuracy.pValue,
        '`var-forecast-tests`, finite sample': tests.finiteSample.mse.pValue,
      };
    },
  };
}

function createVarErrorsCase(design: SampleDesign): CalibrationCase {
  const runTests = createAnalysisRunner('var-forecast-tests', {
    ...getVarOptions(design.horizon),
    series: ['x1'],
    benchmarkSeries: ['x2'],
  });
  const runSwapped = createAnalysisRunner('var-forecast-tests', {
    ...getVarOptions(design.horizon),
    series: ['x2'],
    benchmarkSeries: ['x1'],
  });
  return {
    design: `a correct VAR, ${formatDesign(design)}`,
    alternative: 'a second slope, a trend, a reversed slope, a cycle',
    nominal: { size: 0.1 },
    replicationCount: 800,
    async simulate(random, isAlternative) {
      const frame = simulateVarFrame(design, [0.5, 0], random);
      const runErrorTests = async (distort: (y: number, x: number, t: number) => number) => {
        const [y, x1, x2] = frame.columns.map(({ values }) => values);
        const data = createTestFrame({ y: y.map((value, t) => distort(value, x1[t], t)), x1, x2 });
        return (await runTests(data, random)).values.tests[0].errorTests;
      };
      const underNull = isAlternative ? undefined : await runErrorTests((y) => y);
      const cyclePeriod = design.horizon === 1 ? 6 : design.horizon;
      const { bias } = underNull ?? (await runErrorTests((y, _, t) => y + 0.1 * Math.max(0, t - firstWindow)));
      const { efficiency } =
        underNull ?? (await runErrorTests((y, x, t) => (t < firstWindow ? 20 * x + 10 * random.normal() : y - 2 * x)));
      const { serialCorrelation } =
        underNull ?? (await runErrorTests((y, _, t) => y + 4 * Math.cos((2 * Math.PI * t) / cyclePeriod)));
      const [{ west }] = (await runSwapped(isAlternative ? simulateVarFrame(design, [0.3, 2], random) : frame, random))
        .values.tests;
      return {
        '`var-forecast-tests`, encompassing': west.encompassing.pValue,
        '`var-forecast-tests`, bias': bias.pValue,
        '`var-forecast-tests`, efficiency': efficiency.pValue,
        '`var-forecast-tests`, serial correlation': serialCorrelation.pValue,
      };
    },
  };
}

// prettier-ignore
const varGrid = createDesigns([[40, 1], [40, 4], [160, 8]]);

export default {
  title: 'Tests of VAR forecasts',
  description: `The VAR forecasts are iterated, with a first window of ${firstWindow} observations and n forecasts. The target's coefficient on its
own lag is 0.6, and the predictors have root 0.9. The BVAR has the default prior. The bootstrap is measured by
warp-speed Monte Carlo.`,
  cases: [
    ...(['least-squares', 'bayesian'] as const).flatMap((estimator) =>
      varGrid.map((design) => createNestedVarCase(design, estimator)),
    ),
    ...varGrid.map(createNonNestedVarCase),
    ...varGrid.map(createVarErrorsCase),
  ],
} satisfies CalibrationFamily;
