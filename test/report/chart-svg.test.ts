import { createCanvas, loadImage } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import type { Chart, Layer } from '../../src-main/contract/chart.ts';
import { renderChartImage } from '../../src-main/report/chart-svg.ts';

const x = Array.from({ length: 11 }, (_, index) => 8080 + index);

async function renderPixels(layers: Layer[], y: Chart['y'] = {}) {
  const chart = { id: 'test', title: '', x: { frequency: 'quarterly' }, y, layers } as const;
  const image = await loadImage(Buffer.from(renderChartImage(chart, 'png')));
  const context = createCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  const { data, width } = context.getImageData(0, 0, image.width, image.height);
  return { pixels: new Uint32Array(data.buffer), width };
}

/** The bounding box of the pixels that differ between two images. */
function findDifference([first, second]: Awaited<ReturnType<typeof renderPixels>>[]) {
  const box = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  first.pixels.forEach((pixel, index) => {
    if (pixel === second.pixels[index]) return;
    const [row, column] = [Math.floor(index / first.width), index % first.width];
    [box.left, box.right] = [Math.min(box.left, column), Math.max(box.right, column)];
    [box.top, box.bottom] = [Math.min(box.top, row), Math.max(box.bottom, row)];
  });
  return box;
}

const line: Layer = { kind: 'line', x, y: x.map((period) => period % 2), colour: 0 };

async function measureShade(from: number, to: number, y?: Chart['y']) {
  return findDifference([await renderPixels([line], y), await renderPixels([line, { kind: 'shade', from, to }], y)]);
}

test('a shade of one period is one period wide, and a shade beyond the data does not extend the axis', async () => {
  const [plotArea, onePeriod] = [await measureShade(8000, 9000), await measureShade(8085, 8085)];

  expect((onePeriod.right - onePeriod.left) / (plotArea.right - plotArea.left)).toBeCloseTo(0.1, 2);
  expect((await measureShade(9000, 9001)).left).toBe(Infinity);
});

test('a line and a band that exceed the axis limits are clipped to the plot area', async () => {
  const limits = { min: -1, max: 2 };
  const spikes = x.map((period) => ({ 8084: -400, 8085: 400 })[period] ?? 0);
  const overflowing: Layer[] = [
    { kind: 'line', x, y: spikes, colour: 1, markers: true },
    { kind: 'band', x, lower: spikes.map((value) => value - 5), upper: spikes.map((value) => value + 5), colour: 1 },
  ];
  const plotArea = await measureShade(8000, 9000, limits);
  const drawn = findDifference([
    await renderPixels([line], limits),
    await renderPixels([line, ...overflowing], limits),
  ]);

  expect([drawn.top, drawn.bottom]).toEqual([plotArea.top, plotArea.bottom]);
});
