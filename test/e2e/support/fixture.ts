import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { extractText } from 'unpdf';
import { pack, unpack } from '../../../src-main/contract/codec.ts';
import { fromFailure } from '../../../src-main/contract/errors.ts';
import type { Operation, Reply, Request, Responses } from '../../../src-main/contract/operations.ts';
import { startHost, type Host } from './host.ts';

/** The window on a host of its own, and the steps that many tests take in it. */
export class Hindcast {
  readonly page: Page;
  readonly home: string;
  readonly sidebar: Locator;
  readonly main: Locator;
  #host: Host | undefined;

  constructor(page: Page, home: string) {
    this.page = page;
    this.home = home;
    this.sidebar = page.getByRole('navigation', { name: 'Project' });
    this.main = page.getByRole('main');
  }

  async start() {
    this.#host = await startHost(this.home);
    await this.page.goto(this.#host.url);
  }

  /** Ends the host, and leaves the page open. */
  async stopHost() {
    await this.#host?.stop();
  }

  /** Another tab on the same host. */
  async openTab() {
    const tab = new Hindcast(await this.page.context().newPage(), this.home);
    await tab.page.goto(this.page.url());
    return tab;
  }

  async stop() {
    await this.page.goto('about:blank');
    await this.stopHost();
  }

  /** Asks the host as the page does. */
  async call<O extends Operation>(operation: O, request: Request<O>) {
    const response = await fetch(new URL('call', this.#host!.url), {
      method: 'POST',
      body: pack({ operation, request }),
    });
    const reply = unpack<Reply>(new Uint8Array(await response.arrayBuffer()));
    if (!reply.ok) throw fromFailure(reply.failure);
    return reply.value as Responses[O];
  }

  getButton(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** An entry of the sidebar's list of data, models or runs. */
  getSidebarEntry(list: 'Data' | 'Models' | 'Reports' | 'Runs', name: string) {
    return this.sidebar.getByRole('list', { name: list }).getByRole('button').filter({ hasText: name });
  }

  async openExampleProject() {
    await this.getButton('Example project').click();
    await expect(this.sidebar).toBeVisible();
  }

  async openAnalysis(title: string) {
    await this.getButton('New analysis').click();
    await this.page.getByRole('searchbox', { name: 'Search analyses' }).fill(title);
    await this.page.getByRole('dialog').getByRole('button', { name: title, exact: true }).click();
    await expect(this.main.getByRole('heading', { level: 1 })).toHaveText(title);
  }

  /** Fills in the form on screen from one of its analysis's examples, by default the first. */
  async fillInExample(title = '') {
    await this.getButton('Examples').click();
    const dialog = this.page.getByRole('dialog');
    await dialog.getByRole('button').filter({ hasText: title }).first().click();
    await expect(dialog).toBeHidden();
  }

  async createProject(name: string) {
    await this.getButton('New project').click();
    await this.page.getByRole('textbox', { name: 'Name' }).fill(name);
    await this.page.keyboard.press('Enter');
    await expect(this.sidebar).toContainText(name);
  }

  /** Searches a picker and takes the best match. */
  async pickOption(label: string, query: string) {
    const box = this.main.getByRole('combobox', { name: label, exact: true });
    await box.fill(query);
    await this.main.getByRole('listbox').getByRole('option').first().click();
  }

  /** Drops a file and, if it holds data, accepts its preview. */
  async importFile(name: string, text: string) {
    await this.dropFile(name, text);
    if (!/\.(mod|hindcast)$/.test(name)) await this.confirmDialog('Import');
  }

  /** Adds series to the dataset on screen, or makes a dataset of them. */
  async addFormula(formulas: string, saveAs?: string) {
    await this.getButton('New series').click();
    await this.page.getByRole('dialog').getByLabel('Formulas').fill(formulas);
    if (saveAs) await this.page.getByLabel('Save as').fill(saveAs);
    await this.confirmDialog('Save');
  }

  /** Presses a button of the open dialog, and waits for that to close. */
  async confirmDialog(name: string) {
    await this.getButton(name).click();
    await expect(this.page.getByRole('dialog')).toBeHidden();
  }

  /** Picks an item from a menu, and gives the file that it saves. */
  async downloadFromMenu(menu: Locator, item: string) {
    await menu.click();
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.page.getByRole('menuitem', { name: item }).click(),
    ]);
    return readFile(await download.path());
  }

  /** Drops a file without confirming its import. */
  async dropFile(name: string, text: string) {
    const dataTransfer = await this.page.evaluateHandle(
      ([fileName, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], fileName));
        return transfer;
      },
      [name, text],
    );
    await this.getButton(/New project|New analysis/).dispatchEvent('drop', { dataTransfer });
  }

  /** Waits for the final result of the run on screen, and fails at once if the run does. */
  async waitForResult() {
    const resultHeading = this.main.getByRole('heading', { name: 'Findings', exact: true });
    const failure = this.page.getByRole('alert');
    await expect(resultHeading.or(failure).first()).toBeVisible({ timeout: 500_000 });
    expect(await failure.allInnerTexts()).toEqual([]);
  }

  /** Presses an export button and gives the PDF's text, on one line. */
  async exportPdfText(buttonName: string) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.getButton(buttonName).click()]);
    expect(download.suggestedFilename()).toMatch(/\.pdf$/);
    const { text } = await extractText(new Uint8Array(await readFile(await download.path())), { mergePages: true });
    return text.replace(/\s+/g, ' ');
  }
}

/** Typing over coloured text can make the browser try an inline style, of which the page's policy complains. */
export async function replaceEditorText(editor: Locator, text: string) {
  for (const key of ['ControlOrMeta+a', 'Delete']) await editor.press(key);
  await editor.fill(text);
}

/** Checks that a chart has been drawn, and is not a blank canvas. */
export async function expectDrawn(chart: Locator) {
  await chart.scrollIntoViewIfNeeded();
  const countOpaquePixels = () =>
    chart.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let index = 3; index < data.length; index += 4) if (data[index] > 0) count++;
      return count;
    });
  await expect.poll(countOpaquePixels).toBeGreaterThan(500);
}

/** Gives a test the welcome screen of a fresh installation, and fails it on any error or warning in the console. */
export const test = base.extend<{ hindcast: Hindcast }>({
  async hindcast({ page }, use) {
    const consoleErrors: string[] = [];
    page.on('pageerror', (error) => consoleErrors.push(error.stack ?? error.message));
    page.on('console', (message) => {
      // Chromium logs a performance hint when `expectDrawn` reads pixels back.
      const isConsoleError =
        ['error', 'warning'].includes(message.type()) && !/willReadFrequently/.test(message.text());
      if (isConsoleError) consoleErrors.push(message.text());
    });
    // The first listener enables interception asynchronously, so a chooser that opens right after it would be missed.
    page.on('filechooser', () => {});
    const hindcast = new Hindcast(page, await mkdtemp(join(tmpdir(), 'hindcast-e2e-')));
    await hindcast.start();
    await use(hindcast);
    await hindcast.stop();
    await rm(hindcast.home, { recursive: true });
    expect(consoleErrors).toEqual([]);
  },
});

export { expect };
