import { buildAnnualCsv } from './support/files.ts';
import { expect, test } from './support/fixture.ts';

test('Ctrl+Z undoes a deletion that is on screen before its reply has arrived', async ({ hindcast }) => {
  const { page, main } = hindcast;
  await hindcast.importFile('download.csv', buildAnnualCsv(20));
  const keyPressed = Promise.withResolvers();
  await page.route('**/call', async (route) => {
    if (!route.request().postDataBuffer()?.includes('item.delete')) return route.continue();
    const response = await route.fetch();
    await keyPressed.promise;
    await route.fulfill({ response });
  });
  await hindcast.getSidebarEntry('Data', 'download').press('Delete');
  await expect(hindcast.getSidebarEntry('Data', 'download')).toBeHidden();
  await page.keyboard.press('ControlOrMeta+z');
  keyPressed.resolve(null);
  await expect(main.getByRole('heading', { level: 1 })).toHaveText('download');
});

test('Ctrl+Z after a duplication and a formula undoes the formula, and keeps the copy', async ({ hindcast }) => {
  const { page, main } = hindcast;
  await hindcast.importFile('download.csv', buildAnnualCsv(20));
  await main.getByRole('button', { name: 'Actions for this dataset' }).click();
  await page.getByRole('menuitem', { name: 'Duplicate' }).click();
  await expect(main.getByRole('heading', { level: 1 })).toHaveText('download copy');
  await hindcast.addFormula('twice = 2 * GDP');
  await expect(main).toContainText('2 series');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(main).toContainText('1 series · annual · 1921 to 1940 · version 3');
  await expect(main.getByRole('heading', { level: 1 })).toHaveText('download copy');
  await expect(hindcast.getButton('Undo')).toBeDisabled();
});

test('another dataset is replaced only after a question, and notices end with their project', async ({ hindcast }) => {
  const { page, main } = hindcast;
  await hindcast.importFile('download.csv', buildAnnualCsv(20));
  await hindcast.dropFile('download.csv', 'date,rate\n2020Q1,1\n2020Q2,2');
  await expect(page.getByRole('dialog')).toContainText('not a newer copy of "download"');
  await expect(hindcast.getButton('Import')).toBeDisabled();
  await hindcast.getButton('Keep both').click();
  await hindcast.confirmDialog('Import');
  await expect(main.getByRole('heading', { level: 1 })).toHaveText('download 2');

  await hindcast.getButton('Columns').click();
  await page.getByLabel('Save as').fill('download');
  await hindcast.getButton('Save').click();
  await hindcast.getButton('Replace').click();
  await expect(main).toContainText('1 series · quarterly · 2020Q1 to 2020Q2 · version 2');

  await hindcast.dropFile('damaged.hindcast', 'not a project');
  await expect(page.getByRole('alert')).toBeVisible();
  await hindcast.getButton('Close project').click();
  await expect(hindcast.getButton('New project')).toBeVisible();
  await expect(page.getByRole('alert')).toBeHidden();
});

test('a scroll event that arrives after the grid has gone is no error', async ({ hindcast }) => {
  await hindcast.importFile('download.csv', buildAnnualCsv(96));
  const grid = await hindcast.main.getByRole('region', { name: 'Stored values' }).elementHandle();
  await hindcast.getButton('Overview').click();
  await expect(hindcast.getButton('Export script')).toBeVisible();
  const errors = await grid!.evaluate((element) => {
    const messages: string[] = [];
    addEventListener('error', ({ message }) => messages.push(message));
    element.dispatchEvent(new Event('scroll'));
    return messages;
  });
  expect(errors).toEqual([]);
});
