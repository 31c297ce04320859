<script lang="ts">
  import BookOpen from '@lucide/svelte/icons/book-open';
  import Sigma from '@lucide/svelte/icons/sigma';
  import { findQuestion } from '../../../src-main/presentation/questions.ts';
  import Dialog from '../../components/Dialog.svelte';
  import ScreenHeader from '../../components/ScreenHeader.svelte';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import { getFormulasAddress, openHelp } from '../help/help.svelte.ts';
  import PresetList from './PresetList.svelte';

  const { draft }: { draft: Draft } = $props();

  const { title, help } = $derived(draft.analysis);
  let isChoosing = $state(false);
  const close = (): boolean => (isChoosing = false);
</script>

<ScreenHeader {title} detail={findQuestion(draft.analysis)?.title}>
  <button class="button" onclick={() => openHelp(getFormulasAddress(draft.analysis))}>
    <Sigma size={15} /> Formulas
  </button>
  <button class="button" onclick={() => (isChoosing = true)}><BookOpen size={15} /> Examples</button>
</ScreenHeader>
{#if isChoosing}
  <Dialog {title} wide onclose={close}>
    <p>{help}</p>
    <PresetList {draft} onchosen={close} />
    <div class="row">
      <p class="hint grow">An example replaces what is in the form, and adds the data that it needs to the project.</p>
      <button class="button" onclick={close}>Cancel</button>
    </div>
  </Dialog>
{/if}
