<!-- @component The next steps that a result offers, each started by one click. -->
<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import type { RunSummary } from '../../../src-main/contract/project.ts';
  import type { FollowUp } from '../../../src-main/contract/result.ts';
  import Menu from '../../components/Menu.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { startFollowUp } from '../../state/drafts.svelte.ts';
  import { notices } from '../../state/notices.svelte.ts';

  const { run, followUps }: { run: RunSummary; followUps: readonly FollowUp[] } = $props();

  // Beyond this many, buttons would push the result out of view, so all but the first two go in a menu.
  const maxButtonCount = 6;
  const buttonCount = $derived(followUps.length > maxButtonCount ? 2 : followUps.length);
  const items = $derived(
    followUps.flatMap((followUp) => {
      const analysis = app.findAnalysis(followUp.analysis);
      if (!analysis) return [];
      const action = (): unknown => notices.attempt(() => startFollowUp(analysis, followUp, run));
      return [{ label: followUp.title, help: analysis.help, action }];
    }),
  );
</script>

{#if followUps.length > 0}
  <div class="row" role="group" aria-label="Next steps">
    {#each items.slice(0, buttonCount) as { label, help, action }, index (index)}
      <button type="button" class="button" title={help} onclick={action}>{label} <ArrowRight size={14} /></button>
    {/each}
    {#if items.length > buttonCount}<Menu label="More next steps" items={items.slice(buttonCount)}>More</Menu>{/if}
  </div>
{/if}

<style>
  div {
    flex-wrap: wrap;
    margin-top: 6px;
  }
</style>
