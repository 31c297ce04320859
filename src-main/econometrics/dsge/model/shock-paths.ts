/** Turns ranges of shock values into a matrix of periods × exogenous variables. */
import { AnalysisError } from '../../../contract/errors.ts';
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { createInvalidModelError } from '../language/syntax.ts';
import type { Model } from './model.ts';
import type { PathStep, ShockRange } from './path-settings.ts';
import type { Point } from './tape.ts';

/** The columns of a matrix of exogenous variables: the shocks, and then the `varexo_det`. */
export function listExogenous({ shocks, parameters, paths }: Model): Model['shocks'] {
  return [...shocks, ...paths.deterministic.map((index) => parameters[index])];
}

/** The ranges of this kind that no later block overwrites. */
export function listShockRanges(steps: readonly PathStep[], kind: 'shocks' | 'surprises'): ShockRange[] {
  return steps.reduce<ShockRange[]>(
    (ranges, step) => (step.kind === kind ? [...(step.overwrite ? [] : ranges), ...step.ranges] : ranges),
    [],
  );
}

export const findLastShockPeriod = (ranges: readonly ShockRange[]): number =>
  ranges.reduce((last, { lastPeriod }) => Math.max(last, lastPeriod), 0);

/**
 * Writes a range into `exogenous`, whose row 0 is period 1.
 * @throws {AnalysisError} If it ends after the last row, or a value is not finite.
 */
export function writeShockRange(model: Model, range: ShockRange, point: Point, exogenous: Matrix): void {
  const { name, location, target, firstPeriod, lastPeriod, values, isMultiplicative } = range;
  if (lastPeriod > exogenous.rows)
    throw new AnalysisError({
      code: 'shocks-beyond-horizon',
      message: `The path of "${name}" runs to period ${lastPeriod}, beyond the simulation's periods=${exogenous.rows}.`,
      remedy: 'Raise periods, or shorten the path.',
      place: location,
    });
  const column =
    target.kind === 'shock' ? target.index : model.shocks.length + model.paths.deterministic.indexOf(target.index);
  for (let period = Math.max(1, firstPeriod); period <= lastPeriod; period++) {
    const value = values[values.length > 1 ? period - firstPeriod : 0](point);
    if (!Number.isFinite(value)) {
      const message = `The value of "${name}" in period ${period} is ${value}, which is not a finite number.`;
      throw createInvalidModelError(location, message, 'Correct it in the shocks block.');
    }
    const cell = (period - 1) * exogenous.columns + column;
    exogenous.data[cell] = isMultiplicative ? exogenous.data[cell] * value : value;
  }
}
