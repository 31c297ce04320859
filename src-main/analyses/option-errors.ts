/** Validation errors that name one option, which the form then highlights. */
import { AnalysisError } from '../contract/errors.ts';

export function createOptionError(name: string, code: string, message: string, remedy: string): AnalysisError {
  return new AnalysisError({ code, message, remedy, place: { option: name } });
}

export function createInvalidOptionError(name: string, message: string, remedy: string): AnalysisError {
  return createOptionError(name, 'invalid-option', message, remedy);
}
