<script lang="ts">
  import LoaderCircle from '@lucide/svelte/icons/loader-circle';

  const { size = 15 }: { size?: number } = $props();
</script>

<span><LoaderCircle {size} /></span>

<style>
  span {
    display: flex;
  }

  @media (prefers-reduced-motion: no-preference) {
    span {
      /* In steps, so that a long run does not spend a core on painting. */
      animation: turn 1.2s steps(8) infinite;
    }
  }

  @keyframes turn {
    to {
      rotate: 1turn;
    }
  }
</style>
