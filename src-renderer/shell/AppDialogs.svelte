<!-- @component The dialogs that a command can show with or without a project. -->
<script lang="ts">
  import type { AppState } from '../../src-main/contract/operations.ts';
  import { call } from '../bridge.ts';
  import SettingsDialog from '../screens/settings/SettingsDialog.svelte';
  import ShortcutsDialog from '../screens/settings/ShortcutsDialog.svelte';
  import TextDialog from '../screens/settings/TextDialog.svelte';
  import NewProjectDialog from '../screens/welcome/NewProjectDialog.svelte';
  import { navigation } from '../state/navigation.svelte.ts';
  import QuestionDialog from './QuestionDialog.svelte';

  const { current }: { current: AppState } = $props();

  const readLog = () => call('app.log', {});
  const readLicences = () => call('app.licences', {});

  function onclose(): void {
    navigation.dialog = undefined;
  }
</script>

{#if navigation.dialog === 'new-project'}
  <NewProjectDialog {onclose} />
{:else if navigation.dialog === 'settings'}
  <SettingsDialog {current} {onclose} />
{:else if navigation.dialog === 'shortcuts'}
  <ShortcutsDialog {onclose} />
{:else if navigation.dialog === 'log'}
  <TextDialog
    title="Log"
    note="It holds none of your data, names or paths, and leaves this computer only if you send it."
    fileName="hindcast-log.txt"
    read={readLog}
    showsEnd
    {onclose}
  />
{:else if navigation.dialog === 'licences'}
  <TextDialog
    title="Hindcast {current.version}"
    note="The software and fonts of others that it contains, with their licences."
    fileName="hindcast-licences.txt"
    read={readLicences}
    {onclose}
  />
{/if}
<QuestionDialog />
