/** What a run needs besides its scenarios: the previous round, the models drawn beside it, and its own inputs to store. */
import type { Frame, ModelSource } from '../../../../contract/data.ts';
import { AnalysisError, withContext } from '../../../../contract/errors.ts';
import { formatPeriod } from '../../../../contract/periods.ts';
import { findModelDefinition } from '../../../../models/registry.ts';
import type { RunResources } from '../../../../models/run-resources.ts';
import { findRowAtOrAfter, selectColumns, sliceFrame } from '../../../../series/frame.ts';
import { resolveTransform } from '../../../../series/transform.ts';
import { createOptionError } from '../../../option-errors.ts';
import { prepareScenarioData, type ScenarioData } from '../data.ts';
import { prepareScenarioInputs, type ScenarioInputs } from '../inputs.ts';
import type { ScenarioOptions } from '../options.ts';
import { roundRecordKind, type RoundRecord, type RoundSource } from './record.ts';

export interface RoundInputs extends ScenarioInputs {
  readonly previous?: RoundRecord;
  /** Each has the run's targets first. */
  readonly otherModels: readonly ScenarioData[];
  readonly source: RoundSource;
}

/** The last period with every target. */
export function getOrigin({ periods, firstStep, informationSet }: ScenarioData): number {
  return periods[firstStep - 1] ?? informationSet.origin;
}

function readPreviousRound(data: ScenarioData, frame: Frame): RoundRecord {
  const fail = (message: string): never => {
    throw createOptionError('previous', 'bad-previous-round', message, 'Name an earlier scenario run as run:ID/round.');
  };
  if (frame.record?.kind !== roundRecordKind)
    fail('The dataset in previous is not the output "round" of a scenario run.');
  if (frame.frequency !== data.frequency)
    fail(`The previous round is ${frame.frequency}, but the data are ${data.frequency}.`);
  return frame.record as RoundRecord;
}

function findModelSource(resources: RunResources, reference: string | undefined): ModelSource | undefined {
  try {
    return resources.model(reference);
  } catch (error) {
    if (error instanceof AnalysisError && error.code === 'no-model') return undefined;
    throw error;
  }
}

function buildRoundSource(
  options: ScenarioOptions,
  { data, nowcast }: ScenarioInputs,
  resources: RunResources,
): RoundSource {
  const { setup } = data.forecastInputs;
  const names = new Set([...data.series.map(({ name }) => name), ...setup.models[0].series]);
  const frame = selectColumns(setup.source.data, [...names]);
  const references = findModelDefinition(options.model).listReferences?.(options.model) ?? {};
  const { from, to } = setup.mixed?.preparation ?? options;
  const start = formatPeriod(data.periods[data.firstStep], data.frequency);
  const sliceNowcast = (output: Frame): Frame => {
    const row = findRowAtOrAfter(output, data.periods[nowcast.items[0].step]);
    return { ...sliceFrame(output, row, row + 1), record: output.record };
  };
  return {
    options: {
      ...options,
      ...{ from, to, judgements: [], scenarios: [], otherModels: [], nowcast: undefined, previous: undefined },
      // The stored series have their transformations, and the record's views have their units.
      ...{ transforms: {}, measures: {}, labels: {}, targetLines: {} },
      conditions: options.conditions.map((condition) => ({ ...condition, start: condition.start ?? start })),
    },
    data: {
      frequency: frame.frequency,
      periods: frame.periods,
      columns: frame.columns.map((column) => {
        const { name, description, source, values } = column;
        return { name, description, source, values, transform: resolveTransform(column, setup.source) };
      }),
    },
    model: findModelSource(resources, references.models?.[0]),
    datasets: (references.datasets ?? []).map((reference) => [reference, resources.data(reference)]),
    nowcast: nowcast.items.length > 0 ? sliceNowcast(resources.data(options.nowcast)) : undefined,
  };
}

export function prepareRoundInputs(options: ScenarioOptions, resources: RunResources): RoundInputs {
  const inputs = prepareScenarioInputs(options, resources);
  const { data, targetCount } = inputs;
  const measures = Object.fromEntries(
    data.series.slice(0, targetCount).map(({ name, headlineMeasure }) => [name, headlineMeasure]),
  );
  return {
    ...inputs,
    previous: options.previous === undefined ? undefined : readPreviousRound(data, resources.data(options.previous)),
    otherModels: options.otherModels.map((model, i) =>
      withContext({ subject: `otherModels.${i}` }, () =>
        prepareScenarioData({ ...options, model, measures }, resources),
      ),
    ),
    source: buildRoundSource(options, inputs, resources),
  };
}
