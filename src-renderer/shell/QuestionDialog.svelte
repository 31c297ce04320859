<!-- @component Shows the current modal prompt. -->
<script lang="ts">
  import Dialog from '../components/Dialog.svelte';
  import { prompts } from '../state/questions.svelte.ts';

  const shown = $derived(prompts.current ? [prompts.current] : []);
</script>

{#each shown as question (question)}
  <Dialog title={question.title} width={480} onclose={() => question.resolve()}>
    <p>{question.detail}</p>
    <div class="row">
      <span class="grow"></span>
      <button class="button" onclick={() => question.resolve()}>Go back</button>
      {#each question.answers as answer (answer)}
        {@const emphasis = question.isDestructive ? 'danger' : 'primary'}
        <button
          class={['button', answer === question.answers.at(-1) && emphasis]}
          onclick={() => question.resolve(answer)}
        >
          {answer}
        </button>
      {/each}
    </div>
  </Dialog>
{/each}
