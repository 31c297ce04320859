<!-- @component The stages of the round in one line, above the screens that belong to it. -->
<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import type { ProjectSummary } from '../../../src-main/contract/project.ts';
  import { findNextStage, listRoundStages, roundStages } from '../../../src-main/presentation/round-stages.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { updateRuns } from '../../state/runs.ts';
  import { findVisibleStage, openStage } from './stage-actions.ts';
  import StageMark from './StageMark.svelte';

  const { project }: { project: ProjectSummary } = $props();

  const stages = $derived(listRoundStages(project));
  const next = $derived(findNextStage(stages, project));
  const visible = $derived(findVisibleStage());
  const { screen } = $derived(navigation.view);
  const isFillingInForm = $derived(screen === 'analysis' && stages.find(({ id }) => id === visible)?.status !== 'done');
</script>

{#if visible || screen === 'data' || screen === 'round'}
  <nav class="row" aria-label="The round">
    {#each stages as { id, status, detail }, index (id)}
      {#if index > 0}<span class="connector"></span>{/if}
      <button
        class="row stage"
        aria-label="{roundStages[id].title}: {detail}"
        aria-current={id === visible ? 'step' : undefined}
        title="{roundStages[id].purpose} {detail}."
        onclick={() => openStage(id)}
      >
        <StageMark {id} {status} isNext={id === next?.id} />
        {roundStages[id].title}
      </button>
    {/each}
    <span class="grow"></span>
    {#if next?.status === 'out-of-date'}
      {#if screen !== 'round'}
        <button class="link row" onclick={() => updateRuns()}>Next: update the round <ArrowRight size={14} /></button>
      {/if}
    {:else if next && !isFillingInForm}
      <button class="link row" onclick={() => openStage(next.id)}>
        Next: {roundStages[next.id].title.toLowerCase()}
        <ArrowRight size={14} />
      </button>
    {/if}
  </nav>
{/if}

<style>
  nav {
    flex: none;
    gap: 2px;
    height: 34px;
    padding: 0 var(--gutter) 0 calc(var(--gutter) - 6px);
    border-bottom: 1px solid var(--line);
    background: var(--panel);
    font-size: var(--small);
    white-space: nowrap;
  }

  button {
    gap: 6px;
  }

  .stage {
    padding: 3px 9px 3px 6px;
    border-radius: var(--radius);
    color: var(--muted);
  }

  .stage:hover {
    background: var(--hover);
  }

  .stage[aria-current] {
    background: var(--accent-wash);
    color: var(--accent-strong);
    font-weight: 600;
  }

  .connector {
    width: 14px;
    border-top: 1px solid var(--edge);
  }
</style>
