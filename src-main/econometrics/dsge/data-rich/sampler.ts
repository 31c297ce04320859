/** A data-rich model with its sample: what the chains and the forecasts share. */
import {
  IndicatorPanel,
  type Dynamics,
  type IndicatorEquations,
} from '../../../numerics/state-space/indicator-panel.ts';
import { buildMatrix, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { isConstant, dropMissing, range } from '../../../numerics/statistics.ts';
import type { ParameterSpace } from '../estimation/parameter-space.ts';
import { listPeriodScales } from '../estimation/period-scales.ts';
import { computeAnchorMeans, minObservationCount, type DataRichSpecification } from './specification.ts';
import { DataRichSolver, type SolvedPoint } from './structure.ts';

/** The values of all unknowns but the states, which the panel holds. */
export interface DataRichDraw {
  readonly solved: SolvedPoint;
  readonly equations: IndicatorEquations;
}

export class DataRichSampler {
  readonly design: DataRichSpecification;
  readonly space: ParameterSpace;
  readonly series: Matrix;
  readonly structure: DataRichSolver;
  readonly panel: IndicatorPanel;
  /** How often the filter has run for a density or a gradient. */
  evaluations = 0;
  readonly #scales: Float64Array | undefined;
  /** Buffers for `computeGradient`. */
  readonly #dynamics: Dynamics;
  readonly #dynamicsGradient: Dynamics;

  /**
   * @param series A row for each of the design's indicators; NaN is missing.
   * @param scales The scale of every shock and error innovation, as in `SampleVolatility`.
   * @param centres Must be the anchors' intercepts. Default: their means in unscaled periods, as `indicatorPriors` sets.
   */
  constructor(
    design: DataRichSpecification,
    space: ParameterSpace,
    series: Matrix,
    scales?: Float64Array,
    centres?: readonly number[],
  ) {
    this.design = design;
    this.space = space;
    this.series = series;
    this.#scales = scales;
    this.structure = new DataRichSolver(design, space, centres ?? computeAnchorMeans(design, this.getUnscaledSeries()));
    this.panel = new IndicatorPanel(series, design.states.length, design.model.shocks.length, this.getScales(0));
    [this.#dynamics, this.#dynamicsGradient] = [this.structure.allocateDynamics(), this.structure.allocateDynamics()];
  }

  /** For each period of the sample, and `horizon` periods after it. */
  getScales(horizon: number): Float64Array {
    return listPeriodScales(this.#scales, this.series.columns + horizon);
  }

  /** `series` with the scaled periods set to NaN. An indicator is left whole if too few or only constant values would remain. */
  getUnscaledSeries(): Matrix {
    const { series } = this;
    const scales = this.getScales(0);
    const masked = range(0, series.rows - 1).map((i) => {
      const values = row(series, i).map((value, t) => (scales[t] === 1 ? value : NaN));
      const observedValues = dropMissing(values);
      return observedValues.length < minObservationCount || isConstant(observedValues) ? row(series, i) : values;
    });
    return buildMatrix(series.rows, series.columns, (i, t) => masked[i][t]);
  }

  /** The log density of θ given Ξ, with the states integrated out, in free coordinates and up to a constant. */
  logDensity(point: Float64Array, equations: IndicatorEquations): number {
    return this.evaluate(this.structure.solve(point), equations);
  }

  /** The gradient of `logDensity`. Undefined where the density is zero or not differentiable. */
  computeGradient(point: Float64Array, equations: IndicatorEquations): Float64Array | undefined {
    const solved = this.structure.solve(point, this.#dynamics);
    if (!solved) return undefined;
    this.evaluations++;
    this.panel.differentiate(equations, solved.dynamics, this.#dynamicsGradient);
    return this.structure.differentiate(solved, this.#dynamicsGradient);
  }

  /** `logDensity` at a point that has been solved, or has no solution. */
  evaluate(solved: SolvedPoint | undefined, equations: IndicatorEquations): number {
    if (!solved) return -Infinity;
    this.evaluations++;
    const value = solved.logPrior + this.panel.logLikelihood(equations, solved.dynamics);
    return Number.isFinite(value) ? value : -Infinity;
  }
}
