import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { getLaunchOptions } from '../e2e/support/browser.ts';
import { startHost } from '../e2e/support/host.ts';

export const getButton = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

type Offered = string | { name: string; mimeType: string; buffer: Buffer };

/** Does `work` in the window of a new project, called Bench. */
export async function withProject<T>(work: (page: Page) => Promise<T>) {
  const home = mkdtempSync(join(tmpdir(), 'hindcast-bench-'));
  const host = await startHost(home);
  // A headless browser would hide its scrollbars.
  const browser = await chromium.launch({ ...(await getLaunchOptions()), ignoreDefaultArgs: ['--hide-scrollbars'] });
  try {
    const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
    page.setDefaultTimeout(300_000);
    await page.goto(host.url);
    await getButton(page, 'New project').click();
    await page.getByRole('textbox', { name: 'Name' }).fill('Bench');
    await page.keyboard.press('Enter');
    await getButton(page, 'Import files…').waitFor();
    return await work(page);
  } finally {
    await browser.close();
    await host.stop();
    rmSync(home, { recursive: true, force: true });
  }
}

export async function chooseFile(page: Page, file: Offered) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), getButton(page, 'Import files…').click()]);
  await chooser.setFiles(file);
}

/** Does `work` in the window of a new project, into which a file has been imported. */
export function withImported<T>(file: Offered, work: (page: Page) => Promise<T>) {
  execFileSync('npm run -s build:page', { shell: true });
  return withProject(async (page) => {
    await chooseFile(page, file);
    await getButton(page, 'Import').click();
    return work(page);
  });
}

/** @param frames Gives the milliseconds that each frame took. They come back sorted, with the page's CPU for each. */
export async function timeFrames(page: Page, frames: () => Promise<number[]>) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  const getCpuSeconds = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ProcessTime')!.value;
  const before = await getCpuSeconds();
  const times = (await frames()).sort((a, b) => a - b);
  return { times, cpu: (1000 * ((await getCpuSeconds()) - before)) / times.length };
}
