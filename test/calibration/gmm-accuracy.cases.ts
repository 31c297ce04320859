import { createAnalysisRunner } from './analysis-runner.ts';
import { createDesigns, formatDesign, scaleEffect, selectQuickDesign, type SampleDesign } from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { directGrid, firstWindow, nonNestedRegressions, simulateFrame } from './regression-designs.ts';

const getGmmOptions = ({ horizon }: SampleDesign) => ({
  actual: 'y',
  horizon,
  regressions: nonNestedRegressions,
  windowSize: firstWindow,
});

function createGmmCase(design: SampleDesign): CalibrationCase {
  const runTests = createAnalysisRunner('gmm-accuracy-test', { ...getGmmOptions(design), overlapTest: false });
  const slope = scaleEffect(4, design);
  return {
    design: `equal slopes, ${formatDesign(design)}`,
    alternative: `slopes ${slope} and 0`,
    nominal: { size: 0.1 },
    replicationCount: 800,
    ...selectQuickDesign(design, 300),
    async simulate(random, isAlternative) {
      const { values } = await runTests(simulateFrame(design, isAlternative ? [slope, 0] : [0.5, 0.5], random), random);
      return {
        '`gmm-accuracy-test`': values.pValue,
        '`gmm-accuracy-test`, plain': values.plain.pValue,
        ...(values.thirteenMoments && { '`gmm-accuracy-test`, 13 moments': values.thirteenMoments.pValue }),
      };
    },
  };
}

function createOrthogonalityCase(design: SampleDesign): CalibrationCase {
  const runTests = createAnalysisRunner('gmm-accuracy-test', { ...getGmmOptions(design), overlapTest: false });
  return {
    design: `stable slopes, ${formatDesign(design)}`,
    alternative: 'a mean of 10, then 13',
    nominal: { size: 0.05 },
    replicationCount: 800,
    async simulate(random, isAlternative) {
      const frame = simulateFrame(design, [0.5, 0.5], random);
      const [{ values: y }] = frame.columns;
      if (isAlternative) y.set(y.map((value, t) => value + (t < y.length - design.forecastCount ? 10 : 13)));
      const { fourMoments } = (await runTests(frame, random)).values;
      return { '`gmm-accuracy-test`, J test': fourMoments.orthogonality.pValue };
    },
  };
}

function createOverlapCase(design: SampleDesign): CalibrationCase {
  const runTests = createAnalysisRunner('gmm-accuracy-test', getGmmOptions(design), { draws: 1 });
  const slope = scaleEffect(2, design);
  return {
    design: `useless predictors, ${formatDesign(design)}`,
    alternative: `slopes ${slope}`,
    nominal: { size: 0.05 },
    replicationCount: 800,
    async simulate(random, isAlternative) {
      const { values, taskOutputs } = await runTests(
        simulateFrame(design, isAlternative ? [slope, slope] : [0, 0], random),
        random,
      );
      return { '`gmm-accuracy-test`, overlap': { statistic: values.overlap.statistic, draw: taskOutputs.overlap[0] } };
    },
  };
}

// prettier-ignore
const thirteenMomentGrid = createDesigns([[60, 1], [120, 4]]);

export default {
  title: 'The GMM test of equal accuracy',
  description: `The data are generated as in the section on competitions, with a first window of ${firstWindow} observations and n forecasts. The
bootstrap of the overlap test is measured by warp-speed Monte Carlo.`,
  cases: [
    ...[...directGrid, ...thirteenMomentGrid].map(createGmmCase),
    ...directGrid.map(createOverlapCase),
    ...directGrid.map(createOrthogonalityCase),
  ],
} satisfies CalibrationFamily;
