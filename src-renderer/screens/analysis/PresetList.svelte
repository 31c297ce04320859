<!-- @component An analysis's examples. Choosing one replaces what is in the form. -->
<script lang="ts">
  import type { Preset } from '../../../src-main/contract/catalogue.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import { notices } from '../../state/notices.svelte.ts';

  const { draft, onchosen }: { draft: Draft; onchosen?: () => void } = $props();

  async function choosePreset(preset: Preset): Promise<void> {
    await notices.attempt(() => draft.usePreset(preset));
    onchosen?.();
  }
</script>

<ul class="stack" aria-label="Examples">
  {#each draft.analysis.presets as preset (preset.id)}
    <li>
      <button class="card" onclick={() => choosePreset(preset)}>
        <strong>{preset.title}</strong>
        <span class="hint">{preset.description}</span>
      </button>
    </li>
  {/each}
</ul>

<style>
  ul {
    gap: 8px;
  }

  button {
    display: grid;
    width: 100%;
    padding: 10px 14px;
  }
</style>
