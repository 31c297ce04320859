/** Draws a chart's shaded ranges and their legend entries. */
import type { Plugin } from 'chart.js';
import type { Chart, ShadeLayer } from '../contract/chart.ts';
import { drawLegendKey, listLegendBoxes } from './chart-legend.ts';
import { resolveColour, type ChartTheme } from './palette.ts';

const shadeOpacity = 0.2;

/** Keeps one day visible on an axis of decades. */
const minWidthPixels = 1;

function listShadeLayers({ layers }: Chart): ShadeLayer[] {
  return layers.filter((layer) => layer.kind === 'shade');
}

export function listShadeNames(chart: Chart): string[] {
  return [...new Set(listShadeLayers(chart).flatMap(({ name }) => name ?? []))];
}

export function createShadesPlugin(chart: Chart, theme: ChartTheme): Plugin<'line' | 'bar'> {
  const colour = resolveColour(theme, 'muted', shadeOpacity);
  // A period or category extends half a step on either side of its coordinate.
  const padding = chart.x.frequency || chart.x.categories ? 0.5 : 0;
  const names = listShadeNames(chart);
  return {
    id: 'shades',
    beforeDatasetsDraw({ ctx, scales, chartArea }) {
      ctx.save();
      ctx.fillStyle = colour;
      for (const { from, to } of listShadeLayers(chart)) {
        const left = Math.max(chartArea.left, scales.x.getPixelForValue(from - padding));
        const right = Math.min(chartArea.right, scales.x.getPixelForValue(to + padding));
        if (left <= right) ctx.fillRect(left, chartArea.top, Math.max(minWidthPixels, right - left), chartArea.height);
      }
      ctx.restore();
    },
    afterDraw(instance) {
      for (const { name, left, middle } of listLegendBoxes(instance)) {
        if (names.includes(name))
          drawLegendKey(instance.ctx, { kind: 'band', colour, width: 0, dash: [] }, left, middle);
      }
    },
  };
}
