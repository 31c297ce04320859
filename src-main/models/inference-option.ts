/** The choice between a test's calibrated default and its published procedure, and the text that reports it. */
import type { Warning } from '../contract/result.ts';
import {
  createCosineEstimator,
  getMinForecastCount,
  type Inference,
  type VarianceEstimator,
} from '../econometrics/evaluation/inference.ts';
import { requireForecasts } from '../econometrics/evaluation/errors.ts';
import { formatCount } from '../presentation/text.ts';
import { warnIf } from '../contract/conditional-warnings.ts';
import { AnalysisError } from '../contract/errors.ts';
import { advanced, choice, option } from '../contract/options.ts';

export const inferenceOption = option(
  choice({ 'small-sample': 'Small-sample', asymptotic: 'Asymptotic, as published' }).optional(),
  'Inference',
  'The published procedure can be far from its stated size in short samples. Default: "small-sample", unless an option of the asymptotic procedure is set.',
  advanced,
);

/**
 * @param asymptoticOptionNames The options that only the published procedure has. Setting one selects it.
 * @throws {AnalysisError} If one of them is set together with `inference: "small-sample"`.
 */
export function resolveInference<Options extends { readonly inference?: Inference }>(
  options: Options,
  ...asymptoticOptionNames: (keyof Options & string)[]
): Inference {
  const setName = asymptoticOptionNames.find((name) => options[name] !== undefined);
  if (setName === undefined) return options.inference ?? 'small-sample';
  if (options.inference !== 'small-sample') return 'asymptotic';
  throw new AnalysisError({
    code: 'invalid-option',
    message: `"${setName}" applies only to inference "asymptotic", but inference is "small-sample".`,
    remedy: `Leave "${setName}" or "inference" out.`,
    place: { option: setName },
  });
}

/** @throws {AnalysisError} If `inference` is small-sample and `forecastCount` is too small for a valid test. */
export function chooseEstimator(
  inference: Inference,
  forecastCount: number,
  horizon: number,
  asymptoticLags: number,
): VarianceEstimator {
  if (inference === 'asymptotic') return { lags: asymptoticLags };
  requireForecasts(forecastCount, getMinForecastCount(horizon));
  return createCosineEstimator(forecastCount, horizon);
}

/** A note's description of the variance and the reference distribution. */
export function describeEstimator({ lags, cosineCount }: VarianceEstimator): string {
  return cosineCount
    ? `cosine variance with ${formatCount(cosineCount, 'degree')} of freedom and small-sample p-values`
    : `Newey–West variance with ${formatCount(lags, 'lag')} and asymptotic p-values`;
}

export function describeRequiredSample(horizon: number): string {
  return `a valid test at horizon ${horizon} needs at least ${getMinForecastCount(horizon)} forecasts`;
}

export function buildSampleSizeWarnings(forecastCount: number, horizon: number): Warning[] {
  const message = `There are ${forecastCount} forecasts, and ${describeRequiredSample(horizon)}.`;
  return warnIf(forecastCount < getMinForecastCount(horizon), 'few-forecasts', message);
}
