import { AnalysisError } from './errors.ts';

export const limits = {
  fileBytes: { max: 500_000_000, unit: 'bytes in a file' },
  rows: { max: 5_000_000, unit: 'rows' },
  columns: { max: 20_000, unit: 'columns' },
  modelVariables: { max: 2_000, unit: 'variables in a model' },
  auxiliaryVariables: { max: 4_000, unit: 'auxiliary variables for leads and lags' },
  macroBytes: { max: 20_000_000, unit: 'characters of expanded macros' },
  nesting: { max: 500, unit: 'levels of nesting in an expression' },
} as const;

/** @throws {AnalysisError} If `amount` is over the named limit. */
export function checkLimit(limit: keyof typeof limits, amount: number, remedy: string): void {
  const { max, unit } = limits[limit];
  if (amount <= max) return;
  throw new AnalysisError({
    code: 'limit-exceeded',
    message: `The limit is ${max.toLocaleString('en')} ${unit}; here there are at least ${amount.toLocaleString('en')}.`,
    remedy,
  });
}
