<!-- @component A screen's title and buttons. It receives the keyboard focus on navigation. -->
<script lang="ts">
  import { onMount, tick, type Snippet } from 'svelte';

  interface Props {
    title: string;
    detail?: string;
    /** The screen's buttons. */
    children?: Snippet;
  }
  const { title, detail, children }: Props = $props();

  let heading: HTMLElement | null;

  /** Focuses the heading after keyboard navigation, or if the previously focused element was removed. */
  function focusHeading(): void {
    const { activeElement: focused, body } = document;
    if (focused === body || (focused?.matches(':focus-visible') && !focused.closest('main, dialog, input')))
      heading?.focus();
  }
  onMount(() => void tick().then(focusHeading));

  /** F6 goes between the screen and the sidebar. */
  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'F6') return;
    event.preventDefault();
    const findSidebarElement = (selector: string): HTMLElement | null =>
      document.querySelector(`nav[aria-label=Project] ${selector}`);
    (document.activeElement?.closest('main')
      ? (findSidebarElement('[aria-current=page]') ?? findSidebarElement('button'))
      : heading
    )?.focus();
  }
</script>

<svelte:window {onkeydown} />

<header class="row">
  <div class="grow">
    <h1 class="truncate" {title} tabindex="-1" bind:this={heading}>{title}</h1>
    {#if detail}<p class="hint truncate" title={detail}>{detail}</p>{/if}
  </div>
  {@render children?.()}
</header>

<style>
  header {
    flex: none;
    height: 66px;
    padding: 0 var(--gutter);
    border-bottom: 1px solid var(--line);
  }

  h1 {
    outline: none;
  }
</style>
