<script lang="ts">
  import type { Settings } from '../../../src-main/contract/app-operations.ts';
  import { commands } from '../../../src-main/contract/commands.ts';
  import { toFailure, type Failure } from '../../../src-main/contract/errors.ts';
  import type { AppState } from '../../../src-main/contract/operations.ts';
  import { call } from '../../bridge.ts';
  import Dialog from '../../components/Dialog.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import LabelledControl from '../../components/LabelledControl.svelte';
  import SegmentedControl from '../../components/SegmentedControl.svelte';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { reopenProject } from '../../state/projects.ts';

  const { current, onclose }: { current: AppState; onclose: () => void } = $props();

  const { settings, workers, project } = $derived(current);
  const counts = $derived(Array.from({ length: Math.max(workers.cores, settings.workers ?? 0) }, (_, i) => i + 1));
  const requestedWorkerCount = $derived(settings.workers ?? workers.automatic);
  let failure = $state.raw<Failure>();

  async function changeSettings(changes: Partial<Settings>): Promise<void> {
    failure = await call('app.changeSettings', changes).then(() => undefined, toFailure);
  }

  function closeAndReopen(path: string): void {
    onclose();
    void reopenProject(path);
  }
</script>

<Dialog title="Settings" width={460} {onclose}>
  <div class="theme">
    <strong>Theme</strong>
    <SegmentedControl
      label="Theme"
      labels={{ system: 'As the system', light: 'Light', dark: 'Dark' }}
      bind:value={() => settings.theme, (theme) => changeSettings({ theme })}
    />
  </div>
  <LabelledControl
    label="Workers"
    hint="Each takes one core. Fewer leave room for other programs; the results are the same."
  >
    <select bind:value={() => settings.workers, (count) => changeSettings({ workers: count })}>
      <option value={null}>Automatic ({workers.automatic})</option>
      {#each counts as count (count)}<option value={count}>{count}</option>{/each}
    </select>
  </LabelledControl>
  <div aria-live="polite">
    {#if workers.fixed !== null}
      <p class="hint">This window was started with --workers {workers.fixed}, which holds until it is stopped.</p>
    {:else if project && workers.inUse !== requestedWorkerCount}
      <p>
        This project keeps {workers.inUse} until it is opened again.
        <button class="link" onclick={() => closeAndReopen(project.path)}>Reopen it with {requestedWorkerCount}</button>
      </p>
    {/if}
  </div>
  {#if failure}<FailureNote {failure} />{/if}
  <div class="row foot">
    {#each ['shortcuts', 'log', 'licences'] as const as id (id)}
      <button class="link" onclick={() => (navigation.dialog = id)}>{commands[id].label}</button>
    {/each}
    <span class="grow"></span>
    <button class="button" onclick={onclose}>Close</button>
  </div>
</Dialog>

<style>
  .theme {
    display: grid;
    gap: 3px;
    justify-items: start;
  }

  .foot {
    gap: 14px;
  }
</style>
