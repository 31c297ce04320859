/** Model-based test: random user actions on a project, against plain arithmetic on the files' numbers. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deriveDataset, editDataset } from '../../src-main/application/datasets/operations.ts';
import { restoreDataset } from '../../src-main/application/datasets/history.ts';
import { listSteps, setSteps } from '../../src-main/application/datasets/steps.ts';
import { readDatasetFromFile } from '../../src-main/application/import/files.ts';
import { planImport, saveImport } from '../../src-main/application/import/datasets.ts';
import { deleteItem, duplicateItem, renameItem } from '../../src-main/application/items/operations.ts';
import type { Workspace } from '../../src-main/application/workspace.ts';
import type { ImportChoices } from '../../src-main/contract/upload-operations.ts';
import { createWorkspace } from '../support/workspace.ts';

/** Annual values from 2000, by column. Every dataset has a column `x`. */
type Table = Record<string, number[]>;

interface Definition {
  /** The file's numbers, or the dataset whose `x` it doubles. */
  readonly origin: { readonly file: Table } | { readonly source: ExpectedDataset };
  readonly steps: readonly { readonly apply: (table: Table) => Table; readonly dropsSpare?: boolean }[];
}

interface ExpectedDataset {
  name: string;
  definition: Definition;
  /** For each change not yet undone: the definition, and the state that was observed, before it. */
  readonly undoStack: { readonly definition: Definition; readonly observed: unknown }[];
  /** Once it is deleted: the values that its dependants go on using. */
  finalValues?: Table;
}

interface Model {
  readonly datasets: ExpectedDataset[];
  /** The input of each lineage of runs, in the order in which they were started. */
  readonly runs: { readonly id: number; readonly input: ExpectedDataset }[];
}

/** Few names, so that a deleted or renamed dataset's name is soon taken by another. */
const names = ['a', 'b', 'c', 'd'];

const listLive = ({ datasets }: Model) => datasets.filter(({ finalValues }) => !finalValues);
const listFreeNames = (model: Model) => names.filter((name) => listLive(model).every((each) => each.name !== name));

/** What building the dataset from scratch gives. */
function computeExpected({ definition: { origin, steps }, finalValues }: ExpectedDataset): Table {
  if (finalValues) return finalValues;
  const start = 'file' in origin ? origin.file : { x: computeExpected(origin.source).x.map((value) => 2 * value) };
  return steps.reduce((table, { apply }) => apply(table), start);
}

function observe({ project }: Workspace, name: string) {
  const { frame } = project.datasets.load(project.datasets.findLatestId(name)!);
  const values: Table = Object.fromEntries(frame.columns.map((column) => [column.name, [...column.values]]));
  return { values, periods: [...frame.periods], actions: listSteps(project, name).steps.map(({ action }) => action) };
}

const getVersion = ({ project }: Workspace, name: string) => project.datasets.listVersions(name).length;

/** Runs one user action, which must save exactly one version. */
async function applyChange(
  workspace: Workspace,
  dataset: ExpectedDataset,
  definition: Definition,
  action: () => unknown,
) {
  const [observed, version] = [observe(workspace, dataset.name), getVersion(workspace, dataset.name)];
  await action();
  expect(getVersion(workspace, dataset.name)).toBe(version + 1);
  dataset.undoStack.push({ definition: dataset.definition, observed });
  dataset.definition = definition;
}

let fileCount = 0;

/** Numbers that no earlier file had. */
function createFile(rowCount: number, hasSpare: boolean): Table {
  const offset = ++fileCount;
  const x = Array.from({ length: rowCount }, (_, t) => offset + t * t);
  return hasSpare ? { x, spare: x.map((value) => -value) } : { x };
}

async function importTable({ project }: Workspace, name: string, table: Table, choices: ImportChoices = {}) {
  const header = Object.keys(table).map(
    (column) => choices.columnMatches?.find((match) => match.datasetColumn === column)?.fileColumn ?? column,
  );
  const rows = table.x.map((_, t) => [2000 + t, ...Object.values(table).map((values) => values[t])].join());
  const bytes = Buffer.from([['date', ...header].join(), ...rows].join('\n'));
  saveImport(project, await planImport(project, await readDatasetFromFile({ name: `${name}.csv`, bytes }), choices));
}

interface Context {
  readonly model: Model;
  readonly workspace: Workspace;
  /** One of the live datasets, and one of the free names. */
  readonly dataset: ExpectedDataset;
  readonly freeName: string;
  /** From 3 to 8. */
  readonly amount: number;
}

interface Action {
  readonly weight: number;
  isAllowed?(context: Omit<Context, 'workspace'>): boolean;
  run(context: Context): unknown;
}

const hasFreeName = ({ freeName }: Pick<Context, 'freeName'>) => freeName !== undefined;

function addStep({ workspace, dataset }: Context, step: Definition['steps'][number], action: () => unknown) {
  return applyChange(workspace, dataset, { ...dataset.definition, steps: [...dataset.definition.steps, step] }, action);
}

const actions: Record<string, Action> = {
  import: {
    weight: 2,
    isAllowed: hasFreeName,
    async run({ model, workspace, freeName: name, amount }) {
      const file = createFile(amount, true);
      await importTable(workspace, name, file);
      model.datasets.push({ name, definition: { origin: { file }, steps: [] }, undoStack: [] });
    },
  },
  newerCopy: {
    weight: 5,
    isAllowed: ({ dataset }) => 'file' in dataset.definition.origin,
    run({ workspace, dataset, amount }) {
      const { steps } = dataset.definition;
      const file = createFile(amount, !steps.some(({ dropsSpare }) => dropsSpare));
      const columnMatches = amount % 2 ? [{ datasetColumn: 'x', fileColumn: `x${amount}` }] : [];
      return applyChange(workspace, dataset, { origin: { file }, steps }, () =>
        importTable(workspace, dataset.name, file, { columnMatches }),
      );
    },
  },
  addFormula: {
    weight: 3,
    run(context) {
      const { workspace, dataset, amount } = context;
      const column = amount % 2 ? 'x' : 'y';
      const apply = (table: Table) => ({ ...table, [column]: table.x.map((value) => value + amount) });
      const derivation = { data: [dataset.name], name: dataset.name, formulas: `${column} = x + ${amount}` };
      return addStep(context, { apply }, () => deriveDataset(workspace, derivation));
    },
  },
  dropColumn: {
    weight: 1,
    isAllowed: ({ dataset }) => 'spare' in computeExpected(dataset),
    run(context) {
      const apply = (table: Table) =>
        Object.fromEntries(Object.entries(table).filter(([column]) => column !== 'spare'));
      const request = { name: context.dataset.name, edit: { drop: ['spare'] } };
      return addStep(context, { apply, dropsSpare: true }, () => editDataset(context.workspace, request));
    },
  },
  cutSample: {
    weight: 1,
    run(context) {
      const { workspace, dataset, amount } = context;
      const apply = (table: Table) =>
        Object.fromEntries(Object.entries(table).map(([column, values]) => [column, values.slice(0, amount)]));
      return addStep(context, { apply }, () =>
        editDataset(workspace, { name: dataset.name, edit: { to: String(1999 + amount) } }),
      );
    },
  },
  removeStep: {
    weight: 1,
    isAllowed: ({ dataset }) => dataset.definition.steps.length > 0,
    run({ workspace, dataset, amount }) {
      const { name, definition } = dataset;
      const { version, steps } = listSteps(workspace.project, name);
      const index = amount % definition.steps.length;
      // A derived dataset's first step is its origin.
      const remaining = steps.map(({ action }, i) =>
        i === index + steps.length - definition.steps.length ? null : action,
      );
      return applyChange(workspace, dataset, { ...definition, steps: definition.steps.toSpliced(index, 1) }, () =>
        setSteps(workspace.project, { name, version, actions: remaining }),
      );
    },
  },
  derive: {
    weight: 3,
    isAllowed: hasFreeName,
    async run({ model, workspace, dataset: source, freeName: name }) {
      await deriveDataset(workspace, { data: [source.name], name, formulas: 'x = 2 * x' });
      model.datasets.push({ name, definition: { origin: { source }, steps: [] }, undoStack: [] });
    },
  },
  duplicate: {
    weight: 1,
    isAllowed: hasFreeName,
    run({ model, workspace, dataset, freeName: name }) {
      duplicateItem(workspace.project, { kind: 'dataset', name: dataset.name }, name);
      model.datasets.push({ name, definition: dataset.definition, undoStack: [] });
    },
  },
  rename: {
    weight: 2,
    isAllowed: hasFreeName,
    run({ workspace, dataset, freeName }) {
      renameItem(workspace.project, { kind: 'dataset', name: dataset.name }, freeName);
      dataset.name = freeName;
    },
  },
  delete: {
    weight: 2,
    isAllowed: ({ model }) => listLive(model).length > 1,
    async run({ workspace, dataset, amount }) {
      dataset.finalValues = observe(workspace, dataset.name).values;
      await deleteItem(workspace, { kind: 'dataset', name: dataset.name });
      if (amount % 2) workspace.project.purge();
    },
  },
  undo: {
    weight: 5,
    run({ workspace, dataset }) {
      const before = dataset.undoStack.pop();
      const undo = () => restoreDataset(workspace.project, dataset.name);
      if (!before) return expect(undo).toThrow(/nothing to undo/);
      expect(undo().canUndo).toBe(dataset.undoStack.length > 0);
      expect(observe(workspace, dataset.name)).toEqual(before.observed);
      dataset.definition = before.definition;
    },
  },
  run: {
    weight: 1,
    async run({ model, workspace, dataset }) {
      const { id, end } = await workspace.start({
        analysis: 'summary-statistics',
        data: [dataset.name],
        options: { series: ['x'] },
      });
      await end;
      model.runs.push({ id, input: dataset });
    },
  },
  update: { weight: 2, run: ({ model, workspace }) => updateAndCompare(model, workspace) },
};

async function updateAndCompare(model: Model, workspace: Workspace) {
  const { round, project } = workspace;
  const before = listLive(model).map((dataset) => ({
    dataset,
    version: getVersion(workspace, dataset.name),
    observed: observe(workspace, dataset.name),
  }));
  await round.start();
  expect(round.getStatus().outOfDate).toEqual([]);
  expect(project.datasets.listNames().toSorted()).toEqual(before.map(({ dataset }) => dataset.name).toSorted());
  for (const { dataset, version, observed } of before) {
    expect(observe(workspace, dataset.name).values).toEqual(computeExpected(dataset));
    const addedCount = getVersion(workspace, dataset.name) - version;
    expect(addedCount).toBeLessThanOrEqual(1);
    if (addedCount === 1) dataset.undoStack.push({ definition: dataset.definition, observed });
  }
  for (const { id, input } of model.runs) {
    const { x } = computeExpected(input);
    const [{ mean }] = (project.runs.getResult(project.runs.findLatest(id))!.values as any).statistics;
    expect(mean).toBeCloseTo(x.reduce((sum, value) => sum + value) / x.length, 8);
  }
}

function createCommand(actionName: string, datasetIndex: number, amount: number): fc.AsyncCommand<Model, Workspace> {
  const action = actions[actionName];
  function getContext(model: Model) {
    const [live, freeNames] = [listLive(model), listFreeNames(model)];
    return { model, amount, dataset: live[datasetIndex % live.length], freeName: freeNames[amount % freeNames.length] };
  }
  return {
    check: (model) => action.isAllowed?.(getContext(model)) ?? true,
    run: async (model, workspace) => void (await action.run({ ...getContext(model), workspace })),
    toString: () => `${actionName}(${datasetIndex}, ${amount})`,
  };
}

test('undo restores the state before, and updating equals building from scratch', async () => {
  const actionName = fc.constantFrom(
    ...Object.entries(actions).flatMap(([name, { weight }]) => Array<string>(weight).fill(name)),
  );
  const command = fc
    .tuple(actionName, fc.nat(11), fc.integer({ min: 3, max: 8 }))
    .map((choice) => createCommand(...choice));
  const property = fc.asyncProperty(
    fc.commands([fc.noBias(command)], { maxCommands: 60, size: 'max' }),
    async (commands) => {
      const [model, workspace]: [Model, Workspace] = [{ datasets: [], runs: [] }, createWorkspace()];
      fileCount = 0;
      try {
        await fc.asyncModelRun(() => ({ model, real: workspace }), [createCommand('import', 0, 5), ...commands]);
        await updateAndCompare(model, workspace);
      } finally {
        await workspace.close();
      }
    },
  );
  await fc.assert(property, { seed: 20_270_109, numRuns: 60 });
});
