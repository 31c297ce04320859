<!-- @component A model's text in CodeMirror, with inline diagnostics. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { SourceLocation } from '../../../src-main/contract/errors.ts';
  import type { ModelCheck, ModelNames } from '../../../src-main/contract/model-operations.ts';
  import { notices } from '../../state/notices.svelte.ts';
  import type { CodeEditor } from './code/editor.ts';

  interface Props {
    text: string;
    names: ModelNames | undefined;
    /** The check of the current text. Until it arrives, the previous diagnostics are mapped through the edits. */
    check: ModelCheck | undefined;
    onchange: (text: string) => void;
  }
  const { text, names, check, onchange }: Props = $props();

  let host = $state<HTMLElement>();
  let editor = $state.raw<CodeEditor>();

  export const goTo = (location: SourceLocation): void => editor?.goTo(location);
  export const find = (): void => editor?.find();

  onMount(() => {
    void notices.attempt(async () => {
      const { CodeEditor } = await import('./code/editor.ts');
      if (host) editor = new CodeEditor(host, text, onchange);
    });
    return () => editor?.destroy();
  });

  $effect(() => editor?.setText(text));
  $effect(() => editor?.setNames(names));
  $effect(() => {
    if (check) editor?.mark(check);
  });
</script>

<div bind:this={host}></div>

<style>
  div {
    flex: 1;
    min-height: 0;
    isolation: isolate;
  }
</style>
