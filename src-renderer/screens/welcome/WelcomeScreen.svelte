<script lang="ts">
  import BookOpen from '@lucide/svelte/icons/book-open';
  import FilePlus from '@lucide/svelte/icons/file-plus';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Upload from '@lucide/svelte/icons/upload';
  import type { KnownProject } from '../../../src-main/contract/operations.ts';
  import { formatTimestamp } from '../../components/run-labels.ts';
  import logo from '../../logo.svg';
  import AppButtons from '../../shell/AppButtons.svelte';
  import { runCommand } from '../../shell/commands.ts';
  import { app } from '../../state/app.svelte.ts';
  import { createExampleProject, importFiles, openProject } from '../../state/projects.ts';
  import PresetGallery from '../overview/PresetGallery.svelte';
  import StartCard from '../overview/StartCard.svelte';
  import StageCards from '../round/StageCards.svelte';

  const { known, version }: { known: readonly KnownProject[]; version: string } = $props();
</script>

<div class="welcome">
  <aside>
    <h1 class="row"><img src={logo} alt="" width="38" height="38" /> Hindcast</h1>
    <p class="claim">From today’s data to the committee’s briefing, with models tested on the past.</p>
    <h2 class="eyebrow" id="recent">Recent projects</h2>
    <ul class="scroll" aria-labelledby="recent">
      {#each known as { name, path, modified } (path)}
        <li>
          <button title={path} onclick={() => openProject(path)}>
            <strong class="truncate">{name}</strong>
            <span class="hint truncate">
              {modified ? formatTimestamp(modified) : 'Drive not responding'} · {path.split(/[\\/]/).at(-2)}
            </span>
          </button>
        </li>
      {:else}
        <li class="hint none">Projects that you open are listed here.</li>
      {/each}
    </ul>
    <div class="foot"><AppButtons /></div>
    <p class="hint">Version {version} · Nothing leaves this computer</p>
  </aside>

  <main class="scroll">
    <div class="stack page">
      <section class="stack start">
        <div class="row">
          <h2 class="grow">The forecast round</h2>
          <p class="hint">Choose a step to see it in the example project.</p>
        </div>
        <StageCards />
      </section>
      <section class="stack start">
        <h2>Start</h2>
        <div class="cards">
          <StartCard
            icon={BookOpen}
            title="Example project"
            detail="US data, with two rounds done."
            onclick={createExampleProject}
          />
          <StartCard
            icon={FilePlus}
            title="New project"
            detail="Start with your own data."
            onclick={() => runCommand('new-project')}
          />
          <StartCard
            icon={FolderOpen}
            title="Open a project"
            detail={app.state?.hasDialogs ? 'Choose a .hindcast file.' : 'Work on a copy of a .hindcast file.'}
            onclick={() => openProject()}
          />
        </div>
        <button class="card row drop" onclick={importFiles}>
          <Upload size={16} />
          <span>Drop a data file here, such as FRED-QD, or <span class="link">choose one</span> to start from it</span>
        </button>
      </section>
      <PresetGallery />
    </div>
  </main>
</div>

<style>
  .welcome {
    display: flex;
    height: 100vh;
  }

  aside {
    --muted: var(--rail-muted);
    display: flex;
    flex-direction: column;
    width: 330px;
    padding: 52px 36px 24px;
    background: var(--rail);
    color: var(--rail-ink);
  }

  h1 {
    gap: 13px;
    font-size: 30px;
  }

  .claim {
    margin: 18px 0 44px;
    font-size: 17px;
    font-weight: 350;
    text-wrap: balance;
  }

  ul {
    margin: 6px -10px 12px;
    color-scheme: dark;
  }

  li button,
  .none {
    display: grid;
    width: 100%;
    padding: 6px 10px;
    border-radius: var(--radius);
    outline-offset: -2px;
  }

  li button:hover {
    background: var(--rail-hover);
  }

  .foot {
    margin: 0 -8px 8px;
  }

  main {
    background: var(--panel);
  }

  .page {
    gap: 28px;
    max-width: 1080px;
    margin: 0 auto;
    padding: 48px 40px 40px;
  }

  .start {
    gap: 10px;
  }

  .cards {
    display: flex;
    gap: 12px;
  }

  .drop {
    justify-content: center;
    padding: 22px;
    border: 1px dashed var(--edge);
    background: none;
    color: var(--muted);
  }
</style>
