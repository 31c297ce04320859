import { measureEfficiency } from './dsge-efficiency.ts';
import type { Benchmark } from './harness.ts';
import { watchCommand } from './processes.ts';

function runEstimation(model: string, workers: number, options: object, memory = false) {
  const settings = JSON.stringify({ from: '1965Q1', to: '2004Q4', sampler: 'metropolis', findMode: false, ...options });
  const inputs = ['--model', `example:${model}`, '--data', 'example:sw-observables'];
  return watchCommand(['run', 'dsge-estimate', ...inputs, '--options', settings, '--workers', String(workers)], {
    memory,
  });
}

/** Wall time, so it needs two idle cores. The whole command is timed, with its start-up and the building of its result. */
const benchmark: Benchmark = async () => {
  const chains = { chains: 2, draws: 200_000 };
  // In this order, a drift in the machine's speed falls on both alike.
  const seconds = [0, 0, 0];
  for (const workers of [1, 2, 2, 1])
    seconds[workers] += (await runEstimation('smets-wouters', workers, chains)).seconds;
  const million = await runEstimation('new-keynesian', 2, { chains: 2, draws: 500_000, burnIn: 20_000 }, true);
  return [
    ...(await measureEfficiency()),
    {
      name: 'Two Smets–Wouters chains, two workers against one',
      unit: '×',
      actual: seconds[1] / seconds[2],
      target: { min: 1.8 },
    },
    { name: 'A million draws, memory of all processes', unit: 'MB', actual: million.megabytes, target: { max: 500 } },
  ];
};

export default benchmark;
