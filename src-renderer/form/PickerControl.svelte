<script lang="ts">
  import Combobox from '../components/Combobox.svelte';
  import { listPickerChoices, getInputAttributes, type ControlProps } from './control.ts';

  const props: ControlProps = $props();

  const { schema, value, scope, onchange } = $derived(props);
</script>

<Combobox
  {...getInputAttributes(props)}
  placeholder={schema.picker === 'formula' ? 'Choose, or type a formula…' : 'Choose or search…'}
  acceptsFormula={schema.picker === 'formula'}
  choices={listPickerChoices(schema.picker, scope)}
  value={String(value ?? schema.default ?? '')}
  onchoose={(name) => onchange(name || undefined)}
/>
