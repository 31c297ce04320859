/** The regressors of the growth-at-risk analysis and model. */
import { z } from 'zod';
import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { advanced, distinct, numericColumnName, option, choice } from '../../contract/options.ts';
import type { Warning } from '../../contract/result.ts';
import { computePrincipalComponents } from '../../econometrics/factors/principal-components.ts';
import type { Regressor } from '../../econometrics/forecasting/direct-regression.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { selectColumns } from '../../series/frame.ts';
import { panelOptions } from '../factors/options.ts';
import {
  buildPanelRegressors,
  listPanelExtremes,
  preparePanelFromOptions,
  listPanelWarnings,
} from '../factors/panel.ts';
import type { ExtremePeriod, VolatilityOptions } from '../volatility.ts';

export const methodChoice = choice({ exact: 'Exact', smoothed: 'Smoothed' });

export const regressorOptions = {
  predictors: option(
    distinct(numericColumnName).default([]),
    'Predictors',
    'Series such as financial conditions, taken at the origin.',
  ),
  factors: option(
    z.int().min(0).max(20).default(0),
    'Factors',
    'How many principal components of the panel join the predictors.',
  ),
  lags: option(
    z.int().min(0).max(24).default(1),
    'Lags of the target',
    "How many of the target's latest values join the predictors.",
  ),
  method: option(
    methodChoice.default('exact'),
    'Method',
    'Smoothed quantiles are less noisy, but are biased outwards in the tails.',
    advanced,
  ),
  ...panelOptions,
};
export type RegressorOptions = z.output<z.ZodObject<typeof regressorOptions>>;

/** The series needed besides the target. */
export function listRequiredSeries(
  { predictors, factors, series }: RegressorOptions,
  seriesNames: readonly string[],
): string[] {
  return [...new Set([...predictors, ...(factors > 0 ? (series ?? seriesNames) : [])])];
}

export interface Components {
  readonly regressors: readonly Regressor[];
  readonly warnings: readonly Warning[];
  /** The panel's, each represented by its most extreme series. */
  readonly extremePeriods: readonly ExtremePeriod[];
}

/**
 * Principal components from this frame's rows alone; missing where no series is observed. The panel's extreme periods
 * stay shrunk, because a linear quantile regression cannot be extrapolated to their actual size.
 */
export function computeComponentRegressors(
  frame: Frame,
  options: RegressorOptions,
  seriesNames: readonly string[],
  volatility: VolatilityOptions,
): Components {
  if (options.factors === 0) return { regressors: [], warnings: [], extremePeriods: [] };
  const panel = preparePanelFromOptions(
    selectColumns(frame, options.series ?? seriesNames, 'series'),
    options,
    volatility,
  );
  if (options.factors > panel.variances.length) {
    throw new AnalysisError({
      code: 'too-many-factors',
      message: `factors=${options.factors} exceeds the rank of the panel, which is ${panel.variances.length}.`,
      remedy: 'Ask for fewer, or add series.',
      place: { option: 'factors' },
    });
  }
  const regressors = buildPanelRegressors(panel, computePrincipalComponents(panel.x, options.factors).factors);
  const extremePeriods = [...Map.groupBy(listPanelExtremes(panel), ({ period }) => period).values()].map((extremes) =>
    extremes.reduce((largest, extreme) => (extreme.scale > largest.scale ? extreme : largest)),
  );
  return { regressors, warnings: listPanelWarnings(panel), extremePeriods };
}

export function formatRegressorOptions({ predictors, factors, lags }: RegressorOptions): string {
  const parts = [
    ...(lags > 0 ? [`${formatCount(lags, 'lag')} of the target`] : []),
    ...predictors,
    ...(factors > 0 ? [formatCount(factors, 'principal component')] : []),
  ];
  return parts.length > 0 ? formatList(parts) : 'a constant';
}
