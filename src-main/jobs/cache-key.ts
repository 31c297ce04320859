/** Hashes a task's cache key into the fingerprint by which an update reuses the task's stored output. */
import { createHash } from 'node:crypto';
import { pack } from '../contract/codec.ts';
import { AnalysisError } from '../contract/errors.ts';
import type { Job } from './job.ts';

/** Parts that many tasks share, such as a model file, are digested once. */
const digests = new WeakMap<object, string>();

function computeDigest(part: object): string {
  // Keys keep their order, since that of a model's indicators decides which random numbers each gets.
  const digest = digests.get(part) ?? createHash('sha256').update(pack(part)).digest('hex');
  digests.set(part, digest);
  return digest;
}

/**
 * Equal for two tasks only if their outputs are equal: it covers the task's cache key, its random stream, the release
 * and the engine, since engines round differently. Undefined if `getCacheKey`
 * throws an `AnalysisError`; the task then reports that error when it runs.
 */
export function computeTaskFingerprint(
  job: Job,
  task: string,
  key: string,
  getCacheKey: () => readonly object[],
): string | undefined {
  const { version, engine, seed } = job.provenance;
  try {
    return computeDigest([version, engine, job.analysis, task, seed, key, getCacheKey().map(computeDigest)]);
  } catch (error) {
    if (error instanceof AnalysisError) return undefined;
    throw error;
  }
}
