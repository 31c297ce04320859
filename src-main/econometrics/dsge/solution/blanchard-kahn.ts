/**
 * Errors for a failure of the Blanchard-Kahn conditions (indeterminacy, no stable solution, rank condition), with the
 * excess roots and the variables and equations that produce them. `ExpectationsSolver` checks the conditions.
 */
import { AnalysisError } from '../../../contract/errors.ts';
import { findTriangularBlocks, type Block } from '../../../numerics/linear-algebra/block-triangular.ts';
import { at, buildMatrix } from '../../../numerics/linear-algebra/matrix.ts';
import { computeParticipation, type Participation } from '../../../numerics/state-space/participation.ts';
import {
  ExpectationsSolver,
  type ExpectationsSystem,
  type Root,
} from '../../../numerics/state-space/rational-expectations.ts';
import { range } from '../../../numerics/statistics.ts';
import { pluralize } from '../language/pluralize.ts';
import type { SourceLocation } from '../language/syntax.ts';
import type { Model } from '../model/model.ts';
import type { Linearisation } from './linearisation.ts';
import { formatEquationLabel } from './steady-state-errors.ts';

type RootCountFailure = 'indeterminate' | 'no-stable-solution';

export const isUnitRoot = ({ modulus }: Root): boolean => Math.abs(modulus - 1) <= 1e-6;

/** The maximum numbers of roots listed, roots examined, names for each root, and operations for each block. */
const limits = { listed: 6, examined: 30, names: 4, work: 2e8 };

const listFormat = new Intl.ListFormat('en-GB');

interface ExcessRoot {
  readonly root: Root;
  readonly block: Block;
  /** Indexed within `block`. */
  readonly shares?: Participation;
}

/** The indices with at least a fifth of the largest share, largest first. */
function findDominantIndices(shares: Float64Array): number[] {
  const ranked = [...shares.keys()].sort((a, b) => shares[b] - shares[a]);
  return ranked.filter((i) => shares[i] >= shares[ranked[0]] / 5).slice(0, limits.names);
}

function describeRoot(model: Model, { root, block, shares }: ExcessRoot): string {
  const { variables, compiled } = model;
  const modulus = root.modulus < Infinity ? root.modulus.toPrecision(5) : 'infinite';
  if (!shares) return modulus;
  const names = findDominantIndices(shares.variables)
    .map((i) => block.unknowns[i])
    .map((i) => (variables.at(i) ?? compiled.auxiliaries[i - variables.length]).name);
  const lines = new Set(
    findDominantIndices(shares.equations).map((i) =>
      formatEquationLabel(model, compiled.locations[block.equations[i]]),
    ),
  );
  return `${modulus}, from ${listFormat.format(names)} in ${listFormat.format(lines)}`;
}

/** The diagonal blocks of the block-triangular form of A₋, A₀ and A₊ together. The system's roots are the union of the blocks' roots. */
function findDynamicBlocks({ model: { compiled }, jacobian }: Linearisation): Block[] {
  const variableByColumn = [...range(0, compiled.size - 1), ...compiled.lagged, ...compiled.led];
  return findTriangularBlocks(
    range(0, compiled.size - 1).map((equation) =>
      variableByColumn.filter((_, column) => at(jacobian, equation, column) !== 0),
    ),
  );
}

/** The block's equations in its own variables, with only the leads and lags that those equations use. */
function extractSubsystem({ model, jacobian }: Linearisation, { equations, unknowns }: Block): ExpectationsSystem {
  const { size, lagged, led } = model.compiled;
  const selectColumns = (variables: Int32Array, offset: number): { column: number; index: number }[] =>
    Array.from(variables, (variable, k) => ({ column: offset + k, index: unknowns.indexOf(variable) }))
      .filter(({ column, index }) => index >= 0 && equations.some((equation) => at(jacobian, equation, column) !== 0))
      .sort((a, b) => a.index - b.index);
  const [lags, leads] = [selectColumns(lagged, size), selectColumns(led, size + lagged.length)];
  const columns = [...unknowns, ...[...lags, ...leads].map(({ column }) => column)];
  return {
    jacobian: buildMatrix(equations.length, columns.length, (i, j) => at(jacobian, equations[i], columns[j])),
    lagged: Int32Array.from(lags, ({ index }) => index),
    led: Int32Array.from(leads, ({ index }) => index),
  };
}

/**
 * The block's excess roots, if the block alone has this `failure`: those nearest to the unit circle, leaving out a stable root
 * that no lead produces and an unstable one that no lag produces, since those are on the correct side.
 */
function findExcessRoots(
  linearisation: Linearisation,
  block: Block,
  failure: RootCountFailure,
  modulus: number,
): ExcessRoot[] {
  const system = extractSubsystem(linearisation, block);
  if (system.lagged.length + system.led.length === 0) return [];
  const { roots } = new ExpectationsSolver(system).solveWithRoots(modulus);
  const unstable = roots.filter((root) => root.modulus >= modulus);
  const hasExcessStable = failure === 'indeterminate';
  const count = Math.min((unstable.length - system.led.length) * (hasExcessStable ? -1 : 1), limits.listed);
  if (count <= 0) return [];
  const candidates = hasExcessStable ? roots.slice(0, roots.length - unstable.length).reverse() : unstable;
  const size = block.equations.length;
  const maxExamined = Math.min(limits.examined, Math.ceil(limits.work / (2 * size) ** 3));
  const excessRoots: ExcessRoot[] = [];
  for (const root of candidates.slice(0, size > 400 ? 0 : maxExamined)) {
    const shares = computeParticipation(root, system);
    if (!shares || (hasExcessStable ? shares.forward : 1 - shares.forward) > 0.01)
      excessRoots.push({ root, block, shares });
    if (excessRoots.length === count) break;
  }
  return excessRoots.length > 0 ? excessRoots : candidates.slice(0, count).map((root) => ({ root, block }));
}

/** Describes the excess roots of the blocks that fail the Blanchard–Kahn count, and locates the first one's equation. */
function describeOffendingRoots(
  linearisation: Linearisation,
  failure: RootCountFailure,
  dividingModulus: number,
): { description: string; location?: SourceLocation } {
  const { model } = linearisation;
  const excessRoots = findDynamicBlocks(linearisation)
    .flatMap((block) => findExcessRoots(linearisation, block, failure, dividingModulus))
    .slice(0, limits.listed);
  const first = excessRoots.at(0);
  return {
    description: excessRoots.map((excessRoot) => describeRoot(model, excessRoot)).join('; ') || 'none identified',
    location:
      first?.shares && model.compiled.locations[first.block.equations[findDominantIndices(first.shares.equations)[0]]],
  };
}

/** The order condition fails: the number of unstable roots differs from the number of forward-looking variables. */
export function createRootCountError(
  linearisation: Linearisation,
  failure: RootCountFailure,
  dividingModulus: number,
): AnalysisError {
  const { model, solver } = linearisation;
  const { roots } = solver.solveWithRoots(dividingModulus);
  const isIndeterminate = failure === 'indeterminate';
  const offending = describeOffendingRoots(linearisation, failure, dividingModulus);
  const location = offending.location ?? { file: model.file };
  if (dividingModulus < 1 && !isIndeterminate && roots.some(isUnitRoot)) {
    return new AnalysisError({
      code: 'unit-root',
      message: `The model has a unit root, so the Kalman filter cannot start from the stationary distribution (lik_init=1). Roots by modulus: ${offending.description}.`,
      remedy: 'Write the model in stationary variables, or give estimation the option diffuse_filter or lik_init=2.',
      place: location,
    });
  }
  const unstableCount = roots.filter(({ modulus }) => modulus >= dividingModulus).length;
  return new AnalysisError({
    code: failure,
    message:
      `Blanchard–Kahn condition fails (${isIndeterminate ? 'indeterminacy' : 'no stable solution'}): ${formatRootCounts(model, unstableCount)}. ` +
      `Excess ${isIndeterminate ? 'stable' : 'unstable'} roots, by modulus: ${offending.description}.`,
    remedy: isIndeterminate
      ? 'Check that policy responds strongly enough, and that no stock or exogenous process is written with a lead.'
      : 'Look for an explosive process, or a forward-looking variable that is written with a lag.',
    place: location,
  });
}

/** The counts agree in total, typically because one block's excess unstable roots offset another's excess stable ones. */
export function createRankConditionError(linearisation: Linearisation, dividingModulus: number): AnalysisError {
  const { model } = linearisation;
  const [explosive, indeterminate] = (['no-stable-solution', 'indeterminate'] as const).map((failure) =>
    describeOffendingRoots(linearisation, failure, dividingModulus),
  );
  return new AnalysisError({
    code: 'rank-failure',
    message:
      `Blanchard–Kahn rank condition fails: the model has ${formatRootCounts(model, model.compiled.led.length)}, but no choice of the forward-looking variables eliminates the explosive paths. ` +
      `Excess unstable roots, by modulus: ${explosive.description}. Excess stable roots: ${indeterminate.description}.`,
    remedy: 'Look for one block of equations that is explosive and another that is indeterminate.',
    place: explosive.location ?? indeterminate.location ?? { file: model.file },
  });
}

function formatRootCounts({ compiled }: Model, unstableCount: number): string {
  return `${pluralize(unstableCount, 'unstable root')} for ${pluralize(compiled.led.length, 'forward-looking variable')}`;
}
