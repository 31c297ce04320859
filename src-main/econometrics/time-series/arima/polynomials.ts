/** Lag polynomials. Element j of an array is the coefficient of Lʲ, and element 0 is 1. */

export interface ArimaOrder {
  /** p, d and q. */
  readonly order: readonly number[];
  /** P, D and Q. */
  readonly seasonalOrder: readonly number[];
  /** Observations in one seasonal cycle. */
  readonly period: number;
}

/** Multiplies `polynomial` in place by 1 + sign · Σ cⱼ L^(j · step). It must be long enough for the product. */
function multiplyByFactor(polynomial: Float64Array, factor: ArrayLike<number>, sign: number, step: number): void {
  for (let i = polynomial.length - 1; i >= step; i--)
    for (let j = 1; j <= factor.length && j * step <= i; j++)
      polynomial[i] += sign * factor[j - 1] * polynomial[i - j * step];
}

/** (1 − L)ᵈ (1 − Lˢ)ᴰ */
export function buildDifferencePolynomial({ order, seasonalOrder, period }: ArimaOrder): Float64Array {
  const polynomial = new Float64Array(order[1] + seasonalOrder[1] * period + 1).fill(1, 0, 1);
  for (let i = 0; i < order[1] + seasonalOrder[1]; i++)
    multiplyByFactor(polynomial, [1], -1, i < order[1] ? 1 : period);
  return polynomial;
}

/** The polynomial applied to `values`, which loses as many leading rows as its degree. */
export function applyPolynomial(polynomial: Float64Array, values: Float64Array): Float64Array {
  const degree = polynomial.length - 1;
  const result = new Float64Array(Math.max(0, values.length - degree));
  for (let j = 0; j <= degree; j++)
    for (let t = 0; polynomial[j] !== 0 && t < result.length; t++) result[t] += polynomial[j] * values[t + degree - j];
  return result;
}

/** The sizes of the four groups of coefficients, in their order: AR, MA, seasonal AR and seasonal MA. */
export function listGroupSizes({ order, seasonalOrder }: ArimaOrder): number[] {
  return [order[0], order[2], seasonalOrder[0], seasonalOrder[2]];
}

export interface ArmaPolynomials {
  readonly ar: Float64Array;
  readonly ma: Float64Array;
}

/** The function returned multiplies out the seasonal factors, and overwrites its previous result. */
export function createPolynomialExpander(model: ArimaOrder): (coefficients: Float64Array) => ArmaPolynomials {
  const [p, q, seasonalP, seasonalQ] = listGroupSizes(model);
  const { period } = model;
  const [ar, ma] = [p + seasonalP * period, q + seasonalQ * period].map((degree) => new Float64Array(degree + 1));
  const expand = (polynomial: Float64Array, all: Float64Array, sign: number, bounds: readonly number[]): void => {
    polynomial.fill(0);
    for (let i = 0; i <= bounds[1]; i++)
      for (let j = 0; j <= bounds[3]; j++)
        polynomial[i + j * period] +=
          (i === 0 ? 1 : sign * all[bounds[0] + i - 1]) * (j === 0 ? 1 : sign * all[bounds[2] + j - 1]);
  };
  const [arBounds, maBounds] = [
    [0, p, p + q, seasonalP],
    [p, q, p + q + seasonalP, seasonalQ],
  ];
  const polynomials = { ar, ma };
  return (coefficients) => {
    expand(ar, coefficients, -1, arBounds);
    expand(ma, coefficients, 1, maBounds);
    return polynomials;
  };
}

/**
 * Writes the coefficients of a stationary and invertible model for any `point` (Monahan 1984). Its elements give partial
 * autocorrelations: by tanh for an AR factor, and by sin for an MA factor, whose maximum is often on the unit circle.
 */
export function mapToCoefficients(point: Float64Array, sizes: readonly number[], coefficients: Float64Array): void {
  for (let group = 0, start = 0; group < sizes.length; start += sizes[group++]) {
    const isAr = group % 2 === 0;
    for (let k = 0; k < sizes[group]; k++) {
      const partial = isAr ? Math.tanh(point[start + k]) : Math.sin(point[start + k]);
      const weight = isAr ? -partial : partial;
      for (let i = start, j = start + k - 1; i <= j; i++, j--) {
        const held = coefficients[i];
        coefficients[i] += weight * coefficients[j];
        if (i < j) coefficients[j] += weight * held;
      }
      coefficients[start + k] = partial;
    }
  }
}

/**
 * Levinson's recursion in reverse. Row m of `table`, whose rows are as long as the polynomial, gets the best predictor
 * of order m.
 * @returns The variance of the autoregression for a unit innovation variance; NaN if a root is on or in the unit circle.
 */
export function reduceAutoregression(polynomial: Float64Array, table: Float64Array): number {
  const width = polynomial.length;
  table.set(polynomial, (width - 1) * width);
  let variance = 1;
  for (let m = width - 1; m > 0; m--) {
    const row = m * width;
    const partial = table[row + m];
    const factor = 1 / (1 - partial * partial);
    if (!(factor > 0 && factor < Infinity)) return NaN;
    variance *= factor;
    for (let j = 1; j < m; j++) table[row - width + j] = factor * (table[row + j] - partial * table[row + m - j]);
  }
  return variance;
}

export function hasRootsOutside(polynomial: Float64Array, radius: number): boolean {
  const scaled = polynomial.map((value, j) => value * radius ** j);
  return reduceAutoregression(scaled, new Float64Array(scaled.length ** 2)) > 0;
}
