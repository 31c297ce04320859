/** The options of `scenario` as a list of scenarios: the main one, whose fields are top-level options, and the others. */
import { scenarioFieldNames } from '../../../src-main/contract/scenario-operations.ts';
import { asList, withEntry, type Entries } from '../../form/values.ts';

export const defaultScenarioName = 'Scenario';

/** The options that the screen edits beside the fans, and that do not affect the fit. */
export const editedOptionNames: readonly string[] = [...scenarioFieldNames, 'scenarios'];

function filterEntries(entries: Entries, isKept: (key: string) => boolean): Entries {
  return Object.fromEntries(Object.entries(entries).filter(([key]) => isKept(key)));
}

export function listScenarios(options: Entries): Entries[] {
  const main = filterEntries(options, (key) => key !== 'scenarios' && editedOptionNames.includes(key));
  return [main, ...asList<Entries>(options.scenarios)];
}

export function withScenarios(options: Entries, [main, ...others]: readonly Entries[]): Entries {
  const rest = filterEntries(options, (key) => !editedOptionNames.includes(key));
  return withEntry({ ...rest, ...main }, 'scenarios', others.length > 0 ? others : undefined);
}

export function getFitOptions(options: Entries): Entries {
  return filterEntries(options, (key) => key !== 'targetLines' && !editedOptionNames.includes(key));
}

/** The scenario without the judgements that are still being filled in. One that lacks only its attribution is shown. */
export function prepareForPreview(scenario: Entries): Entries {
  const isComplete = ({ series, period, value, mean, sd, skewness }: Entries): boolean =>
    Boolean(series && period) && typeof (value ?? mean ?? sd ?? skewness) === 'number';
  const judgements = asList<Entries>(scenario.judgements)
    .filter(isComplete)
    .map((judgement) => ({ ...judgement, author: 'preview', reason: 'preview' }));
  return { ...scenario, name: String(scenario.name ?? '').trim() || defaultScenarioName, judgements };
}
