<!-- @component The import preview of a file, in which every detected setting can be overridden before saving. -->
<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import type { ImportPreview, ImportSettings } from '../../../src-main/contract/import-settings.ts';
  import type { DatasetSummary } from '../../../src-main/contract/project.ts';
  import type { ImportChoices } from '../../../src-main/contract/upload-operations.ts';
  import { call } from '../../bridge.ts';
  import Callout from '../../components/Callout.svelte';
  import Dialog from '../../components/Dialog.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import FramePreview from '../../components/FramePreview.svelte';
  import { makeFocusableIfOverflowing } from '../../components/overflow.ts';
  import SegmentedControl from '../../components/SegmentedControl.svelte';
  import Spinner from '../../components/Spinner.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { describeData } from '../../state/inputs.ts';
  import { createLatestQuery } from '../../state/latest-query.svelte.ts';
  import { getFileStem } from '../../state/projects.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';
  import { Submission } from '../../state/submission.svelte.ts';
  import ImportChanges, { isConflict } from './ImportChanges.svelte';
  import { FileUpload } from './file-upload.svelte.ts';
  import ImportOptionField from './ImportOptionField.svelte';
  import { findSettingsInMessage, listImportSettings, stripFlags, type ImportOption } from './settings.ts';
  import SourceCells from './SourceCells.svelte';

  const { file, replaces, onclose }: { file: File; replaces?: string; onclose: () => void } = $props();

  const upload = untrack(() => new FileUpload(file));
  onDestroy(() => upload.discard());
  const submission = new Submission();
  let name = $state(untrack(() => replaces ?? getFileStem(file)));
  /** What the user has set here. Undefined clears a setting that the dataset passed on. */
  let overrides = $state.raw<ImportSettings>({});
  /** The user's answers about the dataset of one name. */
  let answers = $state.raw<{ name: string } & Pick<ImportChoices, 'columnMatches' | 'replace'>>();
  let view = $state<'understood' | 'source'>('understood');
  let update = $state<'add' | 'replace'>('add');
  let importButton: HTMLButtonElement;
  let hasTouched = false;

  const existing = $derived(app.findDataset(name.trim()));
  const { columnMatches, replace } = $derived(
    answers?.name === name ? answers : { columnMatches: undefined, replace: undefined },
  );
  const addsVintages = $derived(Boolean(existing?.vintages.length) && update === 'add');
  const settingsSource = $derived(addsVintages || replace ? undefined : existing?.name);
  const inherited = createRemoteValue(async () => ({
    source: settingsSource,
    settings: settingsSource === undefined ? {} : await call('dataset.importSettings', { name: settingsSource }),
  }));
  // Through JSON, so that the file is read again only if a value changes.
  const givenJson = $derived(inherited.value && JSON.stringify({ ...inherited.value.settings, ...overrides }));
  const given = $derived(JSON.parse(givenJson ?? '{}') as ImportSettings);

  let lastPreview: { settings: ImportSettings; preview: ImportPreview } | undefined;
  const previewQuery = createRemoteValue(async () => {
    if (givenJson === undefined) return undefined;
    const settings = given;
    const preview = await upload.preview(settings);
    return (lastPreview = preview ? { settings, preview } : lastPreview);
  });
  const preview = $derived(previewQuery.value?.preview);
  const outcome = $derived(preview?.outcome);
  const isCurrent = $derived(previewQuery.value?.settings === given && inherited.value?.source === settingsSource);
  const isRead = $derived(isCurrent && outcome?.ok === true);
  const choices = $derived({ name, settings: given, addVintages: addsVintages, columnMatches, replace });
  // With no project open, the import makes one, so there is nothing to compare with.
  const hasProject = untrack(() => app.project !== undefined);
  const comparisonKey = $derived(
    hasProject && isRead && name.trim() ? JSON.stringify([choices, existing?.version]) : undefined,
  );
  const comparisons = createLatestQuery(
    () => comparisonKey,
    (key) => upload.compare((JSON.parse(key) as [ImportChoices])[0]),
  );
  const isCompared = $derived(comparisonKey !== undefined && comparisons.last?.request === comparisonKey);
  const comparison = $derived((isRead && comparisons.last?.response) || undefined);
  // A newer copy waits until its changes are on screen. A new name only waits for the first offer to update a dataset.
  const isReady = $derived(
    isRead && (!hasProject || (existing ? isCompared && !comparison?.failure : comparisons.last !== undefined)),
  );
  const comparisonFailure = $derived(isCompared && !isConflict(comparison?.failure) ? comparison?.failure : undefined);
  const failure = $derived(
    submission.failure ??
      inherited.failure ??
      previewQuery.failure ??
      (outcome?.ok ? comparisonFailure : outcome?.failure),
  );
  const requestedKeys = $derived(
    failure ? [...findSettingsInMessage(failure.remedy), failure.place?.option?.split('.')[1]] : [],
  );
  const settings = $derived(listImportSettings(preview ?? { alternatives: {} }));
  const question = $derived(
    failure?.code.startsWith('ambiguous') ? settings.find(({ key }) => key === requestedKeys[0]) : undefined,
  );

  const isInUse = ({ key }: ImportOption): boolean =>
    key in given ||
    key in (preview?.settings ?? {}) ||
    requestedKeys.includes(key) ||
    (addsVintages && key === 'vintageDate');

  // So that Enter imports a file that needed no help.
  $effect(() => void (isReady && !hasTouched && !comparison?.similarDatasets.length && importButton.focus()));

  function setOverride(key: string, value: unknown): void {
    overrides = { ...overrides, [key]: value };
    submission.failure = undefined;
  }

  async function importFile(): Promise<DatasetSummary> {
    if (!app.project) await call('project.create', { name: getFileStem(file), example: false });
    return upload.import({ ...choices, columnMatches: existing && comparison?.columnMatches });
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    if (isReady) void submission.save(importFile, onclose);
  }
</script>

{#snippet fields(list: readonly ImportOption[])}
  {#each list as option (option.key)}
    {@const { key } = option}
    <ImportOptionField
      {option}
      given={given[key]}
      inForce={preview?.settings[key]}
      isAsked={requestedKeys.includes(key)}
      onchange={(value) => setOverride(key, value)}
    />
  {/each}
{/snippet}

<Dialog title="Import {file.name}" width={1040} isForm {onclose}>
  <form class="stack" {onsubmit} oninput={() => (hasTouched = true)}>
    <div class="panes">
      <div class="content">
        {#if failure && question?.choices}
          <Callout tone="warning">
            <p><strong>{failure.message}</strong></p>
            <div class="row answers">
              {#each question.choices as { value, label } (label)}
                <button type="button" class="button" onclick={() => setOverride(question.key, value)}>{label}</button>
              {/each}
            </div>
          </Callout>
        {:else if failure}
          <FailureNote failure={{ ...failure, remedy: stripFlags(failure.remedy) }} />
        {/if}
        {#if comparison}
          <ImportChanges
            {name}
            {comparison}
            onname={(chosen) => (name = chosen)}
            onmatches={(matches) => (answers = { name, columnMatches: matches })}
            onreplace={() => (answers = { name, replace: true })}
          />
        {/if}
        {#if outcome?.ok}
          {@const { firstRows, lastPeriod: last } = outcome}
          <div class="row">
            <strong class="grow truncate">
              {describeData({ ...firstRows, name, first: firstRows.periods[0], last, categorical: [] })}
            </strong>
            <SegmentedControl
              label="Show"
              labels={{ understood: 'As understood', source: 'As in the file' }}
              bind:value={view}
            />
          </div>
        {/if}
        {#if outcome?.ok && view === 'understood'}
          <FramePreview label="The first rows" frame={outcome.firstRows} />
        {:else if preview?.source.length}
          <SourceCells
            {preview}
            types={given.columnTypes ?? {}}
            ontypes={(types) => setOverride('columnTypes', types)}
          />
        {/if}
        {#if preview?.notes.length}
          <ul class="hint notes" aria-label="Notes" {@attach makeFocusableIfOverflowing}>
            {#each preview.notes as note, index (index)}<li>{stripFlags(note)}</li>{/each}
          </ul>
        {/if}
      </div>
      <div class="scroll stack settings" inert={submission.busy}>
        {@render fields(settings.filter(isInUse))}
        <details>
          <summary>More settings</summary>
          <div class="stack">{@render fields(settings.filter((option) => !isInUse(option)))}</div>
        </details>
      </div>
    </div>
    {#if existing?.vintages.length}
      <div class="row">
        <SegmentedControl
          label="Update"
          labels={{ add: 'Add a vintage', replace: 'Replace all vintages' }}
          bind:value={update}
        />
        {#if addsVintages}<p class="hint">
            If neither the file nor its name says when it was published, give its vintage date.
          </p>{/if}
      </div>
    {/if}
    <div class="row">
      <label class="row"><strong>Name</strong><input class="name" required maxlength="200" bind:value={name} /></label>
      {#if upload.activity}
        {@const { label, fraction } = upload.activity}
        <div class="row grow activity">
          <span class="hint" role="status">{label}</span>
          {#if fraction !== undefined}<progress aria-label="Progress of the import" value={fraction}></progress>{/if}
        </div>
      {:else}
        <p class="hint grow">
          {#if existing && !comparison?.failure}Becomes version {existing.version + 1} of this dataset{replace
              ? '.'
              : ', and keeps its transformations.'}{/if}
        </p>
      {/if}
      {#if submission.busy || (!isCurrent && !previewQuery.failure)}<Spinner />{/if}
      <button type="button" class="button" disabled={submission.busy} onclick={onclose}>Cancel</button>
      <button class="button primary" disabled={!isReady || submission.busy} bind:this={importButton}>Import</button>
    </div>
  </form>
</Dialog>

<style>
  .panes {
    display: grid;
    grid-template: min(500px, 100vh - 250px) / minmax(0, 1fr) 230px;
    gap: 20px;
  }

  .content {
    display: flex;
    flex-direction: column;
    gap: 10px;
  }

  .settings {
    --gap: 9px;
  }

  .answers {
    margin-top: 8px;
  }

  .notes {
    flex: none;
    max-height: 110px;
    padding-left: 18px;
    overflow: auto;
    list-style: disc;
  }

  .activity {
    justify-content: end;
  }

  progress {
    width: 220px;
  }

  .name {
    width: 220px;
  }
</style>
