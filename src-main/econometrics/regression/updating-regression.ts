import { zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';

/**
 * Least squares to which rows are added, and from which they are taken, one at a time in O(k²) and without allocating.
 * It keeps the triangle [R z] of a QR factorisation: Givens rotations add a row, and hyperbolic ones remove it.
 */
export class UpdatingRegression {
  /** One row for each regressor and one column for each response, as of the last `solve`. */
  readonly coefficients: Matrix;
  readonly #width: number;
  readonly #triangle: Float64Array;
  readonly #row: Float64Array;
  /** Each regressor's sum of squares, against which its pivot is judged. */
  readonly #squares: Float64Array;

  constructor(regressors: number, responses = 1) {
    this.coefficients = zeros(regressors, responses);
    this.#width = regressors + responses;
    this.#triangle = new Float64Array(regressors * this.#width);
    this.#row = new Float64Array(this.#width);
    this.#squares = new Float64Array(regressors);
  }

  clear(): void {
    this.#triangle.fill(0);
    this.#squares.fill(0);
  }

  /** Adds row `t` of x and y. */
  add(x: Matrix, y: Matrix, t: number): void {
    this.#rotate(x, y, t, 1);
  }

  /** Removes a row that was added. Returns false if that would lose accuracy: then `clear`, and add the rest again. */
  remove(x: Matrix, y: Matrix, t: number): boolean {
    return this.#rotate(x, y, t, -1);
  }

  /** Updates `coefficients`. Returns false if the regressors are collinear in the rows held. */
  solve(): boolean {
    const { rows: k, columns: m, data } = this.coefficients;
    const [triangle, width] = [this.#triangle, this.#width];
    for (let i = k - 1; i >= 0; i--) {
      const pivot = triangle[i * width + i];
      if (!(pivot * pivot > 1e-18 * this.#squares[i])) return false;
      for (let response = 0; response < m; response++) {
        let rest = triangle[i * width + k + response];
        for (let j = i + 1; j < k; j++) rest -= triangle[i * width + j] * data[j * m + response];
        data[i * m + response] = rest / pivot;
      }
    }
    return true;
  }

  /** The fitted value of a response at row `t` of x, as of the last `solve`. */
  predict(x: Matrix, t: number, response = 0): number {
    const { rows: k, columns: m, data } = this.coefficients;
    let total = 0;
    for (let j = 0; j < k; j++) total += x.data[t * k + j] * data[j * m + response];
    return total;
  }

  #rotate(x: Matrix, y: Matrix, t: number, sign: 1 | -1): boolean {
    const { rows: k, columns: m } = this.coefficients;
    const [triangle, row, width] = [this.#triangle, this.#row, this.#width];
    for (let j = 0; j < k; j++) this.#squares[j] += sign * (row[j] = x.data[t * k + j]) ** 2;
    for (let j = 0; j < m; j++) row[k + j] = y.data[t * m + j];
    for (let i = 0; i < k; i++) {
      if (row[i] === 0) continue;
      const pivot = triangle[i * width + i];
      const square = pivot * pivot + sign * row[i] * row[i];
      if (sign < 0 && !(square > 1e-3 * pivot * pivot)) return false;
      const length = Math.sqrt(square);
      const cosine = pivot / length;
      const sine = row[i] / length;
      for (let j = i; j < width; j++) {
        const above = triangle[i * width + j];
        triangle[i * width + j] = cosine * above + sign * sine * row[j];
        row[j] = cosine * row[j] - sine * above;
      }
    }
    return true;
  }
}
