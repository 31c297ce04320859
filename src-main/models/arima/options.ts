/** The options that the `arima` analysis and the model of that type share. */
import { z } from 'zod';
import { AnalysisError } from '../../contract/errors.ts';
import { advanced, distinct, numericColumnName, option } from '../../contract/options.ts';
import type { Frequency } from '../../contract/periods.ts';
import { getSeasonalPeriod } from '../../series/filters.ts';

const createOrderSchema = (max: number): z.ZodOptional<z.ZodArray<z.ZodInt>> =>
  z.array(z.int().min(0).max(max)).length(3).optional();

export const arimaOptions = {
  order: option(
    createOrderSchema(24),
    'Order',
    'p, d and q: autoregressive lags, differences and moving-average lags. Default: chosen by the Hyndman–Khandakar search.',
  ),
  seasonalOrder: option(
    createOrderSchema(3),
    'Seasonal order',
    'P, D and Q, for quarterly or monthly data. Default: none if order is given, and otherwise chosen with it.',
  ),
  constant: option(
    z.boolean().optional(),
    'Constant',
    'A mean without differences, or a drift with one. Default: a mean but no drift if order is given, and otherwise chosen with it.',
    advanced,
  ),
  regressors: option(
    distinct(numericColumnName).max(50).default([]),
    'Regressors',
    'Series that enter a regression whose errors follow the ARIMA model. Their values after the last known one are projected.',
  ),
};

export type ArimaOptions = z.infer<z.ZodObject<typeof arimaOptions>>;

export const arimaReference =
  'Hyndman, R. J. and Y. Khandakar (2008). Automatic time series forecasting: the forecast package for R. Journal of Statistical Software 27, 1–22.';

const maxDifferenceCount = 3;

/** @throws {AnalysisError} If the options contradict each other or the data's frequency. */
export function validateArimaOptions(options: ArimaOptions, targets: readonly string[], frequency: Frequency): void {
  const { order, seasonalOrder, constant, regressors } = options;
  const throwOptionError = (name: string, message: string, remedy: string): never => {
    throw new AnalysisError({ code: 'invalid-option', message, remedy, place: { option: name } });
  };
  if (seasonalOrder?.some(Boolean)) getSeasonalPeriod(frequency);
  const count = (order?.[1] ?? 0) + (seasonalOrder?.[1] ?? 0);
  if (count > maxDifferenceCount)
    throwOptionError('order', `d + D is ${count}; the limit is ${maxDifferenceCount}.`, 'The order is [p, d, q].');
  if (constant && count > 1)
    throwOptionError(
      'constant',
      `constant=true requires d + D ≤ 1; got ${count}.`,
      'Leave the constant out, or difference less.',
    );
  const target = targets.find((name) => regressors.includes(name));
  if (target !== undefined)
    throwOptionError('regressors', `"${target}" is modelled, and is also in regressors.`, 'Remove it from regressors.');
}
