/** The conditions that the options give, placed on the steps of the forecast. */
import type { Transform } from '../../../contract/data.ts';
import type { Warning } from '../../../contract/result.ts';
import { isAnnualMeasure } from '../../../contract/scenario-operations.ts';
import type { ConditionTarget, PathCondition } from '../../../econometrics/dynamics/scenario/conditions.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatList } from '../../../presentation/text.ts';
import { parsePeriodRange } from '../../../series/calendar.ts';
import { countRowsPerYear } from '../../../series/measures.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { findSeriesIndex, type ScenarioData } from './data.ts';
import {
  createCellConstraint,
  createView,
  describeCell,
  findStep,
  findYearEndStep,
  formatCellPeriod,
  isPublished,
  requireWithinHorizon,
  type Cell,
} from './measures.ts';
import type { ConditionOptions } from './options.ts';

export interface ScenarioCondition extends PathCondition, Cell {
  /** The path of the option that gave it. */
  readonly option: string;
  /** `user` conditions are met by the scenario's chosen shocks; the others by all. */
  readonly source: 'user' | 'nowcast' | 'data';
  /** For a nowcast: the transformation in which `target` is given, which need not be the model's. */
  readonly nowcastTransform?: Transform;
}

/** The items that are still in the future, and a warning for each option that lost some. */
export interface Resolved<Item> {
  readonly items: readonly Item[];
  readonly warnings: readonly Warning[];
}

/** @param subject Begins the warning, as in `The condition on`. */
export function dropPublished<Item extends Cell & { option: string }>(
  data: ScenarioData,
  items: readonly Item[],
  { code, subject }: { code: string; subject: string },
): Resolved<Item> {
  for (const item of items) requireWithinHorizon(data, item, item.option);
  const published = items.filter((item) => isPublished(data, item));
  const warnings = Array.from(Map.groupBy(published, ({ option }) => option).values(), (group) => {
    const periods = formatList(
      group.map((item) => formatCellPeriod(data, item)),
      8,
    );
    const verb = group.length > 1 ? 'those periods have' : 'that period has';
    return {
      code,
      message: `${subject} ${data.series[group[0].variable].name} is dropped for ${periods}, because ${verb} been published.`,
    };
  });
  return { items: items.filter((item) => !published.includes(item)), warnings };
}

/** Undefined if the position is free. */
function readTarget(
  { values, sd, lower, upper }: ConditionOptions,
  position: number,
  fail: (message: string, remedy: string) => never,
): ConditionTarget | undefined {
  const [value, min, max] = [values, lower, upper].map((path) => path[position] ?? undefined);
  const ownSd = Array.isArray(sd) ? sd[position] : value === undefined ? undefined : sd;
  if (value !== undefined && (min ?? max) !== undefined) fail('has both a value and a range', 'Give one of them.');
  if (value !== undefined) return ownSd ? { kind: 'distribution', mean: value, sd: ownSd } : { kind: 'value', value };
  if (ownSd) fail(`has sd=${ownSd} but no value`, 'Give its mean in values.');
  if (min === undefined && max === undefined) return undefined;
  const bounds = { lower: min ?? -Infinity, upper: max ?? Infinity };
  if (bounds.lower > bounds.upper) fail(`has lower=${min} above upper=${max}`, 'Exchange the bounds.');
  return bounds.lower === bounds.upper ? { kind: 'value', value: bounds.lower } : { kind: 'range', ...bounds };
}

function readCondition(data: ScenarioData, condition: ConditionOptions, option: string): ScenarioCondition[] {
  const variable = findSeriesIndex(data, condition.series, `${option}.series`);
  const view = createView(data, variable, condition.measure, `${option}.measure`);
  const { start, values, sd, lower, upper } = condition;
  const period =
    start === undefined
      ? data.periods[data.firstStep]
      : parsePeriodRange(start, data.frequency, `${option}.start`).first;
  const [firstStep, stride] = isAnnualMeasure(view.measure)
    ? [findYearEndStep(data, period), countRowsPerYear(data.frequency)]
    : [findStep(data, period), 1];
  const length = Math.max(values.length, lower.length, upper.length, Array.isArray(sd) ? sd.length : 0);
  return range(0, length - 1).flatMap((position): ScenarioCondition[] => {
    const constraint = createCellConstraint(data, { ...view, step: firstStep + stride * position });
    const fail = (message: string, remedy: string): never => {
      throw createInvalidOptionError(option, `The condition on ${describeCell(data, constraint)} ${message}.`, remedy);
    };
    const target = readTarget(condition, position, fail);
    if (!target) return [];
    const highest = target.kind === 'range' ? target.upper : target.kind === 'value' ? target.value : target.mean;
    if (constraint.link(highest) === -Infinity)
      fail(`is ${highest}, which implies a level of zero or less`, 'Check the unit of the condition.');
    return [{ ...constraint, target, option, source: 'user' }];
  });
}

/** @param option The path of the list of conditions. */
export function resolveConditions(
  data: ScenarioData,
  conditions: readonly ConditionOptions[],
  option: string,
): Resolved<ScenarioCondition> {
  const items = conditions.flatMap((condition, i) => readCondition(data, condition, `${option}.${i}`));
  return dropPublished(data, items, { code: 'condition-published', subject: 'The condition on' });
}
