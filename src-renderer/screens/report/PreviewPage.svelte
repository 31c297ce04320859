<!-- @component One page of the preview. It holds pixels only while it is in or near the view. -->
<script lang="ts">
  import type { Pages } from './pdf-pages.ts';

  const { pages, number }: { pages: Pages; number: number } = $props();

  let isNear = $state(false);
  let width = $state(0);

  function watchVisibility(canvas: HTMLCanvasElement): () => void {
    const observer = new IntersectionObserver((entries) => (isNear = entries.at(-1)?.isIntersecting ?? false), {
      root: canvas.parentElement,
      rootMargin: '50%',
    });
    observer.observe(canvas);
    return () => observer.disconnect();
  }

  function drawPage(canvas: HTMLCanvasElement): (() => void) | undefined {
    // Small type needs more pixels than an ordinary screen gives it.
    if (isNear && width > 0) return pages.draw(number, canvas, Math.round(width * Math.max(2, devicePixelRatio)));
    Object.assign(canvas, { width: 0, height: 0 });
  }
</script>

<!-- svelte-ignore a11y_no_interactive_element_to_noninteractive_role -->
<canvas
  role="img"
  aria-label="Page {number} of {pages.count}"
  style:aspect-ratio={pages.width / pages.height}
  bind:clientWidth={width}
  {@attach watchVisibility}
  {@attach drawPage}
></canvas>

<style>
  canvas {
    display: block;
    width: 100%;
    max-width: 900px;
    margin: 0 auto 14px;
    background: white;
    box-shadow: 0 0 0 1px var(--line);
  }
</style>
