/** What the autoregression, the VAR and the BVAR share: options, and the sample with its scales and its ragged edge. */
import { z } from 'zod';
import { advanced, choice, distinct, numericColumnName, option } from '../../contract/options.ts';
import { selectLagsByBic } from '../../econometrics/forecasting/lag-selection.ts';
import { findRaggedEdge, maxDelay, type RaggedEdge } from '../../econometrics/var/ragged-edge.ts';
import { isConstant, dropMissing } from '../../numerics/statistics.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { findColumn, requireVariation } from '../../series/frame.ts';
import type { FittedModel, ForecastRequest } from '../definition.ts';
import { getWindow, type InformationSet } from '../information-set.ts';
import { fitRandomWalk } from '../naive/naive.ts';
import { predictTargetGroups } from '../per-target.ts';
import { buildScaledSample, type ScaledSample } from '../scaled-sample.ts';

const lagCount = z.int().min(1).max(60);
export const lagChoice = z.union([lagCount, choice({ bic: 'By BIC' })]);
export const lagsHelp = 'A number, or "bic" to choose in each window by the BIC of the one-step model.';
export const maxLagsOption = option(
  lagCount.default(4),
  'Most lags',
  'The maximum number of lags that BIC may choose.',
  advanced,
);
export const otherSeriesOption = option(
  distinct(numericColumnName).default([]),
  'Other series',
  'Series that are modelled together with the targets.',
);

export interface LagOptions {
  readonly lags: number | 'bic';
  readonly maxLags: number;
}

export function formatLags(options: LagOptions): string {
  return options.lags === 'bic'
    ? `up to ${formatCount(options.maxLags, 'lag')} by BIC`
    : formatCount(options.lags, 'lag');
}

/** The targets and then the other series, each of which must vary. */
export function listSystemSeries(others: readonly string[], { targets, inspect }: ForecastRequest): string[] {
  const sample = inspect(others);
  for (const name of others) if (!targets.includes(name)) requireVariation(sample, name);
  return [...new Set([...targets, ...others])];
}

export interface SystemSample extends ScaledSample {
  /** The first `targetCount` series are the targets. */
  readonly targetCount: number;
  readonly lags: number;
  /** Of the winsorised series. */
  readonly edge: RaggedEdge;
}

export function buildSystemSample(sample: ScaledSample, options: LagOptions, targetCount: number): SystemSample {
  const { series, variances, winsorised, originRow } = sample;
  const lags = options.lags === 'bic' ? selectLagsByBic(series, options.maxLags, variances) : options.lags;
  return { ...sample, targetCount, lags, edge: findRaggedEdge(winsorised, lags, originRow, series) };
}

/**
 * Fits a model to the series that vary in the window. One that is held constant, as a policy rate can be, would be
 * collinear with the constant: it is left out, and if it is a target its forecast is its last value.
 * @param names The request's targets first.
 */
export function fitVaryingSeries(
  informationSet: InformationSet,
  { request, names, options }: { request: ForecastRequest; names: readonly string[]; options: LagOptions },
  fitSystem: (sample: SystemSample) => FittedModel,
): FittedModel {
  const window = getWindow(informationSet);
  const margin = options.lags === 'bic' ? options.maxLags : options.lags;
  const constantNames = names.filter((name) => {
    const known = dropMissing(findColumn(window, name).values);
    const inner = known.length > 3 * margin ? known.subarray(margin, -margin) : known;
    return inner.length > 1 && isConstant(inner);
  });
  // A target that has ended would stop the whole system, so it is fitted alone, and fails alone.
  const discontinuedTargets = request.targets.filter(
    (name) =>
      !constantNames.includes(name) && !findColumn(window, name).values.subarray(-maxDelay).some(Number.isFinite),
  );
  const varying = names.filter((name) => !constantNames.includes(name) && !discontinuedTargets.includes(name));
  const targets = request.targets.filter((name) => varying.includes(name));
  const fitVarying = (): FittedModel => {
    const sample = buildSystemSample(
      buildScaledSample(informationSet, varying, request.volatility),
      options,
      targets.length,
    );
    return { ...fitSystem(sample), extremePeriods: sample.extremePeriods };
  };
  const fitted = predictTargetGroups(request, [
    ...(targets.length > 0 ? [{ targets, fit: fitVarying }] : []),
    ...request.targets
      .filter((name) => constantNames.includes(name) || discontinuedTargets.includes(name))
      .map((name) => ({ targets: [name], fit: () => fitRandomWalk(informationSet, name, request) })),
  ]);
  if (constantNames.length === 0) return fitted;
  const message = `Constant in the window, and so left out of the regression: ${formatList(constantNames)}. A constant target is forecast at its last value.`;
  return { ...fitted, warnings: [...(fitted.warnings ?? []), { code: 'constant-in-window', message }] };
}
