/** A shock identified by an external instrument z: its impact is proportional to Cov(u, z) (Stock and Watson 2018). */
import { inverseQuadraticForm } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  buildMatrix,
  columnMatrix,
  crossProduct,
  scaleMatrix,
  selectRows,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { sum } from '../../../numerics/statistics.ts';
import { getDefaultBlockLength, resampleRows } from '../../regression/bootstrap.ts';
import { centreColumns } from '../../regression/hac.ts';
import { computeFirstStage, estimatePartialEffects, type FirstStage } from '../../regression/partial-effect.ts';
import type { VarParameters } from '../parameters.ts';
import { factoriseCovariance } from './identification.ts';

/** Every `residuals` argument has a row for each row of the VAR, divided by that row's scale. */
export class ExternalInstrument {
  readonly blockLength: number;
  readonly #name: string;
  readonly #scales: Float64Array;
  readonly #observedRows: number[];
  readonly #missingRows: number[];
  /** Centred, and divided by the scales. */
  readonly #values: Float64Array;

  /** @param values One for each row of the VAR; NaN is missing. */
  constructor(name: string, values: Float64Array, scales: Float64Array) {
    const rows = [...values.keys()];
    const observed = rows.filter((t) => !Number.isNaN(values[t]));
    const centre = sum(observed.map((t) => values[t] / scales[t] ** 2)) / sum(observed.map((t) => 1 / scales[t] ** 2));
    this.blockLength = getDefaultBlockLength(observed.length);
    this.#name = name;
    this.#scales = scales;
    this.#observedRows = observed;
    this.#missingRows = rows.filter((t) => Number.isNaN(values[t]));
    this.#values = values.map((value, t) => (value - centre) / scales[t]);
  }

  /** Regresses the residuals on a constant and the instrument. The impact has one standard deviation and raises `series`. */
  identifyShock(
    parameters: VarParameters,
    residuals: Matrix,
    series: number,
  ): { impact: Matrix; firstStage: FirstStage } {
    const rows = this.#observedRows;
    const x = buildMatrix(rows.length, 2, (t, j) => (j === 0 ? 1 / this.#scales[rows[t]] : this.#values[rows[t]]));
    const fit = estimatePartialEffects(x, selectRows(residuals, rows), ['constant', this.#name]);
    const size = Math.sqrt(inverseQuadraticForm(factoriseCovariance(parameters), fit.effects));
    return {
      impact: scaleMatrix(columnMatrix(fit.effects), Math.sign(fit.effects[series]) / size),
      firstStage: computeFirstStage(fit, series),
    };
  }

  /**
   * A moving-block resample (Jentsch and Lunsford 2019), drawn separately among the rows with and without the
   * instrument. The blocks wrap round, so every row is equally likely and no centring is needed.
   */
  drawRows(random: Random): Int32Array {
    const sourceRows = new Int32Array(this.#values.length);
    for (const rows of [this.#observedRows, this.#missingRows]) {
      if (rows.length === 0) continue;
      const blocks = { scheme: 'circular', length: Math.min(this.blockLength, rows.length) } as const;
      resampleRows(rows.length, blocks, random).forEach((index, t) => (sourceRows[rows[t]] = rows[index]));
    }
    return sourceRows;
  }

  /** Σ u(t) z(t), where row t of `residuals` goes with row `sourceRows[t]` of the instrument. Default: row t. */
  computeCovariances(residuals: Matrix, sourceRows?: Int32Array): Matrix {
    const rows = this.#observedRows;
    const values = pickElements(this.#values, sourceRows ? rows.map((t) => sourceRows[t]) : rows);
    return crossProduct(selectRows(residuals, rows), centreColumns(columnMatrix(values)));
  }
}
