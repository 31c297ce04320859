import { compareAccuracy } from '../../src-main/econometrics/evaluation/accuracy-comparison.ts';
import { computeConfidenceSet } from '../../src-main/econometrics/evaluation/confidence-set/confidence-set.ts';
import type { Random } from '../../src-main/numerics/random/random.ts';
import {
  formatDesign,
  fullGrid,
  scaleEffect,
  selectQuickDesign,
  shortGrid,
  simulateForecasterErrors,
  simulateCompetition,
  windowLength,
  type SampleDesign,
  type Scheme,
} from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';

/** The smallest confidence-set p-value among the best models, or under the alternative that of the last model. */
function computeSetPValue(
  errors: Float64Array[],
  horizon: number,
  bestCount: number,
  isAlternative: boolean,
  random: Random,
) {
  const losses = errors.map((values) => values.map((error) => error ** 2));
  const { pValues } = computeConfidenceSet(losses, { statistic: 'max', draws: 199, horizon }, random);
  return isAlternative ? pValues.at(-1)! : Math.min(...pValues.slice(0, bestCount));
}

function createNonNestedCase(design: SampleDesign, scheme: Scheme): CalibrationCase {
  const { horizon } = design;
  const slope = scaleEffect(6, design);
  return {
    design: `${scheme}, not nested, ${formatDesign(design)}`,
    alternative: `one predictor has slope ${slope}, the others 0`,
    nominal: { size: 0.05 },
    replicationCount: 1000,
    ...selectQuickDesign(design, 300),
    simulate(random, isAlternative) {
      const slopes = isAlternative ? [slope, 0, 0] : [0.5, 0.5, 0.5];
      const errors = simulateCompetition(design, scheme, slopes, [['x1'], ['x2'], ['x3']], random);
      const input = { benchmarkErrors: errors[0], rivalErrors: errors[1], horizon, scheme };
      return {
        Stars: compareAccuracy({ ...input, inference: 'small-sample' })?.pValue ?? null,
        'Confidence set': computeSetPValue(errors, horizon, 3, isAlternative, random),
      };
    },
  };
}

function createNestedCase(design: SampleDesign, scheme: Scheme): CalibrationCase {
  const { horizon } = design;
  const slope = scaleEffect(6, design);
  return {
    design: `${scheme}, nested, ${formatDesign(design)}`,
    alternative: `one added predictor has slope ${slope}`,
    nominal: { size: 0.05 },
    isInteriorNull: true,
    replicationCount: 1000,
    ...selectQuickDesign(design, 300),
    simulate(random, isAlternative) {
      const slopes = [isAlternative ? slope : 0, 0, 0];
      const errors = simulateCompetition(design, scheme, slopes, [[], ['x1'], ['x1', 'x2', 'x3']], random);
      const input = { benchmarkErrors: errors[0], rivalErrors: errors[2], horizon, scheme };
      const test = compareAccuracy({ ...input, largerModel: 'rival', inference: 'small-sample' })!;
      return {
        // On a rolling window the smaller model is the more accurate, so a star in its favour is no error.
        Stars: scheme === 'rolling' && test.statistic < 0 ? 1 : test.pValue,
        'Confidence set': computeSetPValue(
          isAlternative ? errors.toReversed() : errors,
          horizon,
          1,
          isAlternative,
          random,
        ),
      };
    },
  };
}

function createGivenForecastsCase(design: SampleDesign): CalibrationCase {
  const bias = scaleEffect(12, design);
  return {
    design: `7 given forecasts, ${formatDesign(design)}`,
    alternative: `one has a bias of ${bias}`,
    nominal: { size: 0.05 },
    isInteriorNull: true,
    replicationCount: 1000,
    simulate(random, isAlternative) {
      const errors = simulateForecasterErrors(design, [1, 1, 1, 1, 1, 1, 1], random);
      if (isAlternative) errors[6] = errors[6].map((error) => error + bias);
      return { 'Confidence set': computeSetPValue(errors, design.horizon, 7, isAlternative, random) };
    },
  };
}

const schemes = ['rolling', 'expanding'] as const;

export default {
  title: "A competition's stars and confidence set",
  description: `These are competitions between direct regressions, with a first window of ${windowLength} observations and n forecasts h steps ahead.
The target has three parts: 0.25 times its value h periods earlier, AR(1) predictors with root 0.7, and an error. The
error is the sum of h shocks from Student's t with six degrees of freedom.

Models that are not nested each have one of three equally useful predictors. Nested models add useless predictors to an
autoregression. On a rolling window the smaller model is then truly better, so a star for it is not counted as a false
rejection.

The confidence set is the same as that of \`model-confidence-set\`. It counts as rejecting if it drops any of the best
models, and its power is how often it drops a worse one. It guarantees a coverage of at least 95%. With many equally
good forecasts it exceeds that, because squared errors are skewed.`,
  cases: [
    ...schemes.flatMap((scheme) => fullGrid.map((design) => createNonNestedCase(design, scheme))),
    ...schemes.flatMap((scheme) => shortGrid.map((design) => createNestedCase(design, scheme))),
    ...fullGrid.map(createGivenForecastsCase),
  ],
} satisfies CalibrationFamily;
