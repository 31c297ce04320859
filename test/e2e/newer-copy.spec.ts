import { utils, write } from '@e965/xlsx';
import { buildFredQdCsv } from './support/files.ts';
import { expect, test } from './support/fixture.ts';

const firstCopy = 'date,gdp,cons\n2019Q2,10,6\n2019Q3,20,7\n2019Q4,30,8';
const newerCopy = 'date,gdp,consumption\n2019Q2,10,6\n2019Q3,25,7\n2019Q4,30,8\n2020Q1,40,9';

test('a newer copy shows what changes, matches a renamed column, and is one undo step', async ({ hindcast }) => {
  const { page, main } = hindcast;
  const dialog = page.getByRole('dialog');
  const getCells = (period: string) => main.getByRole('row', { name: period }).getByRole('cell');
  await hindcast.importFile('accounts.csv', firstCopy);
  await hindcast.addFormula('rest = gdp - cons');
  await hindcast.dropFile('accounts.csv', newerCopy);
  await expect(dialog.getByRole('list', { name: 'What changes' })).toContainText(
    '2020Q1 added; 1 value revised in 2019Q3',
  );
  await expect(dialog.getByLabel('cons is now')).toHaveValue('consumption');
  await dialog.getByLabel('cons is now').selectOption('Not in the file');
  await expect(dialog).toContainText('do not fit the newer copy');
  await dialog.getByLabel('cons is now').selectOption('consumption');
  await hindcast.confirmDialog('Import');
  await expect(getCells('2019Q3')).toHaveText(['25', '7', '18']);

  await hindcast.getButton('Undo').click();
  await expect(main).toContainText('3 series · quarterly · 2019Q2 to 2019Q4');
  await expect(getCells('2019Q3')).toHaveText(['20', '7', '13']);

  await hindcast.getButton('Steps').click();
  await dialog.getByLabel('Formulas').fill('rest = gdp + cons');
  await hindcast.confirmDialog('Save');
  await expect(getCells('2019Q3')).toHaveText(['20', '7', '27']);
  await hindcast.getButton('Steps').click();
  await dialog.getByLabel('Remove').check();
  await hindcast.confirmDialog('Save');
  await expect(getCells('2019Q3')).toHaveText(['20', '7']);
});

test('a newer copy of a workbook is read from the same sheet', async ({ hindcast }) => {
  const { page, main } = hindcast;
  async function chooseWorkbook(button: string, realValue: number) {
    const workbook = utils.book_new();
    for (const [sheet, value] of Object.entries({ Nominal: 100, Real: realValue }))
      utils.book_append_sheet(
        workbook,
        utils.aoa_to_sheet([
          ['date', 'gdp'],
          ['2019Q1', value],
          ['2019Q2', 1],
        ]),
        sheet,
      );
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), hindcast.getButton(button).click()]);
    await chooser.setFiles({
      name: 'book.xlsx',
      mimeType: 'application/octet-stream',
      buffer: write(workbook, { type: 'buffer' }),
    });
  }
  await hindcast.createProject('Sheets');
  await chooseWorkbook('Import files…', 7);
  await page.getByRole('dialog').getByLabel('Sheet').selectOption('Real');
  await hindcast.confirmDialog('Import');
  await chooseWorkbook('Newer copy', 8);
  await hindcast.confirmDialog('Import');
  await expect(main.getByRole('row', { name: '2019Q1' }).getByRole('cell')).toHaveText(['8']);
});

test('a round on two successive downloads with different names', async ({ hindcast }) => {
  const { page, main, sidebar } = hindcast;
  await hindcast.importFile('2025-06.csv', buildFredQdCsv());
  await hindcast.addFormula('twice = 2 * BALANCE', 'derived');
  await hindcast.getButton('Race models on this series').click();
  for (const model of ['Mean', 'Random walk']) await hindcast.getButton(`Add ${model}`).click();
  await hindcast.getButton(/^Run/).click();
  await hindcast.waitForResult();

  await sidebar.getByRole('button', { name: 'Forecast round' }).click();
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    hindcast.getButton('Import new data…').click(),
  ]);
  await chooser.setFiles({
    name: '2025-09.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(`${buildFredQdCsv()}\n3/1/2020,2600,6,80,7`),
  });
  await hindcast.getButton('Update 2025-06').click();
  await expect(page.getByRole('list', { name: 'What changes' })).toContainText('2020Q1 added');
  await hindcast.confirmDialog('Import');
  await sidebar.getByRole('button', { name: 'Forecast round 2 to update' }).click();
  await hindcast.getButton('Update all').click();
  await expect(main).toContainText('Updated as run 2.');
  await expect(main).toContainText('Everything is up to date');
  await hindcast.getSidebarEntry('Data', 'derived').click();
  await expect(main).toContainText('1980Q1 to 2020Q1');

  await hindcast.getSidebarEntry('Data', '2025-06').press('Delete');
  await expect(page.getByText('It is used by "derived"')).toBeVisible();
  await expect(main).toContainText('Source “2025-06” deleted');
});
