/** Choosing which coefficients of a VAR are zero: section 4.2 of Hirano and Wright (2014). */
import { independentRows, resampleRows } from '../../regression/bootstrap.ts';
import { choleskyInPlace, choleskyLogDeterminant } from '../../../numerics/linear-algebra/cholesky.ts';
import { at, crossProduct, dot, fromColumns, zeros } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { findMinIndex } from '../../../numerics/linear-algebra/vectors.ts';
import { createCollinearSubsampleError, PredictorSearch, resampleRegression } from './bagging.ts';
import type { DirectSample } from './direct-sample.ts';
import type { RangeRegression } from './range-regression.ts';
import type { Candidates } from './subset-rules.ts';

export interface PatternSettings {
  readonly rule: 'aic' | 'out-of-sample' | 'split-sample';
  readonly split: number;
  /** 0 for no bagging. */
  readonly resamples: number;
}

/** By equation, the coefficients of the pattern with the least ln det(error covariance), plus 2 n(g) / T unless out of sample. */
function fitBestPattern(
  equations: readonly RangeRegression[],
  { models, horizon }: Candidates,
  { rule, split }: PatternSettings,
): Float64Array[] | undefined {
  const { rows: n, columns: p } = equations[0].x;
  const first = Math.floor(split * n);
  const start = rule === 'split-sample' ? first : 0;
  const rows = rule === 'out-of-sample' ? range(first, n - 1) : range(0, (start || n) - 1);
  const firstEnd = rule === 'out-of-sample' ? first - horizon + 1 : rows.length;
  if (firstEnd <= p || !equations[0].fit(0, firstEnd) || !equations[0].fit(start, n)) return undefined;
  const errors = equations.flatMap((regression) =>
    models.map((columns) => {
      const own = new Float64Array(rows.length);
      for (let k = 0; k < rows.length; k++) {
        const t = rows[k];
        if (rule === 'out-of-sample' || k === 0)
          regression.fit(0, rule === 'out-of-sample' ? t - horizon + 1 : firstEnd, columns);
        own[k] = regression.y[t] - regression.predict(regression.x.data, t);
      }
      return own;
    }),
  );
  const products = crossProduct(fromColumns(errors));
  const size = equations.length;
  // A pattern's code has one digit for each equation, which is the index of its model.
  const getModelIndex = (code: number, equation: number): number =>
    Math.floor(code / models.length ** equation) % models.length;
  const [factor, indices] = [zeros(size, size), new Int32Array(size)];
  const criteria = new Float64Array(models.length ** size).map((_, code) => {
    let coefficientCount = 0;
    for (let i = 0; i < size; i++) {
      const model = getModelIndex(code, i);
      indices[i] = i * models.length + model;
      coefficientCount += models[model].length;
      for (let j = 0; j <= i; j++) factor.data[i * size + j] = at(products, indices[i], indices[j]);
    }
    const penalty = rule === 'out-of-sample' ? 0 : (2 * coefficientCount) / rows.length;
    return choleskyInPlace(factor) ? choleskyLogDeterminant(factor) + penalty : NaN;
  });
  const best = findMinIndex(criteria);
  if (best < 0) return undefined;
  return equations.map((regression, i) => {
    regression.fit(start, n, models[getModelIndex(best, i)]);
    return regression.getCoefficients();
  });
}

/**
 * The forecast of each equation, estimated by least squares on its own. Bagging resamples whole rows.
 * @param samples One for each equation, with the same rows and regressors. The constant is always kept.
 */
export function computePatternForecasts(
  samples: readonly DirectSample[],
  settings: PatternSettings,
  random: Random,
): number[] {
  const searches = samples.map((sample) => new PredictorSearch(sample, 1));
  const { rows: n, columns: p } = samples[0].x;
  const forecasts: number[][] = [];
  for (let attemptCount = 0; forecasts.length < Math.max(1, settings.resamples); attemptCount++) {
    if (attemptCount > 20 + 4 * settings.resamples) throw createCollinearSubsampleError(n, p);
    const rows = settings.resamples > 0 ? resampleRows(n, independentRows, random) : undefined;
    const equations = searches.map(({ regression }) => (rows ? resampleRegression(regression, rows) : regression));
    const chosen = fitBestPattern(equations, searches[0].candidates, settings);
    if (chosen)
      forecasts.push(chosen.map((working, i) => dot(searches[i].toOriginalUnits(working), samples[i].latest)));
  }
  return samples.map((_, i) => mean(forecasts.map((each) => each[i])));
}
