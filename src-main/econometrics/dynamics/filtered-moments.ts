/** The second moments of a state-space model's variables after a Hodrick–Prescott or ideal band-pass filter. */
import { LuDecomposition, Matrix as DenseMatrix } from 'ml-matrix';
import {
  add,
  at,
  buildMatrix,
  fromRows,
  identity,
  multiply,
  scaleMatrix,
  sliceRows,
  toRows,
  transpose,
  zeros,
} from '../../numerics/linear-algebra/matrix.ts';
import { semidefiniteRoot } from '../../numerics/state-space/smoother.ts';
import { maxAbsoluteValue } from '../../numerics/linear-algebra/vectors.ts';
import { countVariables, type PeriodMatrices } from '../state-space/model.ts';
import { negligibleVarianceShare, normaliseShares } from './impulse-response.ts';
import type { Moments } from './moments.ts';

export type MomentFilter = { readonly gridSize: number } & (
  | { readonly kind: 'hodrick-prescott'; readonly lambda: number }
  /** Keeps the cycles whose length in periods lies between these two, inclusive. */
  | { readonly kind: 'band-pass'; readonly minPeriod: number; readonly maxPeriod: number }
);

/** At the frequency 2π · index / gridSize, up to π. */
function computeGain(filter: MomentFilter, index: number): number {
  const period = filter.gridSize / index;
  if (filter.kind === 'band-pass') return Number(period >= filter.minPeriod && period <= filter.maxPeriod);
  const weight = 4 * filter.lambda * (1 - Math.cos((2 * Math.PI) / period)) ** 2;
  return weight / (1 + weight);
}

/**
 * Sums the filtered spectral density over a grid of frequencies ω. With s(t) = A s(t−1) + B e(t),
 * y(t) = C s(t−1) + D e(t) and orthogonal unit shocks e, the transfer function is
 *
 *     H(ω) = D + C (e^(−iω) I − A) X,   X = (I − 2 cos ω A + A²)⁻¹ B,
 *
 * which needs only a real linear solve. Both filters have no gain at ω = 0, so unit roots there are allowed.
 */
export function computeFilteredMoments(model: PeriodMatrices, lags: number, filter: MomentFilter): Moments {
  const [stateCount, count] = [model.system.columns, countVariables(model)];
  const impact = multiply(model.impact, transpose(semidefiniteRoot(model.shockCovariance)));
  const [a, c] = [sliceRows(model.system, 0, stateCount), sliceRows(model.system, stateCount)];
  const [b, d] = [sliceRows(impact, 0, stateCount), sliceRows(impact, stateCount)];
  const [onePlusSquare, ca] = [add(identity(stateCount), multiply(a, a)), multiply(c, a)];
  let covariance = zeros(count, count);
  const [autocovariance, varianceByShock] = [zeros(count, lags), zeros(count, impact.columns)];
  for (let index = 1; 2 * index <= filter.gridSize; index++) {
    // Each frequency ω below π has weight 2, to include −ω.
    const weight = ((2 * index < filter.gridSize ? 2 : 1) * computeGain(filter, index) ** 2) / filter.gridSize;
    if (weight === 0) continue;
    const frequency = (2 * Math.PI * index) / filter.gridSize;
    const x =
      b.data.length === 0
        ? b
        : fromRows(
            new LuDecomposition(toRows(add(onePlusSquare, a, -2 * Math.cos(frequency))))
              .solve(new DenseMatrix(toRows(b)))
              .to2DArray(),
          );
    const cx = multiply(c, x);
    const real = add(add(d, cx, Math.cos(frequency)), multiply(ca, x), -1);
    const imaginary = scaleMatrix(cx, -Math.sin(frequency));
    const density = add(multiply(real, transpose(real)), multiply(imaginary, transpose(imaginary)));
    covariance = add(covariance, density, weight);
    real.data.forEach((part, cell) => (varianceByShock.data[cell] += weight * (part ** 2 + imaginary.data[cell] ** 2)));
    for (let i = 0; i < count; i++) {
      for (let lag = 1; lag <= lags; lag++)
        autocovariance.data[i * lags + lag - 1] += weight * at(density, i, i) * Math.cos(lag * frequency);
    }
  }
  const floor = negligibleVarianceShare * maxAbsoluteValue(covariance.data);
  const sd = buildMatrix(count, 1, (i) => (at(covariance, i, i) > floor ? Math.sqrt(at(covariance, i, i)) : 0));
  const standardise = (value: number, i: number, j: number): number => value / (sd.data[i] * sd.data[j] || NaN);
  return {
    sd,
    correlation: buildMatrix(count, count, (i, j) => standardise(at(covariance, i, j), i, j)),
    autocorrelation: buildMatrix(count, lags, (i, lag) => standardise(at(autocovariance, i, lag), i, i)),
    shares: normaliseShares(varianceByShock, floor),
  };
}
