<script lang="ts">
  import HelpWindow from './screens/help/HelpWindow.svelte';
  import WelcomeScreen from './screens/welcome/WelcomeScreen.svelte';
  import AppDialogs from './shell/AppDialogs.svelte';
  import DropZone from './shell/DropZone.svelte';
  import NoticeList from './shell/NoticeList.svelte';
  import ProjectWindow from './shell/ProjectWindow.svelte';
  import { app } from './state/app.svelte.ts';
  import { hasPendingDocuments } from './state/autosave.svelte.ts';

  const theme = $derived(app.state?.settings.theme ?? 'system');

  $effect.pre(() => {
    document.documentElement.dataset.theme = theme;
  });

  function onbeforeunload(event: BeforeUnloadEvent): void {
    if (hasPendingDocuments()) event.preventDefault();
  }
</script>

<svelte:window {onbeforeunload} />
<svelte:head><title>{app.project ? `${app.project.name} – Hindcast` : 'Hindcast'}</title></svelte:head>

{#if app.project}
  {#key app.project.path}<ProjectWindow project={app.project} />{/key}
{:else if app.state}
  <WelcomeScreen known={app.state.knownProjects} version={app.state.version} />
{/if}
{#if app.state}<AppDialogs current={app.state} />{/if}
<HelpWindow />
<DropZone />
<NoticeList />
