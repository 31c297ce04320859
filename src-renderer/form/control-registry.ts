import CheckboxGroupControl from './CheckboxGroupControl.svelte';
import type { ControlRegistry } from './control.ts';
import ListControl from './ListControl.svelte';
import ObjectControl from './ObjectControl.svelte';
import PickerControl from './PickerControl.svelte';
import MultiPickerControl from './MultiPickerControl.svelte';
import RecordControl from './RecordControl.svelte';
import SwitchControl from './SwitchControl.svelte';
import TextControl from './TextControl.svelte';
import UnionControl from './UnionControl.svelte';

/** The component for each kind of control. The project window provides it through `setControlRegistry`. */
export const controlRegistry: ControlRegistry = {
  text: TextControl,
  number: TextControl,
  numbers: TextControl,
  period: TextControl,
  json: TextControl,
  switch: SwitchControl,
  pick: PickerControl,
  picks: MultiPickerControl,
  checks: CheckboxGroupControl,
  union: UnionControl,
  list: ListControl,
  record: RecordControl,
  object: ObjectControl,
};
