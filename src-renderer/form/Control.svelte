<!-- @component Renders the control that is registered for an option's schema. -->
<script lang="ts">
  import { getControlRegistry, type ControlProps } from './control.ts';
  import { getControlKind } from './schema.ts';

  const props: ControlProps = $props();

  const registry = getControlRegistry();
  const ControlComponent = $derived(registry[getControlKind(props.schema)]);
</script>

<ControlComponent {...props} />
