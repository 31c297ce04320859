/** The initial form of each stage of the round, which takes over the choices made in the other stages. */
import type { Call } from '../contract/catalogue.ts';
import type { RunSummary } from '../contract/project.ts';
import { findCurrentRun, type RoundProject } from './round-stages.ts';

interface ModelChoice {
  readonly type: string;
  readonly series?: readonly string[];
}

/** What a forecast and a scenario have in common. */
interface SharedInputs extends Pick<Call, 'data' | 'model'> {
  readonly targets?: readonly string[];
  readonly models: readonly ModelChoice[];
  /** Options that have the same name and meaning in both. */
  readonly options: Call['options'];
}

const sharedOptionNames = ['transforms', 'from', 'to', 'volatility', 'addExtremePeriods', 'excludeExtremePeriods'];
const monthlyHorizon = 24;
const [defaultModel, benchmarkModel] = [{ type: 'bvar' }, { type: 'ar' }];

/** `values` without its undefined entries, which a form would count as filled in. */
function omitUndefined(values: Call['options']): Call['options'] {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

function readForecastInputs({ call: { data, model, options } }: RunSummary): SharedInputs {
  return {
    data,
    model,
    targets: options.targets as string[],
    models: (options.models ?? [options.model ?? defaultModel]) as ModelChoice[],
    options: Object.fromEntries([...sharedOptionNames, 'measures'].map((name) => [name, options[name]])),
  };
}

/** The target of a nowcast, with its transformation and the quarterly dataset that has it. */
function readNowcastInputs({ datasets }: RoundProject, { call: { data, options } }: RunSummary): SharedInputs {
  const target = options.target as string;
  const quarterly = datasets.find(
    ({ name, frequency, columns }) =>
      data?.includes(name) && frequency === 'quarterly' && columns.some((column) => column.name === target),
  );
  const transform = (options.transforms as Call['options'] | undefined)?.[target];
  return {
    data: quarterly ? [quarterly.name] : data,
    targets: [target],
    models: [defaultModel, benchmarkModel],
    options: { transforms: transform === undefined ? undefined : { [target]: transform } },
  };
}

function findSharedInputs(project: RoundProject): SharedInputs {
  const source = findCurrentRun(project, 'forecast') ?? findCurrentRun(project, 'scenario');
  if (source) return readForecastInputs(source);
  const nowcast = findCurrentRun(project, 'nowcast');
  if (nowcast) return readNowcastInputs(project, nowcast);
  const data = project.datasets.length === 1 ? [project.datasets[0].name] : [];
  return { data, models: [defaultModel, benchmarkModel], options: {} };
}

/** The project's monthly datasets, and its quarterly one if it has only one. */
function buildNowcastCall({ datasets }: RoundProject): Call {
  const [monthly, quarterly] = ['monthly', 'quarterly'].map((frequency) =>
    datasets.filter((dataset) => dataset.frequency === frequency).map(({ name }) => name),
  );
  return { data: [...monthly, ...(quarterly.length === 1 ? quarterly : [])], options: {} };
}

function buildScenarioCall(
  project: RoundProject,
  { data, model, targets = [], models, options }: SharedInputs,
  horizon: number | undefined,
): Call {
  const chosen = models.find(({ type }) => type === defaultModel.type) ?? models[0];
  const run = findCurrentRun(project, 'nowcast');
  const isModelled = [...targets, ...(chosen.series ?? [])].includes(run?.call.options.target as string);
  const nowcast = run?.status === 'done' && isModelled ? `run:${run.id}/nowcast` : undefined;
  const own = { targets: targets.length > 0 ? targets : undefined, model: chosen, horizon, nowcast };
  return { data, model, options: omitUndefined({ ...own, ...options }) };
}

/** A forecast of one dataset by the default models. Monthly data get two years, so that a whole calendar year is covered. */
export function buildDatasetForecastCall({ datasets }: RoundProject, dataset: string | undefined): Call {
  const isMonthly = datasets.find(({ name }) => name === dataset)?.frequency === 'monthly';
  const horizons = isMonthly ? Array.from({ length: monthlyHorizon }, (_, index) => index + 1) : undefined;
  const models = [defaultModel, benchmarkModel];
  return { data: dataset === undefined ? [] : [dataset], options: omitUndefined({ models, horizons }) };
}

export function buildStageCall(project: RoundProject, analysis: 'nowcast' | 'forecast' | 'scenario'): Call {
  if (analysis === 'nowcast') return buildNowcastCall(project);
  const inputs = findSharedInputs(project);
  const { data = [], model, targets, models, options } = inputs;
  const defaults = buildDatasetForecastCall(project, data.length === 1 ? data[0] : undefined).options;
  if (analysis === 'scenario')
    return buildScenarioCall(project, inputs, defaults.horizons ? monthlyHorizon : undefined);
  return { data, model, options: omitUndefined({ ...defaults, targets, models, ...options }) };
}
