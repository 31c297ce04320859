<script lang="ts">
  import { onDestroy, type Component } from 'svelte';
  import { toFailure } from '../../src-main/contract/errors.ts';
  import type { ProjectSummary } from '../../src-main/contract/project.ts';
  import FailureNote from '../components/FailureNote.svelte';
  import { controlRegistry } from '../form/control-registry.ts';
  import { setControlRegistry } from '../form/control.ts';
  import { screens } from '../screens/index.ts';
  import StageBar from '../screens/round/StageBar.svelte';
  import { navigation } from '../state/navigation.svelte.ts';
  import AccessBanner from './AccessBanner.svelte';
  import AnalysisMenu from './AnalysisMenu.svelte';
  import Sidebar from './Sidebar.svelte';

  const { project }: { project: ProjectSummary } = $props();

  setControlRegistry(controlRegistry);

  // Each screen keeps the view that it was made for, even while it is being taken down.
  const views = $derived([navigation.view]);

  onDestroy(() => navigation.show({ screen: 'overview' }));
</script>

<div class="window">
  <Sidebar {project} />
  <div class="content">
    <StageBar {project} />
    <AccessBanner />
    <main>
      {#each views as view (view)}
        {@const Screen = screens[view.screen] as Component}
        <svelte:boundary>
          <Screen {...view} />
          {#snippet failed(error)}<div class="padded"><FailureNote failure={toFailure(error)} /></div>{/snippet}
        </svelte:boundary>
      {/each}
    </main>
  </div>
</div>
{#if navigation.analysisMenuOpen}<AnalysisMenu onclose={() => (navigation.analysisMenuOpen = false)} />{/if}

<style>
  .window {
    display: grid;
    grid-template: 100vh / 236px minmax(0, 1fr);
  }

  .content,
  main {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
</style>
