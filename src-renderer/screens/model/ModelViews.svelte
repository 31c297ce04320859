<!-- @component The tabs beside the editor. All show the last text that parsed. -->
<script lang="ts">
  import type { SourceLocation } from '../../../src-main/contract/errors.ts';
  import type { ModelCheck } from '../../../src-main/contract/model-operations.ts';
  import Tabs from '../../components/Tabs.svelte';
  import CompanionFiles from './CompanionFiles.svelte';
  import EquationList from './EquationList.svelte';
  import type { Experiment } from './experiment.svelte.ts';
  import type { ParsedModelText } from './live-check.svelte.ts';
  import SourceLocationLink from './SourceLocationLink.svelte';
  import ResponsePane from './ResponsePane.svelte';
  import SteadyState from './SteadyState.svelte';

  interface Props {
    name: string;
    parsed: ParsedModelText;
    check: ModelCheck | undefined;
    experiment: Experiment;
    onnavigate: (place: SourceLocation) => void;
    onwrite: (values: Record<string, number>) => void;
  }
  const { name, parsed, check, experiment, onnavigate, onwrite }: Props = $props();

  const { file, outline } = $derived(parsed);
  const titles = ['Responses', 'Equations', 'Steady state', 'Passed over', 'Files'] as const;
  const maxListed = 300;
</script>

<Tabs label="Views of the model" {titles} bind:chosen={experiment.tab}>
  {#snippet children(index)}
    {#if !check?.outline}<p class="earlier">This is the last text that could be read, not the one on screen.</p>{/if}
    {#if titles[index] === 'Responses'}
      <ResponsePane {parsed} {experiment} {onwrite} />
    {:else}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (The keyboard must be able to scroll it.) -->
      <div class="scroll stack" role="region" aria-label={titles[index]} tabindex="0">
        {#if titles[index] === 'Equations'}
          <EquationList title="Equations" equations={outline.equations} numbered {file} {onnavigate} />
          <EquationList title="# definitions" equations={outline.definitions} {file} {onnavigate} />
        {:else if titles[index] === 'Steady state'}
          <SteadyState {check} />
        {:else if titles[index] === 'Files'}
          <CompanionFiles {name} errorLocation={check?.failure?.place} />
        {:else if outline.passedOver.length === 0}
          <p class="muted">Everything in the text is acted on.</p>
        {:else}
          <p class="muted">Hindcast does not act on these when it solves the model.</p>
          <ul>
            {#each outline.passedOver.slice(0, maxListed) as { what, place }, item (item)}
              <li class="row">
                <span class="grow">{what}</span><SourceLocationLink location={place} {file} {onnavigate} />
              </li>
            {/each}
          </ul>
          {#if outline.passedOver.length > maxListed}
            <p class="muted">And {outline.passedOver.length - maxListed} more.</p>
          {/if}
        {/if}
      </div>
    {/if}
  {/snippet}
</Tabs>

<style>
  .scroll {
    padding: 14px 16px 24px;
    outline-offset: -2px;
  }

  .earlier {
    padding: 4px 16px;
    background: var(--warning-wash);
    color: var(--warning);
    font-size: var(--small);
  }

  li {
    padding: 5px 0;
    border-top: 1px solid var(--line);
  }
</style>
