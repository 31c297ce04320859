/** The CPU time and memory of every process that this one has started, sampled from Linux's /proc. */
import { globSync, readFileSync } from 'node:fs';
import { sum } from '../../../src-main/numerics/statistics.ts';

export interface Usage {
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
  readonly largestProcessMegabytes: number;
}

const sampleMilliseconds = 150;
const ticksPerSecond = 100;

/** Empty if the process or thread has exited since it was listed. */
function readProcessFile(path: string) {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** A process's times include those of the children that it has waited for, so a worker that exits still counts. */
function readProcessTree(pid: number): { ticks: number; kilobytes: number }[] {
  const fields = readProcessFile(`/proc/${pid}/stat`).split(') ').at(-1)!.split(' ');
  const [user = 0, system = 0, childUser = 0, childSystem = 0] = fields.slice(11, 15).map(Number);
  const kilobytes = Number(/VmRSS:\s*(\d+)/.exec(readProcessFile(`/proc/${pid}/status`))?.[1] ?? 0);
  const children = globSync(`/proc/${pid}/task/*`).flatMap(
    (thread) => readProcessFile(`${thread}/children`).match(/\d+/g) ?? [],
  );
  const own =
    pid === process.pid
      ? { ticks: childUser + childSystem, kilobytes: 0 }
      : { ticks: user + system + childUser + childSystem, kilobytes };
  return [own, ...children.flatMap((child) => readProcessTree(Number(child)))];
}

function readTotals() {
  const processes = readProcessTree(process.pid);
  return {
    ticks: sum(processes.map(({ ticks }) => ticks)),
    kilobytes: sum(processes.map(({ kilobytes }) => kilobytes)),
    largestKilobytes: Math.max(...processes.map(({ kilobytes }) => kilobytes)),
  };
}

/** The usage of all descendant processes while `work` runs. Memory is the sum of their resident sets. */
export async function measureUsage(work: () => Promise<unknown>): Promise<Usage> {
  const before = readTotals();
  let peak = before;
  const sample = () => {
    const { ticks, kilobytes, largestKilobytes } = readTotals();
    peak = {
      ticks: Math.max(peak.ticks, ticks),
      kilobytes: Math.max(peak.kilobytes, kilobytes),
      largestKilobytes: Math.max(peak.largestKilobytes, largestKilobytes),
    };
  };
  const timer = setInterval(sample, sampleMilliseconds);
  await work().finally(() => clearInterval(timer));
  sample();
  return {
    cpuSeconds: (peak.ticks - before.ticks) / ticksPerSecond,
    peakMegabytes: 1024e-6 * peak.kilobytes,
    largestProcessMegabytes: 1024e-6 * peak.largestKilobytes,
  };
}
