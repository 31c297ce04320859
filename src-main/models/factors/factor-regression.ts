/** What the diffusion index and the GDFM have in common as forecasters. */
import { z } from 'zod';
import { warnIf } from '../../contract/conditional-warnings.ts';
import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError, withContext } from '../../contract/errors.ts';
import { computeFactorForecast, fillRecentGaps } from '../../econometrics/factors/forecast.ts';
import type { Panel } from '../../econometrics/factors/panel.ts';
import type { Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import { formatCount } from '../../presentation/text.ts';
import { findColumn, formatRowPeriod, requireVariation, selectColumns } from '../../series/frame.ts';
import type { ForecastRequest, FittedModel } from '../definition.ts';
import { advanced, choice, option } from '../../contract/options.ts';
import { criterionTitles, factorNumber, maxFactors, panelOptions, type PanelOptions } from './options.ts';
import { buildPanelRegressors, listPanelExtremes, preparePanelFromOptions } from './panel.ts';
import type { SeriesVolatility } from '../../econometrics/time-series/volatility-scales.ts';
import { predictEachTarget } from '../per-target.ts';
import { getLagRange, type ModelStructure } from '../structure.ts';
import { estimateFrameVolatility, listExtremePeriods } from '../volatility.ts';

const factorChoices = { bic: 'BIC of the forecasting regression', ...criterionTitles } as const;

export const factorRequest = z.union([factorNumber, choice(factorChoices)]);

export const factorRegressionOptions = {
  lags: option(
    z.union([z.int().min(0).max(24), choice({ bic: 'BIC' })]).default('bic'),
    'Lags of the target',
    "The number of the target's latest values in the regression, which may be 0. BIC chooses it for each target and horizon.",
  ),
  ...panelOptions,
  maxFactors,
  maxLags: option(
    z.int().min(1).max(24).default(4),
    'Most lags',
    'The maximum number of lags that BIC tries.',
    advanced,
  ),
};
type RegressionOptions = z.output<z.ZodObject<typeof factorRegressionOptions>> & {
  factors: z.output<typeof factorRequest>;
};

export function getFactorStructure(factorMethod: string, options: RegressionOptions): ModelStructure {
  const factorCount = typeof options.factors === 'number' ? options.factors : undefined;
  return {
    regression: { regressors: 'factors', ...getLagRange(options), factorMethod, factorCount },
    estimationSample: 'window',
  };
}

/** @throws {AnalysisError} If the series named do not exist, or are too few for the counts asked for. */
export function resolvePanelNames(
  request: ForecastRequest,
  series: readonly string[] | undefined,
  counts: Readonly<Record<string, number | string | undefined>>,
): readonly string[] {
  if (series) withContext({ place: { option: 'series' } }, () => request.inspect(series));
  const names = series ?? request.seriesNames;
  for (const [name, count] of Object.entries(counts)) {
    const minCount = typeof count === 'number' ? count : 1;
    if (minCount < names.length) continue;
    throw new AnalysisError({
      code: names.length < 2 ? 'too-few-series' : 'too-many-factors',
      message: `A model with ${formatCount(minCount, 'factor')} requires at least ${minCount + 1} series; the panel has ${names.length}.`,
      remedy: names.length < 2 ? 'Add series, or choose another model.' : `Ask for at most ${names.length - 1}.`,
      place: { option: name },
    });
  }
  return names;
}

/** @throws {AnalysisError} If the panel has nothing at the origin. */
export function prepareWindowPanel(
  window: Frame,
  names: readonly string[],
  request: ForecastRequest,
  options: PanelOptions,
): Panel {
  const panel = preparePanelFromOptions(selectColumns(window, names), options, request.volatility);
  if (panel.observedCounts.at(-1) !== 0) return panel;
  throw new AnalysisError({
    code: 'missing-at-origin',
    message: `No series of the panel is observed in ${formatRowPeriod(window, window.periods.length - 1)}, the origin.`,
    remedy: 'End the sample earlier, or add series that are published sooner.',
  });
}

export function buildPanelChoices(panel: Panel, options: PanelOptions): Record<string, number> {
  return {
    'Series used': panel.x.columns,
    'Values filled': panel.filled,
    ...(options.outliers === 'replace' && { 'Outliers replaced': panel.outliers.length }),
  };
}

export function formatFactorChoice({ factors }: RegressionOptions, noun: string): string {
  if (typeof factors === 'number') return formatCount(factors, noun);
  return `${noun}s (counted by ${factors === 'bic' ? 'BIC' : criterionTitles[factors]})`;
}

export function formatTargetLags({ lags, maxLags }: RegressionOptions): string {
  return lags === 'bic'
    ? `up to ${formatCount(maxLags, 'lag')} of the target (by BIC)`
    : `${formatCount(lags, 'lag')} of the target`;
}

export function describePanelPreparation({ outliers, outlierRanges }: PanelOptions): string {
  const rule = outliers === 'replace' ? `, values beyond ${outlierRanges} interquartile ranges are replaced` : '';
  return `In each window the series are standardised${rule} and any gaps are filled by EM.`;
}

export const regressionUncertainty = 'future shocks and the error in the coefficients, but not in the factors';

/**
 * One direct regression for each target and horizon.
 * @param factors All that may be used, the most important first.
 */
export function fitFactorRegressions(
  window: Frame,
  { panel, factors }: { panel: Panel; factors: Matrix },
  request: ForecastRequest,
  options: RegressionOptions,
): FittedModel {
  const counts = range(options.factors === 'bic' ? 1 : factors.columns, factors.columns);
  const orders = options.lags === 'bic' ? range(0, options.maxLags) : [options.lags];
  const specifications = counts.flatMap((count) => orders.map((lags) => ({ factors: count, lags })));
  const regressors = buildPanelRegressors(panel, factors);

  const fitted = predictPanelTargets(window, panel, request, (target, volatility) => {
    const { name } = target;
    const history = fillRecentGaps(target, regressors, Math.max(...orders));
    const choices: Record<string, number> = {};
    const predictions = request.horizons.map((horizon) => {
      const chosen = computeFactorForecast(
        target.values,
        { factors: regressors, history, volatility },
        specifications,
        horizon,
      );
      if (options.factors === 'bic') choices[`Factors, ${name}, horizon ${horizon}`] = chosen.factors;
      if (options.lags === 'bic') choices[`Lags, ${name}, horizon ${horizon}`] = chosen.lags;
      return { point: chosen.point, distribution: chosen.distribution };
    });
    const message = `Recent values of ${name} are missing. As regressors they were estimated from the factors, which the bands ignore.`;
    return { predictions: [predictions], choices, warnings: warnIf(history !== target, 'target-filled', message) };
  });
  return { ...fitted, choices: { ...(options.factors !== 'bic' && { Factors: factors.columns }), ...fitted.choices } };
}

/** Fits each target apart, with its own scales, and lists those extreme periods with the panel's. */
export function predictPanelTargets(
  window: Frame,
  panel: Panel,
  request: ForecastRequest,
  fitTarget: (target: Column, volatility: SeriesVolatility) => FittedModel,
): FittedModel {
  const fitted = predictEachTarget(request, (name) => {
    requireVariation(window, name);
    const volatilities = estimateFrameVolatility(window, [name], request.volatility);
    return {
      ...fitTarget(findColumn(window, name), volatilities[0]),
      extremePeriods: listExtremePeriods(window, [name], volatilities),
    };
  });
  // The output is stored for every window, so the panel's many series are represented by the most extreme.
  const panelExtremes = listPanelExtremes(panel).toSorted((a, b) => b.scale - a.scale);
  const largest = [...Map.groupBy(panelExtremes, ({ period }) => period).values()].flatMap((periodExtremes) =>
    periodExtremes.slice(0, 3),
  );
  return { ...fitted, extremePeriods: [...(fitted.extremePeriods ?? []), ...largest] };
}
