import type { Locator, Page } from '@playwright/test';
import { buildDailyReturnsCsv } from '../e2e/support/files.ts';
import type { Benchmark, Measurement } from './harness.ts';
import { getButton, timeFrames, withImported } from './window.ts';

const moves = 120;

/** Returns, value at risk, expected shortfall and exceedances. */
async function openExceedances(page: Page) {
  await getButton(page, 'New analysis').click();
  await page.getByRole('searchbox', { name: 'Search analyses' }).fill('Risk backtest');
  await page.keyboard.press('Enter');
  await page.getByRole('combobox', { name: 'Series', exact: true }).fill('returns');
  await page.keyboard.press('Enter');
  await getButton(page, 'Add Historical simulation').click();
  await getButton(page, 'Run').click();
  await page.getByRole('heading', { name: 'Findings', exact: true }).waitFor();
  await getButton(page, 'Full width').click();
  await page.getByRole('tab', { name: 'Day by day' }).click();
  const chart = page.getByRole('img', { name: /^Chart: .*exceeded/ });
  await chart.scrollIntoViewIfNeeded();
  return chart.locator('canvas');
}

/** Drags, two pixels to a frame, and gives the milliseconds from each frame to the next. */
function dragCanvas(canvas: Locator) {
  return canvas.evaluate(async (element: HTMLCanvasElement, count) => {
    const { x, y, width } = element.getBoundingClientRect();
    const dispatchPointerEvent = (type: string, move: number) => {
      const position = { clientX: x + width / 2 - 2 * move, clientY: y + 150 };
      element.dispatchEvent(new PointerEvent(type, { ...position, pointerType: 'mouse', buttons: 1, bubbles: true }));
    };
    const waitForFrame = () => new Promise<number>(requestAnimationFrame);
    const before = element.toDataURL();
    const stamps = [await waitForFrame()];
    dispatchPointerEvent('pointerdown', 0);
    for (let move = 1; move <= count; move++) {
      dispatchPointerEvent('pointermove', move);
      stamps.push(await waitForFrame());
    }
    dispatchPointerEvent('pointerup', count);
    if (element.toDataURL() === before) throw new Error('The chart did not move.');
    return stamps.slice(1).map((stamp, i) => stamp - stamps[i]);
  }, moves);
}

const benchmark: Benchmark = () => {
  // The first days are the first window, and have no forecast.
  const file = { name: 'market.csv', mimeType: 'text/csv', buffer: Buffer.from(buildDailyReturnsCsv(26_000)) };
  return withImported(file, async (page): Promise<Measurement[]> => {
    const canvas = await openExceedances(page);
    await canvas.locator('..').press('+');
    const { times, cpu } = await timeFrames(page, () => dragCanvas(canvas));
    const name = 'Panning a backtest of 25,000 days, half in view';
    return [
      { name: `${name}: the page's CPU for a frame`, unit: 'ms', actual: cpu, target: { max: 33 } },
      { name: `${name}: median frame`, unit: 'ms', actual: times[moves / 2], target: { max: 34 } },
      { name: `${name}: slowest frame`, unit: 'ms', actual: times[moves - 1], target: { max: 100 } },
    ];
  });
};

export default benchmark;
