import type { Diagnostic } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import type { SourceLocation } from '../../../../src-main/contract/errors.ts';
import { tooLargeToCheckCode } from '../../../../src-main/contract/editor-limits.ts';
import type { ModelCheck } from '../../../../src-main/contract/model-operations.ts';

/** The range of the token at a location or, if there is none, as at the end of the text, of the previous character. */
export function findTokenRange(text: Text, { line = 1, column = 1 }: SourceLocation): { from: number; to: number } {
  const row = text.line(Math.min(Math.max(line, 1), text.lines));
  const start = Math.min(row.from + Math.max(column - 1, 0), row.to);
  const found = /^(\s*)([\w.]+|\S)/.exec(text.sliceString(start, Math.min(row.to, start + 200)));
  if (found) return { from: start + found[1].length, to: start + found[0].length };
  const searchStart = Math.max(0, start - 200);
  const to = searchStart + text.sliceString(searchStart, start).trimEnd().length;
  return { from: Math.max(0, to - 1), to };
}

/** The diagnostics of a check that are located in the edited file. */
export function buildEditorDiagnostics(text: Text, check: ModelCheck): Diagnostic[] {
  const { file, outline, failure = check.estimationFailure } = check;
  const createDiagnostics = (
    location: SourceLocation | undefined,
    severity: Diagnostic['severity'],
    message: string,
  ): Diagnostic[] =>
    location?.line && location.file === file ? [{ ...findTokenRange(text, location), severity, message }] : [];
  const isError = failure && failure.code !== tooLargeToCheckCode;
  return [
    ...(isError ? createDiagnostics(failure.place, 'error', `${failure.message}\n${failure.remedy}`) : []),
    ...(outline?.passedOver ?? []).flatMap(({ what, place: location }) =>
      createDiagnostics(location, 'info', `Passed over: ${what}.`),
    ),
  ];
}
