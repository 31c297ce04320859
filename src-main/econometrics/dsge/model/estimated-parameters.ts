import { withContext } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import { pluralize } from '../language/pluralize.ts';
import { createPrior } from './priors.ts';
import { createInvalidModelError, type EstimatedLine, type Expression, type Name } from '../language/syntax.ts';
import { readSlot, type Calibration, type Slot } from './calibration.ts';
import type { EstimatedParameter } from './model.ts';
import type { Scope } from './scope.ts';

const syntaxHint = 'Write: name, [start, [lower, upper,]] shape, mean, sd[, third, fourth, scale];';

function getSortRank({ slot }: EstimatedParameter): number {
  return slot.kind === 'parameter' ? 4 : (slot.kind === 'corr' ? 2 : 0) + (slot.of === 'errors' ? 1 : 0);
}

/** The calibrated value as a start: NaN if there is none. A shock that `shocks` does not mention has the value 0. */
function getCalibratedStart(calibration: Calibration, { slot, prior }: EstimatedParameter): number {
  const value = readSlot(calibration, slot);
  if (slot.kind === 'parameter') return value;
  return value || (prior?.shape === 'inverse gamma' ? NaN : 0);
}

/** Collects `estimated_params` and the blocks that amend it. */
export class EstimatedParameters {
  readonly #scope: Scope;
  readonly #bySlot = new Map<string, EstimatedParameter>();
  #usesCalibration = false;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /**
   * In Dynare's order. A parameter without an explicit start takes its calibrated value under `use_calibration`.
   * @param startAtPriorMean Whether one that still has no start takes its prior mean, as at an `estimation` command.
   */
  list(startAtPriorMean = false): EstimatedParameter[] {
    const calibration = this.#scope.getCalibration();
    return [...this.#bySlot.values()]
      .sort((a, b) => getSortRank(a) - getSortRank(b))
      .map((parameter) => {
        const { start, lower, upper, prior } = parameter;
        const calibrated = this.#usesCalibration ? getCalibratedStart(calibration, parameter) : undefined;
        return {
          ...parameter,
          start: start ?? [calibrated, startAtPriorMean ? prior?.mean : undefined].find(Number.isFinite),
          lower: Math.max(lower, prior?.truncation?.lower ?? -Infinity),
          upper: Math.min(upper, prior?.truncation?.upper ?? Infinity),
        };
      });
  }

  declare(lines: readonly EstimatedLine[], overwrite: boolean): void {
    if (overwrite) this.#bySlot.clear();
    for (const line of lines) {
      const { key, ...identity } = this.#identify(line);
      const { name, location } = identity;
      if (this.#bySlot.has(key))
        throw createInvalidModelError(
          location,
          `"${name}" is listed twice in estimated_params.`,
          'Remove one of its lines.',
        );
      const priorFieldCount = line.prior?.fields.length ?? 2;
      if (![0, 1, 3].includes(line.fields.length) || priorFieldCount < 2 || priorFieldCount > 5) {
        const message = line.prior
          ? `The estimated_params line for "${name}" has ${pluralize(line.fields.length, 'field')} before the prior shape and ${priorFieldCount} after it; expected 0, 1 or 3 before and 2 to 5 after.`
          : `The estimated_params line for "${name}" has ${pluralize(line.fields.length, 'field')} after the name; expected 0, 1 or 3.`;
        throw createInvalidModelError(location, message, syntaxHint);
      }
      const [start, lower = -Infinity, upper = Infinity] = this.#evaluateFields(line.fields);
      const [mean, sd, third, fourth] = this.#evaluateFields(line.prior?.fields ?? []);
      const shape = line.prior?.shape.name;
      const prior = withContext({ subject: `The prior of ${name}`, place: location }, () =>
        shape === undefined ? undefined : createPrior(shape, { mean, sd, third, fourth }),
      );
      this.#bySlot.set(key, { ...identity, start, lower, upper, prior });
    }
  }

  setStarts(lines: readonly EstimatedLine[], useCalibration: boolean): void {
    this.#usesCalibration ||= useCalibration;
    for (const line of lines) this.#updateEntry(line, 1, ([start]) => ({ start }));
  }

  setBounds(lines: readonly EstimatedLine[]): void {
    for (const line of lines) this.#updateEntry(line, 2, ([lower = -Infinity, upper = Infinity]) => ({ lower, upper }));
  }

  remove(lines: readonly EstimatedLine[]): void {
    for (const line of lines) {
      const { key, name, location } = this.#identify(line);
      if (!this.#bySlot.delete(key))
        throw createInvalidModelError(
          location,
          `estimated_params_remove names "${name}", which is not in estimated_params.`,
          'Remove this line.',
        );
    }
  }

  #updateEntry(
    line: EstimatedLine,
    fieldCount: number,
    change: (values: (number | undefined)[]) => Partial<EstimatedParameter>,
  ): void {
    const { key, name, location } = this.#identify(line);
    const earlier = this.#bySlot.get(key);
    const blockName = fieldCount === 1 ? 'estimated_params_init' : 'estimated_params_bounds';
    if (!earlier)
      throw createInvalidModelError(
        location,
        `${blockName} names "${name}", which is not in estimated_params.`,
        'List it in estimated_params first.',
      );
    if (line.fields.length !== fieldCount || line.prior) {
      const remedy = fieldCount === 1 ? 'Write: name, start;' : 'Write: name, lower, upper;';
      const message = `The ${blockName} line for "${name}" must have ${pluralize(fieldCount, 'field')} after the name and no prior; it has ${line.fields.length}${line.prior ? ' and a prior' : ''}.`;
      throw createInvalidModelError(location, message, remedy);
    }
    this.#bySlot.set(key, { ...earlier, ...change(this.#evaluateFields(line.fields)) });
  }

  /** Dynare writes NaN for an empty field, so the two mean the same. */
  #evaluateFields(fields: readonly (Expression | undefined)[]): (number | undefined)[] {
    return fields
      .map((field) => (field ? this.#scope.evaluate(field) : NaN))
      .map((x) => (Number.isNaN(x) ? undefined : x));
  }

  #identify(line: EstimatedLine): Name & { readonly slot: Slot; readonly key: string } {
    const slot = this.#resolveSlot(line);
    const names = line.names.map(({ name }) => name).join(', ');
    const name = line.kind === 'parameter' ? names : `${line.kind} ${names}`;
    return { key: JSON.stringify(slot), name, slot, location: line.names[0].location };
  }

  #resolveSlot({ kind, names }: EstimatedLine): Slot {
    if (kind === 'parameter') return { kind, index: this.#scope.symbols.find(names[0], 'parameter').index };
    const { of, indices } = this.#scope.resolveDisturbances(names);
    return kind === 'stderr' ? { kind, of, index: indices[0] } : { kind, of, first: indices[0], second: indices[1] };
  }
}

export function getPriorWarnings(estimated: readonly EstimatedParameter[]): Warning[] {
  return estimated
    .filter(({ prior }) => prior?.isUnbounded)
    .map(({ name, location }) => ({
      code: 'unbounded-prior',
      message: `The prior of ${name} (line ${location.line}) has unbounded density at an end of its support, so the posterior mode may lie on that bound. Reduce the prior's standard deviation.`,
    }));
}
