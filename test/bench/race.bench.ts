import { loadExampleDataset } from '../../src-main/application/import/examples.ts';
import { runAnalysis } from '../support/analysis.ts';
import type { Benchmark } from './harness.ts';

const cheapModels = [{ type: 'mean' }, { type: 'random-walk' }, { type: 'ar' }, { type: 'var', series: ['robs'] }];

export default (async () => {
  const { frame: data } = await loadExampleDataset('example:sw-observables');
  /** CPU seconds of the faster of two runs, with the building of the result and without the start of the process. */
  async function timeRace(models: object[], firstOrigin: string) {
    const times = [];
    for (let run = 0; run < 2; run++) {
      const start = process.cpuUsage();
      await runAnalysis('competition', { data, options: { targets: ['dy', 'pinfobs'], models, firstOrigin } });
      const { user, system } = process.cpuUsage(start);
      times.push((user + system) / 1e6);
    }
    return Math.min(...times);
  }
  return [
    {
      name: 'Mean, random walk, AR and VAR from 150 origins',
      unit: 's',
      actual: await timeRace(cheapModels, '1984Q4'),
    },
    {
      name: 'A BVAR of three series from 30 origins',
      unit: 's',
      actual: await timeRace([{ type: 'bvar', series: ['robs'] }], '2014Q4'),
    },
  ];
}) satisfies Benchmark;
