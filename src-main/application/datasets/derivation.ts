/** Derives datasets from others and records the steps, so that they can be recomputed when a source changes. */
import type { Frame } from '../../contract/data.ts';
import type { StepAction } from '../../contract/data-operations.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { checkLimit } from '../../contract/limits.ts';
import type { Dataset } from '../../project/datasets.ts';
import type { Project } from '../../project/project.ts';
import { findCopiedOutput, type StepInput, type DatasetDerivation } from '../../project/derivation.ts';
import { editFrame } from '../../series/edits.ts';
import { deriveSeries } from '../../series/formulas/derive.ts';
import { findNumericColumn } from '../../series/frame.ts';
import { transformColumn } from '../../series/transform.ts';
import { alignToAxis } from '../../series/vintage-assembly.ts';
import { loadCurrentDataset, loadRunOutput } from './sources.ts';
import { computeLiveness, pruneAction, type IsLive } from './liveness.ts';

interface StepResult extends Pick<Dataset, 'frame' | 'notes'> {
  /** The notes that this action added. */
  readonly added: readonly string[];
  /** For a `formulas` action: only the series that it defines. */
  readonly series?: Frame;
}

function formatOriginNote({ datasets }: Project, inputs: readonly Dataset[]): string {
  const labels = inputs.map(({ name, id }) => {
    const saved = id === undefined ? undefined : datasets.getSummary(id);
    return saved ? `"${saved.name}" (version ${saved.version})` : `"${name}"`;
  });
  return `Made from ${labels.join(', ')}.`;
}

/** Without the rows at either end that are empty in every vintage. */
function trimEmptyRows(frame: Frame): Frame {
  const isFilled = (period: number, row: number): boolean =>
    frame.columns.some(({ values, vintages }) => vintages?.periods.includes(period) || !Number.isNaN(values[row]));
  const rows = [frame.periods.findIndex(isFilled), frame.periods.findLastIndex(isFilled) + 1];
  const columns = frame.columns.map((column) => ({ ...column, values: column.values.slice(...rows) }));
  return { ...frame, periods: frame.periods.slice(...rows), columns };
}

/** The columns of `added` replace those of the same name. The periods of `frame` are unchanged. */
function mergeColumns(frame: Frame, added: Frame): Frame {
  const columns = new Map(frame.columns.map((column) => [column.name, column]));
  for (const column of added.columns) {
    const values = alignToAxis(column.values, added.periods, frame.periods);
    columns.set(column.name, { ...column, values });
  }
  checkLimit('columns', columns.size, 'Save the new series under another name.');
  return { frequency: frame.frequency, periods: frame.periods, columns: [...columns.values()] };
}

/** @param baseDataset The input of which the result is a new version, if any. */
function applyStepAction(
  project: Project,
  action: StepAction,
  inputs: readonly Dataset[],
  baseDataset: Dataset | undefined,
): StepResult {
  const [first, ...others] = inputs;
  switch (action.kind) {
    case 'copy':
      return { frame: first.frame, notes: [formatOriginNote(project, inputs)], added: [] };
    case 'formulas': {
      const { formulas, frequency } = action;
      const { frame, notes: added } = deriveSeries(inputs, formulas, frequency ?? baseDataset?.frame.frequency, {
        isStored: true,
      });
      const series = frame.frequency === 'undated' ? frame : trimEmptyRows(frame);
      if (!baseDataset) return { frame: series, notes: [formatOriginNote(project, inputs), ...added], added, series };
      const base = editFrame(baseDataset, { frequency });
      return {
        frame: mergeColumns(base.frame, series),
        notes: [...baseDataset.notes, ...base.notes, ...added],
        added,
        series,
      };
    }
    case 'edit': {
      const { frame, notes: added } = editFrame(first, action.edit, others);
      return {
        frame,
        notes: [...first.notes, ...(first === baseDataset ? [] : [formatOriginNote(project, [first])]), ...added],
        added,
      };
    }
    case 'transform': {
      const { transform } = action;
      const target = findNumericColumn(first.frame, action.column);
      // Validates the transformation now, since every analysis would otherwise fail on it later.
      transformColumn(first.frame, target, transform);
      const columns = first.frame.columns.map((column) => (column === target ? { ...column, transform } : column));
      return { frame: { ...first.frame, columns }, notes: first.notes, added: [] };
    }
  }
}

/** Undefined for an input that the project does not hold, such as a file. */
function toStepInput(input: Dataset, baseDataset: Dataset | undefined): StepInput | undefined {
  const from =
    input === baseDataset && (input.id ?? input.derivation) ? null : (findCopiedOutput(input.derivation) ?? input.id);
  return from === undefined ? undefined : { name: input.name, from };
}

function extendDerivation(
  action: StepAction,
  inputs: readonly Dataset[],
  baseDataset: Dataset | undefined,
): DatasetDerivation | undefined {
  // An imported dataset's transformations pass to its newer copies without a derivation.
  if (action.kind === 'transform' && !baseDataset?.derivation) return undefined;
  const stepInputs = inputs.flatMap((input) => toStepInput(input, baseDataset) ?? []);
  if (stepInputs.length < inputs.length) return undefined;
  const { base, steps } = baseDataset?.derivation ?? { base: baseDataset?.id ?? null, steps: [] };
  return { base, steps: [...steps, { action, inputs: stepInputs }] };
}

/** The dataset that an action makes of its inputs. Nothing is saved. */
export function computeDerivedDataset(
  project: Project,
  name: string,
  action: StepAction,
  inputs: readonly Dataset[],
): Dataset & StepResult {
  const baseDataset = inputs.find((input) => input.name === name);
  const derivation = extendDerivation(action, inputs, baseDataset);
  return {
    name,
    ...applyStepAction(project, action, inputs, baseDataset),
    derivation,
    importRecord: baseDataset?.importRecord,
  };
}

/** A dataset as it was imported, before any formula or edit. */
export function loadImportedBase({ datasets }: Project, dataset: Dataset): Dataset {
  const base = dataset.derivation?.base;
  return base ? { ...datasets.load(base), name: dataset.name, derivation: undefined } : dataset;
}

function loadSource(project: Project, from: NonNullable<StepInput['from']>): Dataset {
  if (typeof from === 'number') return loadCurrentDataset(project, from);
  return loadRunOutput(project, { ...from, run: project.runs.findLatest(from.run) });
}

/** @param liveness If given, each step is pruned of what the result does not depend on. */
function replaySteps(
  project: Project,
  name: string,
  derivation: DatasetDerivation,
  base: Dataset | undefined,
  liveness?: readonly IsLive[],
): Dataset {
  let result: Pick<Dataset, 'frame' | 'notes'> | undefined = base;
  const requireData = (): Pick<Dataset, 'frame' | 'notes'> => {
    if (result) return result;
    throw new AnalysisError({
      code: 'invalid-steps',
      message: `No step of "${name}" reads a source dataset before its data are needed.`,
      remedy: 'Keep the first step, or delete the dataset.',
    });
  };
  const steps = derivation.steps.map(({ action, inputs }, index) => {
    const sources = inputs.map(({ name: inputName, from }) =>
      from === null ? undefined : { ...loadSource(project, from), name: inputName },
    );
    const baseIndex = sources.indexOf(undefined);
    // Formulas that also read another dataset can start the result, if the steps before them have been pruned or removed.
    const hasBase = baseIndex >= 0 && !(!result && action.kind === 'formulas' && inputs.length > 1);
    const baseDataset = hasBase
      ? { name: inputs[baseIndex].name, frame: requireData().frame, notes: requireData().notes }
      : undefined;
    const stepInputs = sources.flatMap((source) => source ?? baseDataset ?? []);
    const columns = new Set(stepInputs.flatMap(({ frame }) => frame.columns.map((column) => column.name)));
    const prunedAction = liveness ? pruneAction(action, liveness[index], columns) : action;
    if (prunedAction) result = applyStepAction(project, prunedAction, stepInputs, baseDataset);
    else if (baseDataset && action.kind === 'formulas' && action.frequency)
      result = applyStepAction(
        project,
        { kind: 'edit', edit: { frequency: action.frequency } },
        [baseDataset],
        baseDataset,
      );
    return { action, inputs: sources.map((source, i) => (source && toStepInput(source, baseDataset)) ?? inputs[i]) };
  });
  const { frame, notes } = requireData();
  return { name, frame, notes, derivation: { base: derivation.base, steps }, importRecord: base?.importRecord };
}

/**
 * Replays a derivation on the newest version of each of its sources. Nothing is saved.
 * @param base The imported data to start from. Default: the version that `derivation.base` names.
 * @throws {AnalysisError} If a step that the result depends on cannot be applied to the data.
 */
export function recomputeDataset(
  project: Project,
  name: string,
  derivation: DatasetDerivation,
  base = derivation.base === null ? undefined : project.datasets.load(derivation.base),
): Dataset {
  try {
    return replaySteps(project, name, derivation, base);
  } catch (error) {
    if (!(error instanceof AnalysisError) || error.code !== 'no-such-column') throw error;
    return replaySteps(project, name, derivation, base, computeLiveness(derivation.steps.map(({ action }) => action)));
  }
}
