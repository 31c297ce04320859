<!-- @component Settings and help, at the foot of the sidebar and on the welcome screen. -->
<script lang="ts">
  import CircleHelp from '@lucide/svelte/icons/circle-help';
  import Settings from '@lucide/svelte/icons/settings';
  import { runCommand, formatCommandShortcut } from './commands.ts';
</script>

<div>
  <button class="row" title={formatCommandShortcut('settings')} onclick={() => runCommand('settings')}>
    <Settings size={15} /> Settings
  </button>
  <button class="row" title={formatCommandShortcut('help')} onclick={() => runCommand('help')}>
    <CircleHelp size={15} /> Help
  </button>
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 1fr;
    color: var(--rail-muted);
    color-scheme: dark;
  }

  button {
    height: var(--control-height);
    padding: 0 8px;
    border-radius: var(--radius);
  }

  button:hover {
    background: var(--rail-current);
  }
</style>
