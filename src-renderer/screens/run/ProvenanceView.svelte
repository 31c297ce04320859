<!-- @component What made a result, and the command that makes it again. -->
<script lang="ts">
  import type { RunSummary } from '../../../src-main/contract/project.ts';
  import type { Result } from '../../../src-main/contract/result.ts';
  import { buildCallArguments } from '../../../src-main/presentation/calls.ts';
  import { formatCommandLine, shellTitles, type Shell } from '../../../src-main/presentation/command-line.ts';
  import { describeValue } from '../../form/describe.ts';
  import { getOptionTitle } from '../../form/schema.ts';
  import { app } from '../../state/app.svelte.ts';
  import { notices } from '../../state/notices.svelte.ts';

  const { run, result }: { run: RunSummary; result: Result } = $props();

  const { data, models, options, seed, version, engine, dataVintage } = $derived(result.provenance);
  const settings = $derived(
    Object.entries(options).map(([key, value]) => {
      const schema = app.findAnalysis(run.analysis)?.options.properties?.[key] ?? {};
      const isListOfObjects = Array.isArray(value) && typeof value[0] === 'object';
      const lines = isListOfObjects ? value.map((item) => [item]) : [value];
      return {
        title: getOptionTitle(schema, key),
        text: lines.map((line) => describeValue(schema, line, 30)).join('\n'),
      };
    }),
  );
  /** cmd allows 8,191 characters, of which `hindcast.cmd` takes some for its own paths. */
  const maxWindowsCommandLength = 7800;
  let shell = $state<Shell>(navigator.userAgent.includes('Windows') ? 'powershell' : 'posix');
  const command = $derived(
    formatCommandLine(
      [
        ...buildCallArguments(run.analysis, run.call, run.seed),
        '--name',
        run.name,
        '--project',
        app.project?.path ?? '',
      ],
      shell,
    ),
  );

  let copied = $state<string>();
  async function copyCommand(): Promise<void> {
    await navigator.clipboard.writeText(command);
    copied = command;
  }
</script>

<div class="stack">
  <dl>
    {#each [...data, ...models] as { name, hash }, index (index)}
      <dt>{index < data.length ? 'Data' : 'Model'}</dt>
      <dd>{name} <code class="muted" title="SHA-256 {hash}">{hash.slice(0, 16)}</code></dd>
    {/each}
    {#if dataVintage}
      <dt>Vintage</dt>
      <dd>{dataVintage}</dd>
    {/if}
    {#each settings.filter(({ text }) => text) as { title, text }, index (index)}
      <dt>{title}</dt>
      <dd>{text}</dd>
    {/each}
    <dt>Seed</dt>
    <dd>{seed}</dd>
    <dt>Made by</dt>
    <dd>Hindcast {version}</dd>
    {#if engine}
      <dt>Engine</dt>
      <dd>{engine}</dd>
    {/if}
  </dl>

  <div class="row">
    <h3 class="grow">The equivalent command</h3>
    <select aria-label="Shell" bind:value={shell}>
      {#each Object.entries(shellTitles) as [value, title] (value)}<option {value}>{title}</option>{/each}
    </select>
    <button class="button" onclick={() => notices.attempt(copyCommand)}>
      {copied === command ? 'Copied' : 'Copy'}
    </button>
  </div>
  <pre class="card">{command}</pre>
  {#if shell !== 'posix' && command.length > maxWindowsCommandLength}
    <p class="hint">
      The command is too long for Windows. Export the project's script from the overview, which keeps the options in
      files.
    </p>
  {/if}
  {#if run.outOfDate}
    <p class="hint">
      The command takes the data and models as they stand today. For the versions that this run used, export the
      project's script from the overview.
    </p>
  {/if}

  {#if result.references.length > 0}<h3>References</h3>{/if}
  {#each result.references as reference, index (index)}<p class="hint">{reference}</p>{/each}
</div>

<style>
  .stack {
    gap: 8px;
    max-width: 900px;
  }

  dl {
    display: grid;
    grid-template-columns: max-content 1fr;
    gap: 3px 28px;
    margin-bottom: 10px;
  }

  dt {
    color: var(--muted);
  }

  dd {
    white-space: pre-line;
  }

  select {
    width: auto;
  }

  code {
    margin-left: 6px;
  }

  pre {
    margin-bottom: 10px;
    padding: 10px 12px;
    background: var(--panel);
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
</style>
