import type { SavedMode } from '../../../contract/data.ts';
import { createInvalidModelError, type SourceLocation } from '../language/syntax.ts';
import type { EstimatedParameter } from './model.ts';

/** Dynare has named `stderr e` both `e` and `SE_e`, and `corr e, u` both `corr e, u` and `CC_e_u`. */
function listSavedNames({ name, slot }: EstimatedParameter): string[] {
  const [first, second] = name.split(/,? /).slice(1);
  if (slot.kind === 'stderr') return [first, `SE_${first}`, `SE_EOBS_${first}`];
  return slot.kind === 'corr' ? [name, `CC_${first}_${second}`, `CC_EOBS_${first}_${second}`] : [name];
}

/**
 * The parameters with the saved values as their initial ones: by name, or by position if the file has no names.
 * @returns Also the names of the parameters that the mode file lacks.
 */
export function startFromMode(
  estimated: readonly EstimatedParameter[],
  { names, values }: SavedMode,
  location: SourceLocation,
): { estimated: EstimatedParameter[]; lacking: string[] } {
  if (!names && values.length !== estimated.length) {
    const message = `The mode file has ${values.length} unnamed values, but ${estimated.length} parameters are estimated.`;
    throw createInvalidModelError(location, message, 'Remove mode_file, or use the file that was made for this model.');
  }
  const starts = estimated.map((parameter, i): number | undefined => {
    const known = listSavedNames(parameter);
    return values[names ? names.findIndex((name) => known.includes(name)) : i];
  });
  return {
    estimated: estimated.map((parameter, i) => ({ ...parameter, start: starts[i] ?? parameter.start })),
    lacking: estimated.filter((_, i) => starts[i] === undefined).map(({ name }) => name),
  };
}
