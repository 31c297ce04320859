<!-- @component The number of a stage of the round, or an icon for its status once it has started. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import { roundStageIds, type RoundStage } from '../../../src-main/presentation/round-stages.ts';
  import Spinner from '../../components/Spinner.svelte';

  const { id, status, isNext = false }: Pick<RoundStage, 'id'> & Partial<RoundStage> & { isNext?: boolean } = $props();
</script>

<span class={status} class:isNext aria-hidden="true">
  {#if status === 'done'}
    <Check size={13} strokeWidth={3} />
  {:else if status === 'out-of-date'}
    <RefreshCw size={12} strokeWidth={2.5} />
  {:else if status === 'running'}
    <Spinner />
  {:else}
    {roundStageIds.indexOf(id) + 1}
  {/if}
</span>

<style>
  span {
    display: grid;
    flex: none;
    place-items: center;
    width: 20px;
    height: 20px;
    border: 1px solid;
    border-radius: 50%;
    color: var(--muted);
    font-size: 12px;
    font-weight: 600;
    line-height: 1;
  }

  .isNext {
    border-color: transparent;
    background: var(--accent);
    color: var(--on-accent);
  }

  .done {
    color: var(--good);
  }

  .out-of-date {
    border-color: currentcolor;
    background: var(--warning-wash);
    color: var(--warning);
  }

  .running {
    border: 0;
    color: var(--accent);
  }
</style>
