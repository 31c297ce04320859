/** The stationary distribution of the presample terms of an ARMA process with unit innovation variance. */
import { choleskyInPlace } from '../../../numerics/linear-algebra/cholesky.ts';
import { zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { reduceAutoregression, type ArmaPolynomials } from './polynomials.ts';

/** Keeps the covariance positive definite where a coefficient is zero or two roots cancel. */
const ridge = 1e-13;

/**
 * For w(t) = Σ φᵢ w(t − i) + e(t) + Σ θⱼ e(t − j), let u(t) be the terms dated before period 0, for t < max(p, q).
 * The function returned gives the Cholesky factor of Cov u in its lower triangle, overwriting its previous result, or
 * undefined if the process is not stationary.
 */
export function createInitialStateFactoriser(
  p: number,
  q: number,
): (polynomials: ArmaPolynomials) => Matrix | undefined {
  const size = Math.max(p, q);
  const factor = zeros(size, size);
  const table = new Float64Array((p + 1) ** 2);
  const createVector = (): Float64Array => new Float64Array(p + q + 2);
  const [phi, theta, psi, arCovariances, covariances, stateCovariances] = Array.from({ length: 6 }, createVector);

  /** Writes the autocovariances of w up to lag p, as those of the pure autoregression convolved with the MA part's. */
  function computeAutocovariances(ar: Float64Array): boolean {
    arCovariances[0] = reduceAutoregression(ar, table);
    for (let k = 1; k <= p + q; k++) {
      const order = Math.min(k, p);
      let total = 0;
      for (let j = 1; j <= order; j++) total -= table[order * (p + 1) + j] * arCovariances[k - j];
      arCovariances[k] = total;
    }
    covariances.fill(0);
    for (let lag = 0; lag <= q; lag++) {
      let weight = 0;
      for (let j = lag; j <= q; j++) weight += theta[j] * theta[j - lag];
      for (let k = 0; k <= p; k++)
        covariances[k] += weight * (arCovariances[k + lag] + (lag > 0 ? arCovariances[Math.abs(k - lag)] : 0));
    }
    return covariances[0] > 0;
  }

  return ({ ar, ma }) => {
    for (let i = 1; i <= p; i++) phi[i] = -ar[i];
    theta.set(ma);
    if (!computeAutocovariances(ar)) return undefined;
    for (let k = 0; k <= q; k++) {
      psi[k] = theta[k];
      for (let j = 1; j <= Math.min(k, p); j++) psi[k] += phi[j] * psi[k - j];
    }
    // The covariance of w with element k of the state in Harvey's (1989) form.
    for (let k = 1; k <= size; k++) {
      let total = 0;
      for (let m = k; m < p; m++) total += phi[m + 1] * covariances[m + 1 - k];
      for (let m = k; m <= q; m++) total += theta[m] * psi[m - k];
      stateCovariances[k] = total;
    }
    const { data } = factor;
    for (let i = size; i > 0; i--) {
      for (let j = 1; j <= i; j++) {
        data[(i - 1) * size + j - 1] =
          phi[i] * (phi[j] * covariances[0] + stateCovariances[j]) +
          phi[j] * stateCovariances[i] +
          theta[i] * theta[j] +
          (i < size ? data[i * size + j] : 0);
      }
    }
    for (let i = 0; i < size; i++) data[i * size + i] += ridge * covariances[0];
    return choleskyInPlace(factor, 0) ? factor : undefined;
  };
}
