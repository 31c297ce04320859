<!-- @component A button that opens a list of actions. With no `children` it is a small download icon. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import Download from '@lucide/svelte/icons/download';
  import type { Snippet } from 'svelte';
  import type { MenuItem } from '../state/exports.ts';

  const { label, items, children }: { label: string; items: readonly MenuItem[]; children?: Snippet } = $props();
  const id = $props.id();

  let button: HTMLElement;
  let menu: HTMLElement;
  let isOpen = $state(false);

  /** Beneath the button, or above it in the lower part of the window. */
  function positionMenu({ newState }: ToggleEvent): void {
    isOpen = newState === 'open';
    const { top, right, bottom } = button.getBoundingClientRect();
    const [above, below] =
      bottom > 0.65 * innerHeight ? ['auto', `${innerHeight - top + 4}px`] : [`${bottom + 4}px`, 'auto'];
    menu.style.inset = `${above} ${innerWidth - right}px ${below} auto`;
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Tab') menu.hidePopover();
    const entries = [...menu.querySelectorAll('button')];
    const current = entries.indexOf(event.target as HTMLButtonElement);
    const targetIndex = { ArrowDown: current + 1, ArrowUp: current - 1, Home: 0, End: -1 }[event.key];
    if (targetIndex === undefined) return;
    event.preventDefault();
    entries.at(targetIndex % entries.length)?.focus();
  }
</script>

<button
  type="button"
  class={children ? 'button' : 'icon-button'}
  aria-label={label}
  aria-haspopup="menu"
  title={children ? undefined : 'Copy or export'}
  popovertarget={id}
  bind:this={button}
>
  {#if children}{@render children()}<ChevronDown size={14} />{:else}<Download size={15} />{/if}
</button>
<div
  {id}
  class="card"
  role="menu"
  tabindex="-1"
  popover="auto"
  bind:this={menu}
  onbeforetoggle={positionMenu}
  ontoggle={(event) => event.currentTarget.querySelector('button')?.focus()}
  {onkeydown}
>
  {#each isOpen ? items : [] as { label: text, action } (text)}
    <button type="button" role="menuitem" onclick={() => (menu.hidePopover(), action())}>{text}</button>
  {/each}
</div>

<style>
  div {
    margin: 0;
    padding: 4px;
    box-shadow: var(--shadow);
    color: var(--ink);
  }

  div > button {
    display: block;
    width: 100%;
    padding: 5px 12px;
    border-radius: 4px;
    outline-offset: -2px;
    white-space: nowrap;
  }

  div > button:hover {
    background: var(--hover);
  }
</style>
