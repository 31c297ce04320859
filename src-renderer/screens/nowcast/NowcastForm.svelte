<!-- @component The nowcast's form. Running it shows the dashboard at the window's full width. -->
<script lang="ts">
  import Field from '../../form/Field.svelte';
  import { createDraftScope } from '../../form/scope.svelte.ts';
  import { asEntries, withEntry } from '../../form/values.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import BuilderCard from '../analysis/BuilderCard.svelte';
  import BuilderForm from '../analysis/BuilderForm.svelte';
  import DataField from '../analysis/DataField.svelte';
  import OptionFields from '../analysis/OptionFields.svelte';
  import PresetList from '../analysis/PresetList.svelte';
  import { findTargetSource, parseTransform } from '../competition/targets.svelte.ts';
  import TransformSelect from '../data/TransformSelect.svelte';
  import { suggestTargetTransforms } from '../round/target-transforms.ts';
  import NowcastModelField from './NowcastModelField.svelte';

  const { draft }: { draft: Draft } = $props();

  const scope = createDraftScope(() => draft);
  const { asOf, previousAsOf } = $derived(draft.options);
  const plan = $derived(
    `${asOf ? `As of ${asOf}` : 'On the newest data'}${previousAsOf ? `, with the news since ${previousAsOf}` : ''}`,
  );
  const transforms = $derived(asEntries(draft.options.transforms));
  const targetColumn = $derived(
    findTargetSource(scope.data, String(draft.options.target))?.columns.find(
      ({ name }) => name === draft.options.target,
    ),
  );

  function setTarget(target: unknown): void {
    draft.set('target', target);
    if (typeof target === 'string') suggestTargetTransforms(draft, [target]);
  }
</script>

<BuilderForm {draft} {plan}>
  {#snippet left()}
    <BuilderCard label="What to nowcast" hint="Monthly indicators and a quarterly target, in one dataset or several.">
      <DataField {draft} {scope} />
      <Field
        schema={draft.analysis.options.properties?.target ?? {}}
        label="Target"
        path="target"
        required
        value={draft.options.target}
        onchange={setTarget}
        {scope}
      />
      {#if targetColumn}
        <div class="row">
          <span class="hint">Modelled as</span>
          <TransformSelect
            column={targetColumn.name}
            value={parseTransform(transforms[targetColumn.name]) ?? targetColumn.transform}
            onchange={(transform) => draft.set('transforms', withEntry(transforms, targetColumn.name, transform))}
          />
        </div>
      {/if}
      <NowcastModelField {draft} {scope} />
      <OptionFields {draft} {scope} except={['target', 'model']} />
    </BuilderCard>
  {/snippet}
  {#snippet right()}
    <BuilderCard label="Examples" hint={draft.analysis.help}><PresetList {draft} /></BuilderCard>
  {/snippet}
</BuilderForm>
