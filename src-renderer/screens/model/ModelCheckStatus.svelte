<!-- @component Whether the text can be read and solved, or why not. -->
<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import type { SourceLocation } from '../../../src-main/contract/errors.ts';
  import { tooLargeToCheckCode } from '../../../src-main/contract/editor-limits.ts';
  import type { ModelCheck } from '../../../src-main/contract/model-operations.ts';
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import Spinner from '../../components/Spinner.svelte';
  import type { LiveCheck } from './live-check.svelte.ts';
  import SourceLocationLink from './SourceLocationLink.svelte';

  const { live, onnavigate }: { live: LiveCheck; onnavigate: (place: SourceLocation) => void } = $props();

  const { file, outline, failure, solution, estimationFailure }: ModelCheck = $derived(live.check ?? { file: '' });
  const tone = $derived(solution ? 'good' : failure && failure.code !== tooLargeToCheckCode ? 'danger' : 'note');
  const place = $derived((failure ?? estimationFailure)?.place);
  const isWaiting = $derived(!live.isCurrent && !live.isPaused);
  const Icon = $derived(isWaiting ? Spinner : { good: CircleCheck, danger: CircleAlert, note: Info }[tone]);
</script>

<div class="verdict {tone}" role="status" aria-label="Verdict" aria-busy={isWaiting}>
  <span class="icon"><Icon size={16} /></span>
  <div class="grow">
    {#if solution && outline}
      <p><strong>A steady state, and exactly one stable solution.</strong></p>
      <p class="hint">
        {formatCount(outline.variables.length, 'variable')}, {formatCount(outline.shocks.length, 'shock')}, and
        {formatCount(solution.forwardLooking, 'unstable root')} for as many forward-looking variables.
      </p>
      {#each solution.notes as note (note)}<p class="hint caution">{note}</p>{/each}
      {#if estimationFailure}
        <p class="remedy caution">
          <strong>It cannot be estimated.</strong>
          {estimationFailure.message}
          {estimationFailure.remedy}
        </p>
      {/if}
    {:else if failure}
      <p><strong>{failure.message}</strong></p>
      <p class="remedy">{failure.remedy}</p>
    {:else}
      <p class="muted">Checking…</p>
    {/if}
  </div>
  {#if live.isPaused}
    <button class="link" onclick={live.resume}>Check again</button>
  {:else if place}
    <SourceLocationLink location={place} {file} {onnavigate} />
  {/if}
</div>

<style>
  .verdict {
    display: flex;
    flex: none;
    gap: 9px;
    align-items: start;
    min-height: 58px;
    max-height: 35%;
    padding: 9px 16px;
    overflow: auto;
    border-top: 1px solid var(--line);
    background: var(--panel);
    overflow-wrap: anywhere;
  }

  p {
    white-space: pre-line;
  }

  .hint {
    white-space: normal;
  }

  .icon {
    display: flex;
    padding-top: 2px;
    color: var(--tone, var(--muted));
  }

  .good {
    --tone: var(--good);
  }

  .danger {
    --tone: var(--danger);
    background: var(--danger-wash);
  }

  .remedy {
    font-size: var(--small);
  }

  .caution {
    color: var(--warning);
  }
</style>
