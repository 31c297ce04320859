/** Sparse LU factorisation of a matrix whose nonzeros lie in a band, which may itself be sparse. */

/** A square matrix in compressed sparse column form. */
export interface SparseMatrix {
  /** Column j is in the elements from `starts[j]` up to, and not including, `starts[j + 1]`. */
  readonly starts: Int32Array;
  /** A row may occur twice in a column, and its values then add. */
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

/** A row may be the pivot if its element is at least this share of the column's largest. */
const pivotThreshold = 1e-3;
/** A column is dependent on the earlier ones if elimination leaves at most this share of its largest element. */
const rankTolerance = 1e-13;

/** The off-diagonal columns of a triangular factor, in arrays that grow as needed. */
class TriangularFactor {
  readonly starts: Int32Array;
  rows: Int32Array;
  values: Float64Array;

  constructor(size: number, capacity: number) {
    this.starts = new Int32Array(size + 1);
    this.rows = new Int32Array(capacity);
    this.values = new Float64Array(capacity);
  }

  reserve(capacity: number): void {
    if (capacity <= this.rows.length) return;
    const [rows, values] = [new Int32Array(2 * capacity), new Float64Array(2 * capacity)];
    rows.set(this.rows);
    values.set(this.values);
    [this.rows, this.values] = [rows, values];
  }
}

/**
 * Left-looking elimination with threshold row pivoting, in the given order of the columns. The band bounds the search
 * for the earlier columns that update a column, so no symbolic analysis is needed. Rows should be equilibrated.
 */
export class BandedLu {
  /** The columns of the last matrix that depend on earlier ones. `solve` sets their unknowns to zero. */
  dependentColumns: number[] = [];
  readonly #lower: TriangularFactor;
  /** Its row indices are those of the pivot rows. */
  readonly #upper: TriangularFactor;
  readonly #pivots: Float64Array;
  /** By column; `size` for a dependent column, where the work vector is always zero. */
  readonly #pivotRows: Int32Array;
  readonly #rowCosts: Int32Array;
  readonly #work: Float64Array;

  /** @param rowCosts Of the rows that pass the threshold, the one with the lowest cost is the pivot. */
  constructor(rowCosts: Int32Array) {
    const size = rowCosts.length;
    this.#lower = new TriangularFactor(size, 8 * size);
    this.#upper = new TriangularFactor(size, 8 * size);
    this.#pivots = new Float64Array(size);
    this.#pivotRows = new Int32Array(size);
    this.#rowCosts = rowCosts;
    this.#work = new Float64Array(size + 1);
  }

  factorise({ starts, rows, values }: SparseMatrix): void {
    const [work, size] = [this.#work.fill(0), this.#pivots.length];
    const pivotColumns = new Int32Array(size).fill(size);
    /** The rows that have occurred and are not yet pivots. */
    const activeRows = new Int32Array(size);
    let activeCount = 0;
    let nextRow = 0;
    this.dependentColumns = [];
    for (let k = 0; k < size; k++) {
      let firstColumn = k;
      let norm = 0;
      for (let p = starts[k]; p < starts[k + 1]; p++) {
        const row = rows[p];
        work[row] += values[p];
        norm = Math.max(norm, Math.abs(values[p]));
        if (pivotColumns[row] < firstColumn) firstColumn = pivotColumns[row];
        while (nextRow <= row) activeRows[activeCount++] = nextRow++;
      }
      this.#applyEarlierColumns(firstColumn, k);
      const position = this.#selectPivot(activeRows, activeCount, norm);
      if (position < 0) {
        this.dependentColumns.push(k);
        this.#pivotRows[k] = size;
        this.#pivots[k] = Infinity;
      } else {
        const row = activeRows[position];
        activeRows[position] = activeRows[--activeCount];
        pivotColumns[row] = k;
        this.#pivotRows[k] = row;
        this.#pivots[k] = work[row];
        work[row] = 0;
      }
      this.#storeMultipliers(k, activeRows, activeCount);
    }
  }

  /** Writes the x of A x = b. */
  solve(b: Float64Array, x: Float64Array): void {
    const [work, pivotRows, pivots] = [this.#work, this.#pivotRows, this.#pivots];
    work.fill(0).set(b);
    for (let k = 0; k < x.length; k++) subtractColumn(this.#lower, k, work[pivotRows[k]], work);
    for (let k = x.length - 1; k >= 0; k--) {
      x[k] = work[pivotRows[k]] / pivots[k];
      subtractColumn(this.#upper, k, x[k], work);
    }
  }

  #applyEarlierColumns(firstColumn: number, k: number): void {
    const work = this.#work;
    const pivotRows = this.#pivotRows;
    const upper = this.#upper;
    let count = upper.starts[k];
    upper.reserve(count + k - firstColumn);
    const { starts, rows, values } = this.#lower;
    const { rows: upperRows, values: upperValues } = upper;
    for (let j = firstColumn; j < k; j++) {
      const row = pivotRows[j];
      const value = work[row];
      if (value === 0) continue;
      work[row] = 0;
      upperRows[count] = row;
      upperValues[count++] = value;
      for (let p = starts[j], end = starts[j + 1]; p < end; p++) work[rows[p]] -= values[p] * value;
    }
    upper.starts[k + 1] = count;
  }

  /** The pivot's position in `activeRows`; −1 if there is none. */
  #selectPivot(activeRows: Int32Array, activeCount: number, norm: number): number {
    const work = this.#work;
    const costs = this.#rowCosts;
    let largest = 0;
    for (let i = 0; i < activeCount; i++) {
      const magnitude = Math.abs(work[activeRows[i]]);
      if (magnitude > largest) largest = magnitude;
    }
    if (largest <= rankTolerance * norm) return -1;
    let best = -1;
    for (let i = 0; i < activeCount; i++) {
      const row = activeRows[i];
      if (Math.abs(work[row]) >= pivotThreshold * largest && (best < 0 || costs[row] < costs[activeRows[best]]))
        best = i;
    }
    return best;
  }

  #storeMultipliers(k: number, activeRows: Int32Array, activeCount: number): void {
    const work = this.#work;
    const lower = this.#lower;
    const inverse = 1 / this.#pivots[k];
    let count = lower.starts[k];
    lower.reserve(count + activeCount);
    const { rows, values } = lower;
    for (let i = 0; i < activeCount; i++) {
      const row = activeRows[i];
      if (work[row] === 0) continue;
      rows[count] = row;
      values[count++] = work[row] * inverse;
      work[row] = 0;
    }
    lower.starts[k + 1] = count;
  }
}

function subtractColumn(
  { starts, rows, values }: TriangularFactor,
  k: number,
  scale: number,
  work: Float64Array,
): void {
  if (scale === 0) return;
  for (let p = starts[k], end = starts[k + 1]; p < end; p++) work[rows[p]] -= values[p] * scale;
}
