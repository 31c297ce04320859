/** Least squares on any range of rows and any subset of columns, fast enough to search over both. */
import { zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';

/** Solves Q b = s by Cholesky's method in buffers that it keeps, so that it allocates nothing. */
export class NormalEquations {
  /** Q, of which the lower triangle is read. Its factor L afterwards. */
  readonly cross: Matrix;
  /** s, and afterwards b. */
  readonly solution: Float64Array;
  /** s′Q⁻¹s */
  explained = 0;

  constructor(width: number) {
    this.cross = zeros(width, width);
    this.solution = new Float64Array(width);
  }

  /** For the first `size` unknowns, whose regressors have about unit length. False if they are collinear. */
  solve(size: number): boolean {
    const { data: l, columns: width } = this.cross;
    const b = this.solution;
    let explained = 0;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let rest = l[i * width + j];
        for (let k = 0; k < j; k++) rest -= l[i * width + k] * l[j * width + k];
        if (i === j && !(rest > 1e-12)) return false;
        l[i * width + j] = i === j ? Math.sqrt(rest) : rest / l[j * width + j];
      }
      for (let k = 0; k < i; k++) b[i] -= l[i * width + k] * b[k];
      b[i] /= l[i * width + i];
      explained += b[i] * b[i];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let k = i + 1; k < size; k++) b[i] -= l[k * width + i] * b[k];
      b[i] /= l[i * width + i];
    }
    this.explained = explained;
    return true;
  }

  /** x′Q⁻¹x, as of the last `solve`. */
  computeLeverage(x: ArrayLike<number>): number {
    const { data: l, columns: width } = this.cross;
    const solved = Array.from(x);
    return solved.reduce((total, _, i) => {
      for (let k = 0; k < i; k++) solved[i] -= l[i * width + k] * solved[k];
      return total + (solved[i] /= l[i * width + i]) ** 2;
    }, 0);
  }
}

/** Keeps running sums of x x′, x y and y². Centre the columns and give them unit length first. Ranges leave out `end`. */
export class RangeRegression {
  readonly x: Matrix;
  readonly y: Float64Array;
  /** Row t is x(t) y(t), or its resampled value. */
  readonly scores: Float64Array;
  readonly equations: NormalEquations;
  readonly #all: readonly number[];
  readonly #cross: Float64Array;
  readonly #scoreSums: Float64Array;
  readonly #squares: Float64Array;
  #columns: readonly number[];

  constructor(x: Matrix, y: Float64Array, scores?: Float64Array) {
    const { rows: n, columns: p, data } = x;
    [this.x, this.y, this.scores] = [x, y, scores ?? new Float64Array(n * p)];
    this.equations = new NormalEquations(p);
    this.#columns = this.#all = range(0, p - 1);
    this.#cross = new Float64Array((n + 1) * p * p);
    this.#scoreSums = new Float64Array((n + 1) * p);
    this.#squares = new Float64Array(n + 1);
    for (let t = 0; t < n; t++) {
      this.#squares[t + 1] = this.#squares[t] + y[t] * y[t];
      for (let k = t * p; k < (t + 1) * p; k++) {
        if (!scores) this.scores[k] = data[k] * y[t];
        this.#scoreSums[k + p] = this.#scoreSums[k] + this.scores[k];
        for (let j = 0; j < p; j++) this.#cross[(k + p) * p + j] = this.#cross[k * p + j] + data[k] * data[t * p + j];
      }
    }
  }

  /** False if the columns are collinear in those rows. */
  fit(start: number, end: number, columns = this.#all): boolean {
    const p = this.x.columns;
    const { cross, solution } = this.equations;
    this.#columns = columns;
    for (let i = 0; i < columns.length; i++) {
      const last = end * p + columns[i];
      const first = start * p + columns[i];
      solution[i] = this.#scoreSums[last] - this.#scoreSums[first];
      for (let j = 0; j <= i; j++)
        cross.data[i * p + j] = this.#cross[last * p + columns[j]] - this.#cross[first * p + columns[j]];
    }
    return end - start >= columns.length && this.equations.solve(columns.length);
  }

  /** The last fit's coefficients times row `t` of a matrix as wide as x. */
  predict(rows: Float64Array, t = 0): number {
    let total = 0;
    for (let i = 0; i < this.#columns.length; i++)
      total += this.equations.solution[i] * rows[t * this.x.columns + this.#columns[i]];
    return total;
  }

  /** The last fit's, with zeros for the columns left out. */
  getCoefficients(): Float64Array {
    const all = new Float64Array(this.x.columns);
    this.#columns.forEach((column, i) => (all[column] = this.equations.solution[i]));
    return all;
  }

  /** The sum of squared residuals of a new fit; NaN if there is none. */
  computeResidualSquares(start: number, end: number, columns = this.#all): number {
    return this.fit(start, end, columns)
      ? Math.max(0, this.#squares[end] - this.#squares[start] - this.equations.explained)
      : NaN;
  }
}
