import { buildDailyReturnsCsv } from './support/files.ts';
import { expect, expectDrawn, test } from './support/fixture.ts';

test('a chart of 25,000 days is read, zoomed and panned, in either theme', async ({ hindcast, page }) => {
  await hindcast.importFile('market.csv', buildDailyReturnsCsv(25_000));
  const chart = hindcast.main.getByRole('img', { name: 'Chart: returns' });
  const [tooltip, showAll] = [page.getByRole('tooltip'), hindcast.getButton('Show all')];
  await expectDrawn(chart);
  const box = (await chart.boundingBox())!;
  const movePointerTo = (share: number) => page.mouse.move(box.x + share * box.width, box.y + box.height / 2);
  const readDateAt = async (share: number) => (await movePointerTo(share), (await tooltip.innerText()).slice(0, 10));
  const drag = async (from: number, to: number) => {
    await movePointerTo(from);
    await page.mouse.down();
    for (const share of [0.2, 0.6, 1]) await movePointerTo(from + share * (to - from));
    await page.mouse.up();
  };

  await test.step('the wheel is left to the page, unless Ctrl is held', async () => {
    const isWheelConsumed = (ctrlKey: boolean) =>
      chart.locator('canvas').evaluate((canvas, held) => {
        const { x, y } = canvas.getBoundingClientRect();
        const turn = { deltaY: -100, clientX: x + 200, clientY: y + 50, ctrlKey: held, cancelable: true };
        return !canvas.dispatchEvent(new WheelEvent('wheel', turn));
      }, ctrlKey);
    expect(await isWheelConsumed(false)).toBe(false);
    await expect(showAll).toBeHidden();
    expect(await isWheelConsumed(true)).toBe(true);
    await showAll.click();
    await expect(showAll).toBeHidden();
  });

  await test.step('a drag picks a range, and the next moves it', async () => {
    await drag(0.5, 0.6);
    await expect(showAll).toBeVisible();
    const before = await readDateAt(0.5);
    expect(before).toMatch(/^198/);
    await drag(0.9, 0.1);
    expect(await readDateAt(0.5)).toMatch(/^199/);
    await chart.dblclick();
    await expect(showAll).toBeHidden();
  });

  await test.step('the keys reach every day', async () => {
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('Home', 'ArrowRight');
    await expect(tooltip).toContainText(/1950-01-02\s*0\.841/); // sin 1
    await press('+', '+', 'End', 'ArrowLeft');
    await expect(tooltip).toContainText('2018-06-11');
    await press('Shift+ArrowLeft');
    await expect(tooltip).toContainText('2015-01');
    await press('-', '-');
    await expect(showAll).toBeHidden();
  });

  await test.step('the crash is drawn, in the colour of the theme in force', async () => {
    // The one thing in the lower middle of the plot that is not grey.
    const readCrashColour = () =>
      chart.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
        const { data } = canvas.getContext('2d')!.getImageData(0, 0.55 * canvas.height, canvas.width, 1);
        const pixels = Array.from({ length: canvas.width }, (_, i) => data.slice(4 * i, 4 * i + 4));
        const [, , blue] = pixels.find(([red, , blue, alpha]) => alpha > 60 && blue > red + 100) ?? [];
        return `${getComputedStyle(document.body).backgroundColor} ${blue > 210 ? 'bright' : blue ? 'deep' : 'lost'}`;
      });
    const [light, dark] = ['rgb(255, 255, 255) deep', 'rgb(23, 30, 38) bright'];
    const choose = (theme: string) => page.evaluate((name) => (document.documentElement.dataset.theme = name), theme);
    await expect.poll(readCrashColour).toBe(light);
    await page.emulateMedia({ colorScheme: 'dark' });
    await expect.poll(readCrashColour).toBe(dark);
    await choose('light');
    await expect.poll(readCrashColour).toBe(light);
    await page.emulateMedia({ colorScheme: 'light' });
    await choose('dark');
    await expect.poll(readCrashColour).toBe(dark);
  });
});
