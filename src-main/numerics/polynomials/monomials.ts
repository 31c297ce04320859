/**
 * Homogeneous polynomials of degree 0 to 3, stored as one coefficient for each distinct monomial. Monomials are in
 * colexicographic order, so those of the first k variables are a prefix. A set of polynomials is a matrix with a row for each.
 */
import { addCrossProduct, dot, row, zeros, type Matrix } from '../linear-algebra/matrix.ts';

export interface MonomialBasis {
  readonly variableCount: number;
  readonly degree: number;
  readonly size: number;
  /** The number of monomials of one degree less. */
  readonly lowerSize: number;
  /** Element a · lowerSize + t: the index of variable a times monomial t of one degree less. */
  readonly productIndices: Int32Array;
  /** In the same layout: the exponent of variable a in that product. */
  readonly exponents: Uint8Array;
  /** For each monomial, the product of the factorials of its exponents. */
  readonly factorials: Float64Array;
}

const basisCache = new Map<number, MonomialBasis>();
let productWorkspace = new Float64Array(0);

export function countMonomials(variableCount: number, degree: number): number {
  let count = 1;
  for (let k = 0; k < degree; k++) count = (count * (variableCount + k)) / (k + 1);
  return count;
}

/** Each monomial as the ascending list of its variables. */
export function listMonomials(variableCount: number, degree: number): number[][] {
  if (degree === 0) return [[]];
  const lower = listMonomials(variableCount, degree - 1);
  return Array.from({ length: variableCount }, (_, last) =>
    lower.slice(0, countMonomials(last + 1, degree - 1)).map((monomial) => [...monomial, last]),
  ).flat();
}

function buildMonomialBasis(variableCount: number, degree: number): MonomialBasis {
  const lower = degree === 0 ? [] : listMonomials(variableCount, degree - 1);
  const size = countMonomials(variableCount, degree);
  const productIndices = new Int32Array(variableCount * lower.length);
  const exponents = new Uint8Array(productIndices.length);
  const factorials = new Float64Array(size).fill(1);
  lower.forEach((monomial, t) => {
    const lowerFactorial = monomial.length === 2 && monomial[0] === monomial[1] ? 2 : 1;
    for (let a = 0; a < variableCount; a++) {
      // The index of an ascending list v is Σₖ countMonomials(vₖ, k), for positions k from 1.
      let [index, position, exponent] = [0, 1, 1];
      for (let k = 0; k < monomial.length; k++) {
        index += countMonomials(monomial[k], monomial[k] <= a ? k + 1 : k + 2);
        if (monomial[k] <= a) position++;
        if (monomial[k] === a) exponent++;
      }
      index += countMonomials(a, position);
      productIndices[a * lower.length + t] = index;
      exponents[a * lower.length + t] = exponent;
      factorials[index] = lowerFactorial * exponent;
    }
  });
  return { variableCount, degree, size, lowerSize: lower.length, productIndices, exponents, factorials };
}

export function getMonomialBasis(variableCount: number, degree: number): MonomialBasis {
  const key = 4 * variableCount + degree;
  const basis = basisCache.get(key) ?? buildMonomialBasis(variableCount, degree);
  basisCache.set(key, basis);
  return basis;
}

/** The values of the monomials at `point`, from the values of those of one degree less. */
export function evaluateMonomials(point: Float64Array, lowerValues: Float64Array, basis: MonomialBasis): Float64Array {
  const values = new Float64Array(basis.size);
  for (let last = 0, index = 0; last < point.length; last++) {
    const count = countMonomials(last + 1, basis.degree - 1);
    for (let t = 0; t < count; t++) values[index++] = point[last] * lowerValues[t];
  }
  return values;
}

/** sum += Σ weights[a, t] · variable a · monomial t of one degree less. */
export function addMonomialProducts({ data }: Matrix, { productIndices }: MonomialBasis, sum: Float64Array): void {
  for (let i = 0; i < data.length; i++) sum[productIndices[i]] += data[i];
}

/** sum += Σᵢ (row i of `linear`) · (row i of `lower`), where `lower` has polynomials of one degree less than `basis`. */
export function addPolynomialProducts(linear: Matrix, lower: Matrix, basis: MonomialBasis, sum: Float64Array): void {
  const length = linear.columns * lower.columns;
  if (productWorkspace.length < length) productWorkspace = new Float64Array(length);
  const weights = { rows: linear.columns, columns: lower.columns, data: productWorkspace.subarray(0, length).fill(0) };
  addCrossProduct(linear, lower, weights);
  addMonomialProducts(weights, basis, sum);
}

/** Row a is the derivative with respect to variable a. For a quadratic this is the Hessian. */
export function differentiatePolynomial(polynomial: Float64Array, basis: MonomialBasis): Matrix {
  const { variableCount, lowerSize, productIndices, exponents } = basis;
  const gradient = zeros(variableCount, lowerSize);
  for (let i = 0; i < productIndices.length; i++) gradient.data[i] = exponents[i] * polynomial[productIndices[i]];
  return gradient;
}

/** The expected values of the quadratic monomials of a vector with mean zero and this covariance. */
export function packCovariance({ rows, data }: Matrix): Float64Array {
  const moments = new Float64Array(countMonomials(rows, 2));
  for (let b = 0, index = 0; b < rows; b++) for (let a = 0; a <= b; a++) moments[index++] = data[b * rows + a];
  return moments;
}

/** For each cubic, the expected value of its gradient at a random vector with mean zero and this covariance. */
export function computeMeanGradients(cubics: Matrix, covariance: Matrix): Matrix {
  const [basis, moments] = [getMonomialBasis(covariance.rows, 3), packCovariance(covariance)];
  const means = zeros(cubics.rows, covariance.rows);
  for (let i = 0; i < cubics.rows; i++) {
    const gradient = differentiatePolynomial(row(cubics, i), basis);
    for (let a = 0; a < gradient.rows; a++) means.data[i * gradient.rows + a] = dot(row(gradient, a), moments);
  }
  return means;
}
