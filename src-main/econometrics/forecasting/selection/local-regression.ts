/** Regressions whose coefficients are polynomials in time near one date. */
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { findMinIndex } from '../../../numerics/linear-algebra/vectors.ts';
import { NormalEquations } from './range-regression.ts';

interface Rows {
  readonly x: Matrix;
  readonly y: Float64Array;
}

export interface LocalForm {
  /** 0, 1 or 2: locally constant, linear or quadratic. */
  readonly degree: number;
  readonly weight: (distance: number) => number;
}

export const uniformKernel = (): number => 1;
export const epanechnikovKernel = (distance: number): number => 1 - distance ** 2;

/**
 * Weighted least squares of y(t) on x(t) uᵈ, u = (t − centre) / reach, over |u| ≤ 1.
 * @returns The fitted value and the leverage of the regressors `at`, placed at the centre; NaN if they cannot be fitted.
 */
export function fitLocalPolynomial(
  { x, y }: Rows,
  form: LocalForm,
  centre: number,
  bandwidth: number,
  at: Float64Array,
): { fitted: number; leverage: number } {
  const p = x.columns;
  const size = p * (form.degree + 1);
  const equations = new NormalEquations(size);
  const terms = new Float64Array(size);
  const [first, last] = [
    Math.max(0, Math.ceil(centre - bandwidth)),
    Math.min(x.rows - 1, Math.floor(centre + bandwidth)),
  ];
  for (let t = first; t <= last; t++) {
    const distance = (t - centre) / bandwidth;
    const weight = form.weight(distance);
    for (let i = 0; i < size; i++) {
      terms[i] = i < p ? x.data[t * p + i] : terms[i - p] * distance;
      equations.solution[i] += weight * terms[i] * y[t];
      for (let j = 0; j <= i; j++) equations.cross.data[i * size + j] += weight * terms[i] * terms[j];
    }
  }
  if (last - first < size || !equations.solve(size)) return { fitted: NaN, leverage: NaN };
  terms.fill(0).set(at);
  return {
    fitted: at.reduce((total, value, i) => total + value * equations.solution[i], 0),
    leverage: equations.computeLeverage(terms),
  };
}

/**
 * Cai's (2007) choice among 0.1 T, 0.125 T, …, 0.7 T, equation (17): the least ln σ̂² + 2 (tr H + 1) / (n − tr H − 2),
 * with H the smoother. Undefined if no bandwidth can be fitted.
 */
export function forecastByAic(
  rows: Rows,
  form: LocalForm,
  horizon: number,
  latest: Float64Array,
): { forecast: number; reach: number } | undefined {
  const { rows: n, columns: p, data } = rows.x;
  const bandwidths = range(4, 28).map((step) => (step * (n + horizon)) / 40);
  const forecasts = bandwidths.map(
    (bandwidth) => fitLocalPolynomial(rows, form, n + horizon - 1, bandwidth, latest).fitted,
  );
  const criteria = bandwidths.map((bandwidth, k) => {
    let [squares, trace] = [0, 0];
    for (let s = 0; s < n; s++) {
      const { fitted, leverage } = fitLocalPolynomial(rows, form, s, bandwidth, data.subarray(s * p, (s + 1) * p));
      squares += (rows.y[s] - fitted) ** 2;
      trace += leverage;
    }
    return trace < n - 2 && !Number.isNaN(forecasts[k])
      ? Math.log(squares / n) + (2 * (trace + 1)) / (n - trace - 2)
      : NaN;
  });
  const best = findMinIndex(criteria);
  return best < 0 ? undefined : { forecast: forecasts[best], reach: bandwidths[best] };
}
