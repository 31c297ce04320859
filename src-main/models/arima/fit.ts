/** An ARIMA model of one column of a frame: its sample, its extreme periods, its order and its forecast. */
import type { Frame } from '../../contract/data.ts';
import { warnIf } from '../../contract/conditional-warnings.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { estimateArima, forecastArima, type ArimaForecast } from '../../econometrics/time-series/arima/estimate.ts';
import {
  applyPolynomial,
  buildDifferencePolynomial,
  type ArimaOrder,
} from '../../econometrics/time-series/arima/polynomials.ts';
import { countDifferences, interpolateGaps, type ArimaSample } from '../../econometrics/time-series/arima/problem.ts';
import {
  chooseDifferences,
  removeRegressors,
  searchArima,
  type ArimaSearch,
} from '../../econometrics/time-series/arima/search.ts';
import {
  getForecastScale,
  winsoriseExtremes,
  type SeriesVolatility,
} from '../../econometrics/time-series/volatility-scales.ts';
import { createExogenousTerms } from '../../econometrics/var/exogenous.ts';
import { add, crossProduct, columnMatrix, fromRows } from '../../numerics/linear-algebra/matrix.ts';
import { addScaledVector, concatenate } from '../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../numerics/random/random.ts';
import { dropMissing, mean, range } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import { findColumn, findCommonRows, formatRowPeriod, requireVariation, sliceFrame } from '../../series/frame.ts';
import { countRowsPerYear } from '../../series/measures.ts';
import {
  estimateFrameVolatility,
  listExtremePeriods,
  type ExtremePeriod,
  type VolatilityOptions,
} from '../volatility.ts';
import type { ArimaOptions } from './options.ts';

export interface FittedArima extends ArimaSearch {
  /** From the first row in which the target and the regressors are observed to the last. */
  readonly frame: Frame;
  readonly sample: ArimaSample;
  readonly volatility: SeriesVolatility;
  readonly extremePeriods: readonly ExtremePeriod[];
  readonly warnings: readonly Warning[];
}

/** Each missing or noisy period is a column of the regression that gives the residuals and the forecast, which bounds their number. */
const [maxGapCount, maxNoisyCount] = [100, 6];
/** A scale this close to 1 counts as 1. */
const scaleTolerance = 0.01;

function buildSample(frame: Frame, target: string, regressorNames: readonly string[]): ArimaSample {
  const regressors = regressorNames.map((name) => findColumn(frame, name));
  const values = findColumn(frame, target).values.map((value, t) =>
    regressors.some((each) => Number.isNaN(each.values[t])) ? NaN : value,
  );
  const gapCount = values.length - dropMissing(values).length;
  if (gapCount > maxGapCount) {
    throw new AnalysisError({
      code: 'gap-in-series',
      message: `"${target}" or a regressor is missing in ${gapCount} periods inside the sample, first in ${formatRowPeriod(frame, values.findIndex(Number.isNaN))}; an ARIMA model allows ${maxGapCount}.`,
      remedy: 'Choose a sample with fewer gaps, or convert the data to a lower frequency.',
    });
  }
  return { values, regressors: regressors.map(({ name, values: own }) => ({ name, values: interpolateGaps(own) })) };
}

/** @param frame Transformed. Nothing but its rows is used. */
export function fitArima(
  frame: Frame,
  target: string,
  options: ArimaOptions,
  volatilityOptions: VolatilityOptions,
): FittedArima {
  const { order, seasonalOrder, constant: hasConstant } = options;
  const { start, end } = findCommonRows(frame, [target, ...options.regressors]);
  const own = sliceFrame(frame, start, end);
  requireVariation(own, target);
  const plain = buildSample(own, target, options.regressors);
  const period = countRowsPerYear(frame.frequency);
  const constraints = { period, seasonalOrder, hasConstant };
  /** @param values For the last rows of the sample. */
  const estimateScales = (values: Float64Array): SeriesVolatility => {
    const padded = concatenate([new Float64Array(end - start - values.length).fill(NaN), values]);
    return estimateFrameVolatility(
      { ...own, columns: [{ name: target, values: padded }] },
      [target],
      volatilityOptions,
    )[0];
  };
  const isScaled = volatilityOptions.volatility === 'auto';
  const errors = isScaled || !order ? removeRegressors(interpolateGaps(plain.values), plain.regressors) : plain.values;

  /** Extreme values clipped, or the extreme changes of a persistent series, so that they do not decide the differences. */
  function clipErrors(): Float64Array {
    const clipped = winsoriseExtremes(errors, estimateScales(errors));
    if (clipped !== errors || !isScaled) return clipped;
    const changes = errors.map((value, t) => value - errors[t - 1]);
    let level = errors[0];
    return winsoriseExtremes(changes, estimateScales(changes)).map((change, t) => (t > 0 ? (level += change) : level));
  }

  const differences: ArimaOrder = order
    ? { order, seasonalOrder: seasonalOrder ?? [0, 0, 0], period }
    : chooseDifferences(clipErrors(), plain.regressors, constraints);
  const volatility = estimateScales(applyPolynomial(buildDifferencePolynomial(differences), errors));
  const scales = volatility.scales.map((scale) => (scale < 1 + scaleTolerance ? 1 : scale));
  const noisyRows = volatility.extremeRows
    .filter((row) => scales[row] > 1)
    .sort((a, b) => scales[b] - scales[a])
    .slice(0, maxNoisyCount);
  const sample = { ...plain, scales, noisyRows };
  const specification = { ...differences, hasConstant: hasConstant ?? countDifferences(differences) === 0 };
  const search = order
    ? { estimate: estimateArima(sample, specification), candidates: [] }
    : searchArima(sample, differences, constraints);
  const warnings = warnIf(
    !search.estimate.isConverged,
    'not-converged',
    `The ARIMA likelihood of ${target} was still rising at the iteration limit. The order is probably too high.`,
  );
  const extremePeriods = listExtremePeriods(own, [target], [volatility]);
  return { ...search, frame: own, sample, volatility, extremePeriods, warnings };
}

const regressorPathCount = 1000;

/**
 * The joint normal forecast of the `horizon` periods after the fit's last. It includes the error in projected regressors.
 * @param later Begins with the period after the fit's last, and holds whatever is known of the regressors there.
 */
export function forecastFittedArima(
  { frame, sample, estimate, volatility }: FittedArima,
  { later, horizon, volatilityOptions }: { later: Frame; horizon: number; volatilityOptions: VolatilityOptions },
  random: Random,
): Pick<ArimaForecast, 'means' | 'covariance'> & { warnings: Warning[] } {
  const scales = new Float64Array(horizon).map((_, h) => getForecastScale(volatility, h + 1));
  // `createExogenousTerms` measures each regressor from its mean.
  const centres = sample.regressors.map(({ values }) => new Float64Array(horizon).fill(mean(values)));
  const { means, covariance, regressorCoefficients } = forecastArima(sample, estimate, { scales, regressors: centres });
  if (centres.length === 0) return { means, covariance, warnings: [] };
  const rowCount = sample.values.length;
  const series = sample.regressors.map(({ name, values }) => ({
    name,
    values: concatenate([values, findColumn(later, name).values.subarray(0, horizon)]),
    volatility: estimateFrameVolatility(frame, [name], volatilityOptions)[0],
  }));
  const terms = createExogenousTerms(series, 0, rowCount);
  const computeEffects = (source?: Random): Float64Array =>
    terms.computeIntercepts(columnMatrix(regressorCoefficients), { firstRow: rowCount, rowCount: horizon }, source)
      .data;
  const effects = computeEffects();
  const projected = series
    .filter(({ values }) => dropMissing(values).length < rowCount + horizon)
    .map(({ name }) => name);
  const errors = range(1, projected.length > 0 ? regressorPathCount : 1).map(() =>
    addScaledVector(computeEffects(random), effects, -1),
  );
  return {
    means: addScaledVector(means, effects, 1),
    covariance: add(covariance, crossProduct(fromRows(errors)), 1 / errors.length),
    warnings: warnIf(
      projected.length > 0,
      'regressors-projected',
      `The data do not hold ${formatList(projected, 6)} for the whole forecast. A dummy repeats its seasonal pattern or keeps its last value, and any other regressor follows its AR(1), whose error is in the bands.`,
    ),
  };
}
