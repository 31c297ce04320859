/** Regressions on lags of a panel's series. Series 0 is the quarterly target, and the others are monthly indicators. */
import { at, buildMatrix, dot, multiply, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { leastSquares } from '../../regression/least-squares.ts';
import { listObservedRows, type Cell } from '../panel.ts';

interface LagTerm {
  readonly series: number;
  /** In months. */
  readonly lag: number;
}

export interface Equation {
  readonly intercept: number;
  readonly terms: readonly (LagTerm & { readonly coefficient: number })[];
  /** With the regression's degrees of freedom as divisor. */
  readonly residualVariance: number;
  readonly rowCount: number;
}

/** Consecutive lags of one series. */
export interface LagBlock {
  readonly name: string;
  readonly terms: readonly LagTerm[];
  /** Terms × regressors: the block's regressors are these combinations of its terms. */
  readonly basis: Matrix;
}

/** The rows in which the response and every term are observed. */
export interface CompleteRows {
  readonly y: Matrix;
  /** By block: a column for each term. */
  readonly lagged: readonly Matrix[];
}

export function selectCompleteRows(values: Matrix, response: number, blocks: readonly LagBlock[]): CompleteRows {
  const getLagged = (t: number, { series, lag }: LagTerm): number =>
    t < lag || t - lag >= values.rows ? NaN : at(values, t - lag, series);
  const rows = listObservedRows(values, response).filter((t) =>
    blocks.every(({ terms }) => terms.every((term) => !Number.isNaN(getLagged(t, term)))),
  );
  return {
    y: buildMatrix(rows.length, 1, (i) => at(values, rows[i], response)),
    lagged: blocks.map(({ terms }) => buildMatrix(rows.length, terms.length, (i, a) => getLagged(rows[i], terms[a]))),
  };
}

/** @throws {AnalysisError} If there are too few rows, or the regressors are collinear. */
export function fitEquation({ y, lagged }: CompleteRows, blocks: readonly LagBlock[]): Equation {
  const names = ['constant', ...blocks.flatMap(({ name, basis }) => Array<string>(basis.columns).fill(`"${name}"`))];
  const x = zeros(y.rows, names.length);
  for (let i = 0; i < y.rows; i++) x.data[i * x.columns] = 1;
  let offset = 1;
  const offsets = blocks.map(({ basis }, b) => {
    const { columns, data } = multiply(lagged[b], basis);
    for (let i = 0; i < y.rows; i++)
      for (let a = 0; a < columns; a++) x.data[i * x.columns + offset + a] = data[i * columns + a];
    return (offset += columns) - columns;
  });
  const { coefficients, residuals, degreesOfFreedom } = leastSquares(x, y, names);
  const terms = blocks.flatMap(({ terms: own, basis }, b) => {
    const slopes = {
      rows: basis.columns,
      columns: 1,
      data: coefficients.data.slice(offsets[b], offsets[b] + basis.columns),
    };
    const { data } = multiply(basis, slopes);
    return own.map(({ series, lag }, a) => ({ series, lag, coefficient: data[a] }));
  });
  const residualVariance = dot(residuals.data, residuals.data) / degreesOfFreedom;
  return { intercept: coefficients.data[0], terms, residualVariance, rowCount: y.rows };
}

/** The sum of an equation's terms in row t, without its intercept. */
export function sumTerms(terms: Equation['terms'], t: number, getValue: (cell: Cell) => number): number {
  return terms.reduce(
    (total, { series, lag, coefficient }) => total + coefficient * getValue({ row: t - lag, series }),
    0,
  );
}
