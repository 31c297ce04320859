import type { Warning } from '../../../contract/result.ts';
import type { RunResources } from '../../../models/run-resources.ts';
import { createInvalidOptionError, createOptionError } from '../../option-errors.ts';
import { resolveConditions, type Resolved, type ScenarioCondition } from './conditions.ts';
import { rejectContradictions } from './conflicts.ts';
import { findSeriesIndex, prepareScenarioData, type ScenarioData } from './data.ts';
import { resolveJudgements, type Judgement } from './judgements.ts';
import { resolveNowcast } from './nowcast.ts';
import type { ScenarioOptions, SingleScenarioOptions } from './options.ts';

export const baselineName = 'Baseline';

export interface Scenario {
  readonly name: string;
  /** Precedes the paths of its options. */
  readonly optionPrefix: string;
  /** The nowcast first. */
  readonly conditions: readonly ScenarioCondition[];
  readonly shocks?: readonly string[];
  /** Whether agents know the user's conditions from the first period. */
  readonly isAnnounced: boolean;
  readonly judgements: readonly Judgement[];
  /** For conditions and judgements whose periods have been published. */
  readonly warnings: readonly Warning[];
}

export interface ScenarioInputs {
  readonly data: ScenarioData;
  readonly targetCount: number;
  readonly nowcast: Resolved<ScenarioCondition>;
  /** The main one first. */
  readonly scenarios: readonly Scenario[];
  readonly targetLines: ScenarioOptions['targetLines'];
}

const maxConditionCount = 600;

export function resolveScenario(
  { data, nowcast }: Pick<ScenarioInputs, 'data' | 'nowcast'>,
  options: SingleScenarioOptions,
  optionPrefix = '',
): Scenario {
  const conditions = resolveConditions(data, options.conditions, `${optionPrefix}conditions`);
  const judgements = resolveJudgements(data, options.judgements, `${optionPrefix}judgements`);
  const count = conditions.items.length + judgements.items.length;
  if (count > maxConditionCount)
    throw createOptionError(
      `${optionPrefix}conditions`,
      'too-many-conditions',
      `"${options.name}" has ${count} conditioned or judged values; the limit is ${maxConditionCount}.`,
      'Condition fewer series or periods.',
    );
  return {
    name: options.name,
    optionPrefix,
    conditions: [...nowcast.items, ...conditions.items],
    shocks: options.shocks,
    isAnnounced: options.announced === true && conditions.items.length > 0,
    judgements: judgements.items,
    warnings: [...conditions.warnings, ...judgements.warnings],
  };
}

export function prepareScenarioInputs(options: ScenarioOptions, resources: RunResources): ScenarioInputs {
  const data = prepareScenarioData(options, resources);
  for (const name of Object.keys(options.targetLines)) findSeriesIndex(data, name, 'targetLines');
  for (const name of Object.keys(options.labels)) findSeriesIndex(data, name, 'labels');
  const nowcast =
    options.nowcast === undefined ? { items: [], warnings: [] } : resolveNowcast(data, resources.data(options.nowcast));
  const scenarios = [options, ...options.scenarios].map((each, i) =>
    resolveScenario({ data, nowcast }, each, i === 0 ? '' : `scenarios.${i - 1}.`),
  );
  const names = [baselineName];
  for (const { name, optionPrefix, conditions } of scenarios) {
    if (names.includes(name))
      throw createInvalidOptionError(
        `${optionPrefix}name`,
        `The name "${name}" is in use.`,
        'Give each scenario a name of its own.',
      );
    names.push(name);
    rejectContradictions(data, conditions);
  }
  return { data, targetCount: options.targets.length, nowcast, scenarios, targetLines: options.targetLines };
}
