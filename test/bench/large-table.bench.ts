/** A large file in the window, by the clock: from choosing it to its last row, and back to it after reopening. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Locator, Page } from '@playwright/test';
import { pack } from '../../src-main/contract/codec.ts';
import { median } from '../../src-main/numerics/statistics.ts';
import { type Benchmark, type Measurement, measureMilliseconds, trackMaximum } from './harness.ts';
import { listDescendantProcesses, getProcessMegabytes } from './processes.ts';
import { formatSyntheticCell, formatSyntheticDate, tables, writeTable } from './tables.ts';
import { getButton, chooseFile, withProject } from './window.ts';

/** Returns the way to stop, and to get the peak of the host and the page together, and what the rest of the browser holds. */
async function watchMemory() {
  const processes = await listDescendantProcesses();
  const host = processes.find(({ command }) => command.includes('hindcast.js'))!;
  const browser = processes.filter((each) => each !== host);
  const sizes = (some: typeof browser) =>
    Promise.all(some.map(({ pid }) => getProcessMegabytes(pid, { divided: true })));
  // The browser keeps spare renderers, which are smaller than the page's.
  const page = async () => Math.max(...(await sizes(browser.filter(({ command }) => command.includes('=renderer')))));
  const peak = trackMaximum(async () => (await getProcessMegabytes(host.pid)) + (await page()), 250);
  return async () => ({
    peak: await peak(),
    others: (await sizes(browser)).reduce((sum, each) => sum + each) - (await page()),
  });
}

/** Playwright has the page copy each reply for it, which takes 80 ms for a long series. It offers no switch for that. */
function stopRecordingReplies(page: any): Promise<unknown> {
  return page._connection.toImpl(page).delegate._mainFrameSession._client.send('Network.disable');
}

/** Returns the way to get the milliseconds from each frame to the next, since it was last used. */
async function recordFrames(page: Page) {
  const times = await page.evaluateHandle(() => {
    const gaps: number[] = [];
    let last = performance.now();
    requestAnimationFrame(function frame(now) {
      gaps.push(now - last);
      last = now;
      requestAnimationFrame(frame);
    });
    return gaps;
  });
  return () => times.evaluate((gaps) => gaps.splice(0));
}

/** Waits for a row, counted from 0, and throws unless every row in view shows the file's label and numbers. */
async function expectRow(grid: Locator, expected: number | undefined, dated: boolean) {
  const row = expected === undefined ? 'tbody tr' : `tr[aria-rowindex="${expected + 2}"]`;
  await grid
    .page()
    .waitForFunction((selector) => document.querySelector(selector), `[aria-label="Stored values"] ${row}`);
  const shown = await grid.evaluate((element) =>
    [...element.querySelectorAll('tr')].map((line) => ({
      index: Number(line.ariaRowIndex) - 2,
      texts: [...line.cells].map((cell) => cell.textContent),
    })),
  );
  for (const { index, texts } of shown.slice(1)) {
    const isRight = (text: string, j: number) => {
      if (j === 0) return text === (dated ? formatSyntheticDate(index) : String(index + 1));
      const error =
        Number(text.replace('−', '-').replace(',', '')) -
        Number(formatSyntheticCell(index, Number(shown[0].texts[j].slice(1)) - 1));
      return Math.abs(error) <= 0.501 * 10 ** -text.split('.')[1].length;
    };
    if (!texts.every(isRight)) throw new Error(`Row ${index + 1} shows ${texts.join(' ')}.`);
  }
}

/** With real input: the wheel, the scrollbar's thumb down to the middle, and the End key. */
async function scrollGrid(page: Page, grid: Locator, rows: number, dated: boolean) {
  const { x, y, width, height } = (await grid.boundingBox())!;
  await page.mouse.move(x + width / 2, y + height / 2);
  for (let notch = 0; notch < 100; notch++) await page.mouse.wheel(0, 120);
  // A notch is five rows.
  await expectRow(grid, 505, dated);
  const thumb = { x: x + width - 5, y: y + 16 };
  await page.mouse.move(thumb.x, thumb.y);
  await page.mouse.down();
  for (let move = 1; move <= 100; move++) {
    await page.mouse.move(thumb.x, thumb.y + (move * height) / 200);
    if (move % 10 === 0) await expectRow(grid, undefined, dated);
  }
  await page.mouse.up();
  if (Number(await grid.locator('tbody tr').first().getAttribute('aria-rowindex')) < rows / 3)
    throw new Error('The scrollbar was not dragged.');
  return measureMilliseconds(async () => {
    await grid.press('End');
    await expectRow(grid, rows - 1, dated);
  });
}

async function measure(page: Page, path: string, rows: number, dated: boolean): Promise<Measurement[]> {
  const grid = page.getByRole('region', { name: 'Stored values' });
  const shown = () =>
    Promise.all([expectRow(grid, 0, dated), page.waitForFunction(() => document.querySelector('main canvas'))]);
  const body = pack({ operation: 'app.state', request: {} }) as Uint8Array<ArrayBuffer>;
  const sendRequest = () =>
    fetch(new URL('call', page.url()), { method: 'POST', body }).then((reply) => reply.arrayBuffer());
  // The new project's overview is given time to be drawn.
  await Promise.all([sendRequest(), stopRecordingReplies(page), setTimeout(1000)]);
  const frames = await recordFrames(page);
  const slowestAnswer = trackMaximum(() => measureMilliseconds(sendRequest), 50);
  const memory = await watchMemory();

  const preview = await measureMilliseconds(async () => {
    await chooseFile(page, path);
    await page.waitForFunction(() => document.querySelector('dialog .primary:enabled'), null, { polling: 50 });
  });
  const saving = await measureMilliseconds(() => page.keyboard.press('Enter').then(shown));
  const [importing, answer, { peak, others }] = [await frames(), await slowestAnswer(), await memory()];
  await frames();
  const toEnd = await scrollGrid(page, grid, rows, dated);
  const scrolling = await frames();
  await getButton(page, 'Close project').click();
  const project = page.getByRole('button', { name: /^Bench/ });
  await project.waitFor();
  const reopening = await measureMilliseconds(async () => {
    await project.click();
    await page
      .getByRole('navigation')
      .getByRole('button', { name: /^table/ })
      .first()
      .click();
    await shown();
  });

  const figures: [string, string, number, number?][] = [
    ['from choosing the file to its preview', 's', preview / 1000],
    ['and on to the grid and chart', 's', (preview + saving) / 1000, 15],
    ["meanwhile, the page's slowest frame", 'ms', Math.max(...importing), 100],
    ["the host's slowest answer", 'ms', answer],
    ['peak memory of the host and the page', 'MB', peak, 1000],
    ["the browser's other processes", 'MB', others],
    ['wheel, scrollbar and End: median frame', 'ms', median(scrolling), 34],
    ['slowest frame', 'ms', Math.max(...scrolling), 100],
    ['from End to the last row', 'ms', toEnd],
    ['reopening the project and the dataset', 's', reopening / 1000],
  ];
  const table = `${rows.toLocaleString('en')} × 20, ${dated ? 'dated' : 'undated'}`;
  return figures.map(([name, unit, actual, maxValue]) => ({
    name: `${table}: ${name}`,
    unit,
    actual,
    target: { max: maxValue },
  }));
}

const benchmark: Benchmark = async () => {
  execFileSync('npm run -s build', { shell: true });
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-bench-'));
  const path = join(directory, 'table.csv');
  const measurements = [];
  try {
    for (const { rows, dated } of tables) {
      writeTable(path, rows, { dated });
      measurements.push(...(await withProject((page) => measure(page, path, rows, dated))));
    }
    return measurements;
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
};

export default benchmark;
