import { testGains } from '../../src-main/analyses/forecasting/window-selection/accuracy.ts';
import { windowOptions } from '../../src-main/analyses/forecasting/window-selection/options.ts';
import { createWindowProblem } from '../../src-main/models/selection/window-rules.ts';
import { forecastByRule } from '../../src-main/econometrics/forecasting/selection/window-rules.ts';
import { scaleWindow } from '../../src-main/models/selection/scaled-window.ts';
import type { Random } from '../../src-main/numerics/random/random.ts';
import { createTestFrame } from '../support/frames.ts';
import { simulateAutoregression } from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';

interface BreakDesign {
  readonly periodCount: number;
  readonly horizon: number;
  readonly root: number;
  readonly hasVarianceBreak?: boolean;
  readonly hasPredictor?: boolean;
}

function createSearch(columns: Record<string, Float64Array>, options: ReturnType<typeof windowOptions.parse>) {
  const window = scaleWindow(createTestFrame(columns), 'y', options.predictors, options);
  return createWindowProblem(window, 'y', options.horizon, options).search;
}

/** An AR(1) whose root is `laterRoot` in the second half of the sample. */
function simulateTarget({ periodCount, root, hasVarianceBreak }: BreakDesign, laterRoot: number, random: Random) {
  const y = simulateAutoregression(periodCount, 0, random);
  if (hasVarianceBreak) for (let t = 0; t < 0.4 * periodCount; t++) y[t] *= 2;
  y[0] /= Math.sqrt(1 - root ** 2);
  for (let t = 1; t < periodCount; t++) y[t] += (t < periodCount / 2 ? root : laterRoot) * y[t - 1];
  return y;
}

function createBreakCase(design: BreakDesign): CalibrationCase {
  const { periodCount, horizon, root, hasVarianceBreak, hasPredictor } = design;
  const options = windowOptions.parse({ target: 'y', horizon, predictors: hasPredictor ? ['x'] : [] });
  const features = `${hasVarianceBreak ? ', variance break' : ''}${hasPredictor ? ', a predictor' : ''}`;
  const shift = horizon > 1 ? 2 : 0;
  return {
    design: `root ${root}${features}, T = ${periodCount}, h = ${horizon}`,
    alternative: shift ? `the mean rises by ${shift}` : 'the root falls to −0.3',
    nominal: { size: 0.05 },
    replicationCount: 400,
    ...(hasVarianceBreak && horizon === 1 ? { quickReplicationCount: 150 } : {}),
    simulate(random, isAlternative) {
      const y = simulateTarget(design, isAlternative && !shift ? -0.3 : root, random);
      if (isAlternative) for (let t = periodCount / 2; t < periodCount; t++) y[t] += shift;
      const search = createSearch({ y, x: simulateAutoregression(periodCount, 0.7, random) }, options);
      return { '`window-selection`, break test': search.getBreakTest().rejects };
    },
  };
}

function createReplayCase(originCount: number, horizon: number): CalibrationCase {
  const [firstLength, rules] = [80, ['optimal', 'average-window'] as const];
  const options = windowOptions.parse({ target: 'y', horizon, pretest: false, volatility: 'constant' });
  return {
    design: `no break, n = ${originCount}, h = ${horizon}`,
    alternative: 'the mean rises by 3 in period 60',
    nominal: { size: 0.05 },
    isInteriorNull: true,
    replicationCount: 200,
    simulate(random, isAlternative) {
      const y = simulateAutoregression(firstLength + originCount + horizon, 0.5, random);
      if (isAlternative) for (let t = 60; t < y.length; t++) y[t] += 3;
      const gains = rules.map(() => new Float64Array(originCount));
      for (let k = 0; k < originCount; k++) {
        const search = createSearch({ y: y.subarray(0, firstLength + k) }, options);
        const computeLoss = (forecast: number) => (y[firstLength + k - 1 + horizon] - forecast) ** 2;
        for (const [r, rule] of rules.entries())
          gains[r][k] = computeLoss(search.wholeSampleForecast) - computeLoss(forecastByRule(search, rule).forecast);
      }
      return Object.fromEntries(
        rules.map((rule, r) => [`\`window-selection\`, replay of \`${rule}\``, testGains(gains[r], options)]),
      );
    },
  };
}

export default {
  title: 'Choice of the estimation window',
  description: `The target is an AR(1) over T periods, whose shocks follow Student's t with six degrees of freedom. In designs with a
variance break, the shocks in the first 40% of the sample are twice as large. If there is a predictor, it is an
unrelated AR(1) with root 0.7. Under the alternative, the break occurs halfway through the sample.

The replay uses a root of 0.5, n origins from period 80 onwards, and \`pretest: false\`. Without a break, the whole sample
is the better window, so that design lies strictly inside the null hypothesis.`,
  cases: [
    createBreakCase({ periodCount: 60, horizon: 1, root: 0.5, hasVarianceBreak: true }),
    createBreakCase({ periodCount: 60, horizon: 1, root: 0.9 }),
    createBreakCase({ periodCount: 160, horizon: 1, root: 0.9, hasPredictor: true }),
    createBreakCase({ periodCount: 80, horizon: 4, root: 0.5, hasPredictor: true }),
    createBreakCase({ periodCount: 160, horizon: 8, root: 0.5, hasVarianceBreak: true }),
    createReplayCase(40, 1),
    createReplayCase(40, 4),
  ],
} satisfies CalibrationFamily;
