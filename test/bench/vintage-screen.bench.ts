import type { Page } from '@playwright/test';
import { hasShared, getSharedPath } from '../support/shared.ts';
import type { Benchmark, Measurement } from './harness.ts';
import { getButton, timeFrames, withImported } from './window.ts';

const moves = 40;

async function openTriangle(page: Page) {
  await getButton(page, 'Vintages of EMPLOY').click();
  await page.getByRole('radio', { name: 'All periods' }).check();
  await page
    .getByRole('img', { name: /^Chart: As it stood/ })
    .locator('canvas')
    .waitFor();
}

/** Milliseconds from each move of the slider until the frame that shows it has been painted. */
function moveSlider(page: Page) {
  return page.getByRole('slider', { name: 'Vintage' }).evaluate(async (slider: HTMLInputElement, count) => {
    const times = [];
    for (let move = 0; move < count; move++) {
      const start = performance.now();
      slider.value = String(Math.floor((move * Number(slider.max)) / count));
      slider.dispatchEvent(new Event('input', { bubbles: true }));
      await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
      times.push(performance.now() - start);
    }
    return times;
  }, moves);
}

const benchmark: Benchmark = async (): Promise<Measurement[]> => {
  if (!hasShared) return [];
  return withImported(getSharedPath('data/public/philadelphia-fed/employMvMd.xlsx'), async (page) => {
    await openTriangle(page);
    const { times, cpu } = await timeFrames(page, () => moveSlider(page));
    const name = 'Redraw for the vintage slider, 1,022 × 712 cells';
    return [
      { name: `${name}, the page's CPU`, unit: 'ms', actual: cpu, target: { max: 100 } },
      { name: `${name}, median by the clock`, unit: 'ms', actual: times[moves / 2], target: { max: 100 } },
    ];
  });
};

export default benchmark;
