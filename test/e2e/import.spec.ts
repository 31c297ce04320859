import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buildFredQdCsv } from './support/files.ts';
import { expect, test } from './support/fixture.ts';

test('Enter imports a clean file, and a newer copy keeps the transformations', async ({ hindcast, page }) => {
  const { main } = hindcast;
  await hindcast.dropFile('download.csv', buildFredQdCsv());
  await expect(page.getByRole('dialog')).toContainText('4 series · quarterly · 1980Q1 to 2019Q4');
  await expect(hindcast.getButton('Import')).toBeFocused();
  await page.keyboard.press('Enter');
  await main.getByLabel('Transformation of OUTPUT').selectOption('annualised');
  await expect(main).toContainText('version 2');

  await hindcast.importFile('download.csv', `${buildFredQdCsv()}\n3/1/2020,2600,6,80,7`);
  await expect(main).toContainText('1980Q1 to 2020Q1 · version 3');
  await expect(main.getByLabel('Transformation of OUTPUT')).toHaveValue('annualised');
});

test('an ambiguous file asks, and a guess can be overridden', async ({ hindcast, page }) => {
  const dialog = page.getByRole('dialog');
  await hindcast.dropFile('rates.csv', 'date,rate,code\n01/02/2024,1.5,7\n02/02/2024,-999,8\n05/07/2024,2.5,9');
  await expect(hindcast.getButton('Import')).toBeDisabled();
  await dialog.getByRole('button', { name: 'Day first' }).click();
  await expect(dialog).toContainText('2024-02-01 to 2024-07-05');

  await dialog.getByText('More settings').click();
  await dialog.getByLabel('Missing marks').fill('-999');
  await page.keyboard.press('Enter');
  await expect(dialog.getByRole('row', { name: '2024-02-02' })).toContainText('–');
  await dialog.getByRole('radio', { name: 'As in the file' }).check();
  await dialog.getByLabel('Type of code').selectOption('Leave out');
  await expect(dialog).toContainText('1 series');
  await hindcast.confirmDialog('Import');
  await expect(hindcast.main).toContainText('1 series · daily');
});

test('cells pasted from a spreadsheet are imported', async ({ hindcast, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await hindcast.createProject('Pasting');
  await page.evaluate(() => navigator.clipboard.writeText('date\tgdp\r\n2020Q1\t1,5\r\n2020Q2\t2,25\r\n'));
  await page.keyboard.press('ControlOrMeta+V');
  await hindcast.confirmDialog('Import');
  await expect(hindcast.main.getByRole('heading', { level: 1 })).toHaveText('Pasted');
  await expect(hindcast.main.getByRole('row', { name: '2020Q2' })).toContainText('2.25');
});

test('a dropped directory of dated snapshots becomes vintages', async ({ hindcast, page }) => {
  const directory = join(hindcast.home, 'releases');
  await mkdir(directory);
  await writeFile(join(directory, '2020-05.csv'), 'date,gdp\n2019Q3,1\n2019Q4,2\n2020Q1,3');
  await writeFile(join(directory, '2020-08.csv'), 'date,gdp\n2019Q3,1\n2019Q4,2.5\n2020Q1,3\n2020Q2,4');
  await writeFile(join(directory, '.hidden'), 'x');
  await expect(hindcast.getButton('New project')).toBeVisible();
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    const data = { items: [], files: [directory], dragOperationsMask: 1 };
    await session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  }
  await expect(page.getByRole('list', { name: 'Notes' })).toContainText('2 vintages');
  await hindcast.confirmDialog('Import');
  await expect(hindcast.getSidebarEntry('Data', 'releases')).toBeVisible();
  await hindcast.getButton('Vintages of gdp').click();
  await expect(hindcast.main).toContainText('2 vintages, 2020-05 to 2020-08');
});
