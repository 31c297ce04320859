import { expect, test } from 'vitest';
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import { sliceFrame } from '../../../src-main/series/frame.ts';
import { runAnalysis } from '../../support/analysis.ts';

const data = sliceFrame((await loadExampleDataset('example:sw-observables')).frame, 0, 140);
const models = [
  { type: 'mean' },
  { type: 'random-walk' },
  { type: 'ar', lags: 2 },
  { type: 'ar', name: 'bic', lags: 'bic' },
  { type: 'var', lags: 1, series: ['dc'] },
  { type: 'var', name: 'large', lags: 6, series: ['dc', 'dinve', 'robs'] },
];
const runCompetition = async (scheme: string) => {
  const options = { targets: ['dy'], horizons: [2], window: { scheme, length: 70 }, models };
  return (await runAnalysis('competition', { data, options: { ...options, volatility: 'constant' } })).outputs!
    .forecasts;
};
const competitions = { rolling: await runCompetition('rolling'), expanding: await runCompetition('expanding') };
const [windows, mixed, gmm] = ['window-robust-tests', 'mixed-window-test', 'gmm-accuracy-test'];

test.for([
  ['expanding', ['ar', 'var'], {}, [windows, mixed, gmm]],
  ['expanding', ['ar', 'mean'], {}, [windows, mixed]],
  ['expanding', ['mean', 'large'], {}, [mixed]],
  ['expanding', ['mean', 'bic'], {}, []],
  ['expanding', ['ar', 'var'], { from: '1984Q1', to: '1988Q4' }, [mixed, gmm]],
  ['rolling', ['ar', 'var'], {}, [windows, mixed]],
  ['rolling', ['mean', 'bic'], {}, [mixed]],
  ['rolling', ['bic', 'random-walk'], {}, []],
] as const)('%s %j %j: offers %j, each of which accepts the pair', async ([scheme, forecasts, sample, expected]) => {
  const data = competitions[scheme];
  const { followUps } = await runAnalysis('diebold-mariano', { data, options: { actual: 'dy', forecasts, ...sample } });
  expect(followUps.map(({ analysis }) => analysis)).toEqual(expected);
  for (const { analysis, options } of followUps) {
    expect(options).toMatchObject({ horizon: 2, ...sample });
    expect((await runAnalysis(analysis, { data, options: { ...options, draws: 99 } })).summary).toMatch(/\.$/);
  }
});
