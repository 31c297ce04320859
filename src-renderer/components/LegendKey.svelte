<!-- @component The legend key of a line, band, bar or point layer. -->
<script lang="ts">
  import { drawLegendKey, legendKeySize, type LayerStyle } from '../../src-main/presentation/chart-legend.ts';

  const { layerStyle }: { layerStyle: LayerStyle } = $props();

  const { width, height } = legendKeySize;
  const scale = 3;

  function paintKey(canvas: HTMLCanvasElement): void {
    Object.assign(canvas, { width: scale * width, height: scale * height });
    const context = canvas.getContext('2d');
    context?.scale(scale, scale);
    if (context) drawLegendKey(context, layerStyle, 0, height / 2);
  }
</script>

<canvas style:width="{width}px" style:height="{height}px" {@attach paintKey}></canvas>

<style>
  canvas {
    flex: none;
    margin-right: 5px;
  }
</style>
