/** The M-step for the factors' VAR, including the density of its stationary initial state. */
import { cholesky, choleskyLogDeterminant, choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  add,
  at,
  buildMatrix,
  concatenateMatrixColumns,
  dot,
  identity,
  multiply,
  sandwich,
  scaleMatrix,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { searchByStepHalving } from '../../../numerics/optimization/step-halving.ts';
import { solveLyapunov } from '../../../numerics/state-space/kalman-filter.ts';
import { range } from '../../../numerics/statistics.ts';
import type { FactorMoments } from './moments.ts';
import {
  buildCompanionMatrix,
  computeStationaryCovariance,
  hasBoundedRoots,
  type FactorProcess,
} from './parameters.ts';

type ProcessMoments = Omit<FactorMoments, 'series'>;

const minStepLength = 1e-3;

function sumInnovationProducts(moments: ProcessMoments, transitions: Matrix): Matrix {
  return sandwich(
    concatenateMatrixColumns(identity(transitions.rows), scaleMatrix(transitions, -1)),
    moments.transitions,
  );
}

/** Minus twice the expected log density of the factors, up to a constant; Infinity if they are not stationary. */
function computeLoss(moments: ProcessMoments, process: FactorProcess): number {
  const stationary = computeStationaryCovariance(process);
  const [initialRoot, root] = [stationary && cholesky(stationary), cholesky(process.innovationCovariance)];
  if (!initialRoot || !root) return Infinity;
  return (
    choleskyLogDeterminant(initialRoot) +
    dot(choleskySolve(initialRoot).data, moments.initial.data) +
    moments.transitionCount * choleskyLogDeterminant(root) +
    dot(choleskySolve(root).data, sumInnovationProducts(moments, process.transitions).data)
  );
}

/** Twice the derivatives of the initial state's expected log density, from the adjoint Lyapunov equation. */
function differentiateInitialDensity(moments: ProcessMoments, process: FactorProcess): FactorProcess | undefined {
  const stationary = computeStationaryCovariance(process);
  const root = stationary && cholesky(stationary);
  if (!root) return undefined;
  const [inverse, companion] = [choleskySolve(root), buildCompanionMatrix(process.transitions)];
  const adjoint = solveLyapunov(transpose(companion), add(sandwich(inverse, moments.initial), inverse, -1));
  if (!adjoint) return undefined;
  const leading = sliceRows(adjoint, 0, process.transitions.rows);
  return {
    transitions: scaleMatrix(multiply(multiply(leading, companion), stationary), 2),
    innovationCovariance: sliceColumns(leading, 0, leading.rows),
  };
}

/**
 * Least squares, corrected by the initial state's gradient so that the fixed point is the maximum of the exact
 * likelihood. Each of the two steps is halved until it is an improvement inside the bound on the roots.
 */
function maximiseVar(moments: ProcessMoments, start: FactorProcess): FactorProcess {
  const factorCount = start.transitions.rows;
  const gradient = differentiateInitialDensity(moments, start);
  const lagRoot = cholesky(sliceColumns(sliceRows(moments.transitions, factorCount), factorCount));
  if (!gradient || !lagRoot) return start;
  let [process, loss] = [start, computeLoss(moments, start)];
  const stepTowards = (field: keyof FactorProcess, goal: Matrix): void =>
    void searchByStepHalving(process[field].data, add(goal, process[field], -1).data, minStepLength, (data) => {
      const trial = { ...process, [field]: { ...goal, data } };
      const trialLoss =
        field !== 'transitions' || hasBoundedRoots(trial.transitions) ? computeLoss(moments, trial) : Infinity;
      return trialLoss <= loss ? ([process, loss] = [trial, trialLoss]) : undefined;
    });
  const cross = sliceColumns(sliceRows(moments.transitions, 0, factorCount), factorCount);
  const corrected = add(cross, multiply(start.innovationCovariance, gradient.transitions), 0.5);
  stepTowards('transitions', transpose(choleskySolve(lagRoot, transpose(corrected))));
  const correction = sandwich(start.innovationCovariance, gradient.innovationCovariance);
  const sums = add(sumInnovationProducts(moments, process.transitions), correction);
  stepTowards('innovationCovariance', scaleMatrix(add(sums, transpose(sums)), 0.5 / moments.transitionCount));
  return process;
}

/** One VAR, or if `areIndependent` an autoregression for each factor. */
export function maximiseProcess(moments: ProcessMoments, start: FactorProcess, areIndependent: boolean): FactorProcess {
  const { transitions, innovationCovariance } = start;
  if (!areIndependent) return maximiseVar(moments, { transitions, innovationCovariance });
  const { rows: r, columns } = transitions;
  const result = { transitions: zeros(r, columns), innovationCovariance: zeros(r, r) };
  for (const k of range(0, r - 1)) {
    const selectOwn = (matrix: Matrix): Matrix =>
      buildMatrix(matrix.rows / r, matrix.columns / r, (a, b) => at(matrix, a * r + k, b * r + k));
    const own = maximiseVar(
      {
        transitions: selectOwn(moments.transitions),
        transitionCount: moments.transitionCount,
        initial: selectOwn(moments.initial),
      },
      { transitions: selectOwn(transitions), innovationCovariance: selectOwn(innovationCovariance) },
    );
    own.transitions.data.forEach((value, lag) => (result.transitions.data[k * columns + lag * r + k] = value));
    result.innovationCovariance.data[k * (r + 1)] = own.innovationCovariance.data[0];
  }
  return result;
}
