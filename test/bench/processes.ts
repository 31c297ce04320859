import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { promisify } from 'node:util';

/** A process and all its descendants, with their resident megabytes as `ps` reports them. */
async function listProcessTree(root: number) {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-ww', '-o', 'pid=,ppid=,rss=,args=']);
  const all = stdout
    .trim()
    .split('\n')
    .map((line) => {
      const [pid, parent, kilobytes, ...commandArguments] = line.trim().split(/\s+/);
      return {
        pid: Number(pid),
        parent: Number(parent),
        megabytes: 1024e-6 * Number(kilobytes),
        command: commandArguments.join(' '),
      };
    });
  const collectSubtree = (id: number): typeof all =>
    all.flatMap((each) => (each.pid === id ? [each] : each.parent === id ? collectSubtree(each.pid) : []));
  return collectSubtree(root);
}

/** The processes that this one has started, and theirs. */
export async function listDescendantProcesses() {
  return (await listProcessTree(process.pid)).filter(
    ({ pid, command }) => pid !== process.pid && !command.startsWith('ps '),
  );
}

/**
 * Resident megabytes.
 * @param divided On Linux, divides what several processes share, as a browser's do, among them. It slows a large one.
 */
export async function getProcessMegabytes(pid: number, { divided = false } = {}) {
  if (process.platform !== 'linux')
    return (await listProcessTree(pid)).find((each) => each.pid === pid)?.megabytes ?? 0;
  const totals = await readFile(`/proc/${pid}/${divided ? 'smaps_rollup' : 'status'}`, 'utf8').catch(() => '');
  return 1024e-6 * Number(/^(?:Pss|VmRSS):\s*(\d+)/m.exec(totals)?.[1] ?? 0);
}

interface WatchOptions {
  readonly memory?: boolean;
  /** Milliseconds between memory samples. */
  readonly every?: number;
  /** The exit status that it must end with. */
  readonly status?: number;
  /** The most bytes of data that the system gives each of its processes. */
  readonly cap?: number;
}

/**
 * Runs the real command line, and measures its wall time and the peak memory of all its processes. Watching the memory
 * takes some 8% of a core, which only a run on every core would miss, so comparisons of times do without it.
 */
export async function watchCommand(
  commandArguments: readonly string[],
  { memory = true, every = 250, status = 0, cap }: WatchOptions = {},
) {
  const start = performance.now();
  const command = [
    process.execPath,
    resolve(import.meta.dirname, '../../build/launcher/hindcast.js'),
    ...commandArguments,
  ];
  const [program, ...rest] = cap
    ? ['sh', '-c', `ulimit -d ${Math.floor(cap / 1024)} && exec "$@"`, 'sh', ...command]
    : command;
  const child = spawn(program, rest, { stdio: ['ignore', 'ignore', 'pipe'] });
  let [megabytes, messages] = [memory ? 0 : NaN, ''];
  child.stderr.setEncoding('utf8').on('data', (text) => (messages += text));
  const sampleMemory = async () => {
    const total = (await listProcessTree(child.pid!)).reduce((sum, each) => sum + each.megabytes, 0);
    megabytes = Math.max(megabytes, total);
  };
  const timer = memory ? setInterval(sampleMemory, every) : undefined;
  const [code, signal] = await once(child, 'close');
  clearInterval(timer);
  if (code !== status)
    throw new Error(`hindcast ${commandArguments.join(' ')} ended with ${signal ?? `status ${code}`}: ${messages}`);
  return { seconds: (performance.now() - start) / 1000, megabytes, messages };
}
