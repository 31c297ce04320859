import { createTestFrame } from '../support/frames.ts';
import { createAnalysisRunner } from './analysis-runner.ts';
import {
  createDesigns,
  formatDesign,
  scaleEffect,
  selectQuickDesign,
  simulateCompetition,
  type SampleDesign,
  type Scheme,
} from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { directGrid, firstWindow, simulateFrame } from './regression-designs.ts';

function createSeveralModelsCase(design: SampleDesign, scheme: Scheme): CalibrationCase {
  const { horizon } = design;
  const alternatives = [['x1'], ['x1', 'x2'], ['x1', 'x2', 'x3']].map((predictors) => ({ predictors }));
  const options = { actual: 'y', horizon, alternatives, window: { scheme, length: firstWindow + horizon } };
  const runTests = createAnalysisRunner('nested-models-test', options, { draws: 1, normalDraws: 99 });
  const slope = scaleEffect(2, design);
  return {
    design: `chain of 3, ${scheme}, ${formatDesign(design)}`,
    alternative: `first slope ${slope}`,
    nominal: { size: 0.1 },
    replicationCount: 800,
    async simulate(random, isAlternative) {
      const { values, taskOutputs } = await runTests(
        simulateFrame(design, [isAlternative ? slope : 0, 0, 0], random),
        random,
      );
      const getOutcome = (name: string) => {
        const { statistic, pValue } = values.tests[name];
        const draw = taskOutputs.bootstrap[0][Object.keys(values.tests).indexOf(name)];
        return values.recommended.source === 'bootstrap' ? { statistic, draw } : pValue;
      };
      return { '`nested-models-test`, max-t': getOutcome('maxT'), '`nested-models-test`, LRT': getOutcome('lrtD') };
    },
  };
}

function createGivenSeveralModelsCase(design: SampleDesign): CalibrationCase {
  const options = { actual: 'y', forecasts: ['f0', 'f1', 'f2', 'f3'], horizon: design.horizon };
  const runTests = createAnalysisRunner('nested-models-test', options, { draws: 99, normalDraws: 1 });
  const slope = scaleEffect(2, design);
  return {
    design: `3 columns of forecasts, ${formatDesign(design)}`,
    alternative: `first slope ${slope}`,
    nominal: { size: 0.1 },
    replicationCount: 800,
    ...selectQuickDesign(design, 300),
    async simulate(random, isAlternative) {
      const errors = simulateCompetition(
        design,
        'expanding',
        [isAlternative ? slope : 0, 0, 0],
        [[], ['x1'], ['x2'], ['x3']],
        random,
      );
      const forecasts = Object.fromEntries(errors.map((values, m) => [`f${m}`, values.map((error) => -error)]));
      const { tests } = (
        await runTests(createTestFrame({ y: new Float64Array(design.forecastCount), ...forecasts }), random)
      ).values;
      return { '`nested-models-test`, max-t': tests.maxT.pValue, '`nested-models-test`, LRT': tests.lrtI.pValue };
    },
  };
}

// prettier-ignore
const multistepGrid = createDesigns([[40, 4], [40, 8], [160, 8]]);

export default {
  title: 'Several nested models',
  description: `The data are generated as in the section on competitions, with a first window of ${firstWindow} observations and n forecasts. The
rotation test has 99 draws in each sample, and the bootstrap is measured by warp-speed Monte Carlo.`,
  cases: [
    ...directGrid.map((design) => createSeveralModelsCase(design, 'expanding')),
    createSeveralModelsCase({ forecastCount: 40, horizon: 8 }, 'rolling'),
    ...multistepGrid.map(createGivenSeveralModelsCase),
  ],
} satisfies CalibrationFamily;
