import type { Locator } from '@playwright/test';
import { extractText } from 'unpdf';
import { expect, test } from './support/fixture.ts';
import { readFile } from 'node:fs/promises';

test('from the welcome screen to a PDF by keyboard alone', async ({ hindcast, page }) => {
  const { main } = hindcast;
  const { keyboard } = page;
  const heading = main.getByRole('heading', { level: 1 });
  const enter = async (text: string) => (await keyboard.type(text), keyboard.press('Enter'));

  /** Tabs until the control has the focus, which must then be in sight. */
  async function tabToElement(control: Locator, key = 'Tab') {
    await expect(control).toBeVisible();
    const hasFocus = () => control.evaluate((element) => element === document.activeElement);
    for (let presses = 0; presses < 25 && !(await hasFocus()); presses++) await keyboard.press(key);
    expect(await hasFocus()).toBe(true);
    await expect(control).toBeInViewport();
  }
  const use = async (control: Locator, key?: string) => (await tabToElement(control, key), keyboard.press('Enter'));

  await test.step('open a dataset of the example project', async () => {
    await use(hindcast.getButton('Example project'));
    await expect(heading).toBeFocused();
    await keyboard.press('F6');
    await use(hindcast.getSidebarEntry('Data', 'sw-observables'));
    await expect(heading).toHaveText('sw-observables');
    await expect(heading).toBeFocused();
  });

  await test.step('find the competition by its question, and fill it in', async () => {
    await keyboard.press('ControlOrMeta+k');
    await expect(page.getByRole('searchbox', { name: 'Search analyses' })).toBeFocused();
    for (const key of [...Array(5).fill('ArrowDown'), 'ArrowUp', 'ArrowRight', 'Enter']) await keyboard.press(key);
    await expect(heading).toHaveText('Forecast competition');
    await tabToElement(main.getByRole('combobox', { name: 'Add a target' }));
    await enter('pinfobs');
    await tabToElement(main.getByLabel('First origin'));
    await keyboard.type('2017Q1');
    await use(hindcast.getButton('Add Mean'));
    await use(hindcast.getButton('Add Autoregression'), 'ArrowRight');
    await keyboard.press('Tab');
    await expect(main.getByRole('toolbar').locator(':focus')).toHaveCount(0);
    await tabToElement(main.getByLabel('Name of the run'));
    await enter('Inflation by keyboard');
    await hindcast.waitForResult();
  });

  await test.step('read a chart and export the PDF', async () => {
    const chart = main.getByRole('img', { name: /^Chart:/ }).first();
    await tabToElement(chart);
    await expect(chart.locator('canvas')).toBeVisible();
    await keyboard.press('Home');
    await expect(page.getByRole('tooltip')).toContainText(/Mean\s*1\.000/);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      use(hindcast.getButton('Export PDF'), 'Shift+Tab'),
    ]);
    const { text } = await extractText(new Uint8Array(await readFile(await download.path())), { mergePages: true });
    expect(text).toContain('Inflation by keyboard');
  });
});
