<script lang="ts">
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import { call } from '../../bridge.ts';
  import ConfirmDialog from '../../components/ConfirmDialog.svelte';
  import { formatTimestamp } from '../../components/run-labels.ts';
  import { app } from '../../state/app.svelte.ts';
  import { restoreItem } from '../../state/items.svelte.ts';
  import { notices } from '../../state/notices.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';

  const deleted = createRemoteValue(async () => (app.project ? call('deleted.list', {}) : []));
  const items = $derived(deleted.value ?? []);
  let isConfirming = $state(false);

  async function purgeItems(): Promise<void> {
    notices.withdrawUndo();
    const kept = await notices.attempt(() => call('deleted.purge', {}), 'Removing…');
    if (kept?.length)
      notices.showConfirmation(`Kept ${formatCount(kept.length, 'item')} that runs, datasets or reports still need.`);
  }
</script>

{#if items.length > 0}
  <details>
    <summary>{formatCount(items.length, 'deleted item')}</summary>
    <ul aria-label="Deleted items">
      {#each items as item (`${item.kind} ${item.id}`)}
        <li class="row">
          <span class="truncate">{item.name}</span>
          <span class="hint grow">
            {item.kind === 'run' ? `run ${item.id}` : item.kind}, deleted {formatTimestamp(item.deleted)}
          </span>
          <button
            class="link"
            aria-label="Restore {item.name}"
            onclick={() => notices.attempt(() => restoreItem(item))}
          >
            Restore
          </button>
        </li>
      {/each}
    </ul>
    <button class="button danger" onclick={() => (isConfirming = true)}>Remove for good…</button>
  </details>
{/if}
{#if isConfirming}
  <ConfirmDialog
    title="Remove the deleted items for good?"
    action="Remove"
    onconfirm={purgeItems}
    onclose={() => (isConfirming = false)}
  >
    This cannot be undone. What a remaining run, dataset or report needs is kept.
  </ConfirmDialog>
{/if}

<style>
  ul {
    margin-bottom: 12px;
  }

  li {
    padding: 6px 0;
    border-bottom: 1px solid var(--line);
  }
</style>
