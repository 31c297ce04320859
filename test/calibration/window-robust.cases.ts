import { createTestFrame } from '../support/frames.ts';
import { createAnalysisRunner } from './analysis-runner.ts';
import { createDesigns, scaleEffect, simulatePredictiveRegression, type SampleDesign } from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { describeRegression, nestedRegressions, nonNestedRegressions } from './regression-designs.ts';

/** Here `forecastCount` is the whole sample, T. */
function createWindowCase(design: SampleDesign, test: 'nested' | 'non-nested' | 'efficiency'): CalibrationCase {
  const { forecastCount, horizon } = design;
  const models = {
    nested: { regressions: nestedRegressions },
    'non-nested': { regressions: nonNestedRegressions },
    efficiency: { forecasts: ['x1'], scheme: 'expanding' },
  }[test];
  const runTests = createAnalysisRunner('window-robust-tests', { actual: 'y', horizon, ...models }, { draws: 99 });
  const effect = scaleEffect(5, design);
  return {
    design: `${test}, T = ${forecastCount}, h = ${horizon}`,
    alternative: test === 'efficiency' ? `a bias of ${effect}` : `one slope ${effect}`,
    nominal: { size: 0.05 },
    replicationCount: 400,
    async simulate(random, isAlternative) {
      const nullSlope = test === 'non-nested' ? 0.5 : 0;
      const slopes = isAlternative && test !== 'efficiency' ? [effect, 0] : [nullSlope, nullSlope];
      const series = simulatePredictiveRegression(forecastCount + horizon, horizon, slopes, random);
      const efficientForecast = series.y.map(
        (_, t) => 0.25 * (series.y[t - horizon] ?? NaN) + (isAlternative ? effect : 0),
      );
      const { values } = await runTests(
        createTestFrame(test === 'efficiency' ? { y: series.y, x1: efficientForecast } : series),
        random,
      );
      return {
        '`window-robust-tests`, largest': values.sup.pValue,
        '`window-robust-tests`, average': values.average.pValue,
      };
    },
  };
}

function createEncNewCase(): CalibrationCase {
  const runTests = createAnalysisRunner(
    'window-robust-tests',
    { actual: 'y', regressions: nestedRegressions },
    { draws: 1 },
  );
  return {
    design: 'nested, T = 160, h = 1',
    alternative: 'one slope 0.3',
    nominal: { size: 0.05 },
    replicationCount: 500,
    async simulate(random, isAlternative) {
      const { values, taskOutputs } = await runTests(
        createTestFrame(simulatePredictiveRegression(161, 1, [isAlternative ? 0.3 : 0], random)),
        random,
      );
      const getOutcome = (name: string) => ({
        statistic: values.encNew[name].statistic,
        draw: taskOutputs['enc-new limit'][name][0],
      });
      return {
        '`window-robust-tests`, largest ENC-NEW': getOutcome('sup'),
        '`window-robust-tests`, average ENC-NEW': getOutcome('average'),
      };
    },
  };
}

function createAveragedForecastCase(design: SampleDesign): CalibrationCase {
  const { forecastCount, horizon } = design;
  const options = {
    actual: 'y',
    horizon,
    regressions: [describeRegression('model', 'x1')],
    test: 'unbiasedness',
    scheme: 'expanding',
  };
  const runTests = createAnalysisRunner('window-robust-tests', options, { draws: 1 });
  return {
    design: `T = ${forecastCount}, h = ${horizon}`,
    alternative: 'the outturn plus 3 s.d.',
    nominal: { coverage: 0.9 },
    replicationCount: 500,
    async simulate(random, isAlternative) {
      const { y, x1 } = simulatePredictiveRegression(forecastCount + 2 * horizon, horizon, [0.5], random);
      const { values } = await runTests(
        createTestFrame({ y: y.subarray(0, -horizon), x1: x1.subarray(0, -horizon) }),
        random,
      );
      const [{ lower, upper }, outturn] = [values.averagedForecasts[0], y[y.length - 1] + (isAlternative ? 3 : 0)];
      return { '`window-robust-tests`, averaged forecast': outturn < lower || outturn > upper };
    },
  };
}

// prettier-ignore
const windowGrid = createDesigns([[60, 1], [100, 4], [160, 8]]);

export default {
  title: 'Tests robust to the window size',
  description: `The data are generated as in the section on competitions, and the whole sample has T observations. ENC-NEW is measured
by warp-speed Monte Carlo, and the other tests have 99 draws in each sample.`,
  cases: [
    ...(['non-nested', 'nested', 'efficiency'] as const).flatMap((test) =>
      windowGrid.map((design) => createWindowCase(design, test)),
    ),
    createEncNewCase(),
    ...windowGrid.map(createAveragedForecastCase),
  ],
} satisfies CalibrationFamily;
