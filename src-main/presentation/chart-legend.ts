/** Layer styles and legend keys: colour, dash pattern and, with many series, marker shape. */
import type { Chart as ChartJs, Plugin } from 'chart.js';
import { drawPoint } from 'chart.js/helpers';
import type { Chart, DataLayer } from '../contract/chart.ts';
import { listLayerValues } from './chart-downsampling.ts';
import { resolveColour, type ChartTheme } from './palette.ts';

type Context = ChartJs['ctx'];

/** The shape count is coprime with the palette size, so a repeated colour gets a different shape. */
const shapes = [
  { style: 'circle', rotation: 0, radius: 2.9 },
  { style: 'rect', rotation: 0, radius: 3.6 },
  { style: 'triangle', rotation: 0, radius: 3.9 },
  { style: 'rectRot', rotation: 0, radius: 3.7 },
  { style: 'triangle', rotation: 180, radius: 3.9 },
  { style: 'crossRot', rotation: 0, radius: 4.6 },
  { style: 'cross', rotation: 0, radius: 4.6 },
] as const;

const minSeriesForShapes = 4;
const shapesOnLine = 6;
const lineWidths = { thin: 0.9, normal: 1.7, bold: 2.4 };
export const legendKeySize = { width: 20, height: 10 };

export interface LayerStyle {
  readonly kind: DataLayer['kind'];
  readonly colour: string;
  readonly width: number;
  readonly dash: readonly number[];
  readonly shape?: (typeof shapes)[number];
}

export function listDataLayers({ layers }: Chart): DataLayer[] {
  return layers.filter((layer) => layer.kind !== 'rule' && layer.kind !== 'shade');
}

export function listLegendNames(chart: Chart): string[] {
  return [...new Set(listDataLayers(chart).flatMap(({ name }) => name ?? []))];
}

/** The shape depends on the palette index, so a model has the same shape in every chart. */
export function computeLayerStyles(layers: readonly DataLayer[], theme: ChartTheme): LayerStyle[] {
  const paletteIndices = layers.map(({ kind, name, colour }) =>
    (kind === 'line' || kind === 'points') && name !== undefined && typeof colour === 'number' ? colour : undefined,
  );
  const usesShapes =
    new Set(paletteIndices.filter((paletteIndex) => paletteIndex !== undefined)).size >= minSeriesForShapes;
  return layers.map((layer, index) => {
    const [{ kind }, paletteIndex] = [layer, paletteIndices[index]];
    return {
      kind,
      colour: resolveColour(theme, layer.colour, layer.opacity ?? (kind === 'band' ? 0.2 : 1)),
      width: layer.kind === 'line' ? lineWidths[layer.weight ?? 'normal'] : 0,
      dash: layer.kind === 'line' && layer.dashed ? [5, 3] : [],
      shape: usesShapes && paletteIndex !== undefined ? shapes[paletteIndex % shapes.length] : undefined,
    };
  });
}

function drawShape(ctx: Context, { colour, shape = shapes[0] }: LayerStyle, x: number, y: number): void {
  ctx.save();
  Object.assign(ctx, { fillStyle: colour, strokeStyle: colour, lineWidth: 1.4 });
  drawPoint(ctx, { pointStyle: shape.style, rotation: shape.rotation, radius: shape.radius, borderWidth: 1 }, x, y);
  ctx.restore();
}

/** A sample of the layer, as wide as `legendKeySize`. */
export function drawLegendKey(ctx: Context, style: LayerStyle, left: number, middle: number): void {
  const { width, height } = legendKeySize;
  ctx.save();
  Object.assign(ctx, { fillStyle: style.colour, strokeStyle: style.colour, lineWidth: Math.max(1.4, style.width) });
  if (style.kind === 'band' || style.kind === 'bars') ctx.fillRect(left, middle - height / 2, width, height);
  if (style.kind === 'line') {
    ctx.setLineDash([...style.dash]);
    ctx.beginPath();
    ctx.moveTo(left, middle);
    ctx.lineTo(left + width, middle);
    ctx.stroke();
  }
  ctx.restore();
  if (style.shape || style.kind === 'points') drawShape(ctx, style, left + width / 2, middle);
}

/** The position of each legend entry's sample, in pixels. Empty if the legend is hidden. */
export function listLegendBoxes({ legend }: Pick<ChartJs, 'legend'>): { name: string; left: number; middle: number }[] {
  if (!legend?.options.display) return [];
  const { legendHitBoxes } = legend as unknown as Record<string, { left: number; top: number; height: number }[]>;
  return (legend.legendItems ?? []).map(({ text }, index) => {
    const { left, top, height } = legendHitBoxes[index];
    return { name: text, left, middle: top + height / 2 };
  });
}

/** Draws the legend's samples, and a few shapes along each line that has one but does not mark every point. */
export function createLegendPlugin(
  layers: readonly DataLayer[],
  styles: readonly LayerStyle[],
): Plugin<'line' | 'bar'> {
  const layerOfDataset = layers.flatMap((layer, index) => listLayerValues(layer).map(() => index));
  return {
    id: 'keys',
    afterDatasetDraw({ ctx, chartArea: { left, right, top, bottom } }, { index, meta }) {
      const [layer, style] = [layers[layerOfDataset[index]], styles[layerOfDataset[index]]];
      if (!style.shape || layer.kind !== 'line' || layer.markers) return;
      const inView = meta.data.filter(({ x, y }) => x >= left && x <= right && y >= top && y <= bottom);
      // Staggered, so that lines that run together do not hide each other's shapes.
      const offset = (shapes.indexOf(style.shape) + 0.5) / shapes.length;
      for (let k = 0; k < shapesOnLine && inView.length > 0; k++) {
        const { x, y } = inView[Math.floor(((k + offset) * inView.length) / shapesOnLine)];
        drawShape(ctx, style, x, y);
      }
    },
    afterDraw(instance) {
      for (const { name, left, middle } of listLegendBoxes(instance)) {
        const named = styles.filter((_, index) => layers[index].name === name);
        for (const [first] of Map.groupBy(named, ({ kind }) => kind).values())
          drawLegendKey(instance.ctx, first, left, middle);
      }
    },
  };
}
