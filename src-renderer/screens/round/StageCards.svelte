<!-- @component The stages of the round as cards. Without a project they have no status, and open the example project. -->
<script lang="ts">
  import {
    findNextStage,
    listRoundStages,
    roundStageIds,
    roundStages,
  } from '../../../src-main/presentation/round-stages.ts';
  import { app } from '../../state/app.svelte.ts';
  import { openExampleStage, openStage } from './stage-actions.ts';
  import StageMark from './StageMark.svelte';

  const stages = $derived(app.project && listRoundStages(app.project));
  const next = $derived(app.project && stages && findNextStage(stages, app.project));
</script>

<ol aria-label="Steps of the round">
  {#each roundStageIds as id, index (id)}
    {@const stage = stages?.[index]}
    {@const isNext = next?.id === id}
    <li class="card" class:isNext>
      <div class="row">
        <StageMark {id} status={stage?.status} isNext={isNext || !stage} />
        <button class="cover" onclick={() => (stage ? openStage(id) : openExampleStage(id))}>
          {roundStages[id].title}
        </button>
      </div>
      <p class="hint">{roundStages[id].purpose}</p>
      {#if stage}
        <p class="status {stage.status}">{isNext && stage.status === 'not-started' ? 'Next step' : stage.detail}</p>
      {/if}
    </li>
  {/each}
</ol>

<style>
  ol {
    display: grid;
    grid-template-columns: repeat(5, minmax(0, 1fr));
    gap: 10px;
    margin: 0;
    padding: 0;
  }

  li {
    position: relative;
    display: flex;
    flex-direction: column;
    gap: 6px;
    padding: 12px 14px;
  }

  li:hover,
  .isNext {
    border-color: var(--accent);
  }

  .isNext {
    background: var(--accent-wash);
  }

  button {
    font-size: 15px;
    font-weight: 600;
  }

  .status {
    margin-top: auto;
    color: var(--muted);
    font-size: var(--small);
  }

  .done {
    color: var(--good);
  }

  .out-of-date {
    color: var(--warning);
  }

  .isNext .not-started {
    color: var(--accent-strong);
    font-weight: 600;
  }
</style>
