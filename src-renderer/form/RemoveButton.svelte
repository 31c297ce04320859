<script lang="ts">
  import X from '@lucide/svelte/icons/x';

  const { what, onclick }: { what: string; onclick: () => void } = $props();
</script>

<button type="button" class="icon-button" aria-label="Remove {what}" title="Remove" {onclick}><X size={15} /></button>
