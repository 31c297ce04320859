/** Judges a simulated forecast by the share of its paths on which an equilibrium was found. */
import { warnIf } from '../../../contract/conditional-warnings.ts';
import { AnalysisError, toFailure, type Failure } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import type { ConstrainedPath } from './forecast.ts';

/** Plain data. */
export interface EquilibriumCount {
  readonly pathCount: number;
  readonly failureCount: number;
  readonly firstFailure?: Failure;
}

/** The tail beyond the outermost band of a fan, which covers 90%. */
const maxFailureShare = 0.05;

export function countEquilibria(paths: readonly Pick<ConstrainedPath, 'createError'>[]): EquilibriumCount {
  const failures = paths.flatMap(({ createError }) => createError ?? []);
  return {
    pathCount: paths.length,
    failureCount: failures.length,
    firstFailure: failures[0] && toFailure(failures[0]()),
  };
}

/** @throws {AnalysisError} If so many paths have no equilibrium that they reach into the bands. */
export function checkEquilibria(counts: readonly EquilibriumCount[]): Warning[] {
  const failure = counts.find(({ firstFailure }) => firstFailure)?.firstFailure;
  if (!failure) return [];
  const [pathCount, failureCount] = (['pathCount', 'failureCount'] as const).map((key) =>
    counts.reduce((total, count) => total + count[key], 0),
  );
  const opening = `${failureCount.toLocaleString('en')} of ${pathCount.toLocaleString('en')} simulated paths have a period without an equilibrium under the constraints.`;
  if (failureCount > maxFailureShare * pathCount)
    throw new AnalysisError({ ...failure, message: `${opening} On the first: ${failure.message}` });
  const message = `${opening} In such a period agents are assumed to expect the constraints for a shorter time only, so the extreme tail is understated. On the first: ${failure.message}`;
  return [{ code: 'paths-without-equilibrium', message }];
}

/** @param count The mean number of such periods. */
export function listUnresolvedWarnings(count: number, periodCount: number): Warning[] {
  return warnIf(
    count > maxFailureShare * periodCount,
    'regimes-not-confirmed',
    `In ${Math.round(count)} of the sample's ${periodCount} periods, the filter found no regimes that its own estimates confirm, and took the closest. Check that the data respect the constraints.`,
  );
}
