<!-- @component The title above a table or chart, and the note beneath. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { MenuItem } from '../state/exports.ts';
  import Menu from './Menu.svelte';

  interface Props {
    title: string;
    subtitle?: string;
    note?: string;
    exports?: readonly MenuItem[];
    children: Snippet;
  }
  const { title, subtitle, note, exports, children }: Props = $props();
</script>

<figure>
  <figcaption>
    <h3>{title}</h3>
    {#if subtitle}<p class="hint">{subtitle}</p>{/if}
  </figcaption>
  {#if exports}<div class="menu"><Menu label="Export {title}" items={exports} /></div>{/if}
  {@render children()}
  {#if note}<p class="hint note">{note}</p>{/if}
</figure>

<style>
  figure {
    position: relative;
    min-width: 0;
  }

  .menu {
    position: absolute;
    top: -3px;
    right: 0;
  }

  figcaption {
    margin: 0 28px 6px 0;
  }

  h3 {
    font-size: 15px;
    line-height: 1.3;
  }

  .note {
    max-width: 900px;
    margin-top: 7px;
    font-size: 12.5px;
  }
</style>
