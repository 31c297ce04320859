<!-- @component How far a run has got, and the button that stops or resumes it. -->
<script lang="ts">
  import type { RunSummary } from '../../src-main/contract/project.ts';
  import { formatDuration } from '../../src-main/presentation/numbers.ts';
  import { formatCount } from '../../src-main/presentation/text.ts';
  import { app } from '../state/app.svelte.ts';
  import { cancelRun, resumeRun } from '../state/runs.ts';
  import { statusTitles } from './run-labels.ts';

  const { run }: { run: RunSummary } = $props();

  const progress = $derived(app.progress.get(run.id));
  const percent = $derived(Math.floor(100 * (progress?.fraction ?? 0)));
  const figures = $derived(
    progress && [
      `${percent}%`,
      `${formatCount(progress.tasksDone, 'task')} done`,
      progress.tasksFailed > 0 && `${progress.tasksFailed} failed`,
      progress.secondsLeft !== null && `about ${formatDuration(progress.secondsLeft)} left`,
    ],
  );

  /** Cancel and Resume replace each other, so the second click of a double click must be ignored. */
  function ignoreRepeatedClick(action: (id: number) => Promise<void>): (event: MouseEvent) => void {
    return ({ detail: clickCount }) => void (clickCount <= 1 && action(run.id));
  }
</script>

<div class="row whole">
  {#if run.status === 'running'}
    <div class="grow">
      <div class="row">
        <span class="truncate grow">{progress?.stage ?? 'Starting'}</span>
        <span class="hint">{figures?.filter(Boolean).join(' · ')}</span>
      </div>
      <progress aria-label="Progress of {run.name}" max="100" value={percent}></progress>
    </div>
    <button type="button" class="button" onclick={ignoreRepeatedClick(cancelRun)}>Cancel</button>
  {:else}
    <p class="grow"><strong>{statusTitles[run.status]}.</strong> <span class="muted">Finished tasks are kept.</span></p>
    <button type="button" class="button" onclick={ignoreRepeatedClick(resumeRun)}>Resume</button>
  {/if}
</div>

<style>
  .whole {
    gap: 16px;
    font-variant-numeric: tabular-nums;
  }

  progress {
    width: 100%;
    margin-top: 4px;
  }
</style>
