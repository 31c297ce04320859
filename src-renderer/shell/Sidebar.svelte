<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import FileText from '@lucide/svelte/icons/file-text';
  import House from '@lucide/svelte/icons/house';
  import LogOut from '@lucide/svelte/icons/log-out';
  import Plus from '@lucide/svelte/icons/plus';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import Sigma from '@lucide/svelte/icons/sigma';
  import Table from '@lucide/svelte/icons/table-2';
  import Upload from '@lucide/svelte/icons/upload';
  import { onDestroy } from 'svelte';
  import type { ProjectSummary } from '../../src-main/contract/project.ts';
  import RenameDialog from '../components/RenameDialog.svelte';
  import logo from '../logo.svg';
  import { openNewModelDialog } from '../screens/model/new-model.ts';
  import { createAndShowReport } from '../screens/report/actions.ts';
  import { getItemDisplayName, renameItem, renaming } from '../state/items.svelte.ts';
  import { navigation } from '../state/navigation.svelte.ts';
  import { importFiles } from '../state/projects.ts';
  import AppButtons from './AppButtons.svelte';
  import { runCommand, formatCommandShortcut } from './commands.ts';
  import SidebarGroup from './SidebarGroup.svelte';
  import SidebarItem from './SidebarItem.svelte';
  import SidebarRuns from './SidebarRuns.svelte';

  const { project }: { project: ProjectSummary } = $props();

  const runningCount = $derived(project.runs.filter((run) => run.status === 'running').length);
  const outOfDate = $derived(
    project.outOfDateDatasets.length +
      project.runs.filter((run) => run.outOfDate && run.status === 'done' && !run.replacedBy).length,
  );

  // It must not reach the next project.
  onDestroy(() => (renaming.item = undefined));
</script>

<nav aria-label="Project">
  <header class="row">
    <img src={logo} alt="" width="24" height="24" />
    <strong class="truncate" title={project.path}>{project.name}</strong>
  </header>
  <button
    class="new row"
    title={formatCommandShortcut('new-analysis')}
    onclick={() => (navigation.analysisMenuOpen = true)}
  >
    <Plus size={15} /> New analysis
  </button>

  <div class="groups">
    <ul class="screens">
      <SidebarItem view={{ screen: 'overview' }} label="Overview" icon={House} />
      <SidebarItem view={{ screen: 'jobs' }} label="Jobs" icon={Activity}>
        {#if runningCount > 0}{runningCount} running{/if}
      </SidebarItem>
      <SidebarItem view={{ screen: 'round' }} label="Forecast round" icon={RefreshCw}>
        {#if outOfDate > 0}{outOfDate} to update{/if}
      </SidebarItem>
    </ul>

    <SidebarGroup title="Data" count={project.datasets.length}>
      <ul aria-label="Data">
        {#each project.datasets as { name, columns } (name)}
          <SidebarItem
            item={{ kind: 'dataset', name }}
            view={{ screen: 'data', name }}
            label={name}
            icon={Table}
            outOfDate={project.outOfDateDatasets.includes(name)}
          >
            {#if project.deletedSources.some(({ dataset }) => dataset === name)}source deleted{:else}{columns.length}{/if}
          </SidebarItem>
        {:else}
          <li class="none">Drop a file, or paste cells</li>
        {/each}
      </ul>
    </SidebarGroup>

    <SidebarGroup
      title="Models"
      count={project.models.length}
      add={{ label: 'Add a model from a template', action: openNewModelDialog }}
    >
      <ul aria-label="Models">
        {#each project.models as { name, hasDraft } (name)}
          <SidebarItem item={{ kind: 'model', name }} view={{ screen: 'model', name }} label={name} icon={Sigma}>
            {#if hasDraft}draft{/if}
          </SidebarItem>
        {:else}
          <li class="none">Drop a Dynare .mod file</li>
        {/each}
      </ul>
    </SidebarGroup>

    <SidebarGroup
      title="Reports"
      count={project.reports.length}
      add={{ label: 'New report', action: createAndShowReport }}
    >
      <ul aria-label="Reports">
        {#each project.reports as { id, name } (id)}
          <SidebarItem item={{ kind: 'report', name }} view={{ screen: 'report', id }} label={name} icon={FileText} />
        {:else}
          <li class="none">None yet</li>
        {/each}
      </ul>
    </SidebarGroup>

    <SidebarGroup title="Runs" count={project.runs.filter((run) => !run.replacedBy).length}>
      <SidebarRuns runs={project.runs} />
    </SidebarGroup>
  </div>

  <footer>
    <button class="row" onclick={importFiles}><Upload size={15} /> Import files…</button>
    <button class="row" onclick={() => runCommand('close-project')}>
      <LogOut size={15} /> Close project
    </button>
    <AppButtons />
  </footer>
</nav>

{#if renaming.item}
  {@const { item } = renaming}
  <RenameDialog
    title="Rename the {item.kind}"
    name={getItemDisplayName(item)}
    rename={(name) => renameItem(item, name)}
    onclose={() => (renaming.item = undefined)}
  />{/if}

<style>
  nav {
    --muted: var(--rail-muted);
    display: flex;
    flex-direction: column;
    background: var(--rail);
    color: var(--rail-ink);
  }

  nav > :not(footer, header) {
    color-scheme: dark;
  }

  header {
    gap: 10px;
    padding: 16px 16px 14px;
    font-size: 16px;
  }

  button {
    height: var(--control-height);
    padding: 0 8px;
    border-radius: var(--radius);
  }

  button:hover {
    background: var(--rail-current);
  }

  .new {
    flex: none;
    margin: 0 10px 8px;
    border: 1px solid var(--rail-current);
    background: var(--rail-hover);
    font-weight: 600;
  }

  /* The lists share the height equally, but none takes more than it needs. */
  .groups {
    display: grid;
    flex: 1;
    grid-template: max-content repeat(4, minmax(54px, max-content)) / minmax(0, 1fr);
    min-height: 0;
    padding: 2px 0 6px;
    overflow-y: auto;
  }

  .screens {
    padding: 0 10px;
  }

  .none {
    padding: 3px 8px;
    color: var(--muted);
    font-size: var(--small);
  }

  footer {
    display: grid;
    padding: 8px 10px;
    border-top: 1px solid var(--rail-hover);
    color: var(--muted);
    color-scheme: dark;
  }
</style>
