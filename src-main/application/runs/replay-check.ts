/** Whether a replayed project has the numbers of its original. */
import { z } from 'zod';
import type { NamedBytes } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Result } from '../../contract/result.ts';
import { version } from '../../contract/version.ts';
import type { JobOutput } from '../../jobs/coordinator.ts';
import { JobService } from '../../jobs/service.ts';
import { engine } from '../../numerics/engine.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { hashBytes } from '../../project/hashes.ts';
import type { Project } from '../../project/project.ts';
import { getDefaultWorkerCount, nodeLauncher } from '../installation.ts';
import { createReplicator } from './replicates.ts';
import { listDifferingPaths, tabulateNumbers, type NumberTable } from './value-comparison.ts';

const expectationSchema = z.object({
  run: z.int(),
  name: z.string(),
  numbers: z.string(),
  version: z.string(),
  engine: z.string().optional(),
  /** Absent from the scripts of 0.3.0 and earlier, which can only be compared exactly. */
  values: z.unknown().optional(),
});
export type ReplayExpectation = z.infer<typeof expectationSchema>;

/** SHA-256 of a result's `values`, without how long the work took. */
export function hashResultValues({ values }: Result): string {
  const text = JSON.stringify(values, (key, value: unknown) => (key === 'timing' ? undefined : value));
  return hashBytes(new TextEncoder().encode(text));
}

function readExpectations({ name, bytes }: NamedBytes): ReplayExpectation[] {
  try {
    return z.array(expectationSchema).parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    throw new AnalysisError({
      code: 'invalid-json',
      message: 'The file is not a JSON list of expected results.',
      remedy: 'Name the file expected.json that came with the script.',
      place: { file: name },
    });
  }
}

/** How many runs agree with the original in each way. */
type ReplayAgreement = Record<'exact' | 'rounding' | 'monteCarlo', number>;

const minReplicateCount = 2;
const maxReplicateCount = 8;

/** Adds replicates until they explain the differences. Returns the kind of agreement, or the first difference as text. */
async function compareAcrossEngines(
  expectedValues: unknown,
  actualValues: unknown,
  replicateRun: (seedOffset: number) => Promise<JobOutput>,
): Promise<{ agreement: keyof ReplayAgreement } | { difference: string }> {
  const [expected, actual] = [expectedValues, actualValues].map(tabulateNumbers);
  let paths = listDifferingPaths(expected, actual);
  if (paths.length === 0) return { agreement: 'rounding' };
  const replicates: NumberTable[] = [];
  while (replicates.length < maxReplicateCount) {
    replicates.push(tabulateNumbers((await replicateRun(replicates.length + 1)).result.values));
    if (replicates.length < minReplicateCount) continue;
    paths = listDifferingPaths(expected, actual, replicates);
    if (paths.length === 0) return { agreement: 'monteCarlo' };
    const isDeterministic = replicates.every((replicate) => listDifferingPaths(actual, replicate).length === 0);
    if (isDeterministic) break;
  }
  const [path] = paths;
  return { difference: `${path} is ${actual.get(path) ?? 'missing'}, and was ${expected.get(path) ?? 'missing'}` };
}

/**
 * Requires identical values if the replay's engine made the whole original. Otherwise numbers may differ by rounding, or
 * by the Monte Carlo error that repeating the run with other seeds shows.
 * @throws {AnalysisError} Naming the runs that are missing or differ.
 */
export async function checkReplay(
  project: Project,
  file: NamedBytes,
  launcher = nodeLauncher,
): Promise<ReplayAgreement> {
  const expectations = readExpectations(file);
  const isSameEngine = expectations.every((each) => each.engine === engine);
  const counts = { exact: 0, rounding: 0, monteCarlo: 0 };
  const differences: string[] = [];
  let otherVersion: string | undefined;
  const service = new JobService(launcher, getDefaultWorkerCount());
  const replicateRun = createReplicator(project, service);
  try {
    for (const expected of expectations) {
      const result = project.runs.getResult(expected.run);
      if (result && hashResultValues(result) === expected.numbers) {
        counts.exact++;
        continue;
      }
      const comparison =
        result && !isSameEngine && expected.values !== undefined
          ? await compareAcrossEngines(expected.values, result.values, (offset) => replicateRun(expected.run, offset))
          : undefined;
      if (comparison && 'agreement' in comparison) {
        counts[comparison.agreement]++;
        continue;
      }
      differences.push(`run ${expected.run} (${expected.name}${comparison ? `: ${comparison.difference}` : ''})`);
      if (expected.version !== version) otherVersion = expected.version;
    }
  } finally {
    service.close();
  }
  if (differences.length === 0) return counts;
  throw new AnalysisError({
    code: 'replay-differs',
    message: `The replayed values differ from the original in ${formatList(differences, 10)}.`,
    remedy: otherVersion
      ? `Replay with Hindcast ${otherVersion}, which made the original.`
      : `Check that the script and its options are unchanged. For identical numbers, replay on the engine that ${file.name} names; this one is ${engine}.`,
  });
}

export function formatReplayAgreement({ exact, rounding, monteCarlo }: ReplayAgreement): string {
  const heading = `Checked ${formatCount(exact + rounding + monteCarlo, 'run')}`;
  if (rounding + monteCarlo === 0) return `${heading}: every number is that of the original.`;
  return `${heading}, which another engine made: ${exact} identical, ${rounding} equal within rounding, ${monteCarlo} equal within Monte Carlo error.`;
}
