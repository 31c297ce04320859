/** Data and helpers shared by the tests of var-forecast-tests, nested-models-test, real-time-accuracy. */
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import { sliceFrame } from '../../../src-main/series/frame.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';

export const us = sliceFrame((await loadExampleDataset('example:sw-observables')).frame, 0, 160);
export const vintages = (await loadExampleDataset('example:simulated-vintages')).frame;
export const getWarningCodes = ({ warnings }) => warnings.map(({ code }) => code);
export const getErrorCode = async (work: Promise<unknown>) => (await captureFailure(work)).code;
export const changeSeries = (name: string, change: (value: number, t: number) => number) => ({
  ...us,
  columns: us.columns.map((column) =>
    column.name === name ? { ...column, values: column.values.map(change) } : column,
  ),
});
export const rescaled = changeSeries('robs', (value) => 1e6 * value);

export async function runCompetition(options: object, data = us) {
  const defaults = {
    targets: ['dy'],
    horizons: [1, 3],
    window: { scheme: 'expanding', length: 60 },
    firstOrigin: '1986Q4',
  };
  const { values, outputs, followUps } = await runAnalysis('competition', {
    data,
    options: { volatility: 'constant', ...defaults, ...options },
  });
  const runOnForecasts = (analysis: string, forecasts: string[], more: object = {}) =>
    runAnalysis(analysis, {
      data: outputs!.forecasts,
      options: { actual: 'dy', forecasts, horizon: 3, draws: 99, ...more },
    });
  const getMsfe = (model: string, horizon = 3) =>
    values.scores.find((score) => score.model === model && score.horizon === horizon && score.target === 'dy').msfe;
  const [{ analysis, options: offered }] = followUps;
  return {
    runOnForecasts,
    getMsfe,
    runFollowUp: () => runAnalysis(analysis, { data: outputs!.forecasts, options: offered }),
  };
}

export const fixedLags = [{ type: 'mean' }, { type: 'ar', lags: 1 }, { type: 'var', lags: 2, series: ['dc'] }];
