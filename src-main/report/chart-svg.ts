import { createCanvas, SvgExportFlag, type Canvas, type SvgCanvas } from '@napi-rs/canvas';
import { BasicPlatform, Chart as ChartJs, registerables } from 'chart.js';
import type { Chart } from '../contract/chart.ts';
import { buildChartConfiguration, type ChartJsConfiguration } from '../presentation/chart-configuration.ts';
import { lightTheme } from '../presentation/palette.ts';
import { wrapText } from '../presentation/plain-text.ts';
import './fonts.ts';

ChartJs.register(...registerables);

/** In pixels, of which the page's text width has about 700, so that type is the same size in all three. */
const dimensions = { full: [700, 270], half: [340, 215], third: [222, 160] } as const;

function renderChart<T>(canvas: Canvas | SvgCanvas, configuration: ChartJsConfiguration, read: () => T, scale = 1): T {
  const instance = new ChartJs(canvas as never, {
    ...configuration,
    platform: BasicPlatform,
    options: { ...configuration.options, responsive: false, devicePixelRatio: scale, events: [] },
  });
  const content = read();
  instance.destroy();
  return content;
}

/** The chart as a vector image, drawn by the same configuration as on screen. */
export function renderChartSvg(chart: Chart, heightPixels?: number): string {
  const size = chart.size ?? 'full';
  const [width, height] = dimensions[size];
  const canvas = createCanvas(width, heightPixels ?? height, SvgExportFlag.NoPrettyXML);
  const configuration = buildChartConfiguration(chart, { ...lightTheme, fontSize: size === 'full' ? 12 : 11 });
  // An SVG holds characters, and a ligature such as "ft" that has none would vanish. This setting turns ligatures off.
  configuration.plugins?.push({
    id: 'no-ligatures',
    beforeDraw: ({ ctx }) => void Object.assign(ctx, { textRendering: 'optimizeSpeed' }),
  });
  return renderChart(canvas, configuration, () => canvas.getContent().toString());
}

const imageLayout = { width: 720, plotHeight: 340, margin: 14, pixelsPerPoint: 3 };

/** The chart on white, with its title and subtitle above and its note beneath. */
function buildStandaloneLayout(chart: Chart): { configuration: ChartJsConfiguration; height: number } {
  const { ink, muted } = lightTheme;
  const wrapLines = (
    text: string | undefined,
    size: number,
    colour: string,
  ): { text: string; size: number; colour: string }[] =>
    (text ? wrapText(text, ' '.repeat(size > 13 ? 18 : 0)).split('\n') : []).map((line) => ({
      text: line.trim(),
      size,
      colour,
    }));
  const above = [...wrapLines(chart.title, 17, ink), ...wrapLines(chart.subtitle, 13, muted)];
  const below = wrapLines(chart.note, 12, muted);
  const measureHeight = (lines: typeof above): number =>
    Math.ceil(lines.reduce((total, { size }) => total + 1.35 * size, 0));
  const { margin } = imageLayout;
  const padding = {
    left: margin,
    right: margin,
    top: margin + measureHeight(above),
    bottom: margin + measureHeight(below),
  };
  const configuration = buildChartConfiguration(chart, lightTheme);
  configuration.options = { ...configuration.options, layout: { padding } };
  configuration.plugins?.push({
    id: 'surroundings',
    beforeDraw({ ctx, width, height }) {
      ctx.save();
      ctx.fillStyle = '#ffffff';
      ctx.fillRect(0, 0, width, height);
      for (const [lines, top] of [
        [above, margin - 4],
        [below, height - padding.bottom + 4],
      ] as const) {
        lines.forEach(({ text, size, colour }, i) => {
          Object.assign(ctx, { font: `${size}px ${lightTheme.fontFamily}`, fillStyle: colour });
          ctx.fillText(text, margin, top + measureHeight(lines.slice(0, i)) + size);
        });
      }
      ctx.restore();
    },
  });
  return { configuration, height: imageLayout.plotHeight + padding.top + padding.bottom };
}

/** A file that stands alone. The SVG's letters are outlines, so it looks the same without our font. */
export function renderChartImage(chart: Chart, format: 'svg' | 'png'): Uint8Array {
  const { configuration, height } = buildStandaloneLayout(chart);
  if (format === 'svg') {
    const vector = createCanvas(imageLayout.width, height, SvgExportFlag.ConvertTextToPaths);
    return renderChart(vector, configuration, () => vector.getContent());
  }
  const raster = createCanvas(imageLayout.width, height);
  return renderChart(raster, configuration, () => raster.toBuffer('image/png'), imageLayout.pixelsPerPoint);
}
