/**
 * The piecewise-linear Kalman filter of Giovannini, Pfeiffer and Ratto (2021). In each period it iterates between the
 * regimes that agents expect and the estimates of the last state and the current shocks.
 */
import { buildBlockDiagonal } from '../../../numerics/linear-algebra/blocks.ts';
import {
  at,
  buildMatrix,
  concatenateMatrixColumns,
  dot,
  multiplyVector,
  row,
  sandwich,
  selectRows,
  sliceColumns,
  sliceRows,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import { range } from '../../../numerics/statistics.ts';
import { QuantityHistory } from '../../dynamics/history.ts';
import { ShockSmoother } from '../../dynamics/shock-smoother.ts';
import {
  countVariables,
  getPeriodMatrices,
  type PeriodMatrices,
  type StateDistribution,
} from '../../state-space/model.ts';
import type { ObservedModel } from '../../state-space/observed-model.ts';
import { areRegimesEqual, type Regimes, type RegimeSolver } from './regime-solver.ts';

type RegimeMatrices = Omit<PeriodMatrices, 'shockCovariance'>;

interface Update {
  readonly regimes: Regimes;
  readonly matrices: RegimeMatrices;
  /** Of the last state, the shocks and the measurement errors, given this period's data too. */
  readonly mean: Float64Array;
  readonly covariance: Matrix;
  /** The series that the regime fixes, so that their data carry no information. */
  readonly fixedSeries: readonly number[];
  /** The regimes that the estimates call for, and in how many cells they differ from `regimes`. */
  readonly implied: Regimes;
  readonly violationCount: number;
  /** The constraints that are slack now, at a tie. */
  readonly ties: readonly number[];
}

const maxIterations = 30;
/** A series is fixed if its prediction variance is below this share of that in the reference regime. */
const fixedVarianceShare = 1e-10;

class RegimeFilter {
  readonly #solver: RegimeSolver;
  readonly #model: ObservedModel;
  readonly #matricesByRegimes = new Map<string, RegimeMatrices | undefined>();
  /** By series: the variance that one period's shocks give it in the reference regime. */
  readonly #referenceVariances: readonly number[];

  constructor(solver: RegimeSolver, model: ObservedModel) {
    const { system, impact, shockCovariance } = model.stateSpace;
    this.#solver = solver;
    this.#model = model;
    this.#referenceVariances = model.observed.map((variable) => {
      const loadings = row(impact, system.columns + variable);
      return dot(loadings, multiplyVector(shockCovariance, loadings));
    });
  }

  /**
   * The search starts with every constraint slack in the current period, so that a series which a constraint would fix
   * is dropped only if its value calls for that. Without a consistent guess, that with the fewest violations is taken.
   */
  update(
    period: number,
    observations: Float64Array,
    state: Required<StateDistribution>,
    previous: Regimes,
  ): Update | undefined {
    const { stateSpace, errorCovariance, errorOverrides } = this.#model;
    const { shockCovariance } = getPeriodMatrices(stateSpace, period);
    const covariance = buildBlockDiagonal([
      state.covariance,
      shockCovariance,
      errorOverrides?.[period] ?? errorCovariance,
    ]);
    const mean = new Float64Array(covariance.rows);
    mean.set(state.mean);
    const search = (start: Regimes): Update | undefined => {
      const updates: Update[] = [];
      for (
        let regimes = start;
        updates.length < maxIterations && !updates.some((each) => areRegimesEqual(each.regimes, regimes));
      ) {
        const update = this.#updateUnder(regimes, observations, mean, covariance);
        if (!update) break;
        updates.push(update);
        regimes = update.implied;
      }
      return updates.sort((a, b) => a.violationCount - b.violationCount).at(0);
    };
    const solver = this.#solver;
    let best = search(solver.shiftRegimes(previous).fill(0, 0, solver.constraints.length));
    if (!best || best.violationCount > 0) {
      const restarted = search(solver.createSlackRegimes());
      if (!best || (restarted && restarted.violationCount < best.violationCount)) best = restarted;
    }
    if (!best || best.ties.length === 0) return best;
    const { ties } = best;
    const censored = search(best.regimes.map((value, cell) => (ties.includes(cell) ? 1 : value)));
    return censored?.violationCount === 0 ? censored : best;
  }

  #getMatrices(regimes: Regimes): RegimeMatrices | undefined {
    const key = regimes.subarray(0, regimes.lastIndexOf(1) + 1).join('');
    if (this.#matricesByRegimes.has(key)) return this.#matricesByRegimes.get(key);
    const { states } = this.#solver.solution;
    const policy = this.#solver.computePolicy(regimes);
    const joint = policy && selectRows(policy, [...states, ...range(0, policy.rows - 1)]);
    const matrices = joint && {
      system: sliceColumns(joint, 0, states.length),
      impact: sliceColumns(joint, states.length, joint.columns - 1),
      intercept: this.#model.stateSpace.intercept.map((level, i) => level + at(joint, i, joint.columns - 1)),
    };
    this.#matricesByRegimes.set(key, matrices);
    return matrices;
  }

  #updateUnder(
    regimes: Regimes,
    observations: Float64Array,
    priorMean: Float64Array,
    priorCovariance: Matrix,
  ): Update | undefined {
    const solver = this.#solver;
    const matrices = this.#getMatrices(regimes);
    if (!matrices) return undefined;
    const { system, impact, intercept } = matrices;
    const [stateCount, size] = [system.columns, priorMean.length];
    const covariance = { ...priorCovariance, data: priorCovariance.data.slice() };
    const fixedSeries: number[] = [];
    let mean = priorMean;
    this.#model.observed.forEach((variable, j) => {
      if (Number.isNaN(observations[j])) return;
      const loadings = new Float64Array(size);
      loadings.set(row(system, stateCount + variable));
      loadings.set(row(impact, stateCount + variable), stateCount);
      loadings[stateCount + impact.columns + j] = 1;
      const gain = multiplyVector(covariance, loadings);
      const variance = dot(loadings, gain);
      if (!(variance > fixedVarianceShare * this.#referenceVariances[j])) return void fixedSeries.push(j);
      const error = observations[j] - intercept[stateCount + variable] - dot(loadings, mean);
      mean = addScaledVector(mean, gain, error / variance);
      for (let a = 0; a < size; a++) {
        const weight = gain[a] / variance;
        if (weight !== 0) for (let b = 0; b < size; b++) covariance.data[a * size + b] -= weight * gain[b];
      }
    });
    const current = solver.stepLinearly(
      mean.subarray(0, stateCount),
      mean.subarray(stateCount, stateCount + impact.columns),
    );
    const plan = solver.computePlan(current, regimes);
    if (!plan) return undefined;
    const implied = solver.updateRegimes(plan);
    const violationCount = implied.reduce((count, value, cell) => count + Number(value !== regimes[cell]), 0);
    const ties = [...solver.constraints.keys()].filter((c) => regimes[c] === 0 && solver.isAtBound(plan, c));
    return { regimes, matrices, mean, covariance, fixedSeries, implied, violationCount, ties };
  }
}

/** The first row of the data in which the linear smoother's estimates make agents expect a constraint to bind; −1 if none. */
function findFirstConstrainedRow(solver: RegimeSolver, smoother: ShockSmoother): number {
  const { stateSpace, initial } = smoother.model;
  const quantities = range(0, countVariables(stateSpace) - 1).map((variable) => ({ variable, centred: true }));
  const deviations = new QuantityHistory(smoother, quantities).computeLevels();
  const slack = solver.createSlackRegimes();
  const first = range(0, deviations.rows - 1).findIndex((t) => {
    const plan = solver.computePlan(row(deviations, t), slack);
    return plan && solver.updateRegimes(plan).includes(1);
  });
  return first < 0 ? first : first + initial.openingPeriods;
}

function predictState({ matrices, mean, covariance }: Update): Required<StateDistribution> {
  const stateCount = matrices.system.columns;
  const onShocks = concatenateMatrixColumns(
    sliceRows(matrices.system, 0, stateCount),
    sliceRows(matrices.impact, 0, stateCount),
  );
  const loadings = concatenateMatrixColumns(onShocks, zeros(stateCount, mean.length - onShocks.columns));
  const predicted = sandwich(loadings, covariance);
  return {
    mean: addScaledVector(matrices.intercept.subarray(0, stateCount), multiplyVector(loadings, mean), 1),
    covariance: buildMatrix(stateCount, stateCount, (i, j) => (at(predicted, i, j) + at(predicted, j, i)) / 2),
  };
}

/**
 * The smoother of the linear model whose matrices in each period are those of the filtered regimes.
 * @param model Of `extendWithWedges`, at the solver's calibration.
 * @returns Also the number of periods in which no guess of the regimes was confirmed.
 */
export function smoothUnderConstraints(
  solver: RegimeSolver,
  model: ObservedModel,
  data: Matrix,
): { smoother: ShockSmoother; unresolvedCount: number } {
  const linear = new ShockSmoother(model, data);
  const firstRow = solver.constraints.length > 0 ? findFirstConstrainedRow(solver, linear) : -1;
  // The first rows resolve the initial condition, in the reference regime.
  const start = Math.max(firstRow, 1 + model.initial.openingPeriods, model.initial.diffuse.columns);
  if (firstRow < 0 || start >= data.rows) return { smoother: linear, unresolvedCount: 0 };
  const filter = new RegimeFilter(solver, model);
  const overrides = [...(model.stateSpace.overrides ?? [])];
  const usedData = { ...data, data: data.data.slice() };
  let state = new ShockSmoother(model, sliceRows(data, 0, start)).estimateLastState();
  let [regimes, unresolvedCount] = [solver.createSlackRegimes(), 0];
  for (let t = start; t < data.rows; t++) {
    const update = filter.update(t, row(data, t), state, regimes);
    if (!update) throw new Error(`The reference regime has no update in row ${t + 1} of the data.`);
    if (update.regimes.includes(1)) overrides[t] = { ...overrides[t], ...update.matrices };
    for (const series of update.fixedSeries) row(usedData, t)[series] = NaN;
    unresolvedCount += Number(update.violationCount > 0);
    [state, regimes] = [predictState(update), update.regimes];
  }
  return {
    smoother: new ShockSmoother({ ...model, stateSpace: { ...model.stateSpace, overrides } }, usedData),
    unresolvedCount,
  };
}
