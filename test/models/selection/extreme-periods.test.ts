import { expect, test } from 'vitest';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

const random = new Random(2);
const [y, x] = [random.normals(100), random.normals(100)];
// Rows 90 and 91 are 2002Q3 and 2002Q4.
const data = createTestFrame({ y: y.with(90, -40).with(91, 35), x });

test.for([
  ['window-selection', {}],
  ['predictor-selection', { predictors: ['x'], rule: 'all' }],
] as const)('%s lists an outlier, and forecasts from it as its model does', async ([type, given]) => {
  const options = { ...given, target: 'y', to: '2002Q4' };
  const resamples = type === 'predictor-selection' ? { resamples: 10 } : {};
  const forecast = async (volatility: string) =>
    (await runAnalysis(type, { data, options: { ...options, ...resamples, volatility } })).values;
  const [scaled, unscaled] = [await forecast('auto'), await forecast('constant')];
  const competition = await runAnalysis('competition', {
    data,
    options: {
      targets: ['y'],
      models: [{ type, ...given }],
      window: { scheme: 'expanding', length: 60 },
      horizons: [1],
      firstOrigin: '2002Q4',
      lastOrigin: '2002Q4',
    },
  });

  expect(scaled.extremePeriods.map(({ period }) => period)).toEqual(['2002Q3', '2002Q4']);
  expectClose(scaled.forecast, competition.values.forecasts[0].forecast, 1e-10);
  // The series is standard normal noise, whose best forecast is 0.
  expect(Math.abs(scaled.forecast)).toBeLessThan(1);
  expect(Math.abs(unscaled.forecast)).toBeGreaterThan(10);
});

test('a replay scales each origin by its own past, and names the dates that dominate', async () => {
  const options = { target: 'y', rules: ['whole-sample', 'average-window'] };
  const replay = await runAnalysis('window-selection', { data, options: { ...options, firstOrigin: '2001Q4' } });
  const truncated = await runAnalysis('window-selection', { data, options: { ...options, to: '2002Q3' } });

  expect(replay.values.history.origins[3].forecasts).toEqual(truncated.values.rules.map(({ forecast }) => forecast));
  expect(replay.summary).toContain('The outturns of 2002Q3 to 2002Q4 make');
});
