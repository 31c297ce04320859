import { AnalysisError } from '../../contract/errors.ts';

interface Version {
  readonly version: number;
  readonly undoVersion: number | null;
}

/**
 * Chooses the version of a dataset or model to save again as the newest, and what an undo of that will restore: after an
 * undo, the change before; after a restoration by number, which is a change itself, the version that it replaced.
 * @param versions The oldest first, and at least one.
 * @param requestedVersion Default: undo the latest change that is not undone yet.
 * @throws {AnalysisError} If there is no such version, or nothing to undo.
 */
export function findRestoreTarget<Entry extends Version>(
  name: string,
  versions: readonly Entry[],
  requestedVersion?: number,
): { latest: Entry; target: Entry; undoVersion: number | null } {
  const latest = versions[versions.length - 1];
  const target = versions.find(({ version }) => version === (requestedVersion ?? latest.undoVersion));
  if (target) return { latest, target, undoVersion: requestedVersion ? latest.version : target.undoVersion };
  throw new AnalysisError({
    code: 'no-such-version',
    message: requestedVersion
      ? `"${name}" has no version ${requestedVersion}.`
      : `"${name}" has no earlier change, so there is nothing to undo.`,
    remedy: `Its history lists the versions that can be restored; the newest is ${latest.version}.`,
  });
}
