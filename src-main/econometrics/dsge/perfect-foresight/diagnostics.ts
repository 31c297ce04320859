/** Checks that a solution of the stacked system is a path of the model, and not an artefact of its finite horizon. */
import { warnIf } from '../../../contract/conditional-warnings.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import { at, buildMatrix, column, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { concatenate, maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import type { SourceLocation } from '../language/syntax.ts';
import type { Calibration } from '../model/calibration.ts';
import { getBranch } from '../model/kinks.ts';
import type { Model } from '../model/model.ts';
import { Linearisation } from '../solution/linearisation.ts';
import { createSolutionError } from '../solution/solution-errors.ts';
import { StaticSystem } from '../solution/static-system.ts';
import { formatEquationLabel } from '../solution/steady-state-errors.ts';
import type { BoundaryConditions } from './boundary-conditions.ts';
import type { Complementarity } from './complementarity.ts';
import { createPathEquations } from './path-equations.ts';
import type { SolvedPath } from './solve-path.ts';
import { recentreCalibration } from './steady-state-homotopy.ts';

/** The periods, from 1, in which a constraint binds. */
export interface BindingPeriods {
  readonly name: string;
  readonly location: SourceLocation;
  readonly periods: readonly number[];
}

const boundTolerance = 1e-9;
/** The largest residual of the static model, as Dynare accepts it from `steady_state_model`. */
const steadyStateTolerance = 1e-5;
/** The share of its largest deviation that a forward-looking variable may still have in the last period. */
const maxTerminalShare = 0.01;
/** A path is explosive if it exceeds every boundary value by this factor. */
const maxGrowth = 1e10;

const listPeriods = (count: number, test: (period: number) => boolean): number[] =>
  Array.from({ length: count }, (_, t) => t + 1).filter(test);

/** A `max` or `min` binds on the branch that the terminal values do not take. */
function findBindingKinks(model: Model, { terminal, exogenous }: BoundaryConditions, path: Matrix): BindingPeriods[] {
  const { switching, regimes } = model.compiled;
  if (!switching || !regimes || model.paths.isLinearised) return [];
  const { size, derivatives } = switching.equations;
  // The residual of a switching variable's equation is minus its value while the variable is zero.
  const padded = buildMatrix(path.rows, size, (t, j) => (j < path.columns ? at(path, t, j) : 0));
  const point = { ...terminal, variables: row(padded, path.rows - 1) };
  const [steady, values] = [new Float64Array(size + derivatives.length), new Float64Array(size * exogenous.rows)];
  switching.equations.tape.evaluate(point, steady);
  createPathEquations(switching.equations, point, model.paths.deterministic).evaluate(
    padded.data,
    exogenous,
    false,
    values,
  );
  return regimes.constraints.flatMap((constraint) => {
    if (constraint.kind === 'declared') return [];
    const { kind, variable, name, location } = constraint;
    const periods = listPeriods(exogenous.rows, (period) => {
      const value = -values[variable * exogenous.rows + period - 1];
      return Math.abs(value) > boundTolerance && getBranch(kind, value) !== getBranch(kind, -steady[variable]);
    });
    return [{ name, location, periods }];
  });
}

/** @param path A row for each period from 0 to the one after the last. */
export function findBindingPeriods(
  model: Model,
  boundary: BoundaryConditions,
  bounds: readonly Complementarity[],
  path: Matrix,
): BindingPeriods[] {
  const complementarity = bounds.map(({ text, location, variable, bound, sign }) => ({
    name: text,
    location,
    periods: listPeriods(path.rows - 2, (period) => sign * (at(path, period, variable) - bound) <= boundTolerance),
  }));
  return [...complementarity, ...findBindingKinks(model, boundary, path)];
}

const getVariableName = ({ variables, compiled }: Model, index: number): string =>
  (variables.at(index) ?? compiled.auxiliaries[index - variables.length]).name;

/** Describes the forward-looking variable that is furthest from its terminal value in the last period, if any is far. */
function describeTerminalGap(model: Model, path: Matrix, leads: Int32Array): string | undefined {
  const last = path.rows - 2;
  const gaps = Array.from(leads, (variable) => {
    const terminal = at(path, last + 1, variable);
    const deviations = column(path, variable).map((value) => value - terminal);
    const gap = Math.abs(deviations[last]);
    const share = gap > 1e-6 * Math.max(1, Math.abs(terminal)) ? gap / maxAbsoluteValue(deviations.subarray(1)) : 0;
    return { variable, terminal, share };
  });
  const [largest] = gaps.filter(({ share }) => share > maxTerminalShare).sort((a, b) => b.share - a.share);
  if (!largest) return undefined;
  const [value, terminal] = [at(path, last, largest.variable), largest.terminal].map((each) =>
    Number(each.toPrecision(5)),
  );
  return `"${getVariableName(model, largest.variable)}" is ${value} in the last period, ${last}, and its terminal value is ${terminal}`;
}

/** The Blanchard–Kahn failure at the terminal steady state, if there is one. */
function findStabilityFailure(
  model: Model,
  calibration: Calibration,
): { isExplosive: boolean; message: string } | undefined {
  const { dividingModulus } = model.simulation;
  const linearisation = new Linearisation(model, calibration.approximation);
  const status = linearisation.update(calibration.parameters) ?? linearisation.solver.solve(dividingModulus);
  if (status !== 'no-stable-solution' && status !== 'indeterminate') return undefined;
  const { message } = createSolutionError(linearisation, status, dividingModulus);
  return { isExplosive: status === 'no-stable-solution', message };
}

function createExplosionError(model: Model, cause: string): AnalysisError {
  return new AnalysisError({
    code: 'explosive-simulation',
    message: `The perfect-foresight path is explosive: ${cause}`,
    remedy: 'Check the parameters and the timing of the equations.',
    place: model.paths.solver?.location ?? { file: model.file },
  });
}

function listUniquenessWarnings(model: Model, { undetermined }: SolvedPath): Warning[] {
  const byVariable = [...Map.groupBy(undetermined, ({ variable }) => variable)].slice(0, 5);
  const descriptions = byVariable.map(
    ([variable, cells]) =>
      `"${getVariableName(model, variable)}" in ${cells.length} of the periods from ${cells[0].period}`,
  );
  const message = `The path is one of many: the Jacobian is singular, so the equations do not determine ${descriptions.join(', or ')}. Those values stay near the terminal ones.`;
  return warnIf(undetermined.length > 0, 'path-not-unique', message);
}

/** @throws {AnalysisError} If the path is explosive. */
export function diagnosePath(
  model: Model,
  calibration: Calibration,
  { initial, terminal, exogenous }: BoundaryConditions,
  solved: SolvedPath,
  binding: readonly BindingPeriods[],
): Warning[] {
  const { size, led } = model.compiled;
  const periodCount = exogenous.rows;
  const path = { rows: periodCount + 2, columns: size, data: solved.path };
  const statics = new StaticSystem(model.compiled, terminal);
  const isSteady = statics.evaluate() <= steadyStateTolerance;
  const instability = isSteady ? findStabilityFailure(model, recentreCalibration(calibration, terminal)) : undefined;
  const gap = describeTerminalGap(model, path, led);
  const largest = maxAbsoluteValue(path.data);
  if (largest > maxGrowth * (1 + maxAbsoluteValue(concatenate([initial, terminal.variables, exogenous.data])))) {
    const cell = path.data.findIndex((value) => Math.abs(value) === largest);
    const where = `"${getVariableName(model, cell % size)}" reaches ${path.data[cell].toPrecision(3)} in period ${Math.floor(cell / size)}.`;
    throw createExplosionError(model, `${where} ${instability?.message ?? ''}`.trim());
  }
  if (gap && instability?.isExplosive) throw createExplosionError(model, `${gap}. ${instability.message}`);
  const stillBinding = binding.find(({ periods }) => periods.at(-1) === periodCount);
  const residuals = statics.values.subarray(0, size).map((value) => (Number.isNaN(value) ? Infinity : Math.abs(value)));
  const worst = residuals.indexOf(maxAbsoluteValue(residuals));
  return [
    ...listUniquenessWarnings(model, solved),
    ...warnIf(
      instability !== undefined,
      instability?.isExplosive ? 'explosive-path' : 'path-depends-on-horizon',
      `${instability?.isExplosive ? 'Deviations from the terminal steady state grow without bound.' : 'Other paths also converge to the terminal steady state, and the finite horizon selects this one.'} ${instability?.message}`,
    ),
    ...warnIf(
      isSteady && gap !== undefined && stillBinding !== undefined,
      'constraint-binds-at-horizon',
      `The constraint "${stillBinding?.name}" still binds at the end of the simulation, so the spell at the bound depends on periods=${periodCount}. Raise periods, or reduce the shocks.`,
    ),
    ...warnIf(
      isSteady && gap !== undefined,
      'terminal-condition-not-reached',
      `The path does not reach its terminal condition: ${gap}. The horizon therefore distorts it. Raise periods; if that does not help, the model has a unit root and the terminal values are not those that the shocks lead to.`,
    ),
    ...warnIf(
      !isSteady && led.length > 0,
      'terminal-condition-not-steady',
      `The terminal values are not a steady state: the static equation in ${formatEquationLabel(model, model.compiled.locations[worst])} has a residual of ${statics.values[worst].toPrecision(3)}. Unless they lie on a growth path, they distort the last periods. Add steady after initval or endval.`,
    ),
  ];
}
