/** A deterministic simulation, in which agents learn all future shocks in period 1. */
import { warnIf } from '../../../contract/conditional-warnings.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import { sliceColumns, sliceRows, column, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { createUnsupportedFeatureError } from '../language/syntax.ts';
import type { Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import type { ShockRange } from '../model/path-settings.ts';
import { requireValues } from '../solution/solution-errors.ts';
import { buildBoundaryConditions } from './boundary-conditions.ts';
import { readComplementarity, type Complementarity } from './complementarity.ts';
import { diagnosePath, findBindingPeriods, type BindingPeriods } from './diagnostics.ts';
import { solvePath, type SolvedPath } from './solve-path.ts';

export interface PerfectForesightPath extends Pick<SolvedPath, 'algorithm' | 'maxResidual'> {
  /** The declared variables' levels, with a row for each period from 1. */
  readonly path: Matrix;
  /** In period 0, and after the last period. */
  readonly initial: Float64Array;
  readonly terminal: Float64Array;
  /** The shocks, and then the `varexo_det`. */
  readonly exogenous: Matrix;
  readonly binding: readonly BindingPeriods[];
  readonly warnings: readonly Warning[];
}

/** About 1.2 GB of factors. */
const maxFactorElements = 1e8;

function requireFeasibleSize({ compiled }: Model, periodCount: number): void {
  const { size, lagged, led, derivatives } = compiled;
  const elementCount = periodCount * (4 * (size + derivatives.length) + lagged.length * led.length);
  if (elementCount <= maxFactorElements) return;
  throw new AnalysisError({
    code: 'limit-exceeded',
    message: `A perfect-foresight path of periods=${periodCount} for ${size} variables needs more than 1 GB of memory.`,
    remedy: `Simulate at most ${Math.floor((periodCount * maxFactorElements) / elementCount)} periods.`,
    place: { option: 'periods' },
  });
}

function listUnenforcedWarnings(declared: readonly Complementarity[], path: Matrix): Warning[] {
  return declared.flatMap(({ variable, bound, sign, text }) =>
    warnIf(
      column(path, variable).some((value) => sign * (value - bound) < -1e-9),
      'bound-not-enforced',
      `The path violates mcp='${text}'. As in Dynare, the tag applies only if the solver command has the option lmmcp.`,
    ),
  );
}

/**
 * @param shocks Paths that replace those of the file.
 * @throws {AnalysisError} With the cause, if there is no valid path.
 */
export function simulatePerfectForesight(
  model: Model,
  calibration: Calibration,
  periodCount: number,
  shocks?: readonly ShockRange[],
): PerfectForesightPath {
  const { compiled, variables, paths } = model;
  const declared = compiled.regimes?.constraints.find(({ kind }) => kind === 'declared');
  if (declared)
    throw createUnsupportedFeatureError(
      declared.location,
      'occbin_constraints in a perfect-foresight simulation',
      'Use the method "occbin", or write the constraint with max, min or an mcp tag.',
    );
  if (paths.isLinearised && paths.deterministic.length > 0) {
    const { location } = model.parameters[paths.deterministic[0]];
    throw createUnsupportedFeatureError(location, 'varexo_det with linear_approximation', 'Declare it with varexo.');
  }
  requireFeasibleSize(model, periodCount);
  requireValues(model, calibration);
  const boundary = buildBoundaryConditions(model, calibration, periodCount, shocks);
  const tagged = readComplementarity(model, boundary.terminal.parameters);
  const bounds = paths.usesComplementarity ? tagged : [];
  const solved = solvePath(model, boundary, bounds);
  const extended = { rows: periodCount + 2, columns: compiled.size, data: solved.path };
  const binding = findBindingPeriods(model, boundary, bounds, extended);
  const path = sliceColumns(sliceRows(extended, 1, periodCount + 1), 0, variables.length);
  return {
    path,
    initial: boundary.initial.subarray(0, variables.length),
    terminal: boundary.terminal.variables.subarray(0, variables.length),
    exogenous: boundary.exogenous,
    algorithm: solved.algorithm,
    maxResidual: solved.maxResidual,
    binding,
    warnings: [
      ...boundary.warnings,
      ...diagnosePath(model, calibration, boundary, solved, binding),
      ...listUnenforcedWarnings(tagged, path),
    ],
  };
}
