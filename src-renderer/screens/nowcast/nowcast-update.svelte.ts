/** The update of a nowcast from new downloads: it adds their vintages and starts a run, and is undone as a whole. */
import { toFailure, type Failure } from '../../../src-main/contract/errors.ts';
import type { RunSummary } from '../../../src-main/contract/project.ts';
import { call } from '../../bridge.ts';
import { asEntries, type Entries } from '../../form/values.ts';
import { app } from '../../state/app.svelte.ts';
import { importQueue } from '../../state/import-queue.svelte.ts';
import { navigation } from '../../state/navigation.svelte.ts';
import { notices } from '../../state/notices.svelte.ts';
import { PerProject } from '../../state/per-project.ts';
import { importDownload, type AddedDownload, type Download } from './download-import.ts';

interface AppliedUpdate {
  /** The run that it updates. */
  readonly base: RunSummary;
  readonly downloads: readonly AddedDownload[];
  /** Undefined if the new run could not start. */
  readonly runId?: number;
}

/** An update that waits for the user to give its dates. */
export interface DateRequest {
  readonly base: RunSummary;
  readonly downloads: readonly Download[];
  readonly failure?: Failure;
}

/** The errors that another vintage date may resolve. */
const dateErrorCodes = ['duplicate-vintage', 'value-after-vintage', 'cannot-add-vintage', 'bad-period'];
/** The options that would hold the nowcast at an earlier day. */
const pinningOptions = ['asOf', 'previousAsOf', 'to'];

const omitEntries = (entries: Entries, keys: readonly string[]): Entries =>
  Object.fromEntries(Object.entries(entries).filter(([key]) => !keys.includes(key)));

function buildUpdateOptions(
  { call: { data = [], options } }: RunSummary,
  downloads: readonly AddedDownload[],
): Entries {
  const updated = downloads.flatMap(({ dataset }) => dataset.vintages.map(({ column }) => column));
  const hasLaggedSeries = data
    .map((name) => app.findDataset(name))
    .some((dataset) => dataset?.frequency !== 'undated' && !dataset?.vintages.length);
  // By default the news would start at the last release by publication lag, which may follow the previous download.
  const [previousAsOf] = downloads.flatMap(({ previousDate }) => previousDate ?? []).sort();
  return {
    ...omitEntries(options, pinningOptions),
    ...(hasLaggedSeries && options.explain !== 'none' && { previousAsOf }),
    ...('publicationLags' in options && { publicationLags: omitEntries(asEntries(options.publicationLags), updated) }),
  };
}

async function removeVintages(downloads: readonly AddedDownload[]): Promise<void> {
  for (const { dataset } of downloads.toReversed()) await call('dataset.restore', { name: dataset.name });
  await app.refresh();
}

class NowcastUpdater {
  isBusy = $state(false);
  dateRequest = $state.raw<DateRequest>();
  #applied = $state.raw<AppliedUpdate>();

  /** The latest update, if `runId` shows it and none of its datasets has changed since. */
  findAppliedUpdate(runId: number): AppliedUpdate | undefined {
    const applied = this.#applied;
    if (!applied || (applied.runId ?? applied.base.id) !== runId || app.findRun(runId)?.replacedBy) return undefined;
    const versions = new Map(applied.downloads.map(({ dataset }) => [dataset.name, dataset.version]));
    return [...versions].every(([name, version]) => app.findDataset(name)?.version === version) ? applied : undefined;
  }

  /** Files that belong to none of the run's datasets go to the import dialog. It shows its own failure. */
  apply(base: RunSummary, downloads: readonly Download[]): Promise<void> {
    return this.#runExclusively(() => this.#apply(base, downloads), 'Adding the vintage…');
  }

  /** Repeats the update of `dateRequest` with other dates. */
  applyWithDates(runId: number, downloads: readonly Download[]): Promise<void> {
    const { base } = this.dateRequest as DateRequest;
    const applied = this.findAppliedUpdate(runId);
    const isCorrection = applied?.downloads[0].file === downloads[0].file;
    this.dateRequest = undefined;
    return this.#runExclusively(async () => {
      if (isCorrection) await this.#undo();
      await this.#apply(base, downloads);
    }, 'Adding the vintage…');
  }

  /** The new run is deleted, and the datasets' histories keep the versions with the vintages. */
  undo(): Promise<void> {
    return this.#runExclusively(() => this.#undo(), 'Undoing the update…');
  }

  async #runExclusively(work: () => Promise<void>, activity: string): Promise<void> {
    if (this.isBusy) return notices.showConfirmation('Wait for the update in progress.');
    this.isBusy = true;
    await notices.attempt(work, activity);
    this.isBusy = false;
  }

  async #apply(base: RunSummary, requested: readonly Download[]): Promise<void> {
    const { data = [] } = base.call;
    const downloads: AddedDownload[] = [];
    const unrelatedFiles: File[] = [];
    try {
      for (const download of requested) {
        const added = await importDownload(
          download,
          data.flatMap((name) => app.findDataset(name) ?? []),
        );
        if (added) downloads.push(added);
        else unrelatedFiles.push(download.file);
        await app.refresh();
      }
    } catch (error) {
      await removeVintages(downloads);
      const failure = toFailure(error);
      if (!dateErrorCodes.includes(failure.code)) throw error;
      this.dateRequest = { base, downloads: requested, failure };
      return;
    }
    for (const file of unrelatedFiles) importQueue.add(file);
    if (downloads.length === 0) return;
    this.#applied = { base, downloads };
    const { id: run, name, seed } = base;
    const options = buildUpdateOptions(base, downloads);
    const { id } = await call('round.replace', { run, name, seed, data: [...data], options });
    await app.refresh();
    this.#applied = { base, downloads, runId: id };
    navigation.show({ screen: 'run', id });
  }

  async #undo(): Promise<void> {
    const { base, downloads, runId } = this.#applied as AppliedUpdate;
    this.#applied = undefined;
    navigation.show({ screen: 'run', id: base.id });
    if (runId !== undefined) await call('item.delete', { item: { kind: 'run', id: runId } });
    await removeVintages(downloads);
  }
}

const updaters = new PerProject<NowcastUpdater>();

export const getNowcastUpdater = (): NowcastUpdater => updaters.getOrCreate('nowcast', () => new NowcastUpdater());
