/**
 * Times every analysis on an ordinary input and on one ten times larger, and flags a cost that grows faster than its job.
 * It runs on Linux: `npm run bench -- sweep [--only=ID,ID] [--host=cli|window] [--timeout=SECONDS]`.
 */
import { execFileSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { loadAnalysis } from '../../src-main/analyses/catalogue.ts';
import { median } from '../../src-main/numerics/statistics.ts';
import { formatTableAsText } from '../../src-main/presentation/plain-text.ts';
import type { Benchmark, Measurement } from './harness.ts';
import { startupCases, sweepCases, type SweepCase } from './sweep/cases.ts';
import { closeBrowser, hosts, measureCall, type HostName } from './sweep/hosts.ts';
import type { Usage } from './sweep/usage.ts';

/** Allows for sorting, which makes ten times the rows about 13 times the work, and for cache misses. */
const growthTolerance = 1.5;
/** The usage of start-up varies by about this share, so a smaller cost cannot be measured. */
const resolution = 0.25;

const { values: flags } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, host: { type: 'string' }, timeout: { type: 'string', default: '180' } },
});
const timeoutMilliseconds = 1000 * Number(flags.timeout);

const measureCase = (host: HostName, { analysis, createCall }: SweepCase, scale: number) =>
  measureCall(host, analysis, createCall(scale), timeoutMilliseconds);

/** The median usage of three trivial runs. */
async function measureStartup(host: HostName, startupCase: SweepCase): Promise<Usage> {
  const usages: Usage[] = [];
  while (usages.length < 3) usages.push(await measureCase(host, startupCase, 1));
  return {
    cpuSeconds: median(usages.map(({ cpuSeconds }) => cpuSeconds)),
    peakMegabytes: median(usages.map(({ peakMegabytes }) => peakMegabytes)),
    largestProcessMegabytes: median(usages.map(({ largestProcessMegabytes }) => largestProcessMegabytes)),
  };
}

/** The ratios are of the usage beyond `startup`. */
async function measureGrowth(host: HostName, sweepCase: SweepCase, startup: Usage) {
  const ordinary = await measureCase(host, sweepCase, 1);
  const large = await measureCase(host, sweepCase, 10);
  const [cpuRatio, memoryRatio] = (['cpuSeconds', 'peakMegabytes'] as const).map((key) => {
    const subtractStartup = (usage: Usage) => Math.max(resolution * startup[key], usage[key] - startup[key]);
    return subtractStartup(large) / subtractStartup(ordinary);
  });
  const jobRatio = sweepCase.growth?.factor ?? 10;
  return {
    figures: [
      ordinary.cpuSeconds,
      large.cpuSeconds,
      ordinary.peakMegabytes,
      large.peakMegabytes,
      cpuRatio,
      memoryRatio,
      jobRatio,
    ],
    verdict: Math.max(cpuRatio, memoryRatio) > growthTolerance * jobRatio ? 'GROWS FASTER' : '',
  };
}

const figureColumns = [
  { label: 'CPU s', decimals: 2 },
  { label: 'CPU s, 10×', decimals: 2 },
  { label: 'MB', decimals: 0 },
  { label: 'MB, 10×', decimals: 0 },
  { label: 'CPU ratio', decimals: 1 },
  { label: 'MB ratio', decimals: 1 },
  { label: 'Job ratio', decimals: 0 },
];

/** Prints the table of `cases`, and returns its totals. */
async function sweepHost(host: HostName, cases: readonly SweepCase[]): Promise<Measurement[]> {
  const withoutTasks = await measureStartup(host, startupCases.withoutTasks);
  const withTasks = await measureStartup(host, startupCases.withTasks);
  const outcomes = [];
  for (const sweepCase of cases) {
    const name = `${sweepCase.analysis}, ${sweepCase.label}`;
    const startup = (await loadAnalysis(sweepCase.analysis)).tasks ? withTasks : withoutTasks;
    const outcome = await measureGrowth(host, sweepCase, startup).catch((error: Error) => ({
      figures: [] as number[],
      verdict: `FAILED: ${error.message.trim().split('\n')[0]}`,
    }));
    console.error(
      `${host}: ${name}: ${outcome.figures.map((value) => Number(value.toFixed(2))).join(' ')} ${outcome.verdict}`,
    );
    outcomes.push({ name, ...outcome });
  }
  console.log(
    formatTableAsText({
      id: 'sweep',
      title: `Sweep, ${host}. The ratios are of CPU time and peak memory beyond start-up.`,
      columns: [
        { label: 'Analysis and ordinary input' },
        ...figureColumns.map(({ label }) => ({ label })),
        { label: '' },
      ],
      rows: outcomes.map(({ name, figures, verdict }) => [
        name,
        ...figureColumns.map(({ decimals }, i) => (figures[i] === undefined ? null : { value: figures[i], decimals })),
        verdict,
      ]),
    }),
  );
  for (const { analysis, label, growth } of cases)
    if (growth) console.log(`The job of ${analysis}, ${label}, grows ${growth.factor} times: ${growth.reason}.`);
  return [
    { name: `Sweep, ${host}: start-up without workers`, unit: 'CPU s', actual: withoutTasks.cpuSeconds },
    { name: `Sweep, ${host}: start-up with workers`, unit: 'CPU s', actual: withTasks.cpuSeconds },
    {
      name: `Sweep, ${host}: cases that finish and grow no faster than their job`,
      unit: 'cases',
      actual: outcomes.filter(({ verdict }) => !verdict).length,
      target: { min: cases.length },
    },
  ];
}

const benchmark: Benchmark = async () => {
  if (process.platform !== 'linux') return (console.error('The sweep reads /proc, and is skipped outside Linux.'), []);
  const ids = flags.only?.split(',');
  await Promise.all(ids?.map(loadAnalysis) ?? []);
  const cases = sweepCases.filter(({ analysis }) => ids?.includes(analysis) ?? true);
  const hostNames = (Object.keys(hosts) as HostName[]).filter((name) => name === (flags.host ?? name));
  if (hostNames.length === 0) throw new Error(`--host=${flags.host} must be cli or window.`);
  execFileSync('npm run -s build', { shell: true });
  const measurements: Measurement[] = [];
  for (const host of hostNames) {
    const hostCases = cases.filter(({ isCommandLineOnly }) => host === 'cli' || !isCommandLineOnly);
    measurements.push(...(await sweepHost(host, hostCases).finally(closeBrowser)));
  }
  return measurements;
};

export default benchmark;
