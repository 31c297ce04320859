<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CirclePause from '@lucide/svelte/icons/circle-pause';
  import type { RunStatus } from '../../src-main/contract/project.ts';
  import { statusTitles } from './run-labels.ts';
  import Spinner from './Spinner.svelte';

  const { status }: { status: RunStatus } = $props();

  const icons = {
    running: Spinner,
    done: CircleCheck,
    failed: CircleAlert,
    cancelled: CirclePause,
    interrupted: CirclePause,
  };
  const Icon = $derived(icons[status]);
</script>

<span class={status} role="img" aria-label={statusTitles[status]} title={statusTitles[status]}><Icon size={15} /></span>

<style>
  span {
    display: flex;
    color: var(--muted);
  }

  .running {
    color: var(--accent);
  }

  .done {
    color: var(--good);
  }

  .failed {
    color: var(--danger);
  }
</style>
