import { createAnalysisRunner } from './analysis-runner.ts';
import { formatDesign, scaleEffect, type SampleDesign } from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { directGrid, firstWindow, nonNestedRegressions, simulateFrame } from './regression-designs.ts';

function createBootstrapCase(design: SampleDesign): CalibrationCase {
  const options = { actual: 'y', horizon: design.horizon, regressions: nonNestedRegressions, windowSize: firstWindow };
  const runTests = createAnalysisRunner('out-of-sample-bootstrap', options, { draws: 1 });
  const slope = scaleEffect(8, design);
  return {
    design: `equal MSE, ${formatDesign(design)}`,
    alternative: `slopes ${slope} and 0`,
    nominal: { coverage: 0.95 },
    replicationCount: 800,
    async simulate(random, isAlternative) {
      const { values, taskOutputs } = await runTests(
        simulateFrame(design, isAlternative ? [slope, 0] : [0.5, 0.5], random),
        random,
      );
      const statistic = Math.abs(values.estimate / values.bootstrap.standardError);
      return {
        '`out-of-sample-bootstrap`': { statistic, draw: Math.abs(taskOutputs.bootstrap[0]) },
        '`out-of-sample-bootstrap`, West': values.west.lower > 0 || values.west.upper < 0,
      };
    },
  };
}

export default {
  title: 'The out-of-sample bootstrap',
  description: `The data are generated as in the section on competitions, with a first window of ${firstWindow} observations and n forecasts. The
bootstrap is measured by warp-speed Monte Carlo.`,
  cases: directGrid.map(createBootstrapCase),
} satisfies CalibrationFamily;
