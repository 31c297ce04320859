import { join } from 'node:path';
import { runAnalysis } from '../support/analysis.ts';
import { getSharedPath, hasShared } from '../support/shared.ts';
import type { Benchmark } from './harness.ts';
import { runPeer } from './peers.ts';

const data = getSharedPath('reference/var/uhlig.csv');
const draws = 10_000;
const series = ['gdp', 'deflator', 'commodities', 'reserves', 'nonborrowed', 'fedfunds'];
const restrictions = ['deflator', 'commodities', 'nonborrowed', 'fedfunds'].map((name) => ({
  series: name,
  sign: name === 'fedfunds' ? 'positive' : 'negative',
  periods: 6,
}));

/** Times the whole analysis, with its responses, bands and decompositions, against the peer's sampler alone. */
const benchmark: Benchmark = async () => {
  if (!hasShared) return [];
  const model = { type: 'var', series, lags: 12, volatility: 'constant' };
  const options = { model, identification: { type: 'sign', draws, restrictions }, periods: 37 };
  const start = process.threadCpuUsage();
  await runAnalysis('impulse-response', { data, options });
  const { user, system } = process.threadCpuUsage(start);
  const peer = runPeer('Rscript', [join(import.meta.dirname, 'sign-restrictions.R'), data, '500']);
  return [
    {
      name: "Accepted sign-restricted draws, Uhlig's VAR",
      unit: 'per second',
      actual: draws / ((user + system) / 1e6),
      isRate: true,
      peer: { name: 'bsvarSIGNs', value: peer?.drawsPerSecond },
      target: { ratio: 10 },
    },
  ];
};

export default benchmark;
