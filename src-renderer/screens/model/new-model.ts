import { mount, unmount } from 'svelte';
import NewModelDialog from './NewModelDialog.svelte';

/** Asks for a template and a name, adds the model to the open project, and shows it. For any button or menu. */
export function openNewModelDialog(): void {
  const dialog = mount(NewModelDialog, { target: document.body, props: { onclose: () => void unmount(dialog) } });
}
