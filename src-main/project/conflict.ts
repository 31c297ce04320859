import { AnalysisError } from '../contract/errors.ts';

/**
 * Call it in the transaction that saves.
 * @param subject Such as `The model "nk"`.
 * @param baseVersion The version that the change was made to; undefined for an item that is to be new.
 * @throws {AnalysisError} If `baseVersion` is not `latestVersion`.
 */
export function requireLatestVersion(
  subject: string,
  baseVersion: number | undefined,
  latestVersion: number | undefined,
): void {
  if (baseVersion === latestVersion) return;
  throw new AnalysisError({
    code: 'save-conflict',
    message:
      latestVersion === undefined
        ? `${subject} was renamed or deleted while it was being edited.`
        : `${subject} was saved elsewhere, as version ${latestVersion}, while it was being edited here.`,
    remedy:
      'Nothing was overwritten. Look at the latest version, then repeat the change or save it under another name.',
  });
}
