/** Replays `initval`, `endval`, `histval`, `steady` and `shocks` in file order, with Dynare's semantics. */
import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { buildMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { createInvalidModelError } from '../language/syntax.ts';
import type { Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import type { PathStep, ShockRange, TargetValue } from '../model/path-settings.ts';
import { listShockRanges, writeShockRange } from '../model/shock-paths.ts';
import type { Point } from '../model/tape.ts';
import { StaticSystem } from '../solution/static-system.ts';
import { evaluateSteadyStateBlock, findSteadyState } from './steady-state-homotopy.ts';

export interface BoundaryConditions {
  /** The variables in period 0, auxiliary ones included. */
  readonly initial: Float64Array;
  /** The values after the last period. They are also those of `steady_state(…)`, and the initial guess. */
  readonly terminal: Point;
  /** The shocks, and then the `varexo_det`, in each period from 1. */
  readonly exogenous: Matrix;
  readonly warnings: readonly Warning[];
}

type HistoryStep = Extract<PathStep, { kind: 'histval' }>;

const copyPoint = ({ parameters, variables, shocks }: Point): Point => ({
  parameters: parameters.slice(),
  variables: variables.slice(),
  shocks: shocks.slice(),
});

function evaluateFinite({ name, location, evaluate }: TargetValue, point: Point): number {
  const value = evaluate(point);
  if (Number.isFinite(value)) return value;
  const message = `The expression for "${name}" evaluates to ${value}, which is not a finite number.`;
  throw createInvalidModelError(location, message, 'Check the values that it uses.');
}

function assignValues(point: Point, values: readonly TargetValue[]): Point {
  const assigned = copyPoint(point);
  for (const value of values) assigned[`${value.target.kind}s`][value.target.index] = evaluateFinite(value, assigned);
  return assigned;
}

/** Sets each auxiliary variable as if the declared variables and shocks had been constant. */
function fillAuxiliaries({ compiled, variables }: Model, point: Point): void {
  compiled.auxiliaries.forEach(({ name, of }, i) => {
    const index = variables.length + i;
    if (of.kind === 'shock' || of.index !== index) point.variables[index] = point[`${of.kind}s`][of.index];
    else if (name.startsWith('expectation')) {
      const system = new StaticSystem(compiled, point);
      system.evaluate();
      point.variables[index] -= system.values[index];
    }
  });
}

/** As in Dynare, a value that `histval` does not give is zero, whatever `initval` says. */
function readHistory(model: Model, step: HistoryStep, point: Point): Pick<BoundaryConditions, 'initial' | 'warnings'> {
  const { variables, compiled } = model;
  const given = new Map(
    step.values.map((value) => [
      `${value.target.kind} ${value.target.index} ${value.period}`,
      evaluateFinite(value, point),
    ]),
  );
  const sources = [
    ...variables.map((_, index) => ({ of: { kind: 'variable', index } as const, shift: 0 })),
    ...compiled.auxiliaries,
  ];
  const keys = sources.map(({ of, shift }) => `${of.kind} ${of.index} ${shift}`);
  const missing = Array.from(compiled.lagged)
    .filter((index) => !given.has(keys[index]) && point.variables[index] !== 0)
    .map((index) => {
      const { of, shift } = sources[index];
      const declaration = model[`${of.kind}s`].at(of.index) ?? compiled.auxiliaries[of.index - variables.length];
      return `${declaration.name}(${shift})`;
    });
  return {
    initial: Float64Array.from(keys, (key) => given.get(key) ?? 0),
    warnings: warnIf(
      missing.length > 0,
      'history-incomplete',
      `histval in line ${step.location.line} does not set ${missing.join(', ')}. As in Dynare, such a value is zero, and not the one in initval or the steady state.`,
    ),
  };
}

/**
 * `endval` turns the current values into the initial ones; `steady` replaces the current values; and the values at the
 * solver's setup are the terminal ones.
 * @param replacement Shock paths that replace the file's.
 */
export function buildBoundaryConditions(
  model: Model,
  calibration: Calibration,
  periodCount: number,
  replacement?: readonly ShockRange[],
): BoundaryConditions {
  const { steps, deterministic } = model.paths;
  let point: Point = {
    parameters: calibration.parameters.slice(),
    variables: new Float64Array(model.compiled.size),
    shocks: new Float64Array(model.shocks.length),
  };
  let lastSteadyState: Point | undefined;
  let start: Pick<BoundaryConditions, 'initial' | 'warnings'> | undefined;
  let hasHistory = false;
  const pointByRange = new Map<ShockRange, Point>();
  for (const step of steps) {
    if (step.kind === 'histval') {
      [start, hasHistory] = [readHistory(model, step, point), true];
    } else if (step.kind === 'steady') {
      const target = { ...point, parameters: step.calibration.parameters };
      const origin = step.homotopyStart.length > 0 ? assignValues(target, step.homotopyStart) : lastSteadyState;
      point = lastSteadyState = findSteadyState(model, step.calibration, target, origin);
    } else if ('ranges' in step) {
      for (const range of step.ranges) pointByRange.set(range, point);
    } else {
      if (step.kind === 'endval' && !hasHistory) start = { initial: point.variables, warnings: [] };
      point = assignValues(point, step.values);
      fillAuxiliaries(model, point);
    }
  }
  point = { ...point, parameters: calibration.parameters };
  const terminal = model.steadyStateBlock ? evaluateSteadyStateBlock(model, calibration, point) : point;
  const levels = [...terminal.shocks, ...deterministic.map((index) => terminal.parameters[index])];
  const exogenous = buildMatrix(periodCount, levels.length, (_, j) => levels[j]);
  for (const range of replacement ?? listShockRanges(steps, 'shocks'))
    writeShockRange(model, range, pointByRange.get(range) ?? terminal, exogenous);
  const initial = (start?.initial ?? terminal.variables).slice();
  for (const { variable, value } of model.paths.initialOverrides) {
    if (variable === undefined) initial.fill(value);
    else initial[variable] = value;
  }
  return { initial, terminal, exogenous, warnings: start?.warnings ?? [] };
}
