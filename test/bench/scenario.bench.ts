import type { Page } from '@playwright/test';
import { prepareScenarioInputs } from '../../src-main/analyses/scenarios/scenario/inputs.ts';
import { scenarioOptions } from '../../src-main/analyses/scenarios/scenario/options.ts';
import { ScenarioPreview } from '../../src-main/analyses/scenarios/scenario/preview.ts';
import type { RunResources } from '../../src-main/models/run-resources.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { median, range } from '../../src-main/numerics/statistics.ts';
import { createTestFrame } from '../support/frames.ts';
import { measureCpuMilliseconds, type Benchmark, type Measurement } from './harness.ts';
import { getButton, timeFrames, withImported } from './window.ts';

const seriesCount = 20;
const editCount = 15;
const names = range(1, seriesCount).map((i) => `series${String(i).padStart(2, '0')}`);

/** 200 quarters of trending series that share a cycle. Their fans are growth rates, which cost more than levels. */
function buildPanel() {
  const random = new Random(1);
  let [cycle, logs] = [0, names.map(() => 5)];
  return range(0, 199).map(() => {
    cycle = 0.7 * cycle + 0.003 * random.normal();
    logs = logs.map((value) => value + 0.008 + cycle + 0.004 * random.normal());
    return logs.map(Math.exp);
  });
}

function buildPanelCsv() {
  const rows = buildPanel().map((values, t) => [`${1975 + Math.floor(t / 4)}Q${(t % 4) + 1}`, ...values].join());
  return [['date', ...names].join(), ...rows].join('\n');
}

/** The CPU milliseconds of the thread that computes the fans, for the edit that `timeEdits` makes. */
function measureProjection() {
  const panel = buildPanel();
  const frame = createTestFrame(
    Object.fromEntries(names.map((name, j) => [name, panel.map((row) => row[j])])),
    '1975Q1',
  );
  const resources = {
    hasData: true,
    data: () => frame,
    listDatasets: () => [{ name: 'panel', frame }],
  } as Partial<RunResources>;
  const inputs = prepareScenarioInputs(scenarioOptions.parse({ targets: names }), resources as RunResources);
  const preview = new ScenarioPreview(inputs, new Random(1));
  const scenario = { conditions: [{ series: names[0], measure: 'growth', values: new Array(8).fill(3) }] };
  const views = names.map((series) => ({ series, measure: 'growth' as const }));
  return measureCpuMilliseconds(() => preview.project({ scenario, views }));
}

async function pickSeries(page: Page, label: string, name: string) {
  await page.getByRole('combobox', { name: label, exact: true }).fill(name);
  await page.getByRole('listbox').getByRole('option').first().click();
}

/** For each edit of a cell, the milliseconds from the keystroke to the frame after the last series' fan has changed. */
function timeEdits(page: Page) {
  return page
    .getByRole('textbox', { name: `${names[0]} in 2025Q1` })
    .evaluate(async (input: HTMLInputElement, count) => {
      const lastFan = [...document.querySelectorAll('[aria-label=Fans] svg')].at(-1)!;
      const times = [];
      for (let edit = 0; edit < count; edit++) {
        const changed = Promise.withResolvers<unknown>();
        const observer = new MutationObserver(changed.resolve);
        observer.observe(lastFan, { subtree: true, attributeFilter: ['points'] });
        const start = performance.now();
        input.value = String(4 + edit / 4);
        input.dispatchEvent(new Event('input', { bubbles: true }));
        await changed.promise;
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        times.push(performance.now() - start);
        observer.disconnect();
      }
      return times;
    }, editCount);
}

const benchmark: Benchmark = () =>
  withImported(
    { name: 'panel.csv', mimeType: 'text/csv', buffer: Buffer.from(buildPanelCsv()) },
    async (page): Promise<Measurement[]> => {
      await getButton(page, 'New analysis').click();
      await page.getByRole('searchbox', { name: 'Search analyses' }).fill('Scenarios and judgement');
      await page.keyboard.press('Enter');
      for (const name of names) await pickSeries(page, 'Add a target', name);
      await page.getByRole('img', { name: `Fan: ${names.at(-1)}` }).waitFor();
      await pickSeries(page, 'Add a condition', names[0]);
      for (const cell of (await page.getByRole('textbox', { name: `${names[0]} in` }).all()).slice(0, 8))
        await cell.fill('3');
      await page.locator('[aria-label=Fans][aria-busy=false]').waitFor();
      const { times, cpu } = await timeFrames(page, () => timeEdits(page));
      const name = `From a keystroke to the fans of a BVAR in ${seriesCount} series, 8 conditions, 12 quarters`;
      return [
        { name: `${name}: median`, unit: 'ms', actual: median(times), target: { max: 200 } },
        { name: `${name}: slowest`, unit: 'ms', actual: Math.max(...times) },
        { name: `${name}: the page's CPU`, unit: 'ms', actual: cpu },
        { name: `${name}: the CPU that computes them`, unit: 'ms', actual: measureProjection() },
      ];
    },
  );

export default benchmark;
