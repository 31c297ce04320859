import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixture.ts';

const { NODE_OPTIONS: nodeOptions = '' } = process.env;
test.beforeAll(() => {
  process.env.NODE_OPTIONS = `${nodeOptions} --import=${new URL('support/task-limit-entry.ts', import.meta.url).href}`;
});
test.afterAll(() => void (process.env.NODE_OPTIONS = nodeOptions));

/** No task runs before the first call. */
const setTaskLimit = (home: string, taskCount: number) => writeFileSync(join(home, 'task-limit'), String(taskCount));

test('results arrive during a run, which can be cancelled and resumed', async ({ hindcast }) => {
  const { main, home } = hindcast;
  const provisional = main.getByRole('heading', { name: 'Provisional findings' });
  await hindcast.openExampleProject();
  await hindcast.getSidebarEntry('Data', 'us-quarterly').click();
  await hindcast.getButton('Race models on this series').click();
  await hindcast.getButton('Add Mean').click();
  setTaskLimit(home, 30);
  await hindcast.getButton('Run').click();

  await expect(provisional).toBeVisible();
  await hindcast.getButton('Cancel').click();
  const run = hindcast.getSidebarEntry('Runs', 'Forecast competition');
  await expect(run.getByRole('img', { name: 'Cancelled' })).toBeVisible();
  await expect(hindcast.getButton('Export PDF')).toBeDisabled();

  await hindcast.getButton('Jobs').click();
  await hindcast.getButton('Resume').dblclick();
  await expect(main.getByRole('progressbar')).toBeVisible();
  await expect(main).toContainText(/[1-9][\d,]* tasks? done/);

  await run.click();
  const table = main.getByRole('table').last();
  await table.scrollIntoViewIfNeeded();
  const [element, numbers] = [(await table.elementHandle())!, await table.innerText()];
  setTaskLimit(home, 60);
  await expect(table).not.toHaveText(numbers, { useInnerText: true });
  expect(await element.evaluate((same) => same.isConnected)).toBe(true);
  await expect(table).toBeInViewport();

  const tab = main.getByRole('tab', { name: 'Provenance' });
  await tab.click();
  setTaskLimit(home, Infinity);
  await hindcast.waitForResult();
  await expect(tab).toHaveAttribute('aria-selected', 'true');
  await expect(run.getByRole('img', { name: 'Finished' })).toBeVisible();
});

test('a page whose host has stopped shows its run as interrupted', async ({ hindcast }) => {
  await hindcast.openExampleProject();
  // The browser logs the broken connection as an error, which only the first tab would fail on.
  const tab = await hindcast.openTab();
  await hindcast.page.goto('about:blank');
  await tab.getSidebarEntry('Data', 'us-quarterly').click();
  await tab.getButton('Race models on this series').click();
  await tab.getButton('Add Mean').click();
  await tab.getButton('Run').click();
  await expect(tab.main.getByRole('progressbar')).toBeVisible();
  await hindcast.stopHost();
  await expect(tab.page.getByRole('alert').last()).toContainText('no longer running');
  await expect(tab.main.getByRole('progressbar')).toBeHidden();
  await expect(tab.main).toContainText('Interrupted');
});
