/** Checks of a Bayesian VAR's options against its series, and of its cost. */
import { AnalysisError } from '../../contract/errors.ts';
import { suggestName } from '../../contract/suggestions.ts';
import { listHierarchicalNames } from '../../econometrics/var/hyperparameters.ts';
import { getMinChainLength } from '../../econometrics/var/monitored-chain.ts';
import { formatCount } from '../../presentation/text.ts';
import type { SamplingWorkload } from '../definition.ts';
import { requiresGibbsSampler, resolveDrawCount, resolveHyperparameters, type BvarOptions } from './bvar-options.ts';

const maxRegressors = 2000;
const multiplicationsPerMillisecond = 4e6;
const typicalSweepCount = 3000;

function throwInvalidOption(message: string, remedy: string): never {
  throw new AnalysisError({ code: 'invalid-option', message, remedy });
}

function requireMembers(optionName: string, listed: readonly string[], known: readonly string[], where: string): void {
  listed.forEach((name, i) => {
    if (!known.includes(name))
      throwInvalidOption(`${optionName} names "${name}", which is not ${where}.`, suggestName(name, known));
    if (listed.indexOf(name) < i) throwInvalidOption(`${optionName} names "${name}" twice.`, 'Name each series once.');
  });
}

function countRegressors({ lags, maxLags, exogenous, exogenousLags }: BvarOptions, seriesCount: number): number {
  return 1 + seriesCount * (lags === 'bic' ? maxLags : lags) + exogenous.length * (exogenousLags + 1);
}

/** Rough milliseconds for one window. */
export function estimateBvarCost(options: BvarOptions, seriesCount: number, rowCount: number, horizon: number): number {
  const [m, k] = [seriesCount, countRegressors(options, seriesCount)];
  const drawCount = resolveDrawCount(options, m);
  const toMilliseconds = (multiplications: number): number => multiplications / multiplicationsPerMillisecond;
  const forecasts =
    20 +
    toMilliseconds(10 * k ** 3) +
    drawCount * (0.05 + 3e-4 * horizon + toMilliseconds(k * m * (k + 400 + 4 * horizon)));
  if (!requiresGibbsSampler(options)) {
    const isHierarchical = listHierarchicalNames(resolveHyperparameters(options)).length > 0;
    const length = isHierarchical ? getMinChainLength(drawCount) : 0;
    return forecasts + length * (0.02 + toMilliseconds(3 * k * m * m));
  }
  const scaleCount = { none: 0, common: 1, 'by-series': m }[options.stochasticVolatility];
  const regressions = Math.max(1, scaleCount) * k * k * (rowCount / 2 + k / 6);
  const sweep = 0.2 + 5e-4 * scaleCount * rowCount + toMilliseconds(regressions + k * m * (3 * k + 4 * rowCount));
  return forecasts + Math.max(typicalSweepCount, drawCount) * sweep;
}

export function estimateBvarSampling(
  options: BvarOptions,
  seriesCount: number,
  rowCount: number,
  horizon: number,
): SamplingWorkload {
  const drawCount = resolveDrawCount(options, seriesCount);
  const coefficientCount = seriesCount * (countRegressors(options, seriesCount) + seriesCount);
  return {
    stepCount: drawCount * horizon,
    // Only the Gibbs sampler keeps its draws.
    bytes: requiresGibbsSampler(options) ? 8 * drawCount * coefficientCount : 0,
    taskSeconds: estimateBvarCost(options, seriesCount, rowCount, horizon) / 1000,
  };
}

function checkRegressorCount(options: BvarOptions, seriesCount: number): void {
  const regressorCount = countRegressors(options, seriesCount);
  const size = `${seriesCount} series with lags=${options.lags}`;
  if (regressorCount > maxRegressors)
    throwInvalidOption(
      `${size} give ${formatCount(regressorCount, 'regressor')} in each equation; the limit is ${maxRegressors}.`,
      'Use fewer lags or series.',
    );
}

/**
 * @param names The endogenous series.
 * @throws {AnalysisError} If an option names the wrong series, contradicts another, or gives too many regressors.
 */
export function validateBvarOptions(options: BvarOptions, names: readonly string[]): void {
  const { steadyState, exogenousBlock, exogenous, exogenousLags, exogenousPaths } = options;
  const listSeries = (items: readonly { series: string }[]): string[] => items.map(({ series }) => series);
  requireMembers('steadyState', listSeries(steadyState), names, 'a target or in series');
  requireMembers('exogenousBlock', exogenousBlock, names, 'a target or in series');
  requireMembers('exogenousPaths', listSeries(exogenousPaths), exogenous, 'in exogenous');
  if (exogenousBlock.length === names.length)
    throwInvalidOption('exogenousBlock has every series, so it restricts nothing.', 'List only the foreign series.');
  const endogenous = exogenous.find((name) => names.includes(name));
  if (endogenous !== undefined)
    throwInvalidOption(
      `exogenous names "${endogenous}", which is also a target or in series.`,
      'Remove it from one of the two, or use exogenousBlock.',
    );
  if (exogenousLags > 0 && exogenous.length === 0)
    throwInvalidOption(`exogenousLags=${exogenousLags} is set, but exogenous is empty.`, 'List the regressors.');
  const { sumOfCoefficients, singleUnitRoot } = resolveHyperparameters(options);
  if (steadyState.length > 0 && (sumOfCoefficients ?? singleUnitRoot) !== undefined)
    throwInvalidOption(
      'steadyState contradicts sumOfCoefficients and singleUnitRoot, which shrink towards a model without a steady state.',
      'Set both to "none", or remove steadyState.',
    );
  checkRegressorCount(options, names.length);
}
