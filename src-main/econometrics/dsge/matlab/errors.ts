/** Errors of MATLAB code. They are thrown without a location, which the enclosing statement adds. */
import { AnalysisError } from '../../../contract/errors.ts';
import type { SourceLocation } from '../language/syntax.ts';

const raisedCode = 'matlab-error';

/** For an operation that MATLAB rejects too. */
export function createOperationError(message: string, remedy = 'Correct the MATLAB statement.'): AnalysisError {
  return new AnalysisError({ code: 'bad-model', message, remedy });
}

/** For a failure that depends on the parameter values, such as a call of `error`. In estimation it rejects the draw. */
export function createRaisedError(message: string): AnalysisError {
  return new AnalysisError({
    code: raisedCode,
    message,
    remedy: 'Check the parameter values and the initial guesses.',
  });
}

export function createSubsetError(feature: string, remedy = 'Rewrite the statement without it.'): AnalysisError {
  return new AnalysisError({
    code: 'unsupported-model-feature',
    message: `Hindcast does not support ${feature}.`,
    remedy,
  });
}

export function createSyntaxError(message: string): AnalysisError {
  return new AnalysisError({ code: 'model-syntax', message, remedy: 'Correct the MATLAB statement.' });
}

export function createLimitError(limit: number, unit: string): AnalysisError {
  return new AnalysisError({
    code: 'limit-exceeded',
    message: `The MATLAB code exceeds the limit of ${limit.toLocaleString('en')} ${unit}.`,
    remedy: 'Look for an infinite loop or recursion, or compute the values beforehand and load them from a MAT-file.',
  });
}

export const isRaisedError = (error: unknown): error is AnalysisError =>
  error instanceof AnalysisError && error.code === raisedCode;

/** Whether MATLAB's `try` catches it. It must not hide a limit, or code that MATLAB would have run. */
export const isCatchable = (error: unknown): error is AnalysisError =>
  error instanceof AnalysisError && (error.code === raisedCode || error.code === 'bad-model');

/** Adds `location` to an error that has none. A stack overflow, from deeply nested values or code, becomes a limit error. */
export function locateError(error: unknown, location: SourceLocation | undefined): unknown {
  if (!location) return error;
  if (error instanceof RangeError && error.message.includes('call stack')) {
    const message = 'The MATLAB code is nested too deeply for the call stack.';
    return new AnalysisError({ code: 'limit-exceeded', message, remedy: 'Simplify it.', place: location });
  }
  if (!(error instanceof AnalysisError) || error.place) return error;
  return new AnalysisError({ code: error.code, message: error.message, remedy: error.remedy, place: location });
}

export function runLocated<Result>(location: SourceLocation, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw locateError(error, location);
  }
}
