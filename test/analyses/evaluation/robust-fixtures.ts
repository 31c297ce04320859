/** Data and helpers shared by the tests of mixed-window-test, out-of-sample-bootstrap, window-robust-tests, gmm-accuracy-test. */
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import { findColumn } from '../../../src-main/series/frame.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { createTestFrame } from '../../support/frames.ts';

const { frame } = await loadExampleDataset('example:sw-observables');
export const [y, robs, dy] = ['pinfobs', 'robs', 'dy'].map((name) => findColumn(frame, name).values.slice(0, 160));
export const data = createTestFrame({ y, robs, dy });
const regressions = [
  { name: 'own', lags: 1 },
  { name: 'rate', lags: 1, predictors: ['robs'] },
  { name: 'growth', lags: 1, predictors: ['dy'] },
];
export const run = (analysis: string, forecasts: string[], options: object = {}, source: Frame = data) =>
  runAnalysis(analysis, {
    data: source,
    options: { actual: 'y', regressions, forecasts, horizon: 2, draws: 99, ...options },
  });
export const published = { inference: 'asymptotic' };
export const getWarningCodes = ({ warnings }) => warnings.map(({ code }) => code);
export const getErrorCode = async (...call: Parameters<typeof run>) => (await captureFailure(run(...call))).code;

const models = [
  { type: 'mean' },
  { type: 'ar', lags: 3 },
  { type: 'var', lags: 1, series: ['robs'] },
  { type: 'ar', name: 'bic' },
];
export const [rolling, expanding] = await Promise.all(
  ['rolling', 'expanding'].map(async (scheme) => {
    const options = {
      targets: ['y'],
      volatility: 'constant',
      models,
      window: { scheme, length: 50 },
      horizons: [2],
      firstOrigin: '1995Q4',
    };
    return (await runAnalysis('competition', { data, options })).outputs.forecasts;
  }),
);
export const runOnCompetition = (analysis: string, source: Frame, forecasts: string[], options: object = {}) =>
  run(analysis, forecasts, { regressions: [], ...options }, source);
export const runPairwiseTest = (analysis: string, source: Frame, forecasts: string[], options: object = {}) =>
  runAnalysis(analysis, { data: source, options: { actual: 'y', forecasts, horizon: 2, ...options } });
