/** Nowcasts from a bridge equation or MIDAS regressions. Missing values are predicted one after another from their past. */
import {
  at,
  buildMatrix,
  column,
  dot,
  multiply,
  sliceColumns,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import type { Cell, Panel, PanelSmoother } from '../panel.ts';
import { sumTerms, type Equation } from './equation.ts';

export interface IndicatorModel {
  /** By series. They stand in for lags outside the panel. */
  readonly means: Float64Array;
  /** Element j − 1 is that of series j. */
  readonly autoregressions: readonly Equation[];
  readonly innovationCovariance: Matrix;
}

export interface RegressionModel extends IndicatorModel {
  /** The first applies to every quarter that has no other. */
  readonly equations: readonly Equation[];
  /** For MIDAS: the third month of the first equation's quarter. Each further equation is that of the next quarter. */
  readonly firstDirectMonth?: number;
}

const createValueReader =
  ({ means }: IndicatorModel, values: Matrix) =>
  ({ row, series }: Cell): number =>
    row < 0 || row >= values.rows ? means[series] : at(values, row, series);

/** A copy of `values` in which the indicators' cells that `pattern` lacks are predicted by their autoregressions. */
export function fillIndicators(model: IndicatorModel, values: Matrix, pattern: Matrix): Matrix {
  const filled = { ...values, data: values.data.slice() };
  const getValue = createValueReader(model, filled);
  model.autoregressions.forEach(({ intercept, terms }, a) => {
    for (let t = 0, i = a + 1; t < values.rows; t++, i += values.columns)
      if (Number.isNaN(pattern.data[i])) filled.data[i] = intercept + sumTerms(terms, t, getValue);
  });
  return filled;
}

export function createRegressionSmoother(
  model: RegressionModel,
  { firstMonth, values: pattern }: Panel,
): PanelSmoother {
  const { equations, autoregressions, firstDirectMonth } = model;
  const { rows, columns } = pattern;
  const isMissing = (t: number, j: number): boolean => Number.isNaN(at(pattern, t, j));
  const isQuarterEnd = (t: number): boolean => (firstMonth + t) % 3 === 2;
  const quarterRows = range(0, rows - 1).filter(isQuarterEnd);
  const missingQuarterRows = quarterRows.filter((t) => isMissing(t, 0));
  const getEquation = (t: number): Equation =>
    (firstDirectMonth === undefined ? undefined : equations[(firstMonth + t - firstDirectMonth) / 3]) ?? equations[0];

  function fillPanel(values: Matrix): Matrix {
    const filled = fillIndicators(model, values, pattern);
    const getValue = createValueReader(model, filled);
    for (const t of missingQuarterRows)
      filled.data[t * columns] = getEquation(t).intercept + sumTerms(getEquation(t).terms, t, getValue);
    // Between the ends of quarters: the indicators' part of the equation, plus the rest interpolated linearly.
    const indicatorTerms = equations[0].terms.filter(({ series }) => series > 0);
    const explained = Float64Array.from({ length: rows }, (_, t) => sumTerms(indicatorTerms, t, getValue));
    const getRest = (t: number): number => at(filled, t, 0) - explained[t];
    for (let t = 0; t < rows; t++) {
      const elapsed = (firstMonth + t + 1) % 3;
      if (elapsed === 0) continue;
      const [before, after] = [
        Math.max(quarterRows[0], t - elapsed),
        Math.min(quarterRows[quarterRows.length - 1], t - elapsed + 3),
      ];
      filled.data[t * columns] = explained[t] + ((3 - elapsed) * getRest(before) + elapsed * getRest(after)) / 3;
    }
    return filled;
  }

  /** The effect on a cell of a unit innovation in each missing cell; NaN for the target between the ends of quarters. */
  function traceInnovations(cell: Cell): Matrix {
    const effects = zeros(rows, columns);
    effects.data[cell.row * columns + cell.series] = cell.series > 0 || isQuarterEnd(cell.row) ? 1 : NaN;
    for (let j = 0; j < columns; j++) {
      for (let t = rows - 1; t >= 0; t--) {
        const effect = at(effects, t, j);
        if (!effect) continue;
        if (!isMissing(t, j)) {
          effects.data[t * columns + j] = 0;
          continue;
        }
        for (const { series, lag, coefficient } of (j === 0 ? getEquation(t) : autoregressions[j - 1]).terms)
          if (t >= lag && t - lag < rows) effects.data[(t - lag) * columns + series] += coefficient * effect;
      }
    }
    return effects;
  }

  return {
    estimateSeries(values, series) {
      const filled = fillPanel(values);
      return series.map((j) => column(filled, j));
    },
    computeCovariance(cells) {
      const forms = cells.map(traceInnovations).map((effects) => {
        const indicators = sliceColumns(effects, 1);
        const own = column(effects, 0).map((effect, t) => effect * Math.sqrt(getEquation(t).residualVariance));
        return { own, indicators: indicators.data, weighted: multiply(indicators, model.innovationCovariance).data };
      });
      return buildMatrix(
        cells.length,
        cells.length,
        (a, b) => dot(forms[a].own, forms[b].own) + dot(forms[a].weighted, forms[b].indicators),
      );
    },
    computeReleaseWeights(target, cells) {
      if (firstDirectMonth !== undefined) return undefined;
      const effects = traceInnovations(target);
      return Float64Array.from(cells, ({ row, series }) => at(effects, row, series));
    },
  };
}
