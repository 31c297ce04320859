/** The history of any quantity in a sample, and its decomposition into the contributions of the shocks. */
import { add, sliceRows, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import {
  dropPeriods,
  removeIntercept,
  selectQuantities,
  type Quantity,
  type StateSpaceModel,
} from '../state-space/model.ts';
import type { Innovations, ShockSmoother } from './shock-smoother.ts';
import { computeMeanPath, simulatePath } from './simulation.ts';

/** Every matrix has a row for each period after the opening ones and a column for each quantity. */
export class QuantityHistory {
  /** The path without innovations: for a model in deviations, the steady state. */
  readonly deterministicPath: Matrix;
  readonly #smoother: ShockSmoother;
  readonly #deviationModel: StateSpaceModel;

  constructor(smoother: ShockSmoother, quantities: readonly Quantity[]) {
    const { stateSpace, initial } = smoother.model;
    const selected = selectQuantities(stateSpace, quantities);
    const meanPath = computeMeanPath(selected, smoother.deviations.rows, initial.mean);
    this.deterministicPath = sliceRows(meanPath, initial.openingPeriods);
    this.#smoother = smoother;
    this.#deviationModel = dropPeriods(removeIntercept(selected), initial.openingPeriods);
  }

  /** The deviations from `deterministicPath` that the innovations produce. */
  computeDeviations(innovations: Innovations): Matrix {
    return simulatePath(this.#deviationModel, innovations.shocks, this.#smoother.getInitialDeviation(innovations));
  }

  /** @param innovations Default: the expected ones, given the data. */
  computeLevels(innovations = this.#smoother.estimateInnovations()): Matrix {
    return add(this.deterministicPath, this.computeDeviations(innovations));
  }

  /**
   * The deviations that each group of shocks produces alone, and last those of the initial condition. If the groups hold
   * every shock once, these add up to `computeDeviations`.
   */
  decomposeDeviations(innovations: Innovations, groups: readonly (readonly number[])[]): Matrix[] {
    const { shocks } = innovations;
    const selectShocks = (group: readonly number[]): Matrix => {
      const selected = zeros(shocks.rows, shocks.columns);
      for (const j of group)
        for (let i = j; i < shocks.data.length; i += shocks.columns) selected.data[i] = shocks.data[i];
      return selected;
    };
    return [
      ...groups.map((group) => simulatePath(this.#deviationModel, selectShocks(group))),
      this.computeDeviations({ ...innovations, shocks: selectShocks([]) }),
    ];
  }
}
