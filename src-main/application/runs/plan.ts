/** A run whose inputs are resolved and whose options are validated, before anything is computed or saved. */
import { renameCallReferences } from '../../analyses/call-references.ts';
import { findAnalysis, loadAnalysis, parseOptions } from '../../analyses/catalogue.ts';
import type { Analysis } from '../../analyses/definition.ts';
import type { Frame, ModelSource } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Request } from '../../contract/operations.ts';
import { version } from '../../contract/version.ts';
import type { Job } from '../../jobs/job.ts';
import { engine } from '../../numerics/engine.ts';
import type { Dataset, StagedDataset } from '../../project/datasets.ts';
import { hashFrame, hashModel } from '../../project/hashes.ts';
import type { Model } from '../../project/models.ts';
import type { Project } from '../../project/project.ts';
import { findCopiedOutput } from '../../project/derivation.ts';
import type { NewRun, RunInput } from '../../project/runs.ts';
import { loadCurrentDataset } from '../datasets/sources.ts';
import { findCompanionPath } from '../import/datafiles.ts';
import { findFreeName, formatDeletedName } from '../items/names.ts';
import { listSeriesUnits } from './series-units.ts';

export interface RunPlan extends NewRun {
  /** By the reference that the call or its options use. */
  readonly datasets: ReadonlyMap<string, Dataset>;
  readonly models: ReadonlyMap<string, Model>;
  /** Set for a round's update: saving fails if the run `replaces` already has another update. */
  readonly isSoleUpdate?: boolean;
}

/** A version that the project holds, or data that are to be saved with the run. */
export type PlannedDataset = { readonly name: string; readonly id: number } | Dataset | StagedDataset;

/** As much of a plan as saving it needs. */
export interface UnsavedRun extends Omit<RunPlan, 'datasets'> {
  readonly datasets: ReadonlyMap<string, PlannedDataset>;
}

/** Loads the datasets and models that a call names. */
export interface InputLoader {
  loadDataset(reference: string): Promise<Dataset>;
  loadModel(reference: string): Promise<Model>;
}

const defaultSeed = 1;

function createUnusedInputError(analysis: Analysis, inputKind: 'data' | 'model'): AnalysisError {
  return new AnalysisError({
    code: `unused-${inputKind}`,
    message: `The analysis ${analysis.id} takes no ${inputKind}.`,
    remedy: `Leave the ${inputKind} out, or choose another analysis.`,
  });
}

/** An input that is new to the project gets a number if its name is that of another input, or another reference. */
async function loadInputs<Item extends { name: string }>(
  references: readonly string[],
  find: (reference: string) => Promise<Item>,
): Promise<Map<string, Item>> {
  const found = new Map<string, Item>();
  const taken = new Set(references);
  for (const reference of new Set(references)) {
    const item = await find(reference);
    const name = findFreeName(item.name, (candidate) => candidate !== reference && taken.has(candidate));
    taken.add(name);
    found.set(reference, { ...item, name });
  }
  return found;
}

export async function planRun(request: Request<'run.start'>, resolver: InputLoader): Promise<RunPlan> {
  const analysis = await loadAnalysis(request.analysis);
  const options = parseOptions(analysis, request.options);
  const { data = [], model } = request;
  if (data.length > 0 && analysis.needs.data === 'none') throw createUnusedInputError(analysis, 'data');
  if (model !== undefined && analysis.needs.model === 'none') throw createUnusedInputError(analysis, 'model');
  const others = analysis.listReferences?.(options) ?? {};
  const datasets = await loadInputs([...data, ...(others.datasets ?? [])], (reference) =>
    resolver.loadDataset(reference),
  );
  const models = await loadInputs([...(model ? [model] : []), ...(others.models ?? [])], (reference) =>
    resolver.loadModel(reference),
  );
  // The call is kept under the names that its inputs have in the project, so that it works without the files.
  const call = {
    data: [...new Set(data)].map((reference) => rekeyInputByName(datasets, reference, others.datasets)),
    model: model && rekeyInputByName(models, model, others.models),
    options,
  };
  return {
    analysis: analysis.id,
    name: request.name ?? analysis.title,
    seed: request.seed ?? defaultSeed,
    call,
    datasets,
    models,
  };
}

/** Lists an input under its own name, and under its reference only if an option uses that too. */
function rekeyInputByName<Item extends { name: string }>(
  items: Map<string, Item>,
  reference: string,
  inOptions: readonly string[] = [],
): string {
  const item = items.get(reference) as Item;
  if (!inOptions.includes(reference)) items.delete(reference);
  items.set(item.name, item);
  return item.name;
}

/** The plan of a saved run, with the exact versions of the datasets and models that it started with. */
export function loadStoredPlan(project: Project, id: number): RunPlan {
  const { analysis, name, seed, call } = project.runs.getSummary(id);
  const datasets = new Map<string, Dataset>();
  const models = new Map<string, Model>();
  for (const { reference, dataset, model } of project.runs.listInputs(id)) {
    if (dataset !== null) datasets.set(reference, project.datasets.load(dataset));
    if (model !== null) models.set(reference, project.models.load(model));
  }
  return { analysis, name, seed, call, datasets, models };
}

/** Returns the key under which `input` was added: its name, or `reference` if that marks it as deleted; with a number if taken. */
function addInput<Input extends { name: string; id?: number }>(
  inputs: Map<string, Input>,
  input: Input,
  reference: string,
): string {
  const name = findFreeName(
    reference === formatDeletedName(input.name) ? reference : input.name,
    (candidate) => inputs.has(candidate) && inputs.get(candidate)?.id !== input.id,
  );
  inputs.set(name, { ...input, name });
  return name;
}

/** The plan of a saved run's update: its call and its seed, on the newest of everything that it used. */
export async function planRunUpdate(project: Project, id: number): Promise<RunPlan> {
  const { analysis, name, seed, call } = project.runs.getSummary(id);
  const names = new Map<string, string>();
  const datasets = new Map<string, Dataset>();
  const models = new Map<string, Model>();
  for (const { reference, dataset, model, fixed } of project.runs.listInputs(id)) {
    if (dataset !== null) {
      const current = fixed
        ? { ...project.datasets.load(dataset), name: reference }
        : loadCurrentDataset(project, dataset);
      names.set(`dataset ${reference}`, addInput(datasets, current, reference));
    } else if (model !== null) {
      const current = project.models.load(project.models.getNewestInLineage(model));
      names.set(`model ${reference}`, addInput(models, current, reference));
    }
  }
  const renamed = renameCallReferences(
    analysis,
    call,
    (kind, reference) => names.get(`${kind} ${reference}`) ?? reference,
  );
  const loader: InputLoader = {
    loadDataset: (reference) => Promise.resolve(datasets.get(reference) as Dataset),
    loadModel: (reference) => Promise.resolve(models.get(reference) as Model),
  };
  return {
    ...(await planRun({ analysis, name, seed, ...renamed, data: renamed.data?.slice() }, loader)),
    replaces: id,
    isSoleUpdate: true,
  };
}

/** The model's `datafile`, if it was found and read. */
function listDatafile(source: ModelSource): { name: string; frame: Frame }[] {
  const { datafile } = source;
  return datafile?.content
    ? [{ name: findCompanionPath(source, datafile) ?? datafile.name, frame: datafile.content }]
    : [];
}

export function createJob({ analysis, call, seed, datasets, models }: RunPlan): Job {
  const callDatasets = (call.data ?? []).flatMap((reference) => datasets.get(reference) ?? []);
  const deduplicateByName = <Item extends { name: string }>(items: Iterable<Item>): Item[] => [
    ...new Map(Array.from(items, (item) => [item.name, item])).values(),
  ];
  const model = call.model === undefined ? undefined : models.get(call.model)?.source;
  const readsDatafile = callDatasets.length === 0 && findAnalysis(analysis).needs.data !== 'none';
  const inputs = [...deduplicateByName(datasets.values()), ...(readsDatafile && model ? listDatafile(model) : [])];
  return {
    analysis,
    provenance: {
      options: call.options,
      seed,
      data: inputs.map(({ name, frame }) => ({ name, hash: hashFrame(frame) })),
      models: deduplicateByName(models.values()).map(({ name, source }) => ({ name, hash: hashModel(source) })),
      units: listSeriesUnits(
        callDatasets.map(({ frame }) => frame),
        call.options,
      ),
      version,
      engine,
    },
    data: callDatasets.map(({ name, frame }) => ({ name, frame })),
    model,
    datasets: new Map(Array.from(datasets, ([reference, { frame }]) => [reference, frame])),
    models: new Map(Array.from(models, ([reference, { source }]) => [reference, source])),
  };
}

function saveInput({ datasets }: Project, planned: PlannedDataset): number {
  if (planned.id !== undefined) return planned.id;
  const dataset = planned as Dataset | StagedDataset;
  return findCopiedOutput(dataset.derivation) ? datasets.saveOutputSnapshot(dataset) : datasets.save(dataset);
}

/** Saves the run together with the inputs that the project lacks. `undo` removes them all again. */
export function savePlan(project: Project, plan: UnsavedRun): { id: number; undo(): void } {
  return project.transaction(() => {
    const existingUpdate = plan.isSoleUpdate && plan.replaces && project.runs.findUpdate(plan.replaces);
    if (existingUpdate) {
      throw new AnalysisError({
        code: 'round-under-way',
        message: `Run ${existingUpdate.id} is already the update of run ${plan.replaces}.`,
        remedy: 'Wait for it to finish.',
      });
    }
    const existingIds = {
      datasets: new Set(Array.from(plan.datasets.values(), ({ name }) => project.datasets.findLatestId(name))),
      models: new Set(Array.from(plan.models.values(), ({ name }) => project.models.findLatestId(name))),
    };
    const inputs: RunInput[] = [];
    const { fixed: fixedReferences = [] } = findAnalysis(plan.analysis).listReferences?.(plan.call.options) ?? {};
    for (const [reference, dataset] of plan.datasets) {
      const fixed = Number(fixedReferences.includes(reference) && !plan.call.data?.includes(reference));
      inputs.push({ reference, dataset: saveInput(project, dataset), model: null, fixed });
    }
    for (const [reference, model] of plan.models) {
      inputs.push({ reference, dataset: null, model: model.id ?? project.models.save(model), fixed: 0 });
    }
    const id = project.runs.create(plan, inputs);
    const undo = (): void =>
      project.transaction(() => {
        project.runs.discard(id);
        for (const { dataset, model } of inputs) {
          if (dataset !== null && !existingIds.datasets.has(dataset)) project.datasets.discard(dataset);
          if (model !== null && !existingIds.models.has(model)) project.models.discard(model);
        }
      });
    return { id, undo };
  });
}
