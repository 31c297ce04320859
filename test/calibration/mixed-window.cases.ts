import { createAnalysisRunner } from './analysis-runner.ts';
import { formatDesign, scaleEffect, type SampleDesign } from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { describeRegression, directGrid, firstWindow, simulateFrame } from './regression-designs.ts';

function createMixedWindowCase(design: SampleDesign): CalibrationCase {
  const regressions = [
    describeRegression('benchmark'),
    ...['x1', 'x2', 'x3'].map((name) => describeRegression(`with ${name}`, name)),
  ];
  const options = { actual: 'y', horizon: design.horizon, regressions, windowSize: firstWindow };
  const runTests = createAnalysisRunner('mixed-window-test', options, { draws: 99 });
  const slope = scaleEffect(3, design);
  return {
    design: `3 alternatives, ${formatDesign(design)}`,
    alternative: `first slope ${slope}`,
    nominal: { size: 0.1 },
    replicationCount: 800,
    async simulate(random, isAlternative) {
      const { values } = await runTests(simulateFrame(design, [isAlternative ? slope : 0, 0, 0], random), random);
      return {
        '`mixed-window-test`, one comparison': values.tests.find(({ model }) => model === 'with x1').pValue,
        '`mixed-window-test`, StepM': values.rejected.length > 0,
      };
    },
  };
}

export default {
  title: 'The mixed-window test',
  description: `The data are generated as in the section on competitions, with a first window of ${firstWindow} observations and n forecasts. StepM
has 99 draws in each sample.`,
  cases: directGrid.map(createMixedWindowCase),
} satisfies CalibrationFamily;
