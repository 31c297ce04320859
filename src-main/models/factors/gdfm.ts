import type { z } from 'zod';
import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { computeProjectionForecast } from '../../econometrics/factors/forecast.ts';
import { fitGdfm, projectCommon, type GdfmSettings } from '../../econometrics/factors/gdfm.ts';
import { toOriginalUnits, type Panel } from '../../econometrics/factors/panel.ts';
import { normaliseFactors } from '../../econometrics/factors/principal-components.ts';
import { requireSpectrum } from '../../econometrics/factors/spectral-eigen.ts';
import { column, multiply } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { formatCount } from '../../presentation/text.ts';
import { formatFrameSpan } from '../../series/frame.ts';
import { defineModel, createModelOptions, type ForecastRequest, type FittedModel } from '../definition.ts';
import { choice, option } from '../../contract/options.ts';
import {
  countDynamicFactors,
  countGdfmFactors,
  resolveDynamicBounds,
  listSmallPanelWarnings,
  resolveMaxStaticFactors,
  type FactorCount,
} from './counting.ts';
import {
  factorRequest,
  predictPanelTargets,
  formatFactorChoice,
  getFactorStructure,
  formatTargetLags,
  buildPanelChoices,
  resolvePanelNames,
  describePanelPreparation,
  factorRegressionOptions,
  regressionUncertainty,
  fitFactorRegressions,
  prepareWindowPanel,
} from './factor-regression.ts';
import { dynamicFactors, spectrumOptions } from './options.ts';
import { listPanelWarnings } from './panel.ts';
import { getWindow } from '../information-set.ts';
import { factorReferences } from './references.ts';
import { nonRegressionStructure } from '../structure.ts';

const schema = createModelOptions(
  {
    type: 'gdfm',
    title: 'Generalised dynamic factor model',
    description: "Forni, Hallin, Lippi and Reichlin's one-sided factors, which weight series by how common they are.",
  },
  {
    factors: option(
      factorRequest.default('abc'),
      'Static factors',
      'r, the number of generalised principal components, or the criterion that chooses it in each window.',
    ),
    dynamicFactors,
    method: option(
      choice({ regression: 'Regression on the factors', projection: 'Projection of the common component' }).default(
        'regression',
      ),
      'Method',
      'Regress the target on the factors and its own lags, or project its common component, as the 2005 paper does.',
    ),
    ...factorRegressionOptions,
    ...spectrumOptions,
  },
);
type Options = z.output<typeof schema>;

/** @throws {AnalysisError} If an option has no meaning for the projection. */
function checkProjection({ factors, lags, bandwidth = Infinity }: Options, { horizons }: ForecastRequest): void {
  const throwOptionError = (name: string, message: string, remedy: string): never => {
    throw new AnalysisError({ code: 'not-for-projection', message, remedy, place: { option: name } });
  };
  if (factors === 'bic') {
    throwOptionError(
      'factors',
      'factors="bic" requires a forecasting regression, but method is "projection".',
      'Give a number, "abc" or a Bai–Ng criterion.',
    );
  }
  if (lags !== 'bic' && lags > 0) {
    throwOptionError(
      'lags',
      `lags=${lags} does not apply to method "projection", which uses no lags of the target.`,
      'Leave lags out, or use the method "regression".',
    );
  }
  const longest = Math.max(...horizons);
  if (longest > bandwidth) {
    throwOptionError(
      'bandwidth',
      `bandwidth=${bandwidth} is less than the horizon ${longest}, so the lag window gives no autocovariance at that horizon.`,
      `Use a bandwidth of at least ${longest}, or leave it out, so that it widens with the horizon.`,
    );
  }
}

/** Past h = M the lag window is widened to h, for that horizon alone: no forecast depends on which others are asked. */
function fitProjection(window: Frame, panel: Panel, settings: GdfmSettings, request: ForecastRequest): FittedModel {
  const base = fitGdfm(panel.x, settings, panel.coverage);
  const choices: Record<string, number> = { Factors: settings.factors };
  const projections = request.horizons.map((horizon) => {
    if (horizon <= settings.bandwidth) return toOriginalUnits(panel, projectCommon(base, horizon));
    requireSpectrum(panel.x, horizon);
    choices[`Lag window, horizon ${horizon}`] = horizon;
    return toOriginalUnits(
      panel,
      projectCommon(fitGdfm(panel.x, { ...settings, bandwidth: horizon }, panel.coverage), horizon),
    );
  });
  const fitted = predictPanelTargets(window, panel, request, ({ name: target, values }, volatility) => {
    const index = panel.frame.columns.findIndex(({ name }) => name === target);
    if (index < 0) {
      throw new AnalysisError({
        code: 'target-dropped',
        message: `Method "projection" requires the target ${target} in the panel, but it was dropped for too few observations from ${formatFrameSpan(window)}.`,
        remedy: 'Start the sample later, lower leastCoverage, or use the method "regression".',
      });
    }
    const predictions = request.horizons.map((horizon, i) =>
      computeProjectionForecast(values, column(projections[i], index), horizon, settings.factors + 1, volatility),
    );
    return { predictions: [predictions] };
  });
  return { ...fitted, choices };
}

/** Where BIC will choose among the static factors, r is the most that it may take. */
function resolveFactorCounts(
  panel: Panel,
  options: Options,
  random: Random,
): { r: Pick<FactorCount, 'count' | 'warnings'>; q: FactorCount } {
  if (options.factors !== 'bic') return countGdfmFactors(panel, { ...options, factors: options.factors }, random);
  const q = countDynamicFactors(panel, options, random);
  // The common spectrum has rank q at each of 2M + 1 frequencies, which bounds the rank of Γχ(0).
  const rank = q.count * (2 * resolveDynamicBounds(panel, options).bandwidth + 1);
  return { q, r: { count: Math.min(resolveMaxStaticFactors(panel, options), rank), warnings: [] } };
}

function forecastWindow(
  window: Frame,
  panel: Panel,
  request: ForecastRequest,
  options: Options,
  random: Random,
): FittedModel {
  const { r, q } = resolveFactorCounts(panel, options, random);
  const settings = {
    factors: r.count,
    dynamicFactors: q.count,
    bandwidth: resolveDynamicBounds(panel, options).bandwidth,
  };
  const fitRegression = (): FittedModel => {
    const { weights } = fitGdfm(panel.x, settings, panel.coverage);
    const { factors } = normaliseFactors(panel.x, multiply(panel.x, weights));
    return fitFactorRegressions(window, { panel, factors }, request, options);
  };
  const fittedModel =
    options.method === 'projection' ? fitProjection(window, panel, settings, request) : fitRegression();
  const usesCriterion = q.search || (typeof options.factors === 'string' && options.factors !== 'bic');
  return {
    ...fittedModel,
    choices: {
      ...buildPanelChoices(panel, options),
      'Lag window': settings.bandwidth,
      'Dynamic factors': q.count,
      ...fittedModel.choices,
    },
    warnings: [
      ...listPanelWarnings(panel),
      ...(usesCriterion ? listSmallPanelWarnings(panel) : []),
      ...q.warnings,
      ...r.warnings,
      ...(fittedModel.warnings ?? []),
    ],
  };
}

function describeGdfm(options: Options, series: number): string {
  const shocks =
    options.dynamicFactors === 'hallin-liska'
      ? 'dynamic factors counted by Hallin–Liška'
      : formatCount(options.dynamicFactors, 'dynamic factor');
  const factors = `${formatFactorChoice(options, 'generalised principal component')} of ${series} series`;
  const method =
    options.method === 'projection'
      ? `The projection of the target's common component on ${factors}`
      : `A direct regression for each horizon on ${factors} and ${formatTargetLags(options)}`;
  return `${method}, with ${shocks}. ${describePanelPreparation(options)}`;
}

export const gdfmModel = defineModel({
  options: schema,
  references: [factorReferences.twoSided, factorReferences.oneSided],
  getStructure: (options) =>
    options.method === 'projection' ? nonRegressionStructure : getFactorStructure('generalised-components', options),
  label: ({ method }) => (method === 'projection' ? 'GDFM projection' : 'GDFM'),
  setUp(options, request) {
    const isProjection = options.method === 'projection';
    if (isProjection) checkProjection(options, request);
    const { factors, maxFactors, dynamicFactors, maxDynamicFactors } = options;
    const named = options.series && [...new Set([...options.series, ...(isProjection ? request.targets : [])])];
    const series = resolvePanelNames(request, named, { factors, maxFactors, dynamicFactors, maxDynamicFactors });
    return {
      series,
      description: describeGdfm(options, series.length),
      uncertainty: isProjection ? 'future shocks, as measured by its errors inside the window' : regressionUncertainty,
      cost: 20 + (dynamicFactors === 'hallin-liska' ? 150 : 20) * Math.sqrt(series.length / 120),
      fit(informationSet, random) {
        const window = getWindow(informationSet);
        return forecastWindow(window, prepareWindowPanel(window, series, request, options), request, options, random);
      },
    };
  },
});
