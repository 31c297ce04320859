/**
 * The model editor's timeout and size limit. Its work runs on one thread between keystrokes, so it must be
 * bounded.
 */
import { createContext, Script } from 'node:vm';
import type { ModelSource } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { tooLargeToCheckCode } from '../../contract/editor-limits.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';

export const editorLimits = {
  timeoutMilliseconds: 2_000,
  /** For a model with MATLAB programs, one call of which may take a second. */
  programTimeoutMilliseconds: 8_000,
  /**
   * Includes auxiliary variables. The timeout cannot interrupt a native kernel, so this limit keeps each call short.
   */
  maxVariables: 200,
  /** For the terms above first order, as `estimateSolutionCost` counts them. A lower order is drawn beyond this. */
  maxOperations: 1.5e8,
};

function createTooLargeError(message: string): AnalysisError {
  const remedy = 'The model may still be valid: "Solve a DSGE model" runs in the background, without this limit.';
  return new AnalysisError({ code: tooLargeToCheckCode, message, remedy });
}

/** @throws {AnalysisError} If the model has more variables than the editor solves. */
export function requireEditorSize({ compiled: { size } }: Model): void {
  const { maxVariables } = editorLimits;
  if (size <= maxVariables) return;
  throw createTooLargeError(
    `The editor solves models of up to ${maxVariables} variables; this one has ${size}, including auxiliary variables for leads and lags.`,
  );
}

export function chooseTimeout({ files }: ModelSource): number {
  const hasPrograms = Object.keys(files).some((path) => path.endsWith('.m'));
  return hasPrograms ? editorLimits.programTimeoutMilliseconds : editorLimits.timeoutMilliseconds;
}

// `vm.Script`'s timeout also terminates the functions that the script calls, so this script only calls `work`.
const script = new Script('work()');
const context = createContext();

/**
 * @throws {AnalysisError} If `work` exceeds the timeout. It is terminated at that point, and cannot catch the error.
 */
export function runWithTimeout<T>(work: () => T, milliseconds = editorLimits.timeoutMilliseconds): T {
  context.work = work;
  try {
    return script.runInContext(context, { timeout: milliseconds }) as T;
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw createTooLargeError(`Checking the model exceeded the editor's timeout of ${milliseconds} ms.`);
  } finally {
    context.work = undefined;
  }
}
