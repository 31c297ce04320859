<script lang="ts">
  import { getInputAttributes, type ControlProps } from './control.ts';

  const props: ControlProps = $props();

  const { schema, value, required, onchange } = $derived(props);
</script>

<!-- With neither a value nor a default, the analysis decides: that is shown as neither on nor off. -->
<input
  {...getInputAttributes(props)}
  type="checkbox"
  checked={(value ?? schema.default) === true}
  indeterminate={(value ?? schema.default) === undefined && !required}
  onchange={({ currentTarget }) => onchange(currentTarget.checked)}
/>
