/** The models and samples of the calibrations of tests that estimate direct regressions. */
import type { Random } from '../../src-main/numerics/random/random.ts';
import { createTestFrame } from '../support/frames.ts';
import { createDesigns, simulatePredictiveRegression, type SampleDesign } from './forecast-designs.ts';

export const firstWindow = 80;
export const describeRegression = (name: string, ...predictors: string[]) => ({ name, lags: 1, predictors });
export const nonNestedRegressions = [describeRegression('first', 'x1'), describeRegression('second', 'x2')];
export const nestedRegressions = [describeRegression('smaller'), describeRegression('larger', 'x1')];

/** Rows for a first regression on `firstWindow` observations and then the design's forecasts. */
export const simulateFrame = ({ forecastCount, horizon }: SampleDesign, slopes: number[], random: Random) =>
  createTestFrame(simulatePredictiveRegression(firstWindow + forecastCount + 2 * horizon - 1, horizon, slopes, random));

// prettier-ignore
export const directGrid = createDesigns([[40, 1], [40, 4], [80, 8]]);
