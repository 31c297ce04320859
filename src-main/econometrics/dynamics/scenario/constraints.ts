/**
 * Moves every path of an ensemble so that it meets equality constraints. A constraint's instrument is the pattern of
 * allowed shocks that moves it at the lowest cost: its loadings c on ξ, with the other shocks' loadings set to zero
 * (Waggoner and Zha 1999; Antolín-Díaz, Petrella and Rubio-Ramírez 2021). With R the instruments' effects on the path,
 * and G the gradients of the constrained functions g,
 *
 *     path ← path + R (G R)⁻¹ (target − g(path)),
 *
 * which is repeated until it converges if g or the model is not linear.
 */
import { AnalysisError } from '../../../contract/errors.ts';
import {
  add,
  addMatrixProduct,
  at,
  buildMatrix,
  dot,
  multiply,
  row,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import { range } from '../../../numerics/statistics.ts';
import { computeColumnMeans, getDrawRows, type Ensemble } from './ensemble.ts';
import { computeConstrainedVariances, invertIndependentRows, type Gain, type Inversion } from './gain.ts';
import { applyLoadings, computeFunctionLoadings, type PathModel, type SimulatedPath } from './path-model.ts';
import { SecantCorrector } from './secant.ts';

/** A smooth function of one variable's path. */
interface PathFunction {
  readonly variable: number;
  /** Its value on each row of `paths`. */
  evaluate(paths: Matrix): Float64Array;
}

export interface Constraint extends PathFunction {
  /** The indices of the shocks that may move it. Default: all of them, and the errors of the initial state. */
  readonly shocks?: readonly number[];
  /** The first step whose shocks may move it. Default: −1, the initial state. */
  readonly firstStep?: number;
  /** Whether it is met by shifting its own variable from `firstStep` on, without shocks or effects on other variables. */
  readonly isDirect?: boolean;
}

/** Builds the error for a constraint that cannot be met. */
export type ConflictReporter = (conflict: {
  /** `unresponsive`: no allowed shock moves it. `dependent`: `others` determine it. */
  readonly cause: 'unresponsive' | 'dependent' | 'not-converged';
  readonly index: number;
  readonly others: readonly number[];
}) => AnalysisError;

/** The constraints at one parameter draw. Matrices have a row for each constraint. */
interface Linearisation extends Gain, Inversion {
  readonly instruments: Matrix;
  /** The part of `effects` that does not pass through ξ. */
  readonly directEffects?: Matrix;
  /** Each function's standard deviation without constraints. */
  readonly sds: Float64Array;
}

export interface ConstraintSystem {
  readonly constraints: readonly Constraint[];
  /** By parameter draw. */
  readonly linearisations: readonly Linearisation[];
}

const maxIterations = 60;
/** In standard deviations of the constrained function. */
const tolerances = { convergence: 1e-8, agreement: 1e-6 };

/** By central differences at the ensemble's mean. */
function computeGradients(functions: readonly PathFunction[], { models, paths }: Ensemble): Matrix {
  const [{ variableCount, variances }] = models;
  const centre = computeColumnMeans(paths);
  const gradients = zeros(functions.length, centre.length);
  const probesByVariable = new Map<number, Matrix>();
  const getIncrement = (cell: number): number => 1e-3 * Math.sqrt(variances[cell]);
  functions.forEach(({ variable, evaluate }, i) => {
    const cells = range(0, centre.length / variableCount - 1).map((step) => step * variableCount + variable);
    const probes =
      probesByVariable.get(variable) ??
      buildMatrix(2 * cells.length, centre.length, (probe, cell) =>
        cell === cells[probe >> 1] ? centre[cell] + (probe % 2 === 0 ? 1 : -1) * getIncrement(cell) : centre[cell],
      );
    probesByVariable.set(variable, probes);
    const values = evaluate(probes);
    cells.forEach((cell, step) => {
      const [increment, change] = [2 * getIncrement(cell), values[2 * step] - values[2 * step + 1]];
      // A smaller change is rounding error in a function that does not depend on this step.
      if (increment > 0 && Math.abs(change) > 1e-14 * Math.max(1, Math.abs(values[2 * step])))
        row(gradients, i)[cell] = change / increment;
    });
  });
  return gradients;
}

function linearise(model: PathModel, constraints: readonly Constraint[], gradients: Matrix): Linearisation {
  const loadings = computeFunctionLoadings(model, gradients);
  const sds = Float64Array.from(constraints, (_, i) => Math.sqrt(dot(row(loadings, i), row(loadings, i))));
  const instruments = zeros(loadings.rows, loadings.columns);
  const directEffects = constraints.some(({ isDirect }) => isDirect)
    ? zeros(gradients.rows, gradients.columns)
    : undefined;
  constraints.forEach(({ shocks, firstStep = -1, isDirect }, i) => {
    if (isDirect && directEffects) {
      const start = Math.max(0, firstStep) * model.variableCount;
      const gradient = row(gradients, i).subarray(start);
      const scale = sds[i] ** 2 / (dot(gradient, gradient) || 1);
      row(directEffects, i).set(
        gradient.map((value) => scale * value),
        start,
      );
      return;
    }
    const [own, instrument] = [row(loadings, i), row(instruments, i)];
    for (const { step, offset, loadings: block } of model.blocks) {
      if (step < firstStep) continue;
      if (!shocks) instrument.set(own.subarray(offset, offset + block.columns), offset);
      else if (step >= 0) for (const shock of shocks) instrument[offset + shock] = own[offset + shock];
    }
  });
  const throughShocks = applyLoadings(model, transpose(instruments));
  const effects = directEffects ? add(throughShocks, transpose(directEffects)) : throughShocks;
  const minResponses = sds.map((sd) => 1e-16 * sd ** 2);
  const inversion = invertIndependentRows(multiply(gradients, effects), minResponses);
  return { loadings, instruments, effects: transpose(effects), directEffects, sds, ...inversion };
}

/** @param constraints Of those that depend on each other, the last is not imposed. */
export function buildConstraintSystem(ensemble: Ensemble, constraints: readonly Constraint[]): ConstraintSystem {
  const gradients = computeGradients(constraints, ensemble);
  return { constraints, linearisations: ensemble.models.map((model) => linearise(model, constraints, gradients)) };
}

/**
 * Adds the instruments, with a row of `weights` for each path, to the paths of one parameter draw.
 * @param own.simulations Those of all draws, in which this draw's begin at `firstPath`.
 */
function movePaths(
  { simulate }: PathModel,
  { effects, directEffects, instruments }: Linearisation,
  own: { paths: Matrix; normals?: Matrix; simulations?: SimulatedPath[]; firstPath: number },
  weights: Matrix,
): void {
  const { paths, normals, simulations, firstPath } = own;
  const linearEffects = simulate ? directEffects : effects;
  if (linearEffects) addMatrixProduct(weights, linearEffects, paths);
  if (!simulate || !normals || !simulations) return;
  const changes = multiply(weights, instruments);
  for (let i = 0; i < paths.rows; i++) {
    if (row(changes, i).every((change) => Math.abs(change) < 1e-12)) continue;
    const before = simulations[firstPath + i].variables.data;
    row(normals, i).set(addScaledVector(row(normals, i), row(changes, i), 1));
    simulations[firstPath + i] = simulate(row(normals, i));
    const after = simulations[firstPath + i].variables.data;
    row(paths, i).set(row(paths, i).map((value, cell) => value + after[cell] - before[cell]));
  }
}

export interface ConstrainedEnsemble {
  readonly ensemble: Ensemble;
  /** By parameter draw: the mean change in ξ. */
  readonly meanShocks: readonly Float64Array[];
}

/**
 * @param targets For each constraint, its target on each path. A dependent constraint without one is released.
 * @param options.withVariances Whether to give the result `variances`, if all is linear. The ensemble must be
 *   unconstrained, and every target the same on all paths.
 * @throws {AnalysisError} From `reportConflict`, if a constraint cannot be met.
 */
export function imposeConstraints(
  source: Ensemble,
  { constraints, linearisations }: ConstraintSystem,
  targets: readonly (Float64Array | undefined)[],
  options: { readonly reportConflict: ConflictReporter; readonly withVariances?: boolean },
): ConstrainedEnsemble {
  const { models } = source;
  const copyMatrix = (matrix: Matrix): Matrix => ({ ...matrix, data: matrix.data.slice() });
  const [paths, normals] = [copyMatrix(source.paths), source.normals?.map(copyMatrix)];
  const simulations = source.simulations?.slice();
  const blockSize = paths.rows / models.length;
  const gaps = zeros(paths.rows, constraints.length);
  const measureGaps = (): void =>
    constraints.forEach(({ evaluate }, j) => {
      const target = targets[j];
      if (!target) return;
      const values = evaluate(paths);
      for (let i = 0; i < paths.rows; i++) gaps.data[i * gaps.columns + j] = target[i] - values[i];
    });
  const findUnmet = (draw: number, indices: Iterable<number>, tolerance: number): number | undefined => {
    const { sds } = linearisations[draw];
    for (const j of indices) {
      const limit = tolerance * sds[j] + 1e-12 * Math.abs(targets[j]?.[draw * blockSize] ?? 0);
      for (let i = draw * blockSize; i < (draw + 1) * blockSize; i++)
        if (!(Math.abs(at(gaps, i, j)) <= limit)) return j;
    }
    return undefined;
  };
  const meanWeights = models.map((): Float64Array => new Float64Array(constraints.length));
  const corrector = new SecantCorrector();
  let isLinear = true;
  for (let iteration = 0, isPending = true; isPending; iteration++) {
    measureGaps();
    isPending = false;
    for (const [draw, linearisation] of linearisations.entries()) {
      const { independent, inverse } = linearisation;
      if (findUnmet(draw, independent, tolerances.convergence) === undefined) continue;
      const index = findUnmet(draw, independent, tolerances.agreement);
      if (iteration > 0 && index !== undefined) isLinear = false;
      if (iteration === maxIterations) {
        if (index === undefined) continue;
        throw options.reportConflict({ cause: 'not-converged', index, others: [] });
      }
      const ownGaps = getDrawRows(gaps, draw, models.length);
      if (normals) {
        const scales = linearisation.sds.map((sd, j) => (independent.includes(j) ? sd : 0));
        for (let i = 0; i < blockSize; i++) {
          const pathGaps = row(ownGaps, i);
          // A path that has converged is not simulated again.
          if (independent.every((j) => Math.abs(pathGaps[j]) <= tolerances.convergence * scales[j])) pathGaps.fill(0);
          else pathGaps.set(corrector.correctGaps(draw * blockSize + i, pathGaps, scales));
        }
      }
      const weights = multiply(ownGaps, transpose(inverse));
      const own = {
        paths: getDrawRows(paths, draw, models.length),
        normals: normals?.[draw],
        simulations,
        firstPath: draw * blockSize,
      };
      movePaths(models[draw], linearisation, own, weights);
      meanWeights[draw] = addScaledVector(meanWeights[draw], computeColumnMeans(weights), 1);
      isPending = true;
    }
  }
  linearisations.forEach(({ dependencies }, draw) => {
    const index = findUnmet(draw, dependencies.keys(), tolerances.agreement);
    if (index === undefined) return;
    const others = dependencies.get(index) ?? [];
    throw options.reportConflict({ cause: others.length > 0 ? 'dependent' : 'unresponsive', index, others });
  });
  const variances =
    options.withVariances && isLinear && source.variances
      ? models.map((model, draw) => computeConstrainedVariances(model, linearisations[draw]))
      : undefined;
  const meanShocks = linearisations.map(
    ({ instruments }, draw) =>
      multiply({ rows: 1, columns: instruments.rows, data: meanWeights[draw] }, instruments).data,
  );
  return { ensemble: { models, paths, normals, simulations, variances }, meanShocks };
}
