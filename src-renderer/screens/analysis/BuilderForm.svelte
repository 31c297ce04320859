<!-- @component The frame of a form that is laid out by hand: two columns of cards. Running it shows the run's own screen. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import DraftForm from './DraftForm.svelte';
  import DraftHeader from './DraftHeader.svelte';

  const { draft, plan, left, right }: { draft: Draft; plan?: string; left: Snippet; right: Snippet } = $props();
</script>

<DraftHeader {draft} />
<DraftForm {draft} {plan} onstarted={(id) => navigation.show({ screen: 'run', id })}>
  <div class="columns">
    <div class="stack">{@render left()}</div>
    <div class="stack">{@render right()}</div>
  </div>
</DraftForm>

<style>
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 1.5fr) minmax(0, 1fr);
    gap: 14px;
    max-width: 1700px;
    padding: 16px var(--gutter);
  }
</style>
