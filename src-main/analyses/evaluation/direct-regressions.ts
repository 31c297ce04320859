/** Direct regressions, as the options or a competition's record describe them. */
import { z } from 'zod';
import type { DirectRegressionTerm } from '../../econometrics/evaluation/nested/direct-models.ts';
import { range } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import { createInvalidOptionError } from '../option-errors.ts';
import { advanced, distinct, numericColumnName, option } from '../../contract/options.ts';
import { getRecordedLags, listRegressorSeries, type RecordedModel } from './preconditions.ts';

export const directRegressionOptions = z.strictObject({
  name: option(z.string().trim().min(1).max(60).optional(), 'Name', 'Its name in results. Default: its regressors.'),
  lags: option(
    z.int().min(0).max(24).default(1),
    'Own lags',
    "The number of the target's latest values, counting back from the origin.",
  ),
  predictors: option(
    distinct(numericColumnName).max(50).default([]),
    'Predictors',
    'Other series, as known at the origin.',
  ),
  predictorLags: option(
    z.int().min(1).max(24).default(1),
    'Lags of the predictors',
    "The number of each predictor's latest values, counting back from the origin.",
  ),
  constant: option(z.boolean().default(true), 'Constant', 'Whether the regression has a constant.', advanced),
});

export type DirectRegressionOptions = z.infer<typeof directRegressionOptions>;

export const benchmarkOption = option(
  directRegressionOptions.default(directRegressionOptions.parse({})),
  'Benchmark',
  'The regression to beat. Default: an AR(1).',
);

export function getRecordedRegression(model: RecordedModel, target: string): DirectRegressionOptions {
  const lags = getRecordedLags(model);
  return {
    name: model.label,
    lags,
    predictors: listRegressorSeries(model, target).filter((name) => name !== target),
    predictorLags: lags,
    constant: true,
  };
}

export interface Regressions {
  /** The target, then every predictor. `Term.series` is an index into this list. */
  readonly names: readonly string[];
  readonly models: readonly (readonly DirectRegressionTerm[])[];
  readonly labels: readonly string[];
}

function formatRegressionLabel({ name, lags, predictors, predictorLags, constant }: DirectRegressionOptions): string {
  const targetLagLabels = lags > 0 ? [`AR(${lags})`] : predictors.length === 0 ? ['Mean'] : [];
  const others = predictors.map((predictor) => (predictorLags > 1 ? `${predictor}(${predictorLags})` : predictor));
  return name ?? [...targetLagLabels, ...others].join(' + ') + (constant ? '' : ', no constant');
}

export function buildDirectRegressions(target: string, options: readonly DirectRegressionOptions[]): Regressions {
  const names = [...new Set([target, ...options.flatMap(({ predictors }) => predictors)])];
  const listLagTerms = (name: string, count: number): DirectRegressionTerm[] =>
    range(0, count - 1).map((lag) => ({ series: names.indexOf(name), lag }));
  const models = options.map(({ lags, predictors, predictorLags, constant }) => {
    if (predictors.includes(target))
      throw createInvalidOptionError(
        'actual',
        `The target "${target}" is also listed in "predictors".`,
        'Remove it from "predictors", and set "lags" to include its own lags.',
      );
    const terms = [
      ...(constant ? ['constant' as const] : []),
      ...listLagTerms(target, lags),
      ...predictors.flatMap((name) => listLagTerms(name, predictorLags)),
    ];
    if (terms.length > 0) return terms;
    throw createInvalidOptionError(
      'benchmark',
      'A regression has no regressors: "constant" is false, "lags" is 0 and "predictors" is empty.',
      'Give it a constant, a lag or a predictor.',
    );
  });
  return { names, models, labels: options.map(formatRegressionLabel) };
}

export function formatTermLabel(term: DirectRegressionTerm, names: readonly string[]): string {
  return term === 'constant' ? 'constant' : term.lag === 0 ? names[term.series] : `${names[term.series]}(−${term.lag})`;
}

export function formatRegressionTerms(terms: readonly DirectRegressionTerm[], names: readonly string[]): string {
  return formatList(
    terms.map((term) => formatTermLabel(term, names)),
    8,
  );
}
