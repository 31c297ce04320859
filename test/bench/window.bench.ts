/** The window's responsiveness, by the clock, through the browser host and the built bundles. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Locator, type Page } from '@playwright/test';
import { nodeLauncher } from '../../src-main/application/installation.ts';
import { Workspace } from '../../src-main/application/workspace.ts';
import { median } from '../../src-main/numerics/statistics.ts';
import { Project } from '../../src-main/project/project.ts';
import { getLaunchOptions } from '../e2e/support/browser.ts';
import { Hindcast } from '../e2e/support/fixture.ts';
import { getPreset } from '../support/analysis.ts';
import type { Benchmark, Measurement } from './harness.ts';

const runs = 200;
const repeats = 5;

/** Real runs, a tenth of them competitions. */
async function fillProject(path: string) {
  const settings = { launcher: nodeLauncher, workers: 2, readsPaths: true, previews: false, notify: () => undefined };
  const workspace = new Workspace(Project.open(path, { create: true }), settings);
  const competition = {
    data: ['example:us-quarterly'],
    options: {
      targets: ['GDPC1'],
      models: [{ type: 'mean' }, { type: 'ar' }],
      window: { scheme: 'rolling', length: 200 },
      horizons: [1, 4],
    },
  };
  for (let run = 1; run <= runs; run++) {
    const analysis = run % 10 === 0 ? 'competition' : 'summary-statistics';
    const { data, options } = analysis === 'competition' ? competition : getPreset(analysis);
    const { end } = await workspace.start({ analysis, name: `Bench ${run}.`, data: data?.slice(), options });
    if ((await end).status !== 'done') throw new Error(`Run ${run} did not finish.`);
  }
  await workspace.close();
}

/** Milliseconds, in the page, from a click until the frame that shows `selector` has been painted. */
function timeUntil(button: Locator, selector: string) {
  return button.evaluate(async (element: HTMLElement, expected) => {
    const start = performance.now();
    element.click();
    while (!document.querySelector(expected)) await new Promise(requestAnimationFrame);
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    return performance.now() - start;
  }, selector);
}

/** Chromium's own measure: from a real key or click to the next paint. It reports none under 16 ms. */
async function watchInteractions(page: Page) {
  const entries = await page.evaluateHandle(() => {
    const durations: number[] = [];
    new PerformanceObserver((list) => {
      for (const entry of list.getEntries() as any[]) if (entry.interactionId) durations.push(entry.duration);
    }).observe({ type: 'event', durationThreshold: 16 } as PerformanceObserverInit);
    return durations;
  });
  return async () => {
    await page.waitForTimeout(500);
    return entries.evaluate((durations) => Math.max(16, ...durations.splice(0)));
  };
}

async function measureUnderLoad(hindcast: Hindcast): Promise<Measurement[]> {
  const { page, main, sidebar } = hindcast;
  await hindcast.getSidebarEntry('Data', 'us-quarterly').first().click();
  await hindcast.getButton('Race models on this series').click();
  for (let copy = 0; copy < 8; copy++) await hindcast.getButton('Add Generalised dynamic factor model').click();
  await hindcast.getButton('Run').click();
  await main.getByRole('heading', { name: 'Provisional findings' }).waitFor();

  const interactions: Record<string, () => Promise<unknown>> = {
    'show the overview': () => page.keyboard.press('ControlOrMeta+1'),
    'show the jobs': () => page.keyboard.press('ControlOrMeta+2'),
    'show a dataset': () => hindcast.getSidebarEntry('Data', 'us-quarterly').first().click(),
    'show a competition': () => sidebar.getByText(`Bench ${runs}.`).click(),
    'change its tab': () => main.getByRole('tab').nth(1).click(),
    'open the analysis menu': () => page.keyboard.press('ControlOrMeta+K'),
    'search it': () => page.keyboard.type('quantile', { delay: 100 }),
    'open a form': () => page.keyboard.press('Enter'),
  };
  const slowestSince = await watchInteractions(page);
  const slowest = new Map<string, number>();
  for (let round = 0; round < repeats; round++) {
    for (const [name, act] of Object.entries(interactions)) {
      await act();
      slowest.set(name, Math.max(slowest.get(name) ?? 0, await slowestSince()));
    }
  }
  if (!(await sidebar.innerText()).includes('1 running')) throw new Error('The workers finished too soon.');
  return [...slowest].map(([name, actual]) => ({
    name: `Both workers busy, ${runs} runs: ${name}, slowest of ${repeats}`,
    unit: 'ms',
    actual,
    target: { max: 100 },
  }));
}

const benchmark: Benchmark = async () => {
  execFileSync('npm run -s build', { shell: true });
  const home = mkdtempSync(join(tmpdir(), 'hindcast-bench-'));
  await fillProject(join(home, 'Many runs.hindcast'));
  const options = await getLaunchOptions();
  const [browsers, launches, relaunches, openings] = [0, 1, 2, 3].map((): number[] => []);
  let interactions: Measurement[] = [];
  for (let launch = 1; launch <= repeats; launch++) {
    const start = performance.now();
    const browser = await chromium.launch(options);
    const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
    browsers.push(performance.now() - start);
    page.setDefaultTimeout(300_000);
    const hindcast = new Hindcast(page, home);
    try {
      await hindcast.start();
      await page.waitForFunction(() => document.querySelector('main button'));
      launches.push(performance.now() - start);
      await hindcast.stop();
      const restart = performance.now();
      await hindcast.start();
      await page.waitForFunction(() => document.querySelector('main button'));
      relaunches.push(performance.now() - restart);
      openings.push(await timeUntil(page.getByRole('button', { name: /^Many runs/ }), 'main tbody tr'));
      if (launch === repeats) interactions = await measureUnderLoad(hindcast);
    } finally {
      await hindcast.stop();
      await browser.close();
    }
  }
  rmSync(home, { recursive: true });
  return [
    {
      name: 'Start the browser, then the host, until the welcome screen',
      unit: 'ms',
      actual: median(launches),
      target: { max: 2000 },
    },
    { name: 'Of that, the browser alone, until its blank page', unit: 'ms', actual: median(browsers) },
    {
      name: 'The same, with the browser running already',
      unit: 'ms',
      actual: median(relaunches),
      target: { max: 2000 },
    },
    { name: `Open a project with ${runs} runs`, unit: 'ms', actual: median(openings), target: { max: 1000 } },
    ...interactions,
  ];
};

export default benchmark;
