<script lang="ts">
  import { untrack } from 'svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';
  import ReportEditor from './ReportEditor.svelte';
  import { openReportDraft } from './draft.svelte.ts';

  const { id }: { id: number } = $props();

  // Read once: from then on the draft is ahead of the project.
  const draft = createRemoteValue(() => untrack(() => openReportDraft(id)));
  const report = $derived(app.findReport(id));
</script>

{#if draft.value && report}
  <ReportEditor draft={draft.value} {report} />
{:else if draft.failure}
  <div class="padded"><FailureNote failure={draft.failure} /></div>
{/if}
