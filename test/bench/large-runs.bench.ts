/** Whole commands with default options, on long samples and large models. It runs on Linux. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import type { Benchmark, Measurement } from './harness.ts';
import type { SweepCall } from './sweep/cases.ts';
import { measureCall } from './sweep/hosts.ts';
import { simulateParameterDraws, simulateReturns, simulateRiskForecasts } from './sweep/inputs.ts';

const timeoutMilliseconds = 600_000;
const readModel = (name: string) => readFileSync(new URL(`../fixtures/models/${name}`, import.meta.url), 'utf8');

/** Monthly autoregressions for the seven observed variables of m40.mod. */
function buildHistoryCall(monthCount: number): SweepCall {
  const random = new Random(1);
  let values: Float64Array = new Float64Array(7);
  const lines = range(0, monthCount - 1).map((t) => {
    values = values.map((value) => 0.7 * value + random.normal());
    return `${1800 + Math.floor(t / 12)}-${String((t % 12) + 1).padStart(2, '0')},${values.join()}`;
  });
  return { model: readModel('m40.mod'), data: ['date,x0,x1,x2,x3,x4,x5,x6', ...lines].join('\n') };
}

interface Case {
  readonly analysis: string;
  readonly input: string;
  readonly call: SweepCall;
  readonly maxSeconds?: number;
  readonly maxMegabytes?: number;
}

const cases: Case[] = [
  {
    analysis: 'dsge-history',
    input: '40 variables, 960 periods',
    call: buildHistoryCall(960),
    maxSeconds: 4,
    maxMegabytes: 300,
  },
  {
    analysis: 'dsge-history',
    input: '40 variables, 960 periods, 500 posterior draws',
    call: { ...buildHistoryCall(960), draws: simulateParameterDraws(500, { k: 0.05, rho: 0.7 }) },
    maxMegabytes: 300,
  },
  { analysis: 'dsge-history', input: '40 variables, 2,400 periods', call: buildHistoryCall(2400), maxSeconds: 10 },
  { analysis: 'dsge-solve', input: '400 variables, 240 shocks', call: { model: readModel('m400.mod') }, maxSeconds: 4 },
  {
    analysis: 'covar-backtest',
    input: '4 banks, 500 daily refits',
    call: { data: simulateReturns(3500, 4), options: { system: 'market' } },
    maxSeconds: 14,
  },
  {
    analysis: 'shortfall-encompassing',
    input: '1,500 days, 2 × 499 draws',
    call: {
      data: simulateRiskForecasts(1500, 0.025),
      options: { outcome: 'market', models: [1, 2].map((i) => ({ valueAtRisk: `var${i}`, shortfall: `es${i}` })) },
    },
    maxSeconds: 9,
  },
];

const benchmark: Benchmark = async () => {
  execFileSync('npm run -s build', { shell: true });
  const measurements: Measurement[] = [];
  for (const { analysis, input, call, maxSeconds, maxMegabytes } of cases) {
    const { cpuSeconds, peakMegabytes, largestProcessMegabytes } = await measureCall(
      'cli',
      analysis,
      call,
      timeoutMilliseconds,
    );
    const name = `${analysis}, ${input}`;
    measurements.push(
      { name, unit: 'CPU s', actual: cpuSeconds, target: { max: maxSeconds } },
      { name: `${name}: largest process`, unit: 'MB', actual: largestProcessMegabytes, target: { max: maxMegabytes } },
      { name: `${name}: all processes`, unit: 'MB', actual: peakMegabytes },
    );
  }
  return measurements;
};

export default benchmark;
