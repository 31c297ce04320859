<!-- @component The form of a forecast from today: the generic one, with the competition's cards for its targets. -->
<script lang="ts">
  import type { Draft } from '../../state/drafts.svelte.ts';
  import GenericForm from '../analysis/GenericForm.svelte';
  import { suggestTargetTransforms } from '../round/target-transforms.ts';
  import TargetsField from './TargetsField.svelte';

  const { draft }: { draft: Draft } = $props();
</script>

<GenericForm {draft} except={['targets', 'measures']}>
  {#snippet fields(scope)}
    <TargetsField
      {draft}
      {scope}
      defaultUnit="Growth if it trends, else level"
      onadded={(target) => suggestTargetTransforms(draft, [target])}
    />
  {/snippet}
</GenericForm>
