import { readFile } from 'node:fs/promises';
import { buildAnnualCsv } from './support/files.ts';
import { expect, expectDrawn, test } from './support/fixture.ts';

test('a round: new data, one update, a comparison, a script, and tidying up by keyboard', async ({ hindcast }) => {
  const { page, main, sidebar } = hindcast;
  await hindcast.importFile('download.csv', buildAnnualCsv(96));
  await hindcast.getButton('Race models on this series').click();
  for (const model of ['Mean', 'Autoregression']) await hindcast.getButton(`Add ${model}`).click();
  await hindcast.getButton(/^Run/).click();
  await hindcast.waitForResult();

  await hindcast.importFile('download.csv', buildAnnualCsv(97));
  await sidebar.getByRole('button', { name: 'Forecast round 1 to update' }).click();
  await expect(main.getByRole('list', { name: 'Out of date' })).toContainText('"download" has changed: 2017 added.');
  await hindcast.getButton('Update all').click();
  await expect(main).toContainText('Everything is up to date');
  const [, reused, tasks] = /Updated as run 2\. Reused (\d+) of (\d+)/.exec(await main.innerText())!.map(Number);
  expect(reused / tasks).toBe(16 / 17);

  await hindcast.getButton('Compare').click();
  await expect(main.getByRole('row', { name: 'Data used' })).toBeVisible();
  await main.getByRole('tab').nth(1).click();
  await expect(main.getByRole('table', { name: 'Difference: run 2 less run 1' }).first()).toBeVisible();
  await expectDrawn(
    main
      .getByRole('group', { name: 'Run 2' })
      .getByRole('img', { name: /^Chart/ })
      .first(),
  );
  await hindcast.getButton('Swap sides').click();
  await expect(main.getByRole('table', { name: 'Difference: run 1 less run 2' }).first()).toBeVisible();

  await hindcast.getSidebarEntry('Data', 'download').click();
  await page.keyboard.press('F2');
  await page.keyboard.type('accounts');
  await page.keyboard.press('Enter');
  await expect(main.getByRole('heading', { level: 1 })).toHaveText('accounts');
  const run = hindcast.getSidebarEntry('Runs', 'competition');
  await run.click();
  await expect(main).toContainText('Run 2 · accounts');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('menuitem', { name: 'Rename…' })).toBeFocused();
  await page.keyboard.press('End');
  await page.keyboard.press('Enter');
  await expect(run.getByRole('img', { name: 'Out of date' })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+z');
  await expect(main).toContainText('Updates run 1.');

  await hindcast.getButton('Edit and run again').click();
  await main.getByRole('checkbox', { name: 'Count the next run as the update of run 2' }).check();
  await hindcast.getButton(/^Run/).click();
  await expect(main).toContainText(/Updates run 2\. Reused [\d,]+ of [\d,]+ tasks, and computed 0/);
  await run.click();
  const [pdf] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('ControlOrMeta+e')]);
  expect(pdf.suggestedFilename()).toMatch(/competition.*\.pdf$/i);

  await sidebar.getByRole('button', { name: 'Forecast round' }).click();
  await hindcast.getButton('Prune old results…').click();
  const dialog = page.getByRole('dialog', { name: 'Prune old results' });
  await expect(dialog.getByRole('list', { name: 'To be removed' }).getByRole('listitem')).toHaveText([/run 1,/]);
  await dialog.getByRole('combobox').selectOption('Only the newest result');
  await expect(dialog.getByRole('status')).toContainText(/removes 2 old runs and frees about \d+ kB/);
  await dialog.getByRole('button', { name: 'Prune' }).click();
  await expect(dialog.getByRole('status')).toContainText('Removed 2 old runs. The project went from');
  await dialog.getByRole('button', { name: 'Close' }).click();

  await sidebar.getByRole('button', { name: 'Overview' }).click();
  const [saved] = await Promise.all([page.waitForEvent('download'), hindcast.getButton('Export script').click()]);
  expect(await readFile(await saved.path(), 'utf8')).toContain('hindcast run competition --data accounts');
});

test("the example's datasets leave the sidebar's reports and runs in sight", async ({ hindcast, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await hindcast.openExampleProject();
  await expect(hindcast.getSidebarEntry('Data', 'us-quarterly')).toBeInViewport();
  for (const name of ['Data', 'Models', 'Reports', 'Runs'])
    await expect(hindcast.sidebar.getByRole('list', { name }).getByRole('listitem').first()).toBeInViewport({
      ratio: 1,
    });
});
