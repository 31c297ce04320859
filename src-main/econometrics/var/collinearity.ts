/** Exact linear relations among series, which a prior would otherwise hide. */
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import { at, buildMatrix, crossProduct } from '../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../numerics/linear-algebra/vectors.ts';
import { isConstant, mean, range, standardDeviation } from '../../numerics/statistics.ts';
import { listUsableDates, type Regressor } from '../forecasting/direct-regression.ts';

/** For an eigenvalue of the correlation matrix. It allows for data that were rounded to seven digits. */
const tolerance = 1e-11;

export interface Collinearity {
  /** Two series of which one is a constant plus a multiple of the other. */
  readonly duplicates?: readonly [string, string];
  /** Every series that is part of an exact linear relation. */
  readonly names: readonly string[];
}

export function findCollinearSeries(series: readonly Regressor[]): Collinearity {
  const dates = listUsableDates([series[0].values], series, 0);
  const varying = series
    .map(({ name, values }) => ({ name, values: pickElements(values, dates) }))
    .filter(({ values }) => !isConstant(values));
  // With no more periods than series, any series are collinear.
  if (varying.length < 2 || dates.length <= varying.length) return { names: [] };
  const centres = varying.map(({ values }) => mean(values));
  const norms = varying.map(({ values }) => standardDeviation(values) * Math.sqrt(dates.length - 1));
  const correlations = crossProduct(
    buildMatrix(dates.length, varying.length, (t, j) => (varying[j].values[t] - centres[j]) / norms[j]),
  );
  const { values, vectors } = symmetricEigen(correlations);
  const indices = range(0, varying.length - 1);
  const related = indices.filter((i) =>
    indices.some((k) => values[k] < tolerance && Math.abs(at(vectors, i, k)) > 1e-4),
  );
  const [duplicates] = related.flatMap((i) =>
    related
      .filter((j) => j > i && 1 - Math.abs(at(correlations, i, j)) < tolerance)
      .map((j) => [varying[i].name, varying[j].name] as const),
  );
  return { duplicates, names: related.map((i) => varying[i].name) };
}
