/** Validation of the columns that options name as treatment, instrument, event or index. */
import { formatList } from '../../presentation/text.ts';
import { createOptionError } from '../option-errors.ts';

/** @throws {AnalysisError} `not-binary`. */
export function requireBinary(values: Float64Array, name: string, optionName: string): void {
  const invalidValue = values.find((value) => value !== 0 && value !== 1);
  if (invalidValue === undefined) return;
  const message = `The ${optionName} "${name}" must be 0 or 1, but takes the value ${invalidValue}.`;
  throw createOptionError(
    optionName,
    'not-binary',
    message,
    `Recode it with a formula, such as ${name} == ${invalidValue}.`,
  );
}

/** @throws {AnalysisError} If an option names a column that is not among the predictors. */
export function requirePredictors(names: readonly string[], predictors: readonly string[], optionName: string): void {
  const unknownNames = names.filter((name) => !predictors.includes(name));
  if (unknownNames.length === 0) return;
  const message = `${optionName} lists ${formatList(unknownNames)}, which the predictors do not include.`;
  throw createOptionError(optionName, 'not-a-predictor', message, 'Name only columns that are among the predictors.');
}

/** @throws {AnalysisError} If a column in `roles` is also a predictor, or is named by two options. */
export function requireOneRole(roles: Readonly<Record<string, string>>, predictors: readonly string[]): void {
  const usedNames = new Set(predictors);
  for (const [role, name] of Object.entries(roles)) {
    if (usedNames.has(name)) {
      const message = `"${name}" is the ${role}, and cannot also be a predictor or have another role.`;
      throw createOptionError(role, 'two-roles', message, 'Name it only once.');
    }
    usedNames.add(name);
  }
}
