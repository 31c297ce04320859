<script lang="ts">
  import { commandIds, commands } from '../../../src-main/contract/commands.ts';
  import Dialog from '../../components/Dialog.svelte';
  import { modifierName, formatCommandShortcut } from '../../shell/commands.ts';

  const { onclose }: { onclose: () => void } = $props();

  const groups = {
    Commands: commandIds
      .map((id) => [commands[id].label.replace('…', ''), formatCommandShortcut(id) ?? ''])
      .filter(([, keys]) => keys),
    'In the window': [
      ['Go between the sidebar and the screen', 'F6'],
      ['Save the model being edited', `${modifierName}S`],
      ['Rename what is focused in the sidebar', 'F2'],
      ['Delete it', 'Delete'],
      ['Undo the deletion', `${modifierName}Z`],
      ['Close a dialog', 'Esc'],
    ],
    'In a chart': [
      ['Read the numbers', '← →'],
      ['Read the first or the last', 'Home End'],
      ['Zoom in or out', '+ −'],
      ['Pan', 'Shift+← Shift+→'],
      ['Show all of it', '0'],
      ['Hide or show a series', '1…9'],
    ],
  };
</script>

<Dialog title="Keyboard shortcuts" wide {onclose}>
  <div class="groups">
    {#each Object.entries(groups) as [title, shortcuts] (title)}
      <section>
        <h3 class="eyebrow">{title}</h3>
        <dl>
          {#each shortcuts as [label, keys] (label)}
            <dt>{label}</dt>
            <dd class="row">
              {#each keys.split(' ') as key (key)}<kbd>{key}</kbd>{/each}
            </dd>
          {/each}
        </dl>
      </section>
    {/each}
  </div>
  <div class="row">
    <span class="grow"></span>
    <button class="button" onclick={onclose}>Close</button>
  </div>
</Dialog>

<style>
  .groups {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 16px 40px;
  }

  section:first-child {
    grid-row: span 2;
  }

  dl {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 7px;
    margin: 6px 0 0;
  }

  dd {
    justify-content: end;
    gap: 4px;
    margin: 0;
  }

  kbd {
    padding: 1px 7px;
    border: 1px solid var(--edge);
    border-radius: 4px;
    background: var(--panel);
    font: inherit;
    font-size: var(--small);
  }
</style>
